import { appendFileSync } from "node:fs";
import type { Block } from "../io/output/document.js";
import { renderMarkdown } from "../io/output/markdown.js";
import { fileCause } from "../support/file-error.js";
import { warn } from "../support/progress.js";

/** In GitHub Actions, adds a gate's verdict to the page of the run. */
export async function addToStepSummary(
  command: string,
  isFailed: boolean,
  blocks: Iterable<Block> | AsyncIterable<Block>,
): Promise<void> {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (!path) return;
  let text = `\n### pvoigt ${command}: ${isFailed ? "failed" : "passed"}\n\n`;
  for await (const chunk of renderMarkdown({ fields: [], records: [], blocks })) text += chunk;
  try {
    appendFileSync(path, text);
  } catch (error) {
    warn(`GITHUB_STEP_SUMMARY: cannot write ${path}: ${fileCause(error)}`);
  }
}
