// Headers that do not give one name for each column.

import { maxBy } from "../../support/spacing.js";
import { holdsNoData, looksNumeric } from "./cells.js";

const PLACEHOLDER = /^(v|x|var|col|column|field|f|c|)[ ._]?(\d+)$/i;
/** A word of a header, with any unit in brackets after it. */
const WORD = /[^\s([]+(?: {0,3}[([][^)\]]*[)\]])*/g;

/** Whether the names only count the columns, as pandas, R, MATLAB and spreadsheets do. */
export function arePlaceholders(names: string[], rows: string[][]): boolean {
  const parts = names.map((name) => PLACEHOLDER.exec(name));
  const [, stem, first] = parts[0] ?? [];
  const isCounting = parts.every((part, i) => part?.[1] === stem && Number(part?.[2]) === Number(first) + i);
  if (!isCounting || Number(first) > (stem ? 1 : 0)) return false;
  // "0,1" may well be a point. pandas would have written its numbers with a decimal point.
  return stem !== "" || names.length > 2 || rows.every((cells) => cells.every((cell) => /[.e]/i.test(cell)));
}

function distance(first: RegExpExecArray, second: RegExpExecArray): number {
  return Math.max(first.index - second.index - second[0].length, second.index - first.index - first[0].length);
}

/** The header with "_" for the blanks within each column's heading, if its words stand over the columns of the row. */
function joinedOver(header: string, row: string): string {
  const [words, cells] = [[...header.matchAll(WORD)], [...row.matchAll(/\S+/g)]];
  const isAligned =
    !/[\t,;|]/.test(header.replace(/[([][^)\]]*[)\]]/g, "")) && /\S {2}/.test(header) && /\S {2}/.test(row);
  if (!isAligned || words.length <= cells.length || !cells.every(([cell]) => looksNumeric(cell))) return header;
  const columns = words.map((word) => {
    const distances = cells.map((cell) => distance(word, cell));
    return distances.indexOf(Math.min(...distances));
  });
  if (new Set(columns).size < cells.length) return header;
  const letters = header.split("");
  for (const [i, word] of words.entries()) {
    if (columns[i] === columns[i - 1]) letters.fill("_", words[i - 1].index + words[i - 1][0].length, word.index);
  }
  return letters.join("");
}

/** In fixed columns a heading may hold blanks, as in "VMR gas 1". They are filled, so that blanks part only columns. */
export function withHeadingsJoined(head: string[]): string[] {
  return head.map((line, i) => {
    if (i >= 200 || !/[a-z]{2}|\b[a-df-z]\b/i.test(line)) return line;
    const rows = head.slice(i + 1, i + 30).filter((other) => !holdsNoData(other));
    // The fullest row shows where the columns are.
    const [row] = /^[\s\d.eE+-]+$/.test(rows[0] ?? "") ? maxBy(rows, (other) => other.trim().split(/\s+/).length) : [];
    const [mark] = /^\s*[#%!]+/.exec(line) ?? [""];
    return row ? mark + joinedOver(line.replace(mark, " ".repeat(mark.length)), row).slice(mark.length) : line;
  });
}
