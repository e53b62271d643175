import Table from "cli-table3";
import stringWidth from "string-width";
import type { Column, Result, TableBlock } from "./document.js";
import { printable } from "./escape.js";

export interface Screen {
  colour: boolean;
  /** Of a terminal; a pipe or a file has none. */
  width?: number;
}

export const GAP = "  ";
const PAGE_WIDTH = 100;
const NARROWEST_PROSE = 18;
/** A longer table starts to print before its end is known, and its columns may still widen. */
const MOST_DRAWN_ROWS = 200;
const ROWS_AT_ONCE = 1000;
const COLOURS = new Map(Object.entries({ pass: 32, yes: 32, fail: 31, no: 31, skip: 33 }));
const BORDERS =
  "top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid";

/** Latin, Greek, mathematics and blocks are one cell each, which spares a slow look-up. */
export function widthOf(text: string): number {
  return /[^ -~\u0391-\u03c9\u2070-\u22ff\u2500-\u259f]/.test(text) ? stringWidth(text) : text.length;
}

function wrap(text: string, width: number): string {
  const lines = [""];
  // An equation or a figure with its unit stays on one line.
  for (const word of text.split(/(?<![=≤≥]|[<>](?= -?\d)) (?![=≤≥%]|[<>] -?\d)/)) {
    const last = lines[lines.length - 1];
    if (last && widthOf(last) + widthOf(word) >= width) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines.join("\n");
}

function widthsOf(columns: Column[], rows: string[][]): number[] {
  return columns.map(({ title }, i) => rows.reduce((most, row) => Math.max(most, widthOf(row[i])), widthOf(title)));
}

function headRows(columns: Column[], widths: number[]): string[][] {
  return [columns.map(({ title }) => title), widths.map((width) => "─".repeat(width))];
}

function coloured(cell: string, { kind }: Column, colour: boolean): string {
  const code = colour && kind === "status" && COLOURS.get(cell.trim());
  return code ? `\x1b[${code}m${cell}\x1b[39m` : cell;
}

/** The rows, with an empty one between groups. */
async function* printableRows({ columns, rows, grouped }: TableBlock): AsyncGenerator<string[][]> {
  let group: string | undefined;
  for await (const batch of rows) {
    yield batch.flatMap((row) => {
      const cells = row.map((cell, i) => (columns[i].kind === "number" ? cell : printable(cell)));
      const startsGroup = grouped && group !== undefined && row[0] !== group;
      group = row[0];
      return startsGroup ? [row.map(() => ""), cells] : [cells];
    });
  }
}

function drawn(columns: Column[], rows: string[][], { colour, width: page = PAGE_WIDTH }: Screen): string {
  const isProse = columns.map(({ kind }) => kind === "prose");
  const widths = widthsOf(columns, rows);
  const fixed = widths.reduce((sum, width, i) => sum + (isProse[i] ? 0 : width), GAP.length * (columns.length - 1));
  const proseWidth = Math.max(
    NARROWEST_PROSE,
    Math.floor((Math.min(PAGE_WIDTH, page) - fixed) / isProse.filter(Boolean).length),
  );
  const grid = new Table({
    chars: { ...Object.fromEntries(BORDERS.split(" ").map((name) => [name, ""])), middle: GAP },
    colAligns: columns.map(({ kind }) => (kind === "number" ? "right" : "left")),
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0, compact: true },
  });
  const dress = (cell: string, i: number): string =>
    isProse[i] ? wrap(cell, proseWidth) : coloured(cell, columns[i], colour);
  const shownWidths = widths.map((width, i) => (isProse[i] ? Math.min(width, proseWidth) : width));
  grid.push(...headRows(columns, shownWidths), ...rows.map((row) => row.map(dress)));
  return `${grid.toString().replace(/ +$/gm, "")}\n`;
}

/** cli-table3 needs every row first, so a long table is padded here, one line a row. */
async function* renderTable(block: TableBlock, screen: Screen): AsyncGenerator<string> {
  const { columns } = block;
  const canStream = columns.every(({ kind }) => kind !== "prose");
  let widths: number[] | undefined;
  const padded = (rows: string[][]): string => {
    const fitted = widthsOf(columns, rows).map((width, i) => Math.max(width, widths?.[i] ?? 0));
    const pad = (cell: string, i: number): string =>
      columns[i].kind === "number"
        ? cell.padStart(fitted[i])
        : coloured(cell + " ".repeat(fitted[i] - widthOf(cell)), columns[i], screen.colour);
    const all = widths ? rows : [...headRows(columns, fitted), ...rows];
    widths = fitted;
    return all.map((row) => `${row.map(pad).join(GAP).trimEnd()}\n`).join("");
  };
  let waiting: string[][] = [];
  for await (const batch of printableRows(block)) {
    waiting = waiting.concat(batch);
    if (canStream && waiting.length > ROWS_AT_ONCE) yield padded(waiting.splice(0));
  }
  yield widths || (canStream && waiting.length > MOST_DRAWN_ROWS) ? padded(waiting) : drawn(columns, waiting, screen);
}

export async function* renderTerminal({ blocks }: Result, screen: Screen): AsyncGenerator<string> {
  let isFirst = true;
  for await (const block of blocks) {
    if (!isFirst) yield "\n";
    isFirst = false;
    if (typeof block === "string")
      yield `${wrap(printable(block), Math.min(PAGE_WIDTH, screen.width ?? PAGE_WIDTH))}\n`;
    else if ("code" in block) yield `    ${printable(block.code)}\n`;
    else yield* renderTable(block, screen);
  }
}
