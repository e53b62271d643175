import { type Sample, sample } from "../accuracy/sample.js";
import { relativeError } from "../accuracy/tally.js";
import { reference } from "../methods/reference.js";
import { profileArguments } from "../routine/convention.js";
import { builtIn, conventionOf, type Routine } from "../routine/routine.js";
import { SQRT_PI } from "../support/constants.js";
import { errorInWords, listed, plain } from "../support/numerals.js";
import { linear, thinned } from "../support/spacing.js";
import { errorAt } from "./accuracy.js";
import {
  type Context,
  gotAndRight,
  NEEDS_CALLS,
  type Outcome,
  ownValue,
  pointsOf,
  within,
  worstOf,
} from "./context.js";

const MEASURES = ["area", "peak", "half width"] as const;
type Measure = (typeof MEASURES)[number];

/** Undefined where the domain does not hold what the measure needs. */
export type Shape = Record<Measure, number | undefined>;

const QUADRATURE_POINTS = 2001;
/** In half widths. The area beyond is 6e-10 of the whole. */
const FAR_END = 1e9;
const ZOOMS = 2;
const ZOOM_POINTS = 513;

function crossing({ x, out }: Sample, level: number): [from: number, to: number, at: number] | undefined {
  const i = out.findIndex((value) => value <= level);
  if (i < 1) return undefined;
  return [x[i - 1], x[i], x[i - 1] + ((x[i] - x[i - 1]) * (out[i - 1] - level)) / (out[i - 1] - out[i])];
}

/** Area, peak and half width for each y, over `from` ≤ |x| ≤ `to`. */
export async function measureShapes(routine: Routine, ys: number[], from = 0, to = Infinity): Promise<Shape[]> {
  // With x = h sinh t the integrand is smooth and decays exponentially, which suits the trapezoidal rule.
  const nodes = ys.map((y) =>
    linear(Math.asinh(from / (1 + y)), Math.asinh(Math.min(FAR_END, to / (1 + y))), QUADRATURE_POINTS),
  );
  const rows = await sample(
    routine,
    ys.map((y, k) => ({ x: nodes[k].map((t) => (1 + y) * Math.sinh(t)), y })),
  );
  let crossings = rows.map((row) => crossing(row, row.out[0] / 2));
  for (let zoom = 0; zoom < ZOOMS; zoom++) {
    const closer = await sample(
      routine,
      ys.map((y, k) => ({ x: linear(crossings[k]?.[0] ?? from, crossings[k]?.[1] ?? from, ZOOM_POINTS), y })),
    );
    crossings = crossings.map((known, k) => known && (crossing(closer[k], rows[k].out[0] / 2) ?? known));
  }
  return rows.map(({ y, out }, k) => {
    const weight = (i: number): number => (i === 0 || i === out.length - 1 ? 1 : 2) * Math.cosh(nodes[k][i]);
    const area = (1 + y) * (nodes[k][1] - nodes[k][0]) * out.reduce((sum, value, i) => sum + weight(i) * value, 0);
    const halfWidth = from === 0 ? crossings[k]?.[2] : undefined;
    return { area: from < to ? area : undefined, peak: from === 0 ? out[0] : undefined, "half width": halfWidth };
  });
}

function ownMeasure(routine: Routine, measure: Measure, value: number): string {
  const convention = conventionOf(routine);
  if (measure === "peak") return ownValue(routine, value);
  if (convention === "k") return plain(value, 7);
  return plain(measure === "area" ? value / SQRT_PI : value * profileArguments(convention).offsetPerX, 7);
}

function likelyCause(wrong: Measure[], areaRatio: number, peakRatio: number): string {
  if (!Number.isFinite(areaRatio * peakRatio)) return "values that are not finite; see edges";
  if (!wrong.includes("half width") && Math.abs(areaRatio / peakRatio - 1) < 0.01 * Math.abs(peakRatio - 1)) {
    return `every value is ${plain(peakRatio)} times the right one`;
  }
  if (!wrong.includes("peak") && wrong.includes("area")) return "the peak is exact, but the shape or its wings are not";
  return "an approximate width or shape, or wings cut short";
}

function checkTablePeaks({ routine, sweep, tolerance }: Context, mixUp?: string): Outcome {
  const [worst, error] = worstOf(pointsOf(sweep), (point) => (point.x === 0 ? errorAt(point) : NaN));
  if (!worst || error <= tolerance) return NEEDS_CALLS;
  const summary = `The peak is wrong at ${gotAndRight(routine, worst)}. Area and half width need --exec or --module.`;
  return { status: "fail", summary, cause: mixUp ?? "a wrong prefactor, or an approximate width", worst };
}

export async function checkNormalization(context: Context, mixUp?: string): Promise<Outcome> {
  const { routine, tolerance, xs, isXNarrowed } = context;
  if (routine.grid) return checkTablePeaks(context, mixUp);
  const typical = [1, 0.1, 10, 1e-3].filter((y) => within(context.ys, y));
  const ys = typical.length > 0 ? typical : thinned(context.ys, 3);
  const range = isXNarrowed ? [xs[0], xs[xs.length - 1]] : [];
  const got = await measureShapes(routine, ys, ...range);
  // The reference goes through the same quadrature, whose own error therefore cancels.
  const right = await measureShapes(builtIn(reference), ys, ...range);

  const results = MEASURES.flatMap((measure) => {
    const pairs = ys.map((y, k) => ({ y, value: got[k][measure] ?? NaN, expected: right[k][measure] ?? 0 }));
    // Rounded, so that the first y wins where the error is the same for all.
    const [worst, error] = worstOf(pairs, ({ value, expected }) =>
      expected > 0 ? Number(relativeError(value, expected).toPrecision(4)) : NaN,
    );
    // A half width rests on two values, each of which may be off by the tolerance.
    const isWrong = error > (measure === "half width" ? 2 : 1) * tolerance;
    return worst ? [{ measure, ...worst, error, isWrong }] : [];
  });
  if (results.length === 0)
    return { status: "skip", summary: "The domain holds neither the peak nor an area; widen --x." };
  const sentences = results.map(({ measure, y, value, expected, error, isWrong }) => {
    const name = measure === "area" && isXNarrowed ? "area over the given x" : measure;
    if (!isWrong) return `The ${name} is right${error > 0 ? ` to ${plain(error, 2)}` : ""}.`;
    const [shown, due] = [value, expected].map((figure) => ownMeasure(routine, measure, figure));
    return `The ${name} is wrong at y = ${plain(y)}: got ${shown}, right is ${due} (error ${errorInWords(error)}).`;
  });
  const unmeasured = MEASURES.filter((measure) => !results.some((result) => result.measure === measure));
  if (unmeasured.length > 0) sentences.push(`The given x do not show the ${listed(unmeasured)}.`);
  const wrong = results.filter(({ isWrong }) => isWrong).map(({ measure }) => measure);
  if (wrong.length === 0) return { status: "pass", summary: sentences.join(" ") };
  const ratio = (measure: Measure): number => (got[0][measure] ?? 1) / (right[0][measure] ?? 1);
  return {
    status: "fail",
    summary: sentences.join(" "),
    cause: mixUp ?? likelyCause(wrong, ratio("area"), ratio("peak")),
  };
}
