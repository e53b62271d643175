import { lineOf, signedError, suspectsOnLines } from "../../../measure/seams.js";
import { near, rangeAround } from "../../../measure/search.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { toStandard } from "../../../routines/convention.js";
import { counted, place, plain } from "../../../support/numerals.js";
import { subsample } from "../../../support/spacing.js";
import type { Hypothesis } from "../finding.js";
import type { Context } from "../measure/survey.js";
import { growthInWords } from "../render/values.js";
import { approachesTo, pointwise } from "./slices.js";

/** No formula or table has so much detail within this share of x or y. */
const CLOSE = 1e-5;
const NOISE_POINTS = 257;
const MANY_STEPS = 6;

/** How the values are rounded, if all of them are, and the step that this leaves at a value. */
function roundingOf(values: number[]): [words: string, step: (value: number) => number] | undefined {
  const isKept = (round: (value: number) => number): boolean =>
    values.every((value) => Math.abs(round(value) - value) <= 2e-15 * Math.abs(value));
  for (let digits = 1; digits <= 13; digits++) {
    if (isKept((value) => Number(value.toFixed(digits))))
      return [`the values have only ${counted(digits, "decimal")}`, () => 10 ** -digits];
    if (isKept((value) => Number(value.toPrecision(digits))))
      return [`the values have only ${counted(digits, "digit")}`, (value) => 10 ** (1 - digits) * value];
    // Some ulps are lost on the way, and a square in an exponent multiplies them.
    if (digits === 6 && isKept(Math.fround))
      return ["the values are in single precision", (value) => Math.max(1e-5 * value, 2 ** -126)];
  }
  // A difference of two numbers is a multiple of their last bit, however small it is.
  const small = values.filter((value) => value !== 0 && Math.abs(value) < 1e-3);
  const isMultiple = (value: number, count: number): boolean =>
    Math.abs(value * 2 ** count - Math.round(value * 2 ** count)) <= 2e-15 * Math.abs(value) * 2 ** count;
  const bits = Array.from({ length: 50 }, (_count, i) => i + 10).find((count) =>
    small.every((value) => isMultiple(value, count)),
  );
  if (bits === undefined || !small.some((value) => Math.abs(value) < 1e9 * 2 ** -bits)) return undefined;
  return [
    `digits are lost to cancellation: every value is a multiple of ${plain(2 ** -bits, 2)}`,
    () => 8 * 2 ** -bits,
  ];
}

/** The values themselves show a rounding. Any value within one step of the right one is what that would give. */
export const rounding: Hypothesis = ({ routine, fullRows }) => {
  const values = subsample(fullRows, 12)
    .flatMap(({ out }) => subsample(out, 40))
    .filter(Number.isFinite);
  // A profile may round its result, or the K that it is made from.
  for (const scale of new Set(values).size >= 6 ? [toStandard(routine.scales, routine.comparison.quantity), 1] : []) {
    const [words, step] = roundingOf(values.map((value) => value / scale)) ?? [];
    if (!words || !step) continue;
    const model = pointwise((_x, _y, expected, value) =>
      Math.abs(value - expected) <= scale * step(Math.abs(expected) / scale) ? value : expected,
    );
    return [{ diagnosis: "precision", text: routine.scales && scale === 1 ? `as K(x, y), ${words}` : words, model }];
  }
  return [];
};

/** For each point, whether the error jumps again and again within a share of its x or y, by about its own size. */
async function scatters(context: Context, points: Point[], shareFor: (point: Point) => number): Promise<boolean[]> {
  const verdicts: boolean[] = [];
  for (const point of points) {
    const factor = 1 + shareFor(point);
    const lines = [
      lineOf("x", point, ...near(point.x, factor, context.box.x), NOISE_POINTS),
      lineOf("y", point, ...near(point.y, factor, rangeAround(context, point.y) ?? [point.y, point.y]), NOISE_POINTS),
    ];
    const steps = await suspectsOnLines(context.routine, lines, MANY_STEPS, () => {});
    const large = steps.filter(({ jumpSize }) => jumpSize > Math.abs(signedError(point)) / 4);
    verdicts.push(["x", "y"].some((name) => large.filter(({ axis }) => axis === name).length === MANY_STEPS));
  }
  return verdicts;
}

/** The error is rounding noise around the point, so no single seam is to blame. */
export const scatter: Hypothesis = async (context, seed) => {
  const isNoise = async (point: Point, share: number = CLOSE): Promise<boolean> =>
    (await scatters(context, [point], () => share))[0];
  if (context.routine.grid || !(await isNoise(seed))) return [];
  const text = `digits are lost to rounding: around ${place(seed.x, seed.y, 3)}, the error scatters from one point to the next`;
  return [{ diagnosis: "precision", text, trial: () => isNoise(seed, 2.7 * CLOSE) }];
};

/** On the way to the point the error is noise that grows, until no digit is left. */
export const cancellation: Hypothesis = async (context, seed) => {
  // One last bit makes a step, and the steps lie the farther apart the larger they are.
  const areNoise = async (points: Point[], wider: number): Promise<boolean> =>
    (await scatters(context, points, (point) => wider * Math.max(CLOSE, Math.min(0.02, 10 * errorOf(point))))).filter(
      Boolean,
    ).length >
    0.6 * points.length;
  for (const { axis, points } of context.routine.grid
    ? []
    : await approachesTo(context, seed, context.tolerance / 1e3)) {
    const end = points.findIndex((point) => !(errorOf(point) < 0.5));
    const rising = points.slice(0, Math.max(0, end)).filter((point) => errorOf(point) > context.tolerance / 1e3);
    const isGradual = rising.length >= 3 && errorOf(rising[rising.length - 1]) > context.tolerance;
    if (!isGradual || errorOf(points[end]) === Infinity || !(await areNoise(subsample(rising, 4), 1))) continue;
    const growth = growthInWords({ axis, from: points[0], to: points[end] });
    const trend = `${axis === "x" ? "|x|" : "y"} ${Math.abs(points[end][axis]) > Math.abs(points[0][axis]) ? "grows" : "falls"}`;
    const isBeyond = (point: Point): boolean =>
      (Math.abs(point[axis]) - Math.abs(rising[0][axis])) * (Math.abs(seed[axis]) - Math.abs(rising[0][axis])) >= 0;
    return [
      {
        diagnosis: "precision",
        text: `digits cancel as ${trend}: the error scatters from one point to the next, and ${growth}`,
        // Noise may rule where the error is small, and a poor formula where it is large.
        trial: async () =>
          (await areNoise(subsample(rising, 5), 1.3)) &&
          areNoise(rising.filter((point, i) => i === 0 || errorOf(point) < 0.05).slice(-1), 1.3),
        explains: (point) => isBeyond(point) && Number.isFinite(point.value),
      },
    ];
  }
  return [];
};
