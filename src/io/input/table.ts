import { InputError, quote } from "../../support/input-error.js";
import { counted, listed, plain } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import {
  BadRecord,
  cellValue,
  holdsNoData,
  isEmptyRow,
  isMissing,
  startsWithMissing,
  withoutComment,
} from "./cells.js";
import { cellsUnder, checkedRow, findLayout, type TableLayout, type TableSpec } from "./table-layout.js";
import type { TextFile } from "./text-file.js";

/** Gets the values in the order of the spec's columns, NaN for an absent one. The array is reused. */
export type RowVisitor = (values: Float64Array, headings: string[]) => void;

/** Gets the message about a bad record, in place of its being thrown. */
export type BadRecordHandler = (message: string) => void;

/** A quoted cell may hold line breaks, but a quote left open must not swallow the file. */
const LONGEST_RECORD = 10;

/** A spreadsheet's totals stand in its last rows. */
const LAST_ROWS = 8;
const SUMMARY =
  /(?:^|[\t,;|" ])((?:grand |sub)?totals?|sum|summe|mean|average|avg|median|mittelwert|moyenne|media|min(?:imum)?|max(?:imum)?|std\.? ?(?:dev)?|stdev)[:.]?(?=$|[\t,;|" ])/i;

/** Rows that carry the label of a sum or a mean, unless they all do. */
function warnOfSummaries(path: string, last: [line: string, lineNumber: number][]): void {
  const labelled = last.flatMap(
    ([line, lineNumber]) =>
      SUMMARY.exec(withoutComment(line))
        ?.slice(1)
        .map((word) => `line ${lineNumber} (${quote(word)})`) ?? [],
  );
  if (labelled.length > 0 && labelled.length < last.length)
    warn(
      `${path}: ${listed(labelled)} was read as data, but looks like a summary of the rows above; if it is one, remove it`,
    );
}

export function reportBadRecord(error: unknown, path: string, lineNumber: number, onBad?: BadRecordHandler): void {
  if (!(error instanceof BadRecord)) throw error;
  const message = `${path}, line ${lineNumber}: ${error.message}`;
  if (!onBad) throw new InputError(message);
  onBad(message);
}

/** Streams a table of numbers as people and spreadsheets save it, and tells how it was laid out.
`gap` is the first empty line between two rows, or 0. */
export async function readTable(
  file: TextFile,
  spec: TableSpec,
  visit: RowVisitor,
  onBad?: BadRecordHandler,
): Promise<TableLayout & { gap: number }> {
  const layout = findLayout(file, spec);
  const { delimiter, decimalMarks, start, headerLine, width, places, headings } = layout;
  let rows = 0;
  const values = new Float64Array(places.length);
  const lastRows: [string, number][] = [];
  let [emptyLine, gap] = [0, 0];
  // Empty cells at the end of a row are dropped, so a row is whole if it has as many delimiters as the header.
  const isWhole = (line: string, cells: string[]): boolean =>
    cells.length === width || (cells.length < width && delimiter !== " " && line.split(delimiter).length >= width);

  const readRecord = (line: string, cells: string[]): void => {
    if (!isWhole(line, cells)) {
      const remedy = cells.length > width && delimiter === "," ? "quote cells that hold a comma" : "mend or remove it";
      throw new BadRecord(`the row has ${counted(cells.length, "cell")} where ${width} are expected; ${remedy}`);
    }
    for (let i = 0; i < places.length; i++) {
      // A visitor may have written to it.
      values[i] = NaN;
      if (places[i] < 0) continue;
      const cell = cells[places[i]] ?? "";
      const { name, parse, optional, missing, mayBeEmpty } = spec.columns[i];
      if ((optional || mayBeEmpty) && isMissing(cell)) values[i] = NaN;
      else if (missing !== undefined && cell.trim() === "#") values[i] = missing;
      else values[i] = parse ? parse(cell) : cellValue(cell, decimalMarks[i], name);
    }
    visit(values, headings);
  };

  let open = "";
  let firstLine = 0;
  const unclosed = (): InputError =>
    new InputError(`${file.path}, line ${firstLine}: a quote is never closed; close it`);
  await file.forEachLine((text, lineNumber) => {
    if (!open) {
      if (lineNumber <= start || text === headerLine) return;
      if (holdsNoData(text) && !(headerLine && startsWithMissing(text, delimiter, width))) {
        if (rows > 0 && isEmptyRow(text)) emptyLine ||= lineNumber;
        return;
      }
      gap = emptyLine;
      lastRows[rows % LAST_ROWS] = [text, lineNumber];
      if (++rows > spec.mostRows)
        throw new InputError(`${file.path} is over the limit of ${plain(spec.mostRows)} rows; give a smaller file`);
      firstLine = lineNumber;
    }
    const line = checkedRow(open + text, file.path, lineNumber);
    const cells = cellsUnder(layout, line);
    if (!cells && lineNumber - firstLine >= LONGEST_RECORD) throw unclosed();
    open = cells ? "" : `${line} `;
    try {
      if (cells) readRecord(line, cells);
    } catch (error) {
      reportBadRecord(error, file.path, firstLine, onBad);
    }
  });
  if (open) throw unclosed();
  warnOfSummaries(
    file.path,
    lastRows.sort((a, b) => a[1] - b[1]),
  );
  return { ...layout, gap };
}

export function requireFinite(value: number, name: string): number {
  if (!Number.isFinite(value)) throw new BadRecord(`${name} is ${value}; it must be finite`);
  return value;
}

export function requirePositive(value: number, name: string): number {
  if (requireFinite(value, name) <= 0) throw new BadRecord(`${name} is ${value}; it must be above 0`);
  return value;
}

export function requireNotNegative(value: number, name: string): number {
  if (requireFinite(value, name) < 0) throw new BadRecord(`${name} is ${value}; it must not be negative`);
  return value;
}
