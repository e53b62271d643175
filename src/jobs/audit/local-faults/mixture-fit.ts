// Fits a Gaussian plus a Lorentzian to the routine, at one y after another.

import { isWithin } from "../../../measure/box.js";
import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import { thompsonParameters } from "../../../numerics/methods/thompson.js";
import type { Row } from "../../../routines/routine.js";
import { SQRT_LN2, SQRT_PI } from "../../../support/constants.js";
import { dot, leastSquares } from "../../../support/least-squares.js";
import { logarithmic } from "../../../support/spacing.js";
import type { Survey } from "../measure/survey.js";

/** The half widths and the areas of the Gaussian and of the Lorentzian, at one y. The whole line should have area 1. */
export interface Mixture {
  y: number;
  widths: number[];
  areas: number[];
}

/** The fit reaches so many half widths from the center. */
export const FITTED_HALF_WIDTHS = 40;
const OFFSETS = [0, ...logarithmic(0.02, FITTED_HALF_WIDTHS, 48)];
/** Room for single precision. */
const MISFIT = 3e-6;

/** A Gaussian and a Lorentzian of area √π, as K has. */
export const SHAPES: ((x: number, halfWidth: number) => number)[] = [
  (x, halfWidth) => (SQRT_LN2 / halfWidth) * Math.exp(-Math.LN2 * (x / halfWidth) ** 2),
  (x, halfWidth) => halfWidth / SQRT_PI / (halfWidth * halfWidth + x * x),
];

export function mixtureAt({ widths, areas }: Mixture, x: number): number {
  return areas[0] * SHAPES[0](x, widths[0]) + areas[1] * SHAPES[1](x, widths[1]);
}

/** For given widths the areas follow by linear least squares, on the relative residuals. */
function bestAreas({ x, out }: Sample, widths: number[]): { areas: number[]; residuals: Float64Array } {
  const [g, l] = SHAPES.map((shape, k) => x.map((at, i) => shape(at, widths[k]) / out[i]));
  const ones = x.map(() => 1);
  const [gg, gl, ll, g1, l1] = [dot(g, g), dot(g, l), dot(l, l), dot(g, ones), dot(l, ones)];
  const determinant = gg * ll - gl ** 2;
  const areas = [(g1 * ll - l1 * gl) / determinant, (l1 * gg - g1 * gl) / determinant];
  return { areas, residuals: x.map((_x, i) => areas[0] * g[i] + areas[1] * l[i] - 1) };
}

async function fitRow(row: Sample): Promise<Mixture | undefined> {
  const { x, y } = row;
  // Without a flank in view, a constant would pass for a very wide line.
  const showsFlank = Math.min(...row.out) < Math.max(...row.out) / 2;
  if (x.length < OFFSETS.length / 2 || !(y > 0) || !showsFlank) return undefined;
  const { halfWidth } = thompsonParameters(1, y);
  const starts = [
    [halfWidth, halfWidth],
    [SQRT_LN2, y],
    [halfWidth / 2, halfWidth],
    [2 * halfWidth, 2 * halfWidth],
  ];
  const residualsAt = (logarithms: number[]): Float64Array => bestAreas(row, logarithms.map(Math.exp)).residuals;
  for (const start of starts) {
    const { parameters, residuals } = await leastSquares(
      (sets) => sets.map(residualsAt),
      start.map(Math.log),
      1e-9,
      40,
    );
    const widths = parameters.map(Math.exp);
    if (residuals.every((residual) => Math.abs(residual) < MISFIT))
      return { y, widths, areas: bestAreas(row, widths).areas };
  }
  return undefined;
}

/** On alternate sides of the center, as far as the domain has both. */
function rowAt({ box, options }: Survey, y: number): Row {
  const xs = OFFSETS.flatMap((offset, i) => {
    const x = (i % 2 ? -offset : offset) * (1 + y) + 0;
    return [x, -x].find((at) => options.x === undefined || isWithin(box.x, at)) ?? [];
  });
  return { x: Float64Array.from(xs).sort(), y };
}

/** For each y, the mixture that gives the routine's values, if there is one. */
export async function fitMixtures(survey: Survey, ys: number[]): Promise<(Mixture | undefined)[]> {
  const mixtures: (Mixture | undefined)[] = [];
  for (const row of await sample(
    survey.routine,
    ys.map((y) => rowAt(survey, y)),
  ))
    mixtures.push(await fitRow(row));
  return mixtures;
}

/** Whether the routine could be a pseudo-Voigt formula of the user's own. */
export function mayBeMixture({ whole: { grid, method, comparison } }: Survey): boolean {
  return !grid && !method && comparison.quantity === "real" && !comparison.method.shape;
}
