import type { Sample } from "../../../measure/statistics.js";
import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import type { Quantity } from "../../../numerics/methods/quantity.js";
import { partKernel } from "../../../numerics/methods/quantity.js";
import { firstPart } from "../../../routines/routine.js";
import { countBelow, extent, linear, subsample } from "../../../support/spacing.js";
import type { Context } from "../measure/survey.js";
import { within } from "../measure/survey.js";

/** What a routine would give, up to a factor. A real one has no imaginary part. */
export type Model = (x: number, y: number) => Complex;

/** `factor` times the model fits the line's core at `count` values of y, the best of them to `misfit` of its height. */
export interface Multiple {
  factor: Complex;
  misfit: number;
  count: number;
}

/** A rough formula stays this near the true line, at least for some y. */
const ROUGH = 0.03;
const FEWEST_ROWS = 0.2;

export const distanceOf = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);
const sizeOf = ({ re, im }: Complex): number => Math.hypot(re, im);

function fitRow([real, imag]: Sample[], model: Model): Omit<Multiple, "count"> {
  const { x, y } = real;
  const wanted = linear(-2 * (1 + y), 2 * (1 + y), 24).filter((at) => within(x, at));
  const places = [...new Set(Array.from(wanted, (at) => countBelow(x, at)))];
  const pairs = places.map((i) => [{ re: real.out[i], im: imag?.out[i] ?? 0 }, model(x[i], y)]);
  const sum = (term: (value: Complex, due: Complex) => number): number =>
    pairs.reduce((total, [value, due]) => total + term(value, due), 0);
  const norm = sum((_value, due) => sizeOf(due) ** 2);
  const factor = {
    re: sum((a, b) => a.re * b.re + a.im * b.im) / norm,
    im: sum((a, b) => a.im * b.re - a.re * b.im) / norm,
  };
  const times = ({ re, im }: Complex): Complex => ({
    re: factor.re * re - factor.im * im,
    im: factor.re * im + factor.im * re,
  });
  const [least, greatest] = extent(pairs.map(([, due]) => sizeOf(due)));
  const misfit = Math.max(...pairs.map(([value, due]) => distanceOf(value, times(due)))) / greatest / sizeOf(factor);
  // Without a flank in view, anything would fit.
  return { factor, misfit: places.length >= 6 && greatest > 1.3 * least ? misfit : NaN };
}

function rowsToFit([{ fullRows }]: Context[]): number[] {
  return subsample(
    [...fullRows.keys()].filter((k) => fullRows[k].y >= 0),
    25,
  );
}

/** A fit for each y at which the routine has the model's shape, whatever its height. */
export function shapeFits(parts: Context[], model: Model): Omit<Multiple, "count">[] {
  return rowsToFit(parts)
    .map((k) =>
      fitRow(
        parts.map(({ fullRows }) => fullRows[k]),
        model,
      ),
    )
    .filter(({ misfit }) => misfit < ROUGH);
}

/** Every factor by which the routine is a multiple of the model for a good share of the y, the best fit first. */
export function multiplesOf(parts: Context[], model: Model): Multiple[] {
  const fits = shapeFits(parts, model).sort((a, b) => a.misfit - b.misfit);
  return fits
    .map((fit) => ({
      ...fit,
      count: fits.filter(({ factor }) => distanceOf(factor, fit.factor) < ROUGH * sizeOf(fit.factor)).length,
    }))
    .filter(({ count }) => count >= FEWEST_ROWS * rowsToFit(parts).length);
}

/** The true line, at y or with y mirrored, as the quantity has it. */
export function trueLine({ whole: { comparison } }: Context, quantity: Quantity = comparison.quantity): Model {
  const kernels = [firstPart(quantity), ...(quantity === "complex" ? ["imag" as const] : [])].map((part) =>
    partKernel(comparison.method, part, "js"),
  );
  return (x, y) => {
    const [re, im = 0] = kernels.map((kernel) => {
      const out = new Float64Array(1);
      kernel(Float64Array.of(x), y, out);
      return out[0];
    });
    return { re, im };
  };
}
