import { InputError, quote } from "../support/input-error.js";
import {
  COMMENT_START,
  type DecimalMark,
  type Delimiter,
  decimalMarkOf,
  holdsNoData,
  looksNumeric,
  splitCells,
  withoutComment,
} from "./cells.js";
import type { TextFile } from "./text-file.js";

export interface ColumnSpec {
  name: string;
  /** Tried on a heading in lower case, with each run of other characters than letters and digits as "_". */
  heading: RegExp;
  optional?: boolean;
  /** Takes the one column that no other claims, whatever its heading. */
  takesRest?: boolean;
  /** Reads cells that are not plain numbers. */
  parse?: (cell: string) => number;
}

export interface TableSpec {
  columns: ColumnSpec[];
  /** Whether a file with no header may hold just the required columns, in order. */
  headerOptional?: boolean;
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
}

type Structure = Omit<TableLayout, "decimalMarks">;

const DELIMITERS: Delimiter[] = ["\t", ";", ",", "|", " "];
const STARTS_AS_NUMBER = /^[\s"]*[+−-]?[.,]?\p{Nd}/u;
/** A first value gone wrong, which must not pass for a title: a placeholder, or a decimal with one word at most. */
const SPOILT_VALUE = /^[\s"]*(?:(?:n\/?a|null|none|#\S+)["\s]*$|[^\s\d]*\s?\d*[.,]\d+\S*\s*$)/i;

function cellsOf(line: string, delimiter: Delimiter): string[] {
  return splitCells(withoutComment(line), delimiter) ?? [];
}

function headingsOf(line: string, delimiter: Delimiter): string[] {
  // "K(x, y)" and "p (hPa)" are one heading each.
  const joined = line.replace(/ *[([]([^)\]]*)[)\]]/g, (_all, inner: string) => `_${inner.replace(/[\s,;]/g, "_")}`);
  return cellsOf(
    joined.replace(COMMENT_START, (start) => (start.includes('"') ? '"' : "")),
    delimiter,
  ).map((cell) =>
    cell
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "_")
      .replace(/^_|_$/g, ""),
  );
}

/** Every place that each column could take. */
function matchColumns(headings: string[], columns: ColumnSpec[]): number[][] {
  const matches = columns.map(({ heading }) => headings.flatMap((text, place) => (heading.test(text) ? [place] : [])));
  const unclaimed = headings.flatMap((text, place) => (text && !matches.flat().includes(place) ? [place] : []));
  return matches.map((places, i) =>
    places.length === 0 && columns[i].takesRest && unclaimed.length === 1 ? unclaimed : places,
  );
}

function namedStructure({ path, head }: TextFile, { columns }: TableSpec): Structure | undefined {
  let fromTitle: Structure | undefined;
  for (const [index, line] of head.slice(0, 200).entries()) {
    const isData = (text: string): boolean => !holdsNoData(text) && /\d/.test(text);
    for (const delimiter of DELIMITERS) {
      const cells = holdsNoData(line) ? [] : cellsOf(line, delimiter);
      if (cells.length > 0 && cells.length >= columns.length && cells.every(looksNumeric)) return fromTitle;
      const headings = headingsOf(line, delimiter);
      const matches = matchColumns(headings, columns);
      if (headings.length < 2 || matches.some((places, i) => places.length === 0 && !columns[i].optional)) continue;
      const places = matches.map((found) => found[0] ?? -1);
      const structure = { delimiter, start: index + 1, headerLine: line, width: headings.length, places };
      const named = { ...structure, headings: places.map((place) => headings[place] ?? "") };
      // A title or comment can mention the columns too; a header is followed by a row of its own shape.
      const next = cellsOf(head.find((text, i) => i > index && isData(text)) ?? "", delimiter);
      if (next.length !== headings.length || !next.some(looksNumeric)) {
        if (!holdsNoData(line) && delimiter !== " ") fromTitle = named;
        continue;
      }
      const twice = matches.findIndex((found) => found.length > 1);
      if (twice >= 0) {
        const names = matches[twice].map((place) => quote(headings[place])).join(" and ");
        throw new InputError(`${path}, line ${index + 1}: both ${names} could be ${columns[twice].name}; rename one`);
      }
      fromTitle = named;
      if (!holdsNoData(line)) return named;
      break;
    }
  }
  return fromTitle;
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

function unnamedStructure({ path, head }: TextFile, { columns, headerOptional }: TableSpec): Structure {
  const required = columns.filter((column) => !column.optional);
  const wanted = required.map((column) => column.name).join(", ");
  const content = head.flatMap((line, index) => (holdsNoData(line) ? [] : [{ line: withoutComment(line), index }]));
  const isHeading = (line: string): boolean =>
    required.length === 1 && required[0].heading.test(headingsOf(line, "\n")[0] ?? "");
  const first = content.findIndex(
    ({ line }, i) =>
      STARTS_AS_NUMBER.test(line) ||
      SPOILT_VALUE.test(line) ||
      looksNumeric(line) ||
      (i > 0 && isHeading(content[i - 1].line) && /\w/.test(line)),
  );
  if (first < 0) throw new InputError(`${path} holds no numbers; it should be a table of ${wanted}`);
  const { line, index } = content[first];
  const width = required.length;
  const above = content[first - 1];
  const needsHeader = new InputError(
    `${path}, line ${(above?.index ?? index) + 1}: cannot tell which column is which; ` +
      `head them ${wanted} (found ${quote((above?.line ?? line).trim())})`,
  );
  if (!headerOptional) throw needsHeader;
  const places = columns.map((column) => required.indexOf(column));
  const structure = { start: index, width, places, headings: columns.map(() => "") };
  const fits = (delimiter: Delimiter): boolean => {
    const cells = cellsOf(line, delimiter);
    return cells.length === width && cells.every(looksNumeric);
  };
  const delimiter = DELIMITERS.find(fits);
  if (width > 1) {
    const hasUnknownHeader = above && delimiter && headingsOf(above.line, delimiter).length === width;
    if (!delimiter || hasUnknownHeader) throw needsHeader;
    return { ...structure, delimiter };
  }
  const hasCommaHeader =
    above && cellsOf(line, ",").length > 1 && cellsOf(line, ",").length === headingsOf(above.line, ",").length;
  const hasSeveral =
    DELIMITERS.some((mark) => cellsOf(line, mark).filter(looksNumeric).length > 1) &&
    !looksNumeric(line.replace(/[";\t]+$|^"/g, ""));
  if (hasCommaHeader || hasSeveral) throw needsHeader;
  const sample = content.slice(first).map((entry) => entry.line);
  assertDecimalCommas(path, sample, index + 1, above !== undefined);
  const padding = DELIMITERS.find((mark) => mark !== " " && line.endsWith(mark));
  return { ...structure, delimiter: padding ?? "\n" };
}

/** Works out delimiter, header, columns and decimal mark from the start of a file, or says what is unclear. */
export function findLayout(file: TextFile, spec: TableSpec): TableLayout {
  const structure = namedStructure(file, spec) ?? unnamedStructure(file, spec);
  const { start, delimiter, places } = structure;
  const rows = file.head.slice(start).flatMap((line) => (holdsNoData(line) ? [] : [cellsOf(line, delimiter)]));
  const columns = places.map((place) => rows.map((cells) => cells[place] ?? ""));
  const ofFile = decimalMarkOf(columns.flat(), delimiter);
  const marks = columns.map((cells) => decimalMarkOf(cells));
  return { ...structure, decimalMarks: marks.map((mark) => (mark === "unknown" ? ofFile : mark)) };
}
