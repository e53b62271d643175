import Table from "cli-table3";
import type { Column, Result, TableBlock } from "./document.js";
import { printable } from "./escape.js";

const PAGE_WIDTH = 100;
const GAP = "  ";
/** cli-table3 needs every row before it prints one, and slows down with their number. */
const MOST_BUFFERED_ROWS = 300;
const COLOURS: Record<string, number> = { pass: 32, yes: 32, fail: 31, no: 31, skip: 33 };
const BORDERS = "top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid";
const CHARS = {
  ...Object.fromEntries(`${BORDERS} right right-mid`.split(" ").map((name) => [name, ""])),
  middle: GAP,
};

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

function wholeTable({ columns, grouped }: TableBlock, rows: string[][], colour: boolean): string {
  const widths = widthsOf(columns, rows);
  const prose = columns.filter(({ kind }) => kind === "prose").length;
  const fixed = widths.reduce((sum, width, i) => sum + GAP.length + (columns[i].kind === "prose" ? 0 : width), 0);
  const proseWidth = Math.max(18, Math.floor((PAGE_WIDTH + GAP.length - fixed) / prose));
  const dress = (cell: string, i: number): string => {
    if (columns[i].kind === "prose") return wrap(cell, proseWidth);
    const isColoured = colour && columns[i].kind === "status" && cell in COLOURS;
    return isColoured ? `\x1b[${COLOURS[cell]}m${cell}\x1b[39m` : cell;
  };
  const grid = new Table({
    chars: CHARS,
    colAligns: columns.map(({ kind }) => (kind === "number" ? "right" : "left")),
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0, compact: true },
  });
  grid.push(columns.map(({ title }) => title));
  grid.push(widths.map((width, i) => "─".repeat(columns[i].kind === "prose" ? Math.min(width, proseWidth) : width)));
  for (const [i, row] of rows.entries()) {
    if (grouped && i > 0 && row[0] !== rows[i - 1][0]) grid.push(row.map(() => ""));
    grid.push(row.map(dress));
  }
  return `${grid.toString().replace(/ +$/gm, "")}\n`;
}

function paddedRows(columns: Column[], widths: number[], rows: string[][]): string {
  const pad = (cell: string, i: number): string =>
    columns[i].kind === "number" ? cell.padStart(widths[i]) : cell.padEnd(widths[i]);
  return rows.map((row) => `${row.map(pad).join(GAP).trimEnd()}\n`).join("");
}

async function* renderTable(block: TableBlock, colour: boolean): AsyncGenerator<string> {
  const { columns } = block;
  let waiting: string[][] = [];
  let widths: number[] | undefined;
  for await (const batch of block.rows) {
    waiting = waiting.concat(
      batch.map((row) => row.map((cell, i) => (columns[i].kind === "number" ? cell : printable(cell)))),
    );
    if (!widths && waiting.length <= MOST_BUFFERED_ROWS) continue;
    const needed = widthsOf(columns, waiting);
    if (!widths)
      waiting.unshift(
        columns.map(({ title }) => title),
        needed.map((width) => "─".repeat(width)),
      );
    widths = needed.map((width, i) => Math.max(width, widths?.[i] ?? 0));
    yield paddedRows(columns, widths, waiting);
    waiting = [];
  }
  if (!widths) yield wholeTable(block, waiting, colour);
}

export async function* renderTerminal({ blocks }: Result, colour: boolean): AsyncGenerator<string> {
  let isFirst = true;
  for await (const block of blocks) {
    if (!isFirst) yield "\n";
    isFirst = false;
    if (typeof block === "string") yield `${wrap(printable(block), PAGE_WIDTH)}\n`;
    else yield* renderTable(block, colour);
  }
}
