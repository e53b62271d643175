import { COMMENT_START, type Delimiter, looksNumeric, splitCells, withoutComment } from "./cells.js";

/** In lower case, with each run of other characters than letters and digits as "_". */
export interface Heading {
  name: string;
  /** What stood in brackets after the name, or in a row of units below it. */
  unit: string;
}

export interface ColumnSpec {
  name: string;
  /** Tried on a heading with its unit, and without. */
  heading: RegExp;
  /** Tried if no column fits `heading`. */
  fallback?: RegExp;
  /** The units that may follow the heading, beside those that `heading` spells out. */
  unit?: RegExp;
  /** The column may be absent, and so may single values in it. */
  optional?: boolean;
  /** The column must be there, but an empty cell gives NaN. */
  mayBeEmpty?: boolean;
  /** What stands for a value of a required column that is marked as missing. */
  missing?: number;
  /** Takes the one column that no other claims, whatever its heading. */
  takesRest?: boolean;
  /** Reads cells that are not plain numbers. */
  parse?: (cell: string) => number;
}

const NO_UNIT =
  /^(|1|none|unitless|dimensionless|a_u|arb(_units?)?|(double|single|quad)(_precision)?|float\d*|\d+_digits)$/;
/** Py4CAtS starts its two lines of headings so. */
const LABEL = /^\s*(what|units?|col(umn)?s|fields)\s*:/i;
const UNIT_MARK = "\u0001";

export function normalized(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

export function withUnit({ name, unit }: Heading): string {
  return NO_UNIT.test(unit) ? name : name ? `${name}_${unit}` : unit;
}

export function headingsOf(line: string, delimiter: Delimiter): Heading[] {
  // "K(x, y)" and "p (hPa)" are one heading each.
  const joined = line
    .replace(/ {0,3}[([]([^)\]]{0,60})[)\]]/g, (_all, inner: string) => UNIT_MARK + inner.replace(/[\s,;]/g, "_"))
    .replace(COMMENT_START, (start) => (start.includes('"') ? '"' : ""))
    .replace(LABEL, "");
  return (splitCells(withoutComment(joined), delimiter) ?? []).map((cell) => {
    const [name, ...unit] = cell.split(UNIT_MARK);
    return { name: normalized(name), unit: normalized(unit.join("_")) };
  });
}

/** The units in the line below a header, if that is what it holds. */
export function unitsIn(line: string, delimiter: Delimiter, width: number): string[] | undefined {
  const bare = line.replace(COMMENT_START, "");
  if (bare !== line && !LABEL.test(bare)) return undefined;
  const cells = splitCells(bare.replace(LABEL, ""), delimiter) ?? [];
  const hasNumber = cells.some((cell) => (looksNumeric(cell) && cell.trim() !== "1") || /\d\.\d/.test(cell));
  const fits = delimiter === " " ? cells.length === width : cells.length <= width;
  // A first row with one spoilt value among ones is no row of units.
  const words = cells.filter((cell) => !looksNumeric(cell) && cell.trim() !== "").length;
  return fits && !hasNumber && 2 * words >= cells.length && words > 0 ? cells.map(normalized) : undefined;
}

export function fitsPattern(heading: Heading, pattern?: RegExp): boolean {
  return pattern !== undefined && (pattern.test(withUnit(heading)) || pattern.test(heading.name));
}

/** Every place that each column could take. */
export function matchColumns(headings: Heading[], columns: ColumnSpec[]): number[][] {
  const placesOf = (pattern?: RegExp): number[] =>
    headings.flatMap((heading, place) => (fitsPattern(heading, pattern) ? [place] : []));
  const matches = columns.map(({ heading, fallback }) =>
    placesOf(heading).length > 0 ? placesOf(heading) : placesOf(fallback),
  );
  // "Re(z)" fits the name "re" too, but an earlier column has it by its whole heading.
  for (const [i, places] of matches.entries()) {
    const free = places.filter(
      (place) => !matches.slice(0, i).some((earlier) => earlier.length === 1 && earlier[0] === place),
    );
    if (free.length > 0) matches[i] = free;
  }
  const claimed = new Set(matches.flat());
  const unclaimed = headings.flatMap(({ name }, place) => (name && !claimed.has(place) ? [place] : []));
  return matches.map((places, i) =>
    places.length === 0 && columns[i].takesRest && unclaimed.length === 1 ? unclaimed : places,
  );
}

/** A unit that is not understood must not be dropped silently. */
export function hasKnownUnit(heading: Heading, { heading: pattern, fallback, unit, takesRest }: ColumnSpec): boolean {
  const whole = withUnit(heading);
  return Boolean(
    takesRest || whole === heading.name || pattern.test(whole) || fallback?.test(whole) || unit?.test(heading.unit),
  );
}
