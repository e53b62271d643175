import type { Complex } from "../numerics/faddeeva/faddeeva.js";
import { voigtHalfWidth } from "../numerics/faddeeva/half-width.js";
import { hartmannTran } from "../numerics/faddeeva/hartmann-tran.js";
import { LORENTZIAN_RATIO, profileSlopes, unitAreaProfile } from "../numerics/faddeeva/profile.js";
import { shapeFault } from "../numerics/faddeeva/shape.js";
import { upperHalfPlane } from "../numerics/faddeeva/upper-half.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../numerics/faddeeva/widths.js";
import { SQRT_PI } from "../support/constants.js";
import { buffersFor, toArray } from "./arguments.js";
import type { ComplexArray } from "./faddeeva.js";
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

/** √2 σ and the Lorentzian half width. */
function naturalWidths(widths: Widths): [unit: number, halfWidth: number] {
  const unit = namedWidth(widths, GAUSSIAN_WIDTHS);
  const halfWidth = namedWidth(widths, LORENTZIAN_WIDTHS);
  if (unit === 0 && halfWidth === 0) throw new RangeError("both widths are 0; at least one must be above 0");
  return [unit, halfWidth];
}

/** The Voigt profile of unit area, at an offset from the line's center in the units of its widths. */
export function voigtProfile(offset: number, widths: Widths, options?: string | MethodOptions): number;
export function voigtProfile(offset: ArrayLike<number>, widths: Widths, options?: string | MethodOptions): Float64Array;
export function voigtProfile(
  offset: number | ArrayLike<number>,
  widths: Widths,
  options: string | MethodOptions = {},
): number | Float64Array {
  const [unit, halfWidth] = naturalWidths(widths);
  const [offsets, values] = buffersFor(offset);
  unitAreaProfile(kernelFor(options), offsets, unit, halfWidth, values);
  return typeof offset === "number" ? values[0] : values;
}

/** Derivatives of the profile: by the offset, and by each width as it was named. */
export interface Gradient<Values> {
  offset: Values;
  gaussian: Values;
  lorentzian: Values;
}

function scaleOf(widths: Partial<Record<string, number>>, scales: Record<string, number>): number {
  return Object.entries(scales).find(([name]) => widths[name] !== undefined)?.[1] ?? NaN;
}

/** The gradient of `voigtProfile`, for a fit's Jacobian. It keeps its digits in the far wing. */
export function voigtProfileGradient(offset: number, widths: Widths): Gradient<number>;
export function voigtProfileGradient(offset: ArrayLike<number>, widths: Widths): Gradient<Float64Array>;
export function voigtProfileGradient(
  offset: number | ArrayLike<number>,
  widths: Widths,
): Gradient<number | Float64Array> {
  const [unit, halfWidth] = naturalWidths(widths);
  const slopes = Array.from(toArray(offset), (at) => profileSlopes(at, unit, halfWidth));
  const column = (i: number, scale: number): number | Float64Array =>
    typeof offset === "number" ? scale * slopes[0][i] : Float64Array.from(slopes, (all) => scale * all[i]);
  return {
    offset: column(0, 1),
    gaussian: column(1, scaleOf(widths, GAUSSIAN_WIDTHS)),
    lorentzian: column(2, scaleOf(widths, LORENTZIAN_WIDTHS)),
  };
}

/** The profile's full width at half maximum, to 1e-14. */
export function voigtFwhm(widths: Widths): number {
  return 2 * voigtHalfWidth(...naturalWidths(widths));
}

/** In the unit of the widths. Each is 0 if it is left out. */
export interface SpeedDependence {
  gamma2?: number;
  delta2?: number;
  narrowing?: number;
  narrowingIm?: number;
}

const BEYOND_VOIGT = ["gamma2", "delta2", "narrowing", "narrowingIm"];
const ONE_IMAG = new Float64Array(1);

/** The Hartmann–Tran profile without correlation. `re` has unit area, and first-order line mixing is re + Y im. */
export function hartmannTranProfile(offset: number, widths: Widths, more?: SpeedDependence): Complex;
export function hartmannTranProfile(offset: ArrayLike<number>, widths: Widths, more?: SpeedDependence): ComplexArray;
export function hartmannTranProfile(
  offset: number | ArrayLike<number>,
  widths: Widths,
  more: SpeedDependence = {},
): Complex | ComplexArray {
  const [gaussian, halfWidth] = naturalWidths(widths);
  const { gamma2 = 0, delta2 = 0, narrowing = 0, narrowingIm = 0 } = more;
  for (const name in more)
    if (!BEYOND_VOIGT.includes(name)) throw new TypeError(`${name} is none of ${BEYOND_VOIGT.join(", ")}`);
  const ratio = (value: number): number => (value === 0 ? 0 : value / halfWidth);
  const shape = {
    gamma2: ratio(gamma2),
    delta2: ratio(delta2),
    narrowing: ratio(narrowing),
    narrowing_im: ratio(narrowingIm),
  };
  const fault = shapeFault(shape);
  if (fault) throw new RangeError(fault.replace("narrowing_im", "narrowingIm"));

  const unit = Math.max(gaussian, halfWidth / LORENTZIAN_RATIO);
  const isVoigt = gamma2 === 0 && delta2 === 0 && narrowing === 0;
  const [offsets, re] = buffersFor(offset);
  const im = typeof offset === "number" ? ONE_IMAG : new Float64Array(re.length);
  for (let i = 0; i < re.length; i++) re[i] = offsets[i] / unit;
  if (isVoigt) upperHalfPlane(re, halfWidth / unit, re, im);
  else hartmannTran(re, halfWidth / unit, shape, re, im);
  for (let i = 0; i < re.length; i++) {
    re[i] = re[i] / unit / SQRT_PI;
    im[i] = im[i] / unit / SQRT_PI;
  }
  // So that it has the very bits of voigtProfile.
  if (isVoigt) unitAreaProfile(kernelFor({}), offsets, gaussian, halfWidth, re);
  return typeof offset === "number" ? { re: re[0], im: im[0] } : { re, im };
}
