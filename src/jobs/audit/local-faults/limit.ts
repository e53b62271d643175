// The routine equals a limit of the line, where that limit does not hold.

import { isWithin } from "../../../measure/box.js";
import { probe } from "../../../measure/sample.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { lorentzLimit } from "../../../numerics/faddeeva/upper-half.js";
import { type Part, partKernel } from "../../../numerics/methods/quantity.js";
import { reference } from "../../../numerics/methods/reference.js";
import { SQRT_PI } from "../../../support/constants.js";
import { type Candidate, type Model, pointwise } from "../findings/finding.js";
import type { Limit } from "../findings/statement.js";
import { accountsFor } from "../findings/support.js";
import type { LocalDetector, Site } from "./detector.js";

/** Here a Gaussian is far below any wing, and has not underflowed. */
const INNER_X = 6;
/** Near the center any line of height 1 is close to the Gaussian, so a little way off it must be one to four digits. */
const BESIDE_CENTER = { within: 1, step: 0.2, same: 1e-4 };

/** ∂K/∂y on the real axis. */
export function slopesOnAxis(x: Float64Array): Float64Array {
  const imag = new Float64Array(x.length);
  partKernel(reference, "imag")(x, 0, imag);
  return imag.map((value, i) => 2 * x[i] * value - 2 / SQRT_PI);
}

/** The Taylor series of K in y. */
function seriesTo(order: 1 | 2): Model {
  return ({ x, y }) =>
    slopesOnAxis(x).map((slope, i) => {
      const square = x[i] * x[i];
      return Math.exp(-square) * (order === 2 ? 1 + y * y * (1 - 2 * square) : 1) + y * slope;
    });
}

const LIMITS: { part: Part; limit: Limit; model: Model }[] = [
  { part: "real", limit: "Lorentzian", model: pointwise(lorentzLimit) },
  { part: "imag", limit: "Lorentzian", model: pointwise((x, y) => lorentzLimit(y, x)) },
  { part: "real", limit: "Gaussian", model: pointwise((x) => Math.exp(-x * x)) },
  { part: "real", limit: "first order", model: seriesTo(1) },
  { part: "real", limit: "second order", model: seriesTo(2) },
];

async function isGaussianBeside({ survey: { routine, box }, point: { x, y } }: Site): Promise<boolean> {
  const { within, step, same } = BESIDE_CENTER;
  const xs = [x - step, x + step].filter((at) => isWithin(box.x, at));
  if (Math.abs(x) > within || routine.grid || xs.length === 0) return true;
  const beside = await probe(
    routine,
    xs.map((at) => ({ x: at, y })),
  );
  return beside.some((point) => Math.abs(point.value * Math.exp(point.x ** 2) - 1) < same);
}

/** A Gaussian underflows far out, but a 0 says no more than a cutoff does. So it must show nearer the center too. */
async function pointWithValue({ survey: { routine, box }, point }: Site): Promise<Point> {
  const x = Math.sign(point.x) * INNER_X;
  const mayHaveUnderflowed = point.value === 0 && Math.abs(point.x) > INNER_X;
  return mayHaveUnderflowed && !routine.grid && isWithin(box.x, x)
    ? (await probe(routine, [{ x, y: point.y }]))[0]
    : point;
}

export const limitOfLine: LocalDetector = async (site) => {
  const { part, tolerance } = site.survey;
  const point = await pointWithValue(site);
  const candidates: Candidate[] = [];
  for (const { limit, model } of LIMITS.filter((each) => each.part === part)) {
    const fits = accountsFor({ model, tolerance }, point) && (limit !== "Gaussian" || (await isGaussianBeside(site)));
    if (fits) candidates.push({ statement: { kind: "limit", limit }, diagnosis: "limit", model });
  }
  return candidates;
};

/** Any series in y is right where y is small, and ends up as its highest power. */
export const powerOfY: LocalDetector = async ({ point, slices }) => {
  if (!(point.y > 10 && errorOf(point) > 10)) return [];
  const [, { points }] = await slices();
  const below = points.filter(({ y }) => y > point.y / 3 && y < point.y);
  if (below.length < 5 || !(errorOf(points[0]) < 0.1)) return [];
  const power = Math.round(Math.log(point.value / below[0].value) / Math.log(point.y / below[0].y));
  const model = pointwise((_x, y) => point.value * (y / point.y) ** power);
  return power > 0 ? [{ statement: { kind: "power of y", power }, diagnosis: "limit", model }] : [];
};
