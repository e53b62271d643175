import { BadRecord } from "../../../io/input/cells.js";
import { type ColumnSpec, normalized } from "../../../io/input/headings.js";
import { parseNumber } from "../../../io/input/number.js";
import { splitSpecifier } from "../../../io/input/specifier.js";
import { readTable, requireNotNegative, requirePositive } from "../../../io/input/table.js";
import { openText, type TextFile } from "../../../io/input/text-file.js";
import { InputError, messageOf, quote } from "../../../support/input-error.js";
import { counted, listed, plain } from "../../../support/numerals.js";
import { warn } from "../../../support/progress.js";
import { shellWord } from "../../../support/shell.js";
import { HPA_PER_ATM, type Level } from "../atmosphere.js";
import { isRfm, readRfm } from "./rfm.js";

const HPA_PER_UNIT = new Map([
  ["atm", HPA_PER_ATM],
  ["hpa", 1],
  ["mbar", 1],
  ["mb", 1],
  ["pa", 0.01],
  ["kpa", 10],
  ["bar", 1000],
  ["torr", HPA_PER_ATM / 760],
  ["mmhg", 1.33322387415],
  ["nm2", 0.01],
  ...["dyncm2", "dynecm2", "dynescm2", "gcms2", "gcm1s2", "barye", "microbar"].map((name): [string, number] => [
    name,
    0.001,
  ]),
]);
const UNITS = "atm, hPa, mbar, Pa, kPa, bar or Torr";
const MOST_LEVELS = 1e5;
const CELSIUS_ZERO = 273.15;

/** Words that say where in a layer, but not what: Pmid, T_layer, air_temperature. */
const WHERE = "(?:mid|lay(?:er)?|lev(?:el)?|av[ge]?|mean|eff|air)";
const qualified = (names: string): RegExp => new RegExp(`^(?:${WHERE}_(?:${names})|(?:${names})_?${WHERE})(?=_|$)`);
const QUALIFIED = qualified("p|pres|press|pressure|t|temp|temperature");

export const TEMPERATURE_COLUMN: ColumnSpec = {
  name: "temperature_K",
  heading: /^(t|temp|temperature)(_(in_)?(k|kelvin|(deg_?)?c|celsius))?$/,
  fallback: new RegExp(`${qualified("t|temp|temperature").source}(_(in_)?(k|kelvin|(deg_?)?c|celsius))?$`),
};
const PRESSURE_COLUMN: ColumnSpec = {
  name: "pressure_hPa",
  heading: /^(p|pres|press|pressure)(_(in_)?(([hk]_)?[a-z]+|(dyn(es?)?|g|n)_c?m[_\ds]+))?$/,
  fallback: qualified("p|pres|press|pressure"),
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

const hpaPerUnit = (text: string): number | undefined => HPA_PER_UNIT.get(normalized(text).replaceAll("_", ""));
const unitOf = (heading: string): string => heading.replace(QUALIFIED, "p").replace(/^[a-z]+(_in)?(_|$)/, "");

function levelOf(pressure: number, temperature: number, headings: string[], remedy: string = "convert it"): Level {
  const scale = hpaPerUnit(unitOf(headings[0]));
  if (!scale) throw new BadRecord(`the heading ${quote(headings[0])} names no unit of pressure; ${remedy}`);
  return {
    pressure_hpa: scale * requireNotNegative(pressure, "the pressure"),
    temperature_k: inKelvin(temperature, headings[1]),
  };
}

async function rfmLevels(file: TextFile): Promise<Level[]> {
  const { pressure, temperature } = await readRfm(file, MOST_LEVELS);
  const headings = [`pre_${normalized(pressure.unit ?? "mb")}`, `t_${normalized(temperature.unit ?? "K")}`];
  try {
    if (!TEMPERATURE_COLUMN.heading.test(headings[1])) throw new BadRecord("*TEM is not in K; convert it");
    return pressure.values.map((value, i) => levelOf(value, temperature.values[i], headings));
  } catch (error) {
    throw new InputError(`${file.path}: ${messageOf(error)}`);
  }
}

/** The headings of pressure and temperature with the units of `FILE#hPa,C`, which must not contradict their own. */
function withGivenUnits(headings: string[], given: string): string[] {
  const all = [...headings];
  for (const unit of given.split(",").map(normalized)) {
    const place = hpaPerUnit(unit) ? 0 : TEMPERATURE_COLUMN.heading.test(`t_${unit}`) ? 1 : -1;
    if (place < 0)
      throw new InputError(`--atmosphere: ${quote(unit)} after # is no unit; give one of ${UNITS}, and K or C`);
    const heading = `${"pt"[place]}_${unit}`;
    const meaning = (text: string): number | undefined => (place ? inKelvin(1, text) : hpaPerUnit(unitOf(text)));
    const isNamed = place ? unitOf(headings[1]) !== "" : meaning(headings[0]) !== undefined;
    if (isNamed && meaning(headings[place]) !== meaning(heading))
      throw new InputError(
        `--atmosphere: the file has the heading ${quote(headings[place])}, so it is not in ${unit}; leave #${given} out`,
      );
    all[place] = heading;
  }
  return all;
}

/** A table of pressure and temperature, or an RFM file. Units stand in its headings, in a row under them, or after #. */
export async function readAtmosphere(specifier: string): Promise<Level[]> {
  const [path, units] = splitSpecifier(specifier);
  const file = await openText(path);
  if (units && isRfm(file)) throw new InputError(`--atmosphere: ${path} names its own units; leave #${units} out`);
  const remedy = `if it is hPa, write --atmosphere ${shellWord(`${path}#hPa`)}; after # may stand ${UNITS}, and then ,C for Celsius`;
  const levels = isRfm(file) ? await rfmLevels(file) : [];
  const spec = { columns: [PRESSURE_COLUMN, { ...TEMPERATURE_COLUMN, mayBeEmpty: true }], mostRows: MOST_LEVELS };
  const lacking: string[] = [];
  let withUnits: string[] | undefined;
  if (!isRfm(file))
    await readTable(file, spec, (row, headings) => {
      withUnits ??= units ? withGivenUnits(headings, units) : headings;
      if (Number.isNaN(row[1])) lacking.push(plain(row[0]));
      else levels.push(levelOf(row[0], row[1], withUnits, remedy));
    });
  if (lacking.length > 0)
    warn(
      `${path}: ${counted(lacking.length, "level")} without a temperature ${lacking.length > 1 ? "are" : "is"} left out, at a pressure of ${listed(lacking.slice(0, 5))}${lacking.length > 5 ? " among others" : ""}`,
    );
  if (levels.length === 0) throw new InputError(`${path} has a header but no rows; add the levels`);
  return levels;
}
