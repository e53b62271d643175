import { type ColumnSpec, normalized } from "../../io/input/headings.js";
import { findLayout } from "../../io/input/table-layout.js";
import type { TextFile } from "../../io/input/text-file.js";
import type { Quantity } from "../../numerics/methods/quantity.js";
import { InputError, quote } from "../../support/input-error.js";
import { type Convention, type Scales, scalesOf } from "../convention.js";
import { GAUSSIAN_NAMES, LORENTZIAN_NAMES } from "./expression.js";

const ANY_UNIT = /./;
/** What a program's variable adds to a name, as in x_values or ys. */
const OF_ARRAY = "_?(s|i|in|vals?|values?|data|arr|array|grid|list|points?|pts)";
export const K_COLUMNS: ColumnSpec[] = [
  // Astronomers write H(a, v) or H(a, u), and mathematicians w(z).
  { name: "x", heading: /^x$/, fallback: new RegExp(`^(v|u|z_?r(e|eal)?|re(al)?_?z|xx|x${OF_ARRAY})$`) },
  { name: "y", heading: /^y$/, fallback: new RegExp(`^(a|z_?i(m|mag)?|im(ag)?_?z|yy|y${OF_ARRAY})$`) },
];
export const PROFILE_COLUMNS: ColumnSpec[] = [
  { name: "offset", heading: /^(offset|x)$/, unit: ANY_UNIT },
  { name: "gaussian", heading: /^(gauss(ian)?(_.+)?|sigma|σ|doppler|[fh]whm_g(auss(ian)?)?)$/, unit: ANY_UNIT },
  { name: "lorentzian", heading: /^(lorentz(ian)?(_.+)?|gamma|γ|[fh]whm_l(orentz(ian)?)?)$/, unit: ANY_UNIT },
];
const VALUE = new RegExp(`^(values?|k(${OF_ARRAY})?|k_x_y|voigt|profile)$`);
const PART_HEADINGS = {
  real: /^(w_?)?(re|real)(_?w)?$|^w_?r$/,
  imag: /^(w_?)?(im|imag|imaginary)(_?w)?$|^l$|^w_?i$/,
  dx: /^(dx|dk_?dx|k_x)$/,
  dy: /^(dy|dk_?dy|k_y)$/,
  dsigma: /^(dsigma|dv_?dsigma|v_sigma)$/,
};

export function valueColumns(quantity: Quantity, chosen?: string): ColumnSpec[] {
  if (chosen !== undefined) {
    const names = chosen.split(",");
    if (names.length !== (quantity === "complex" ? 2 : 1)) {
      throw new InputError("--values: write FILE#COLUMN, or for --quantity complex FILE#REAL,IMAG");
    }
    return names.map((name) => ({ name, heading: new RegExp(`^${normalized(name)}$`, "u"), unit: ANY_UNIT }));
  }
  const real = { name: "value", heading: VALUE, fallback: PART_HEADINGS.real, takesRest: true };
  if (quantity === "complex") return [real, { name: "imag", heading: PART_HEADINGS.imag }];
  return [quantity === "real" ? real : { ...real, heading: PART_HEADINGS[quantity], fallback: VALUE }];
}

/** Whether the table is of a profile: by its headings, or where it has none, by the flag. */
export function isOfProfile(file: TextFile, convention?: Convention): boolean {
  const { path } = file;
  const names = (columns: ColumnSpec[]): boolean => {
    try {
      return findLayout(file, { columns, mostRows: 0 }).headings.every(Boolean);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  if (names(K_COLUMNS) && !scalesOf(convention ?? "k")) return false;
  if (
    names(["offset", "[fh]whm", "eta"].map((name) => ({ name, heading: new RegExp(`^${name}$`) }))) &&
    !names(PROFILE_COLUMNS)
  )
    throw new InputError(
      `${path}: one width and eta do not say which Voigt line is meant; add the columns gaussian_fwhm and lorentzian_fwhm`,
    );
  const headsProfile = names(PROFILE_COLUMNS);
  if (convention && (convention === "k" ? headsProfile : names(K_COLUMNS) && !headsProfile))
    throw new InputError(
      `--convention: the headings of ${path} are those of ${headsProfile ? "a profile" : "K"}; leave it out`,
    );
  return headsProfile || (convention ?? "k") !== "k";
}

const WIDTHS: [keyof Scales, [RegExp, number][]][] = [
  [
    "gaussian",
    [
      [/fwhm/, GAUSSIAN_NAMES.gaussian_fwhm],
      [/hwhm/, GAUSSIAN_NAMES.gaussian_hwhm],
      [/sigma|σ/, GAUSSIAN_NAMES.sigma],
      [/^doppler/, GAUSSIAN_NAMES.doppler],
    ],
  ],
  [
    "lorentzian",
    [
      [/fwhm/, LORENTZIAN_NAMES.lorentzian_fwhm],
      [/hwhm|gamma|γ/, LORENTZIAN_NAMES.gamma],
    ],
  ],
];

/** What the widths measure. The headings mean what they do in a call; the flag may only fill in. */
export function scalesUnder(
  headings: string[],
  path: string,
  convention?: Convention,
  remedy: string = "add --convention sigma, hwhm or fwhm",
): Scales {
  const [gaussian, lorentzian] = WIDTHS.map(([width, meanings], i) => {
    const heading = headings[i + 1];
    const named = meanings.find(([pattern]) => pattern.test(heading))?.[1];
    const flagged = convention && scalesOf(convention)?.[width];
    if (named && flagged && named !== flagged)
      throw new InputError(
        `--convention ${convention} contradicts the heading ${quote(heading)} of ${path}; leave it out, or mend the heading`,
      );
    const scale = named ?? flagged;
    if (scale) return scale;
    throw new InputError(`${path}: the heading ${quote(heading)} does not say which width it is; ${remedy}`);
  });
  return { gaussian, lorentzian };
}
