// Whether a routine is a constant, real or complex, times some line.

import { isWithin } from "../../../measure/box.js";
import type { Sample } from "../../../measure/statistics.js";
import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import { partKernel, type Quantity } from "../../../numerics/methods/quantity.js";
import { firstPart } from "../../../routines/routine.js";
import { countBelow, extent, linear, subsample } from "../../../support/spacing.js";
import { bestFactor } from "../measure/best-factor.js";
import { nearestConstant } from "../measure/convention/constants.js";
import type { Survey } from "../measure/survey.js";

/** A real line has an imaginary part of 0. */
export type Line = (x: number, y: number) => Complex;

/** `factor` times the line fits the core of one row, to `misfit` of its height. */
export interface RowFit {
  factor: Complex;
  misfit: number;
}

/** A row's fit, and the count of rows that have nearly the same factor. */
export interface Multiple extends RowFit {
  count: number;
}

/** A rough formula stays this near the true line, at least for some y. */
const ROUGH = 0.03;
const ROWS = 25;
const LEAST_SHARE_OF_ROWS = 0.2;
const POINTS = { wanted: 24, fewest: 6 };
/** Without a fall by this factor in view, anything would fit. */
const FLANK = 1.3;
/** A known constant is taken if it lies within so many misfits, or within what four typed digits leave. */
const NEAR_CONSTANT = { misfits: 3, typed: 2e-4 };

export const distanceOf = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);
const sizeOf = ({ re, im }: Complex): number => Math.hypot(re, im);
const bothParts = (values: Complex[]): number[] => values.flatMap(({ re, im }) => [re, im]);

export function complexProduct(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

function fitRow([real, imag]: Sample[], line: Line): RowFit {
  const { x, y } = real;
  const wanted = linear(-2 * (1 + y), 2 * (1 + y), POINTS.wanted).filter((at) => isWithin([x[0], x[x.length - 1]], at));
  const indices = [...new Set(Array.from(wanted, (at) => countBelow(x, at)))];
  const values = indices.map((i) => ({ re: real.out[i], im: imag?.out[i] ?? 0 }));
  const expected = indices.map((i) => line(x[i], y));
  // The line and i times the line are orthogonal, so each part of the factor can be fitted alone.
  const turned = expected.map(({ re, im }) => ({ re: -im, im: re }));
  const [re, im] = [expected, turned].map((model) => bestFactor(bothParts(values), bothParts(model)));
  const factor = { re, im };
  const [least, greatest] = extent(expected.map(sizeOf));
  const distances = values.map((value, i) => distanceOf(value, complexProduct(factor, expected[i])));
  const isTestable = indices.length >= POINTS.fewest && greatest > FLANK * least;
  return { factor, misfit: isTestable ? Math.max(...distances) / greatest / sizeOf(factor) : NaN };
}

/** For each of some y, the full row of each part. */
function rowsToFit(surveys: Survey[]): Sample[][] {
  const rows = surveys[0].fullRows.map((_row, k) => surveys.map(({ fullRows }) => fullRows[k]));
  const aboveAxis = rows.filter(([{ y }]) => y >= 0);
  return subsample(aboveAxis, ROWS);
}

/** A fit for each y at which the routine has the line's shape, whatever its height. */
export function shapeFits(surveys: Survey[], line: Line): RowFit[] {
  return rowsToFit(surveys)
    .map((parts) => fitRow(parts, line))
    .filter(({ misfit }) => misfit < ROUGH);
}

/** Every factor by which the routine is a multiple of the line for a good share of the y, the best fit first. */
export function multiplesOf(surveys: Survey[], line: Line): Multiple[] {
  const fits = shapeFits(surveys, line).sort((a, b) => a.misfit - b.misfit);
  const countNear = (own: Complex): number =>
    fits.filter(({ factor }) => distanceOf(factor, own) < ROUGH * sizeOf(own)).length;
  const fewest = LEAST_SHARE_OF_ROWS * rowsToFit(surveys).length;
  return fits.map((fit) => ({ ...fit, count: countNear(fit.factor) })).filter(({ count }) => count >= fewest);
}

/** The factor with a known constant in its place, if one lies within what the fit can tell. */
export function roundedFactor({ factor, misfit }: RowFit): Complex {
  const tolerance = Math.max(NEAR_CONSTANT.misfits * misfit, NEAR_CONSTANT.typed) * sizeOf(factor);
  const rounded = (value: number): number => {
    if (Math.abs(value) < tolerance) return 0;
    const known = nearestConstant(value);
    return Math.abs(known - value) < tolerance ? known : Number(value.toPrecision(misfit < 1e-7 ? 7 : 4));
  };
  return { re: rounded(factor.re), im: rounded(factor.im) };
}

/** The line that the routine is compared with, as this quantity. */
export function expectedLine({ whole: { comparison } }: Survey, quantity: Quantity = comparison.quantity): Line {
  const parts = [firstPart(quantity), ...(quantity === "complex" ? ["imag" as const] : [])];
  const kernels = parts.map((part) => partKernel(comparison.method, part, "js"));
  return (x, y) => {
    const [re, im = 0] = kernels.map((kernel) => {
      const out = new Float64Array(1);
      kernel(Float64Array.of(x), y, out);
      return out[0];
    });
    return { re, im };
  };
}
