import type { Result } from "./document.js";
import { escapeMarkdown, printable } from "./escape.js";

function row(cells: string[]): string {
  return `| ${cells.map(escapeMarkdown).join(" | ")} |\n`;
}

export async function* renderMarkdown({ blocks }: Result): AsyncGenerator<string> {
  let isFirst = true;
  for await (const block of blocks) {
    if (!isFirst) yield "\n";
    isFirst = false;
    if (typeof block === "string") {
      yield `${escapeMarkdown(block)}\n`;
      continue;
    }
    if ("code" in block) {
      yield `    ${printable(block.code)}\n`;
      continue;
    }
    if ("items" in block) {
      yield block.items.map((item) => `- ${escapeMarkdown(item)}\n`).join("");
      continue;
    }
    yield row(block.columns.map(({ title }) => title));
    yield row(block.columns.map(({ kind }) => (kind === "number" ? "---:" : "---")));
    for await (const batch of block.rows) yield batch.map(row).join("");
  }
}
