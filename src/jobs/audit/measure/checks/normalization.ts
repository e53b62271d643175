import { sample } from "../../../../measure/sample.js";
import { relativeError } from "../../../../measure/statistics.js";
import { UNIT } from "../../../../routines/convention.js";
import { builtIn, type Routine, RoutineError, TimeoutError } from "../../../../routines/routine.js";
import { SQRT_PI } from "../../../../support/constants.js";
import { errorInWords, listed, plain } from "../../../../support/numerals.js";
import { extent, maxBy } from "../../../../support/spacing.js";
import { gotAndRight, ownValue } from "../../render/values.js";
import { MEASURES, type Measure, measureShapes } from "../shapes.js";
import { type Context, NEEDS_CALLS, type Outcome, typicalYs } from "../survey.js";
import { errorIn, worstPoint } from "../worst.js";

/**
 * In units of the tolerance. A half width rests on two values, each of which may be off by it. An error that is
 * bounded against the peak moves the half width by up to three times that, and an area by its whole base, which is
 * taken as ten half widths on each side.
 */
const LIMITS = { relative: { area: 1, peak: 1, "half width": 2 }, peak: { area: 10, peak: 1, "half width": 3 } };

function ownMeasure(routine: Routine, measure: Measure, value: number, y: number): string {
  if (measure === "peak") return ownValue(routine, value, { y });
  if (measure === "area" && routine.hasUnitPeak) return ownValue(routine, value * (routine.scales ? UNIT : 1), { y });
  if (!routine.scales) return plain(value, 7);
  return plain(measure === "area" ? value / SQRT_PI : value * UNIT, 7);
}

function checkTablePeaks({ routine, samples, tolerance }: Context): Outcome {
  const [worst, error] = worstPoint(samples, (row, i) => (row.x[i] === 0 ? errorIn(row, i) : NaN));
  if (!worst || error <= tolerance) return NEEDS_CALLS;
  return {
    status: "fail",
    summary: `The peak is wrong at ${gotAndRight(routine, worst)}. A table shows no area or half width.`,
    worst,
  };
}

export async function checkNormalization(context: Context): Promise<Outcome> {
  const { routine, tolerance, xs, options, part } = context;
  const { comparison } = routine;
  if (part !== "real") return { status: "skip", summary: "Area, peak and half width belong to K." };
  if (routine.grid) return checkTablePeaks(context);
  const ys = typicalYs(context, [1, 0.1, 10, 1e-3]);
  if (ys.length === 0) return { status: "skip", summary: "Below the real axis K is no line shape." };
  let range = options.x ? extent(xs) : undefined;
  // A crash beyond the domain is for `edges` to report.
  const got = await measureShapes(routine, ys, range).catch((error: unknown) => {
    if (!(error instanceof RoutineError) || error instanceof TimeoutError) throw error;
    range = extent(xs);
    return measureShapes(routine, ys, range);
  });
  // The comparison goes through the same quadrature, whose own error therefore cancels.
  const right = await measureShapes(builtIn(comparison.method), ys, range);
  const results = MEASURES.flatMap((measure) => {
    const pairs = ys.map((y, k) => ({ y, value: got[k][measure] ?? NaN, expected: right[k][measure] ?? 0 }));
    // In a wing alone the area is tiny, and an error of the peak's scale would be any multiple of it.
    const sizeOf = (expected: number): number =>
      measure === "area" && comparison.measure === "peak" ? Math.max(expected, SQRT_PI) : expected;
    // Rounded, so that the first y wins where the error is the same for all.
    const [worst, error] = maxBy(pairs, ({ value, expected }) =>
      expected > 0 ? Number(relativeError(value, expected, sizeOf(expected)).toPrecision(4)) : NaN,
    );
    return worst
      ? [{ measure, ...worst, error, isWrong: error > LIMITS[comparison.measure][measure] * tolerance }]
      : [];
  });
  if (results.length === 0)
    return { status: "skip", summary: "The domain holds neither the peak nor an area; widen --x." };
  const sentences = results.map(({ measure, y, value, expected, error, isWrong }) => {
    const name = measure === "area" && range ? "area over the given x" : measure;
    if (!isWrong) return `The ${name} is right${error > 0 ? ` to ${plain(error, 2)}` : ""}.`;
    const [shown, due] = [value, expected].map((figure) => ownMeasure(routine, measure, figure, y));
    return `The ${name} is wrong at y = ${plain(y)}: got ${shown}, right is ${due} (error ${errorInWords(error)}).`;
  });
  const unmeasured = MEASURES.filter((measure) => !results.some((result) => result.measure === measure));
  if (unmeasured.length > 0) sentences.push(`The given x do not show the ${listed(unmeasured)}.`);
  sentences.push(`Measured at y = ${listed(ys.map((y) => plain(y, 3)))}.`);
  const wrong = results.find(({ isWrong }) => isWrong);
  const row = wrong ? await sample(routine, [{ x: context.fullRows[0].x, y: wrong.y }]) : [];
  const [witness] = worstPoint(
    row,
    ({ x, y, out, exact }, i) => Math.abs(out[i] - exact[i]) * (1 + y + Math.abs(x[i])),
  );
  return { status: wrong ? "fail" : "pass", summary: sentences.join(" "), witness };
}
