import type { Column, Result, TableBlock } from "./document.js";
import { printable } from "./escape.js";

const PAGE_WIDTH = 100;
const NARROWEST_PROSE = 18;
const GAP = "  ";
/** A longer table starts to print before its end is known, and its columns may still widen. */
const MOST_BUFFERED_ROWS = 1000;
const COLOURS = new Map(Object.entries({ pass: 32, yes: 32, fail: 31, no: 31, skip: 33 }));
const BORDERS =
  "top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid";

function wrap(text: string, width: number): string {
  const lines = [""];
  // An equation or a figure with its unit stays on one line.
  for (const word of text.split(/(?<![=≤≥<>]) (?![=≤≥<>%])/)) {
    const last = lines[lines.length - 1];
    if (last && last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines.join("\n");
}

function widthsOf(columns: Column[], rows: string[][]): number[] {
  return columns.map(({ title }, i) => rows.reduce((most, row) => Math.max(most, row[i].length), title.length));
}

function headRows(columns: Column[], widths: number[]): string[][] {
  return [columns.map(({ title }) => title), widths.map((width) => "─".repeat(width))];
}

function coloured(cell: string, { kind }: Column, colour: boolean): string {
  const code = colour && kind === "status" && COLOURS.get(cell.trim());
  return code ? `\x1b[${code}m${cell}\x1b[39m` : cell;
}

async function* printableRows({ columns, rows }: TableBlock): AsyncGenerator<string[][]> {
  for await (const batch of rows) {
    yield batch.map((row) => row.map((cell, i) => (columns[i].kind === "number" ? cell : printable(cell))));
  }
}

/** Cells of several lines need cli-table3, which needs every row first. */
async function* proseTable(block: TableBlock, colour: boolean): AsyncGenerator<string> {
  const { default: Table } = await import("cli-table3");
  const { columns } = block;
  const rows: string[][] = [];
  for await (const batch of printableRows(block)) rows.push(...batch);
  const isProse = columns.map(({ kind }) => kind === "prose");
  const widths = widthsOf(columns, rows);
  const fixed = widths.reduce((sum, width, i) => sum + (isProse[i] ? 0 : width), GAP.length * (columns.length - 1));
  const proseWidth = Math.max(NARROWEST_PROSE, Math.floor((PAGE_WIDTH - fixed) / isProse.filter(Boolean).length));
  const grid = new Table({
    chars: { ...Object.fromEntries(BORDERS.split(" ").map((name) => [name, ""])), middle: GAP },
    colAligns: columns.map(({ kind }) => (kind === "number" ? "right" : "left")),
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0, compact: true },
  });
  const dress = (cell: string, i: number): string =>
    isProse[i] ? wrap(cell, proseWidth) : coloured(cell, columns[i], colour);
  const shownWidths = widths.map((width, i) => (isProse[i] ? Math.min(width, proseWidth) : width));
  grid.push(...headRows(columns, shownWidths), ...rows.map((row) => row.map(dress)));
  yield `${grid.toString().replace(/ +$/gm, "")}\n`;
}

/** One line a row, so that any number of rows can stream. */
async function* streamingTable(block: TableBlock, colour: boolean): AsyncGenerator<string> {
  const { columns, grouped } = block;
  let widths: number[] | undefined;
  let group: string | undefined;
  const flush = (rows: string[][]): string => {
    const fitted = widthsOf(columns, rows).map((width, i) => Math.max(width, widths?.[i] ?? 0));
    const pad = (cell: string, i: number): string =>
      coloured(columns[i].kind === "number" ? cell.padStart(fitted[i]) : cell.padEnd(fitted[i]), columns[i], colour);
    const line = (row: string[]): string => `${row.map(pad).join(GAP).trimEnd()}\n`;
    let text = widths ? "" : headRows(columns, fitted).map(line).join("");
    widths = fitted;
    for (const row of rows) {
      text += (grouped && group !== undefined && row[0] !== group ? "\n" : "") + line(row);
      group = row[0];
    }
    return text;
  };
  let waiting: string[][] = [];
  for await (const batch of printableRows(block)) {
    waiting = waiting.concat(batch);
    if (waiting.length > MOST_BUFFERED_ROWS) yield flush(waiting.splice(0));
  }
  yield flush(waiting);
}

export async function* renderTerminal({ blocks }: Result, colour: boolean): AsyncGenerator<string> {
  let isFirst = true;
  for await (const block of blocks) {
    if (!isFirst) yield "\n";
    isFirst = false;
    if (typeof block === "string") yield `${wrap(printable(block), PAGE_WIDTH)}\n`;
    else yield* (block.columns.some(({ kind }) => kind === "prose") ? proseTable : streamingTable)(block, colour);
  }
}
