import { BadRecord } from "../../input/cells.js";
import { parseNumber } from "../../input/number.js";
import { readTable, requireNotNegative, requirePositive } from "../../input/table.js";
import type { ColumnSpec } from "../../input/table-layout.js";
import { openText } from "../../input/text-file.js";
import { InputError, quote } from "../../support/input-error.js";
import { HPA_PER_ATM, type Level } from "../atmosphere.js";

const HPA_PER_UNIT = new Map([
  ["atm", HPA_PER_ATM],
  ["hpa", 1],
  ["mbar", 1],
  ["mb", 1],
  ["pa", 0.01],
  ["kpa", 10],
  ["bar", 1000],
  ["torr", HPA_PER_ATM / 760],
]);
const UNITS = "atm, hPa, mbar, Pa, kPa, bar or Torr";
const CELSIUS_ZERO = 273.15;

export const TEMPERATURE_COLUMN: ColumnSpec = {
  name: "temperature_K",
  heading: /^(t|temp|temperature)(_(in_)?(k|kelvin|(deg_?)?c|celsius))?$/,
};
const PRESSURE_COLUMN: ColumnSpec = {
  name: "pressure_hPa",
  heading: /^(p|pres|press|pressure)(_(in_)?([hk]_)?[a-z]+)?$/,
};

/** A pressure with its unit, as in "1atm", in hPa. */
export function parsePressure(text: string): number {
  const [, digits = "", unit = ""] = /^(.*?)\s*([a-z]*)$/i.exec(text.trim()) ?? [];
  const value = parseNumber(digits) ?? NaN;
  // Letter case is ignored, except that Mbar is a megabar.
  const scale = unit.startsWith("Mb") ? undefined : HPA_PER_UNIT.get(unit.toLowerCase());
  if (scale && value >= 0 && value < Infinity) return value * scale;
  const cause = value >= 0 && !scale ? `has no ${unit ? "known " : ""}unit` : "is not a pressure of 0 or more";
  throw new InputError(`--pressure: ${quote(text)} ${cause}; write a number and one of ${UNITS}, as in 1atm`);
}

export function parseTemperature(text: string): number {
  const value = parseNumber(text.trim().replace(/k$/i, "")) ?? NaN;
  if (value > 0 && value < Infinity) return value;
  throw new InputError(`--temperature: ${quote(text)} is not a temperature above 0 K; write it in kelvin, as in 296`);
}

export function inKelvin(value: number, heading: string): number {
  return requirePositive(/c$|celsius$/.test(heading) ? value + CELSIUS_ZERO : value, "the temperature in K");
}

/** A table of pressure and temperature. The pressure's heading names its unit. */
export async function readAtmosphere(path: string): Promise<Level[]> {
  const levels: Level[] = [];
  const spec = { columns: [PRESSURE_COLUMN, TEMPERATURE_COLUMN] };
  await readTable(await openText(path), spec, ([pressure, temperature], headings) => {
    const scale = HPA_PER_UNIT.get(headings[0].replace(/^[a-z]+(_in)?_|_/g, ""));
    if (!scale) {
      throw new BadRecord(`the heading ${quote(headings[0])} names no unit; write pressure_hPa, or end it in ${UNITS}`);
    }
    const pressure_hpa = scale * requireNotNegative(pressure, "the pressure");
    levels.push({ pressure_hpa, temperature_k: inKelvin(temperature, headings[1]) });
  });
  if (levels.length === 0) throw new InputError(`${path} has a header but no rows; add the levels`);
  return levels;
}
