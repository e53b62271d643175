import { isWithin } from "../../../measure/box.js";
import { probe } from "../../../measure/sample.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { lorentzLimit } from "../../../numerics/faddeeva/upper-half.js";
import { partKernel } from "../../../numerics/methods/quantity.js";
import { reference } from "../../../numerics/methods/reference.js";
import { SQRT_PI } from "../../../support/constants.js";
import type { Cause, Hypothesis, Model } from "../finding.js";
import type { Context } from "../measure/survey.js";
import { accountsFor } from "./place.js";
import { crossThrough, pointwise } from "./slices.js";

/** The Taylor series of K in y, from w on the real axis. */
function seriesTo(order: number): Model {
  return ({ x, y }) => {
    const imag = new Float64Array(x.length);
    partKernel(reference, "imag")(x, 0, imag);
    return x.map(
      (at, i) =>
        Math.exp(-at * at) * (order > 1 ? 1 + y * y * (1 - 2 * at * at) : 1) - y * (2 / SQRT_PI - 2 * at * imag[i]),
    );
  };
}

const GAUSSIAN = pointwise((x) => Math.exp(-x * x));
const LIMITS: [part: string, words: string, model: Model][] = [
  ["real", "a pure Lorentzian", pointwise(lorentzLimit)],
  ["imag", "a pure Lorentzian", pointwise((x, y) => lorentzLimit(y, x))],
  ["real", "a pure Gaussian", GAUSSIAN],
  ["real", "first order in y, which holds only for small y", seriesTo(1)],
  ["real", "second order in y, which holds only for small y", seriesTo(2)],
];

/** Near the center any line of height 1 is close to the Gaussian, so a little way off it must be one to four digits. */
async function isGaussianBeside({ routine, box }: Context, { x, y }: Point): Promise<boolean> {
  const xs = Math.abs(x) > 1 || routine.grid ? [] : [x - 0.2, x + 0.2].filter((at) => isWithin(box.x, at));
  const points = await probe(
    routine,
    xs.map((at) => ({ x: at, y })),
  );
  return xs.length === 0 || points.some(({ x, value }) => Math.abs(value * Math.exp(x * x) - 1) < 1e-4);
}

/** The routine is a limit of the line, used where that does not hold. */
export const limit: Hypothesis = async (context, seed) => {
  // A Gaussian underflows far out, but a 0 says no more than a cutoff does. So it must show nearer the center too.
  const [inner] =
    seed.value === 0 && Math.abs(seed.x) > 6 && !context.routine.grid && isWithin(context.box.x, Math.sign(seed.x) * 6)
      ? await probe(context.routine, [{ x: Math.sign(seed.x) * 6, y: seed.y }])
      : [seed];
  const mayBeGaussian = accountsFor(GAUSSIAN, inner, context.tolerance) && (await isGaussianBeside(context, seed));
  const causes = LIMITS.filter(([, , model]) => model !== GAUSSIAN || mayBeGaussian).flatMap(
    ([part, words, model]): Cause[] =>
      part === context.part && accountsFor(model, inner, context.tolerance)
        ? [{ diagnosis: "limit", text: `it is ${words}`, model }]
        : [],
  );
  // Any series in y ends up as its highest power, and is right where y is small.
  const column = (await crossThrough(context, seed))[1].points;
  const top = column.filter(({ y }) => y > seed.y / 3 && y < seed.y);
  const power =
    top.length >= 5 && seed.y > 10 ? Math.round(Math.log(seed.value / top[0].value) / Math.log(seed.y / top[0].y)) : 0;
  if (!(power > 0 && errorOf(column[0]) < 0.1 && errorOf(seed) > 10)) return causes;
  const text = `it grows like y${power > 1 ? `^${power}` : ""} where it should fall, as a series for small y does`;
  return [...causes, { diagnosis: "limit", text, model: pointwise((_x, y) => seed.value * (y / seed.y) ** power) }];
};
