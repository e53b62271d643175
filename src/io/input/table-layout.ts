import { InputError, quote } from "../../support/input-error.js";
import { note } from "../../support/progress.js";
import {
  alignedCells,
  DELIMITERS,
  type DecimalMark,
  type Delimiter,
  decimalMarkOf,
  holdsNoData,
  isRule,
  looksNumeric,
  rowCells,
  splitCells,
  startsWithMissing,
  withoutComment,
} from "./cells.js";
import { headerInComments } from "./commented.js";
import {
  type ColumnSpec,
  fitsPattern,
  type Heading,
  hasKnownUnit,
  headingsOf,
  matchColumns,
  unitsIn,
  withUnit,
} from "./headings.js";
import { arePlaceholders, withHeadingsJoined } from "./odd-headers.js";
import type { TextFile } from "./text-file.js";

export interface TableSpec {
  columns: ColumnSpec[];
  mostRows: number;
  /** What else the file could have been, for a refusal. */
  formats?: string;
  /** Whether a file with no header may hold just the required columns, in order. */
  headerOptional?: boolean;
  /** Whether further columns may then follow those. */
  mayHaveMoreColumns?: boolean;
}

export interface TableLayout {
  delimiter: Delimiter;
  /** The index of the first line that may hold data. */
  start: number;
  headerLine?: string;
  width: number;
  /** For each column of the spec, its place in a row or −1, its heading and its decimal mark. */
  places: number[];
  headings: string[];
  decimalMarks: DecimalMark[];
  /** The headings of the columns of numbers that the spec leaves over. */
  others: string[];
}

type Structure = Omit<TableLayout, "decimalMarks">;

const STARTS_AS_NUMBER = /^[\s"]*[+−-]?[.,]?\p{Nd}/u;
/** A first value gone wrong, which must not pass for a title: a placeholder, or a decimal with one word at most. */
const SPOILT_VALUE = /^[\s"]*(?:(?:n\/?a|null|none|#\S+)["\s]*$|[^\s\d]*\s?\d*[.,]\d+\S*\s*$)/i;

const LONGEST_ROW = 30_000;
const LONGEST_PREAMBLE = 20;

export function checkedRow(line: string, path: string, lineNumber: number): string {
  if (line.length <= LONGEST_ROW) return line;
  throw new InputError(
    `${path}, line ${lineNumber}: a row is limited to ${LONGEST_ROW} characters; put one record on a line`,
  );
}

function cellsOf(line: string, delimiter: Delimiter): string[] {
  return splitCells(withoutComment(line), delimiter) ?? [];
}

/** How many numbers a line holds, if it holds nothing else. */
function numbersIn(line: string): number {
  const splits = holdsNoData(line) ? [] : DELIMITERS.map((delimiter) => cellsOf(line, delimiter));
  return Math.max(0, ...splits.flatMap((cells) => (cells.every(looksNumeric) ? cells.length : [])));
}

function checkUnits(place: string, headings: Heading[], places: number[], columns: ColumnSpec[]): void {
  const odd = columns.findIndex((column, i) => places[i] >= 0 && !hasKnownUnit(headings[places[i]], column));
  if (odd < 0) return;
  const { name, unit } = headings[places[odd]];
  throw new InputError(`${place}: ${quote(unit)} is not a unit that ${name} can be read in; convert the column`);
}

/** The cells of a row. Only where blanks part them can empty ones go unseen. */
export function cellsUnder(
  { delimiter, width, headerLine }: Pick<TableLayout, "delimiter" | "width" | "headerLine">,
  line: string,
): string[] | undefined {
  const cells = rowCells(line, delimiter, width);
  const aligned =
    cells && headerLine && delimiter === " " && cells.length < width ? alignedCells(line, headerLine) : undefined;
  return aligned?.length === width ? aligned : cells;
}

/** R and pandas head no column of row names. These are quoted, or words, or they count the rows, perhaps with gaps. */
function hasRowNames(head: string[], index: number, delimiter: Delimiter, named: number): boolean {
  const lines = head.slice(index + 1, index + 50).filter((line) => !holdsNoData(line));
  const rows = lines.map((line) => cellsOf(line, delimiter));
  const isHeader = !holdsNoData(head[index]) && named > 0 && !cellsOf(head[index], delimiter).some(looksNumeric);
  if (!isHeader || rows.length === 0 || rows.some((cells) => cells.length !== named + 1)) return false;
  const names = rows.map(([name]) => name.trim());
  const areWords =
    names.every((name) => /^[a-z]/i.test(name) && !looksNumeric(name)) && new Set(names).size === names.length;
  if (
    lines.every((line) => /^"[^"]*"[^"]/.test(line)) ||
    (areWords && rows.every((cells) => cells.slice(1).every(looksNumeric)))
  )
    return true;
  // Under commas, a cell too many may come from a decimal comma, unless the next cell has a point of its own.
  const hasPoints = rows.some(([, next]) => /\d\.\d/.test(next));
  const isRising = names.every((name, i) => /^\d+$/.test(name) && (i === 0 || Number(name) > Number(names[i - 1])));
  return isRising && (delimiter !== "," || hasPoints) && (rows.length > 1 || (names[0] === "1" && hasPoints));
}

/** Counts and codes may stand above a header. They are no table, since their lines differ in length. */
function isPreamble(widths: number[]): boolean {
  return widths.length <= LONGEST_PREAMBLE && (new Set(widths).size > 1 || widths.length === 1);
}

function namedStructure({ path, head }: TextFile, { columns }: TableSpec): Structure | undefined {
  const required = columns.filter((column) => !column.optional).length;
  let fromTitle: Structure | undefined;
  const numericWidths: number[] = [];
  let hasRowAbove = false;
  for (const [index, line] of head.slice(0, 200).entries()) {
    const numbers = numbersIn(line);
    if (numbers > 0) numericWidths.push(numbers);
    hasRowAbove ||= numbers > 0 && numbers >= required;
    if (hasRowAbove && (fromTitle || required < 2)) return fromTitle;
    const isPossible = !hasRowAbove || (isPreamble(numericWidths) && !holdsNoData(line));
    for (const delimiter of numbers === 0 && isPossible ? DELIMITERS : []) {
      const headings = headingsOf(line, delimiter);
      if (hasRowNames(head, index, delimiter, headings.length)) headings.unshift({ name: "", unit: "" });
      const width = headings.length;
      const isComplete = (found: number[][]): boolean =>
        found.every((places, i) => places.length > 0 || columns[i].optional);
      // Rows as wide as the header belong to the table, and must not be dropped.
      if (width < 2 || (hasRowAbove && numericWidths.every((count) => count === width))) continue;
      const below = index + (isRule(head[index + 1] ?? "") ? 2 : 1);
      const units = unitsIn(head[below] ?? "", delimiter, width);
      const isNamed = isComplete(matchColumns(headings, columns));
      // Under a title stands the header itself, which is no row of units.
      const hasUnits =
        units &&
        isNamed &&
        !isComplete(
          matchColumns(
            headingsOf(head[below], delimiter),
            columns.map((column) => ({ ...column, fallback: undefined })),
          ),
        );
      for (const [place, unit] of hasUnits ? units.entries() : []) headings[place].unit ||= unit;
      if (!isNamed) continue;
      const matches = matchColumns(headings, columns);
      const places = matches.map((found) => found[0] ?? -1);
      const start = (hasUnits ? below : index) + 1;
      // A title or comment can mention the columns too; a header is followed by a row of its own shape.
      const isData = (text: string): boolean =>
        holdsNoData(text) ? startsWithMissing(text, delimiter, width) : /\d/.test(text);
      const nextLine = head.find((text, i) => i >= start && isData(text)) ?? "";
      const next = cellsUnder({ delimiter, width, headerLine: line }, nextLine) ?? [];
      const named = {
        delimiter,
        start,
        headerLine: line,
        width,
        places,
        headings: places.map((place) => (place < 0 ? "" : withUnit(headings[place]))),
        others: headings.flatMap(({ name }, place) =>
          name && !places.includes(place) && looksNumeric(next[place] ?? "") ? [name] : [],
        ),
      };
      if (next.length !== width || !next.some(looksNumeric)) {
        if (holdsNoData(line) || delimiter === " ") continue;
        checkUnits(`${path}, line ${index + 1}`, headings, places, columns);
        fromTitle = named;
        continue;
      }
      const twice = matches.findIndex((found) => found.length > 1);
      if (twice >= 0) {
        const names = matches[twice].map((place) => quote(withUnit(headings[place]))).join(" and ");
        throw new InputError(`${path}, line ${index + 1}: both ${names} could be ${columns[twice].name}; rename one`);
      }
      checkUnits(`${path}, line ${start}`, headings, places, columns);
      fromTitle = named;
      if (hasRowAbove) note(`${path}: the numbers above the header in line ${index + 1} are skipped`);
      if (!holdsNoData(line)) return named;
      break;
    }
  }
  return fromTitle;
}

function commentedStructure(file: TextFile, spec: TableSpec): Structure | undefined {
  const start = file.head.findIndex((line) => !holdsNoData(line));
  const cellsBy = (mark: Delimiter): string[] => cellsOf(file.head[start] ?? "", mark);
  const delimiter = DELIMITERS.find((mark) => cellsBy(mark).length > 1 && cellsBy(mark).every(looksNumeric));
  const header =
    delimiter &&
    headerInComments(file.path, file.head.slice(0, start), cellsBy(delimiter).length, delimiter, spec.columns);
  return header
    ? namedStructure(
        { ...file, head: file.head.map((line, i) => (i < start ? "" : line)).with(start - 1, header) },
        spec,
      )
    : undefined;
}

/** What pandas writes for a Series, or for columns without names: an index, and then the values in order. */
function indexedStructure({ head }: TextFile, { columns, headerOptional }: TableSpec): Structure | undefined {
  const required = columns.filter((column) => !column.optional);
  const index = head.findIndex((line) => /^"?\d/.test(line)) - 1;
  const delimiter = DELIMITERS.slice(0, 3).find((mark) => head[index]?.replace(/^""/, "").startsWith(mark));
  if (!delimiter || !headerOptional) return undefined;
  const names = cellsOf(head[index], delimiter)
    .slice(1)
    .map((name) => name.trim());
  const isFirstRow = /^"?[01]"?$/.test(head[index + 1]?.split(delimiter)[0] ?? "");
  const isNameless = names.every((name, i) => name === String(i) || (names.length === 1 && /^[a-z_]\w*$/i.test(name)));
  if (names.length !== required.length || !isNameless || !(isFirstRow || names[0] === "0")) return undefined;
  const places = columns.map((column) => (column.optional ? -1 : required.indexOf(column) + 1));
  const width = names.length + 1;
  return { delimiter, start: index + 1, width, places, headings: columns.map(() => ""), others: [] };
}

/** What a program writes above columns that have no names: 0, 1, 2 or V1, V2, V3, perhaps after a column of row names. */
function placeholderStructure({ path, head }: TextFile, spec: TableSpec): Structure | undefined {
  const required = spec.columns.filter((column) => !column.optional);
  const [index, ...below] = [...head.keys()].filter((i) => !holdsNoData(head[i]));
  if (!spec.headerOptional || required.length < 2 || below.length === 0) return undefined;
  for (const delimiter of DELIMITERS) {
    const cells = cellsOf(head[index], delimiter).map((cell) => cell.trim());
    const names = cells[0] === "" ? cells.slice(1) : cells;
    const rows = below.slice(0, 50).map((i) => cellsOf(head[i], delimiter));
    const isWideEnough = spec.mayHaveMoreColumns ? names.length >= required.length : names.length === required.length;
    const hasNames = names.length < cells.length || hasRowNames(head, index, delimiter, names.length);
    if (
      !isWideEnough ||
      !arePlaceholders(
        names,
        rows.map((row) => row.slice(Number(hasNames))),
      )
    )
      continue;
    if (looksNumeric(names[0]))
      note(`${path}: the line ${quote(head[index].trim())} is taken as the columns' numbers, and not as a row`);
    const places = spec.columns.map((column) => (column.optional ? -1 : required.indexOf(column) + Number(hasNames)));
    return {
      delimiter,
      start: index + 1,
      width: names.length + Number(hasNames),
      places,
      headings: spec.columns.map(() => ""),
      others: [],
    };
  }
  return undefined;
}

/** The heading of a file's only column: the last that fits above its first value, with any unit below it. */
function soleHeading({ path, head }: TextFile, start: number, column: ColumnSpec): string {
  const above = head.slice(0, start).flatMap((line) => headingsOf(line, "\n").filter((heading) => withUnit(heading)));
  const fits = (heading?: Heading): boolean => heading !== undefined && matchColumns([heading], [column])[0].length > 0;
  const last = above.findLastIndex(fits);
  if (last < 0) return "";
  const [upper, lower] = [above[last - 1], above[last]];
  const isStacked = fits(upper) && !upper.unit && !fitsPattern(lower, column.heading);
  const heading = isStacked ? { name: upper.name, unit: withUnit(lower) } : lower;
  if (column.unit) checkUnits(`${path}, line ${start}`, [heading], [0], [column]);
  return withUnit(heading);
}

/** "0,5" is one number or two. The sample must show which. */
function assertDecimalCommas(path: string, lines: string[], lineNumber: number, hasHeading: boolean): void {
  const pairs = lines.filter((line) => /^[+-]?\d+,\d+$/.test(line.trim()));
  if (hasHeading || pairs.length < lines.length || pairs.some((line) => /,0\d/.test(line))) return;
  if (lines.length > 1 && pairs.some((line) => /^[+-]?0,/.test(line.trim()))) return;
  const text = quote(lines[0].trim());
  throw new InputError(
    `${path}, line ${lineNumber}: ${text} is ambiguous: one number or two? Put one value on a line, with a decimal point`,
  );
}

function unnamedStructure(
  file: TextFile,
  { columns, headerOptional, mayHaveMoreColumns, formats }: TableSpec,
): Structure {
  const { path, head } = file;
  const required = columns.filter((column) => !column.optional);
  const wanted = required.map((column) => column.name).join(", ");
  const content = head.flatMap((line, index) => (holdsNoData(line) ? [] : [{ line: withoutComment(line), index }]));
  const isHeading = (line: string): boolean =>
    required.length === 1 && matchColumns(headingsOf(line, "\n"), required)[0].length > 0;
  const first = content.findIndex(
    ({ line }, i) =>
      STARTS_AS_NUMBER.test(line) ||
      (line.length < 100 && SPOILT_VALUE.test(line)) ||
      looksNumeric(line) ||
      (i > 0 && isHeading(content[i - 1].line) && /\w/.test(line) && !isHeading(line)),
  );
  if (first < 0) throw new InputError(`${path} holds no numbers; ${formats ?? `it should be a table of ${wanted}`}`);
  const { line, index } = content[first];
  const width = required.length;
  const above = content[first - 1];
  const needsHeader = new InputError(
    `${path}, line ${(above?.index ?? index) + 1}: cannot tell which column is which; ` +
      `head them ${wanted} (found ${quote((above?.line ?? line).trim())})${formats ? `. Not every format is read: ${formats}` : ""}`,
  );
  if (!headerOptional) throw needsHeader;
  const places = columns.map((column) => required.indexOf(column));
  const structure = { start: index, width, places, headings: columns.map(() => ""), others: [] };
  const fits = (delimiter: Delimiter): boolean => {
    const cells = cellsOf(line, delimiter);
    return (
      (cells.length === width || (mayHaveMoreColumns === true && cells.length > width)) && cells.every(looksNumeric)
    );
  };
  const delimiter = DELIMITERS.find(fits);
  if (width > 1) {
    const found = delimiter ? cellsOf(line, delimiter).length : width;
    const hasUnknownHeader =
      above &&
      delimiter &&
      [found, found - 1].includes(headingsOf(above.line, delimiter).length) &&
      headingsOf(above.line, delimiter).length >= width;
    if (!delimiter || hasUnknownHeader) throw needsHeader;
    return { ...structure, width: found, delimiter };
  }
  const hasCommaHeader =
    above && cellsOf(line, ",").length > 1 && cellsOf(line, ",").length === headingsOf(above.line, ",").length;
  const hasSeveral =
    DELIMITERS.some((mark) => cellsOf(line, mark).filter(looksNumeric).length > 1) &&
    !looksNumeric(line.replace(/[";\t]{1,200}$|^"/g, ""));
  if (hasCommaHeader || hasSeveral) throw needsHeader;
  const sample = content.slice(first).map((entry) => entry.line);
  assertDecimalCommas(path, sample, index + 1, above !== undefined);
  const padding = DELIMITERS.find((mark) => mark !== " " && line.endsWith(mark));
  return { ...structure, delimiter: padding ?? "\n", headings: [soleHeading(file, index, required[0])] };
}

/** Works out delimiter, header, columns and decimal mark from the start of a file, or says what is unclear. */
export function findLayout(file: TextFile, spec: TableSpec): TableLayout {
  if (file.headings) {
    const names = file.headings;
    const places = matchColumns(
      names.map((name) => ({ name, unit: "" })),
      spec.columns,
    ).map(([place = -1]) => place);
    const [headings, decimalMarks] = [places.map((place) => names[place] ?? ""), places.map((): DecimalMark => ".")];
    return {
      delimiter: "\t",
      start: 0,
      headerLine: names.join("\t"),
      width: names.length,
      places,
      headings,
      decimalMarks,
      others: [],
    };
  }
  // A long comment says nothing of the layout, and any other line of that length is refused.
  const head = file.head.map((line, i) =>
    line.length > LONGEST_ROW && holdsNoData(line) ? "" : checkedRow(line, file.path, i + 1),
  );
  const short = { ...file, head: withHeadingsJoined(head) };
  const structure =
    namedStructure(short, spec) ??
    commentedStructure(short, spec) ??
    indexedStructure(short, spec) ??
    placeholderStructure(short, spec) ??
    unnamedStructure(short, spec);
  const { start, delimiter, places } = structure;
  const rows = head.slice(start).flatMap((line) => (holdsNoData(line) ? [] : [cellsUnder(structure, line) ?? []]));
  const columns = places.map((place) => rows.map((cells) => cells[place] ?? ""));
  const ofFile = decimalMarkOf(columns.flat(), delimiter);
  const marks = columns.map((cells) => decimalMarkOf(cells));
  return { ...structure, decimalMarks: marks.map((mark) => (mark === "unknown" ? ofFile : mark)) };
}
