import type { Axis } from "../../../io/input/axis.js";
import { type AxisRules, parseAxis } from "../../../io/input/axis.js";
import type { ColumnSpec } from "../../../io/input/headings.js";
import { InputError, quote } from "../../../support/input-error.js";
import { listed } from "../../../support/numerals.js";
import { warn } from "../../../support/progress.js";
import { LIGHT_SPEED } from "../line-shape.js";

export const NU_UNITS = ["cm-1", "nm", "um", "GHz"] as const;

interface Unit {
  name: string;
  /** As a heading spells it. */
  spelt: string;
  kind: "wavenumbers" | "vacuum wavelengths" | "frequencies";
  /** In cm⁻¹: the unit itself, or for a wavelength its inverse. */
  size: number;
}

const PER_HERTZ = 1 / (100 * LIGHT_SPEED);
const UNITS: Unit[] = [
  { name: "cm-1", spelt: "cm_1|1_cm|cm1|kayser", kind: "wavenumbers", size: 1 },
  { name: "nm", spelt: "nm|nanomet(?:er|re)s?", kind: "vacuum wavelengths", size: 1e7 },
  { name: "um", spelt: "um|μm|mum|microns?|micromet(?:er|re)s?", kind: "vacuum wavelengths", size: 1e4 },
  { name: "Å", spelt: "å|aa|angstroms?|ångströms?", kind: "vacuum wavelengths", size: 1e8 },
  { name: "mm", spelt: "mm", kind: "vacuum wavelengths", size: 10 },
  ...["Hz", "kHz", "MHz", "GHz", "THz"].map(
    (name, i): Unit => ({ name, spelt: name.toLowerCase(), kind: "frequencies", size: 1000 ** i * PER_HERTZ }),
  ),
];
const ANY_UNIT = UNITS.map(({ spelt }) => spelt).join("|");
const KINDS: [RegExp, Unit["kind"]][] = [
  [/^wave_?numbers?(_|$)/, "wavenumbers"],
  [/^(vac(uum)?_|air_)?(wave_?lengths?|lambda|λ|wl|wvl)(_|$)/, "vacuum wavelengths"],
  [/^freq(uency|uencies)?(_|$)/, "frequencies"],
];
const COLUMN: ColumnSpec = {
  name: "nu",
  heading: /^(nu|ν|wave_?numbers?)(_(in_)?(cm_1|1_cm))?$/,
  fallback: new RegExp(
    `${KINDS[1][0].source}|${KINDS[2][0].source}|^(?!step|width|fwhm|resolution)([^\\d]*_)?(${ANY_UNIT})$`,
  ),
  unit: new RegExp(`^(${ANY_UNIT})$`),
};

/** The unit of a file's column: its heading's, or else the flag's. Neither may contradict the other. */
function unitOfFile({ path, heading }: { path: string; heading: string }, flagged?: Unit): Unit {
  const named = UNITS.find(({ spelt }) => new RegExp(`(^|_)(${spelt})(_vac(uum)?)?$`).test(heading));
  const kind = KINDS.find(([pattern]) => pattern.test(heading))?.[1];
  const unit = named ?? flagged ?? UNITS[0];
  const column = `the column ${quote(heading)} of ${path}`;
  if (/(^|_)air(_|$)/.test(heading)) throw new InputError(`${column} holds wavelengths in air; convert them to vacuum`);
  if (named && flagged && named !== flagged)
    throw new InputError(`${column} is not in ${flagged.name}; leave --nu-unit out`);
  if (kind && kind !== unit.kind)
    throw new InputError(
      `${column} holds ${kind}, but not in a known unit; name one in the heading, or with --nu-unit`,
    );
  if (named && !flagged && named !== UNITS[0])
    warn(`${path} holds ${named.kind} in ${named.name}; they were converted to cm⁻¹`);
  return unit;
}

/** The grid of `--nu`, in cm⁻¹ whatever it was given in. */
export async function parseWavenumbers(text: string, unitName?: string): Promise<Axis> {
  const flagged = UNITS.find(({ name }) => name === unitName);
  const used = new Set<Unit>();
  const convert: AxisRules["convert"] = (values, file) => {
    const unit = file ? unitOfFile(file, flagged) : (flagged ?? UNITS[0]);
    const isWavelength = unit.kind === "vacuum wavelengths";
    const odd =
      unit === UNITS[0]
        ? undefined
        : values.find((value) => value < 0 || (isWavelength && !(unit.size / value < Infinity)));
    if (odd !== undefined) throw new InputError(`${odd} ${unit.name} is no wavenumber; use values above 0`);
    for (let i = 0; i < values.length; i++) values[i] = isWavelength ? unit.size / values[i] : unit.size * values[i];
    used.add(unit);
  };
  const axis = await parseAxis(text, { name: "nu", defaultCount: 10001, column: COLUMN, convert });
  const names = [...used].map(({ name, kind }) =>
    kind === "vacuum wavelengths" ? `${name} in vacuum` : name.replace("-1", "⁻¹"),
  );
  return { ...axis, label: `${axis.label} ${listed(names)}` };
}
