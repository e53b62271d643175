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
const PAGE_WIDTH = 80;
const WIDEST_PAGE = 100;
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
  // An equation, a figure with its unit, or a flag with its value stays on one line.
  const pieces = text.split(/(?<![=≤≥]|[<>](?= -?\d)|--[a-z-]+(?= [-\d])) (?![=≤≥%]|[<>] -?\d)/);
  for (const word of pieces.flatMap((piece) => (widthOf(piece) > width ? piece.split(" ") : piece))) {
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

function pageOf({ width = PAGE_WIDTH }: Screen): number {
  return Math.min(WIDEST_PAGE, width);
}

/** Where columns of prose would be too narrow, each row becomes a paragraph of its own. */
function stacked(columns: Column[], rows: string[][], page: number): string {
  const entry = (cell: string, i: number): string =>
    i === 0 ? wrap(cell, page) : `  ${wrap(`${columns[i].title}: ${cell}`, page - 4).replaceAll("\n", "\n    ")}`;
  return rows.map((row) => `${row.map(entry).join("\n")}\n`).join("\n");
}

/** A table that is too wide has its headings wrapped, and then its gaps narrowed. */
function drawn(given: Column[], rows: string[][], screen: Screen): string {
  const page = pageOf(screen);
  const isProse = given.map(({ kind }) => kind === "prose");
  const proseCount = isProse.filter(Boolean).length;
  const roomBeside = (widths: number[], gap: string): number =>
    widths.reduce((room, width, i) => room - (isProse[i] ? 0 : width), page - gap.length * (widths.length - 1));
  const cellWidths = widthsOf(
    given.map((column) => ({ ...column, title: "" })),
    rows,
  );
  const isTight = proseCount === 0 && roomBeside(widthsOf(given, rows), " ") < 0;
  const columns = given.map((column, i) =>
    isTight ? { ...column, title: wrap(column.title, Math.max(8, cellWidths[i])) } : column,
  );
  const widths = cellWidths.map((width, i) => Math.max(width, ...columns[i].title.split("\n").map(widthOf)));
  const proseWidth = Math.floor(roomBeside(widths, GAP) / proseCount);
  if (proseCount > 0 && proseWidth < NARROWEST_PROSE) return stacked(columns, rows, page);
  const grid = new Table({
    chars: {
      ...Object.fromEntries(BORDERS.split(" ").map((name) => [name, ""])),
      middle: roomBeside(widths, GAP) < 0 ? " " : GAP,
    },
    colAligns: columns.map(({ kind }) => (kind === "number" ? "right" : "left")),
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0, compact: true },
  });
  const dress = (cell: string, i: number): string =>
    isProse[i] ? wrap(cell, proseWidth) : coloured(cell, columns[i], screen.colour);
  const shownWidths = widths.map((width, i) => (isProse[i] ? Math.min(width, proseWidth) : width));
  grid.push(...headRows(columns, shownWidths), ...rows.map((row) => row.map(dress)));
  return `${grid.toString().replace(/ +$/gm, "")}\n`;
}

/** cli-table3 needs every row first, so a long table is padded here, one line a row. */
async function* renderTable(block: TableBlock, screen: Screen): AsyncGenerator<string> {
  const { columns } = block;
  const canStream = columns.every(({ kind }) => kind !== "prose");
  let widths: number[] | undefined;
  let gap: string | undefined;
  const padded = (rows: string[][]): string => {
    const fitted = widthsOf(columns, rows).map((width, i) => Math.max(width, widths?.[i] ?? 0));
    const pad = (cell: string, i: number): string =>
      columns[i].kind === "number"
        ? cell.padStart(fitted[i])
        : coloured(cell + " ".repeat(fitted[i] - widthOf(cell)), columns[i], screen.colour);
    const all = widths ? rows : [...headRows(columns, fitted), ...rows];
    widths = fitted;
    gap ??= fitted.reduce((sum, width) => sum + GAP.length + width, -GAP.length) > pageOf(screen) ? " " : GAP;
    return all.map((row) => `${row.map(pad).join(gap).trimEnd()}\n`).join("");
  };
  let waiting: string[][] = [];
  for await (const batch of printableRows(block)) {
    waiting = waiting.concat(batch);
    if (canStream && waiting.length > ROWS_AT_ONCE) yield padded(waiting.splice(0));
  }
  yield widths || (canStream && waiting.length > MOST_DRAWN_ROWS) ? padded(waiting) : drawn(columns, waiting, screen);
}

function listItem(text: string, screen: Screen): string {
  return `- ${wrap(printable(text), pageOf(screen) - 2).replaceAll("\n", "\n  ")}\n`;
}

export async function* renderTerminal({ blocks }: Result, screen: Screen): AsyncGenerator<string> {
  let isFirst = true;
  for await (const block of blocks) {
    if (!isFirst) yield "\n";
    isFirst = false;
    if (typeof block === "string") yield `${wrap(printable(block), pageOf(screen))}\n`;
    else if ("code" in block) yield `    ${printable(block.code)}\n`;
    else if ("items" in block) yield block.items.map((item) => listItem(item, screen)).join("");
    else yield* renderTable(block, screen);
  }
}
