import { BadRecord } from "../../input/cells.js";
import { parseNumber } from "../../input/number.js";
import { requireFinite, requireNotNegative, requirePositive } from "../../input/table.js";
import { quote } from "../../support/input-error.js";
import type { Line } from "../lines.js";
import { speciesIndex } from "../species.js";

/** The columns that both fixed layouts share, and all that a cross section needs. */
const SHARED_LENGTH = 67;
const OLD_LENGTH = 100;
const NEW_LENGTH = 160;

/** The position and intensity with which every record starts. */
const RECORD_START = /^[ \d]\d[\dA-Z][ \d]{0,8}\.\d+ *\d?\.\d+[EeDd]?[+-]\d/;
const ANOTHER_RECORD = /\.\d{6} ?\d\.\d{3}[Ee]?[+-]\d{2,3} ?\d\.\d{3}[Ee][+-]\d\d\d?\.\d{4}/;
/** The old layout has two whole numbers where the new one has quantum labels. */
const OLD_QUANTA = /^[ \d]{2}\d[ \d]{2}\d/;

export function isFixedWidth(head: string[]): boolean {
  return head.some((line) => RECORD_START.test(line));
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

/** From molecule, isotopologue, position, intensity, air width, lower-state energy, exponent and shift. */
export function checkedLine(fields: ArrayLike<number>): Line {
  return {
    species: knownSpecies(fields[0], fields[1]),
    position: requirePositive(fields[2], "the position"),
    intensity: requireNotNegative(fields[3], "the intensity"),
    airWidth: requireNotNegative(fields[4], "the air width"),
    lowerEnergy: requireFinite(fields[5], "the lower-state energy"),
    widthExponent: requireFinite(fields[6], "the temperature exponent"),
    airShift: requireFinite(fields[7], "the air shift"),
  };
}

function field(record: string, name: string, first: number, last: number): number {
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
  return checkedLine([
    field(record, "molecule", 1, 2),
    parseIsotopologue(record[2]),
    field(record, "position", 4, 15),
    field(record, "intensity", 16, 25),
    field(record, "air width", 36, 40),
    field(record, "lower-state energy", 46, 55),
    field(record, "temperature exponent", 56, 59),
    field(record, "air shift", 60, 67),
  ]);
}
