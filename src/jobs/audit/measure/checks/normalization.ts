import type { Range } from "../../../../measure/lattice.js";
import { sample } from "../../../../measure/sample.js";
import { type Point, relativeError } from "../../../../measure/statistics.js";
import { builtIn, crashOf } from "../../../../routines/routine.js";
import { SQRT_PI } from "../../../../support/constants.js";
import { maxBy } from "../../../../support/spacing.js";
import { typicalYs } from "../../settings.js";
import { type Outcome, type ShapeResult, skipped } from "../outcome.js";
import { errorIn, worstPoint } from "../points.js";
import { MEASURES, type Measure, type Measured, measureShapes } from "../shapes.js";
import type { Survey } from "../survey.js";

const YS = [1, 0.1, 10, 1e-3];
/**
 * In units of the tolerance. A half width rests on two values, each of which may be off by it. An error that is
 * bounded against the peak moves the half width by up to three times that, and an area by its whole base, which is
 * taken as ten half widths on each side.
 */
const LIMITS = { relative: { area: 1, peak: 1, "half width": 2 }, peak: { area: 10, peak: 1, "half width": 3 } };

function checkTablePeaks({ samples, tolerance }: Survey): Outcome {
  const [worst, error] = worstPoint(samples, (row, i) => (row.x[i] === 0 ? errorIn(row, i) : NaN));
  return worst && error > tolerance ? { status: "fail", evidence: { kind: "table peak" }, worst } : skipped("table");
}

/** Over the whole line if the user allows it. A crash beyond the domain is for `edges` to report. */
async function shapesWhereItRuns(
  { routine, options, box }: Survey,
  ys: number[],
): Promise<{ shapes: Measured[]; range?: Range }> {
  try {
    if (!options.x) return { shapes: await measureShapes(routine, ys) };
  } catch (error) {
    crashOf(error);
  }
  return { shapes: await measureShapes(routine, ys, box.x), range: box.x };
}

function worstResult(
  { routine, tolerance }: Survey,
  measure: Measure,
  ys: number[],
  got: Measured[],
  right: Measured[],
): ShapeResult[] {
  const pairs = ys.map((y, k) => ({ y, value: got[k][measure] ?? NaN, expected: right[k][measure] ?? 0 }));
  // In a wing alone the area is tiny, and an error of the peak's scale would be any multiple of it.
  const leastSize = measure === "area" && routine.comparison.measure === "peak" ? SQRT_PI : 0;
  // Rounded, so that the first y wins where the error is the same for all.
  const [worst, error] = maxBy(pairs, ({ value, expected }) =>
    expected > 0 ? Number(relativeError(value, expected, Math.max(expected, leastSize)).toPrecision(4)) : NaN,
  );
  const isWrong = error > LIMITS[routine.comparison.measure][measure] * tolerance;
  return worst ? [{ measure, ...worst, error, isWrong }] : [];
}

/** The point whose error weighs most in the area at this y. */
async function heaviestPoint({ routine, fullRows }: Survey, y: number): Promise<Point | undefined> {
  const rows = await sample(routine, [{ x: fullRows[0].x, y }]);
  return worstPoint(rows, ({ x, out, exact }, i) => Math.abs(out[i] - exact[i]) * (1 + y + Math.abs(x[i])))[0];
}

export async function checkNormalization(survey: Survey): Promise<Outcome> {
  const { method, rival } = survey.routine.comparison;
  if (survey.part !== "real") return skipped("not K");
  if (survey.routine.grid) return checkTablePeaks(survey);
  const ys = typicalYs(survey, YS);
  if (ys.length === 0) return skipped("below the axis");
  const { shapes, range } = await shapesWhereItRuns(survey, ys);
  // The comparison goes through the same quadrature, whose own error therefore cancels.
  const right = await measureShapes(rival ?? builtIn(method), ys, range);
  const results = MEASURES.flatMap((measure) => worstResult(survey, measure, ys, shapes, right));
  if (results.length === 0) return skipped("no peak or area");
  const wrong = results.find(({ isWrong }) => isWrong);
  return {
    status: wrong ? "fail" : "pass",
    evidence: { kind: "normalization", results, ys, isAreaPartial: range !== undefined },
    samplePoint: wrong && (await heaviestPoint(survey, wrong.y)),
  };
}
