import { BadRecord, withoutComment } from "../../../io/input/cells.js";
import { parseNumber } from "../../../io/input/number.js";
import { requireFinite, requireNotNegative, requirePositive } from "../../../io/input/table.js";
import { quote } from "../../../support/input-error.js";
import { POWERS_OF_TEN } from "../../../support/numerals.js";
import type { Line } from "../lines.js";
import { IN_AIR_ALONE } from "../lines.js";
import { speciesIndex } from "../species.js";

/** The columns that both fixed layouts share, and all that a cross section needs. */
const SHARED_LENGTH = 67;
const OLD_LENGTH = 100;
const NEW_LENGTH = 160;

/** The position and intensity with which every record starts. */
const RECORD_START = /^(?=.{14}\d)[ \d]\d[\dA-Z][ \d]{0,8}\.\d+ *\d?\.\d+[EeDd]?[+-]\d/;
const ANOTHER_RECORD = /\.\d{6} ?\d\.\d{3}[Ee]?[+-]\d{2,3} ?\d\.\d{3}[Ee][+-]\d\d\d?\.\d{4}/;
/** The old layout has two whole numbers where the new one has quantum labels. */
const OLD_QUANTA = /^[ \d]{2}\d[ \d]{2}\d/;

const [BLANK, MINUS, POINT, ZERO, LETTER_E] = [..." -.0E"].map((mark) => mark.charCodeAt(0));

export function startsAsRecord(line: string): boolean {
  return RECORD_START.test(line);
}

export function hasFurtherColumns(line: string): boolean {
  const rest = line.slice(NEW_LENGTH, 1000);
  return startsAsRecord(line) && /[#\d]/.test(withoutComment(rest)) && !ANOTHER_RECORD.test(rest);
}

/** The length below which a record of this file has been cut off. */
export function fullLength(head: string[]): number {
  const lengths = head.filter((line) => RECORD_START.test(line)).map((line) => line.length);
  const usual = lengths.sort((a, b) => a - b)[lengths.length >> 1];
  return [NEW_LENGTH, OLD_LENGTH].find((length) => usual >= length) ?? SHARED_LENGTH;
}

/** HITRAN writes the isotopologues 10, 11, 12, … as 0, A, B, … */
export function parseIsotopologue(cell: string): number {
  const text = cell.trim().toUpperCase();
  const number = /^[A-Z]$/.test(text) ? text.charCodeAt(0) - 54 : parseNumber(text.replace(",", "."));
  if (number === undefined) throw new BadRecord(`the isotopologue is ${quote(text)}; it should be a digit or a letter`);
  return number === 0 ? 10 : number;
}

export function knownSpecies(molecule: number, isotopologue: number): number {
  const index = Number.isInteger(molecule) ? speciesIndex(molecule, isotopologue) : undefined;
  if (index === undefined)
    throw new BadRecord(`molecule ${molecule} has no isotopologue ${isotopologue} in HITRAN's table`);
  return index;
}

// One record serves every line, since a million new ones would keep the collector of garbage busy.
const line: Line = {
  species: 0,
  position: 0.5,
  intensity: 0.5,
  airWidth: 0.5,
  lowerEnergy: 0.5,
  widthExponent: 0.5,
  airShift: 0.5,
  ...IN_AIR_ALONE,
};
const recordFields = new Float64Array(6);

/** From position, intensity, air width, lower-state energy, exponent and shift. It lasts until the next call. */
export function checkedLine(species: number, fields: Float64Array): Line {
  line.species = species;
  line.position = requirePositive(fields[0], "the position");
  line.intensity = requireNotNegative(fields[1], "the intensity");
  line.airWidth = requireNotNegative(fields[2], "the air width");
  line.lowerEnergy = requireFinite(fields[3], "the lower-state energy");
  line.widthExponent = requireFinite(fields[4], "the temperature exponent");
  line.airShift = requireFinite(fields[5], "the air shift");
  line.selfWidth = line.selfExponent = line.shiftSlope = 0;
  return line;
}

/** A plain decimal, or NaN. Digits and power are both exact, so their quotient is the nearest double. */
function decimalIn(record: string, from: number, to: number): number {
  let at = from;
  while (at < to && record.charCodeAt(at) === BLANK) at++;
  const isNegative = record.charCodeAt(at) === MINUS;
  const start = isNegative ? ++at : at;
  let digits = 0;
  let point = to;
  for (; at < to; at++) {
    const code = record.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && point === to) point = at;
    else return NaN;
  }
  if (to - start <= (point < to ? 1 : 0)) return NaN;
  return (isNegative ? -digits : digits) / POWERS_OF_TEN[Math.max(0, to - point - 1)];
}

/** 10⁻ᵏ in two parts. The first has 39 bits, so its product with four digits is exact, and one rounding remains. */
const TENTHS = Array.from({ length: 103 }, (_power, k) => {
  const scaled = 2n ** 500n / 10n ** BigInt(k);
  const spare = BigInt(scaled.toString(2).length - 39);
  const high = (scaled >> spare) << spare;
  return [Number(high) / Number(2n ** 500n), Number(scaled - high) / Number(2n ** 500n)];
});

function intensityIn(record: string): number {
  const digits = Math.round(1000 * decimalIn(record, 15, 21));
  const exponent = -decimalIn(record, 22, 25);
  const isUsual = record.charCodeAt(17) === POINT && record.charCodeAt(21) === LETTER_E && digits >= 0 && digits < 1e4;
  if (!(isUsual && exponent > 0 && Number.isInteger(exponent))) return field(record, "intensity", 16, 25);
  const parts = TENTHS[exponent + 3];
  return digits * parts[0] + digits * parts[1];
}

export function selfWidthIn(record: string): number {
  return record.slice(40, 45).trim() === ""
    ? 0
    : requireNotNegative(field(record, "self width", 41, 45), "the self width");
}

function field(record: string, name: string, first: number, last: number): number {
  const decimal = decimalIn(record, first - 1, last);
  if (!Number.isNaN(decimal)) return decimal;
  const text = record.slice(first - 1, last);
  const value = parseNumber(text);
  if (value === undefined)
    throw new BadRecord(`the ${name} (columns ${first}-${last}) is ${quote(text)}, not a number`);
  return value;
}

/** One record of the 160- or 100-character layout. Further columns may follow it. */
export function parseRecord(record: string, length: number = SHARED_LENGTH): Line {
  const isOld = record.length === OLD_LENGTH && OLD_QUANTA.test(record.slice(SHARED_LENGTH));
  if (record.length < length && !isOld)
    throw new BadRecord(`the record is cut off at ${record.length} of ${length} characters`);
  if (record.length > NEW_LENGTH && ANOTHER_RECORD.test(record.slice(25)))
    throw new BadRecord("two records share the line");
  const species = knownSpecies(
    field(record, "molecule", 1, 2),
    decimalIn(record, 2, 3) || parseIsotopologue(record[2]),
  );
  recordFields[0] = field(record, "position", 4, 15);
  recordFields[1] = intensityIn(record);
  recordFields[2] = field(record, "air width", 36, 40);
  recordFields[3] = field(record, "lower-state energy", 46, 55);
  recordFields[4] = field(record, "temperature exponent", 56, 59);
  recordFields[5] = field(record, "air shift", 60, 67);
  return checkedLine(species, recordFields);
}
