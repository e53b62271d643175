import { parse } from "csv-parse/sync";
import { InputError, quote } from "../../support/input-error.js";
import { parseNumber } from "./number.js";

/** A blank stands for any run of white space. A line end means that the whole line is one cell. */
export type Delimiter = "\t" | ";" | "," | "|" | " " | "\n";

export const DELIMITERS: Delimiter[] = ["\t", ";", ",", "|", " "];

export type DecimalMark = "." | "," | "unknown";

/** A fault in one record. The reader adds the file and line, and may go on. */
export class BadRecord extends InputError {}

export const COMMENT_START = /^\s*"?(?:#(?![A-Z/0]+[!?]|N\/A)|%|!|\/\/)+/;
const EMPTY_ROW = /^[\s,;|"]*$/;

/** A line drawn across a table, as in "-----", "+===+===+" or "|:--|--:|". Fortran's "*****" and NumPy's "--" are lost values. */
export function isRule(line: string): boolean {
  return /^[\s"|+:,;]*[-=_~`─━═]{2}[-=_~`\s"|+:,;─-╬]*$/.test(line) && /[^\s",;]{3}/.test(line);
}

export function isEmptyRow(line: string): boolean {
  return EMPTY_ROW.test(line) || isRule(line);
}

export function holdsNoData(line: string): boolean {
  return isEmptyRow(line) || COMMENT_START.test(line);
}

export function withoutComment(line: string): string {
  const start = line.search(/\s(?:#|!|%|\/\/)\s|\s#[a-z]/);
  return start < 0 ? line : line.slice(0, start).trimEnd();
}

/** The cells of a line, without empty ones at its end. Undefined if a quote is still open. */
export function splitCells(line: string, delimiter: Delimiter): string[] | undefined {
  let cells: string[];
  // Most quotes guard nothing, and a million lines are too many to start a parser for each.
  const bare = line.includes('"') && delimiter !== " " ? line.replace(/"([^",;|\t]*)"/g, "$1") : line;
  if (!bare.includes('"')) {
    cells = delimiter === " " ? bare.trim().split(/\s+/) : bare.split(delimiter);
  } else {
    const blanks = delimiter === " ";
    try {
      const text = blanks ? line.trim().replace(/\s+/g, " ") : line;
      cells = parse(text, { delimiter, record_delimiter: "\0", relax_quotes: true, ltrim: !blanks })[0];
    } catch {
      return undefined;
    }
  }
  while (cells.length > 0 && cells[cells.length - 1].trim() === "") cells.pop();
  return cells;
}

/** HITRAN writes a missing value as #, so what looks like a comment is one only if the row is whole without it. */
export function rowCells(line: string, delimiter: Delimiter, width: number): string[] | undefined {
  const uncommented = /\s[#!%/]/.test(line) ? splitCells(withoutComment(line), delimiter) : undefined;
  return uncommented?.length === width ? uncommented : splitCells(line, delimiter);
}

/** A row of fixed columns with empty cells. Each of its words must start or end where a heading does. */
export function alignedCells(line: string, headerLine: string): string[] | undefined {
  const headings = [...headerLine.matchAll(/\S+/g)];
  const cells = headings.map(() => "");
  for (const { 0: word, index } of line.matchAll(/\S+/g)) {
    const place = headings.findIndex(
      (heading) => heading.index === index || heading.index + heading[0].length === index + word.length,
    );
    if (place < 0 || cells[place] || !looksNumeric(word)) return undefined;
    cells[place] = word;
  }
  // Single blanks line up by chance.
  return / {2}/.test(line) && / {2}/.test(headerLine) ? cells : undefined;
}

export function isMissing(cell: string): boolean {
  return /^\s*#?\s*$/.test(cell.slice(0, 99));
}

/** Whether a line that starts like a comment is a row whose first value is missing. */
export function startsWithMissing(line: string, delimiter: Delimiter, width: number): boolean {
  if (width < 2 || !/^\s*"?#/.test(line)) return false;
  const [first, ...others] = rowCells(line, delimiter, width) ?? [];
  const numbers = others.filter((cell) => (delimiter === " " ? looksNumeric(cell) : /^\s*[+.-]*\d/.test(cell))).length;
  const isRowLike = delimiter !== " " || 2 * numbers > others.filter((cell) => !isMissing(cell)).length;
  return first?.trim() === "#" && others.length === width - 1 && numbers > 0 && isRowLike;
}

const COMMA_GROUPS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const POINT_GROUPS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const BLANK_GROUPS = /^[+-]?[1-9]\d{0,2}(?:[\u00a0\u202f' ]\d{3})+(?:[.,]\d+)?$/;

function withoutGrouping(text: string): string {
  if (BLANK_GROUPS.test(text)) return text.replace(/[\s']/g, "");
  if (!text.includes(",") || !text.includes(".")) return text;
  if (COMMA_GROUPS.test(text)) return text.replaceAll(",", "");
  return POINT_GROUPS.test(text) ? text.replaceAll(".", "") : text;
}

export function looksNumeric(cell: string): boolean {
  return parseNumber(withoutGrouping(cell.trim()).replace(",", ".")) !== undefined;
}

/** The decimal mark that the cells prove. "1,234" proves nothing, except between semicolons. */
export function decimalMarkOf(cells: string[], delimiter?: Delimiter): DecimalMark {
  let mark: DecimalMark = "unknown";
  for (const cell of cells.filter(looksNumeric).map((text) => text.trim())) {
    const bare = withoutGrouping(cell);
    const isGrouped = bare !== cell;
    if (bare.includes(",") && (isGrouped || !COMMA_GROUPS.test(cell))) return ",";
    if (bare.includes(".") && (isGrouped || !POINT_GROUPS.test(cell))) return ".";
    if (bare.includes(",") && delimiter === ";") mark = ",";
  }
  return mark;
}

export function cellValue(cell: string, mark: DecimalMark, column: string): number {
  const plain = mark === "," && cell.includes(".") ? undefined : parseNumber(cell);
  if (plain !== undefined) return plain;
  const text = withoutGrouping(cell.trim());
  if (text === "") throw new BadRecord(`${column} is empty; fill it in or remove the row`);
  if (text === "#") throw new BadRecord(`${column} is missing (#); fill it in or remove the row`);
  if (!looksNumeric(text)) throw new BadRecord(`${column} is ${quote(cell.trim())}, which is not a number`);
  if (text.includes(mark === "," ? "." : ",")) {
    const cause = mark === "unknown" ? "the comma may mark decimals or thousands" : "the file mixes points and commas";
    throw new BadRecord(`${quote(cell.trim())} is ambiguous: ${cause}; write every number with a decimal point alone`);
  }
  return parseNumber(text.replace(",", ".")) as number;
}
