import { parseArgs } from "node:util";
import { renderJunit } from "../io/output/junit.js";
import { refuseToReplaceInput } from "../io/output/replaced-input.js";
import { WholeFile } from "../io/output/whole-file.js";
import type { Terminal } from "./terminal.js";

/**
 * If a JUnit report was asked for, writes one that holds the error, so that CI never shows the green one of the run
 * before. The arguments are read loosely, since they may be what is wrong.
 */
export function reportErrorAsJunit([name, ...args]: string[], message: string, terminal: Terminal): void {
  const options = { output: { type: "string", short: "o" }, format: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const { output, format, ...others } = values;
  if (format === undefined ? !/\.xml$/i.test(String(output)) : format !== "junit") return;
  const report = renderJunit({
    name,
    notes: [],
    cases: [{ name, seconds: performance.now() / 1000, outcome: "error", lines: [message] }],
  });
  try {
    if (typeof output !== "string") return void terminal.stdout.write(report);
    refuseToReplaceInput(output, "-o", { ...others, positionals });
    new WholeFile(output, "-o").writeNow(report);
  } catch {
    // The error at hand has been told, and may be this very one.
  }
}
