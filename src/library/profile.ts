import { unitAreaProfile } from "../faddeeva/profile.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../faddeeva/widths.js";
import { buffersFor } from "./arguments.js";
import { kernelFor, type MethodOptions } from "./methods.js";

/** One Gaussian and one Lorentzian width, each named for what it measures. Either may be zero, but not both. */
export type Widths = ({ sigma: number } | { gaussianHwhm: number } | { gaussianFwhm: number }) &
  ({ lorentzianHwhm: number } | { lorentzianFwhm: number });

const GAUSSIAN_WIDTHS = {
  sigma: UNIT_PER_GAUSSIAN_WIDTH.sigma,
  gaussianHwhm: UNIT_PER_GAUSSIAN_WIDTH.hwhm,
  gaussianFwhm: UNIT_PER_GAUSSIAN_WIDTH.fwhm,
};
const LORENTZIAN_WIDTHS = {
  lorentzianHwhm: HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm,
  lorentzianFwhm: HALF_WIDTH_PER_LORENTZIAN_WIDTH.fwhm,
};

function namedWidth(widths: Partial<Record<string, number>>, scales: Record<string, number>): number {
  let scaled = NaN;
  let given = 0;
  for (const name in scales) {
    const value = widths?.[name];
    if (value === undefined) continue;
    if (!Number.isFinite(value) || value < 0)
      throw new RangeError(`${name} is ${value}; it must be finite, and 0 or more`);
    scaled = value * scales[name];
    given++;
  }
  if (given !== 1) throw new TypeError(`give exactly one of ${Object.keys(scales).join(", ")}`);
  return scaled;
}

/** The Voigt profile of unit area, at an offset from the line's center in the units of its widths. */
export function voigtProfile(offset: number, widths: Widths, options?: string | MethodOptions): number;
export function voigtProfile(offset: ArrayLike<number>, widths: Widths, options?: string | MethodOptions): Float64Array;
export function voigtProfile(
  offset: number | ArrayLike<number>,
  widths: Widths,
  options: string | MethodOptions = {},
): number | Float64Array {
  const unit = namedWidth(widths, GAUSSIAN_WIDTHS);
  const halfWidth = namedWidth(widths, LORENTZIAN_WIDTHS);
  if (unit === 0 && halfWidth === 0) throw new RangeError("both widths are 0; at least one must be above 0");
  const [offsets, values] = buffersFor(offset);
  unitAreaProfile(kernelFor(options), offsets, unit, halfWidth, values);
  return typeof offset === "number" ? values[0] : values;
}
