import { lineOf, signedError, suspectsOnLines } from "../../accuracy/seams.js";
import { near, rangeAround } from "../../accuracy/search.js";
import { errorOf } from "../../accuracy/tally.js";
import { toStandard } from "../../routine/convention.js";
import { counted, plain } from "../../support/numerals.js";
import { extent, thinned } from "../../support/spacing.js";
import type { Hypothesis } from "../context.js";

/** No formula or table has so much detail within this factor of x or y. */
const CLOSE = 1 + 1e-5;
const NOISE_POINTS = 257;
const MANY_STEPS = 6;

/** How the values are rounded, if all of them are, and the step that this leaves at a value. */
function roundingOf(values: number[]): [words: string, step: (value: number) => number] | undefined {
  const isKept = (round: (value: number) => number): boolean =>
    values.every((value) => Math.abs(round(value) - value) <= 4e-16 * Math.abs(value));
  for (let digits = 1; digits <= 13; digits++) {
    if (isKept((value) => Number(value.toFixed(digits))))
      return [`the values have only ${counted(digits, "decimal")}`, () => 10 ** -digits];
    if (isKept((value) => Number(value.toPrecision(digits))))
      return [`the values have only ${counted(digits, "digit")}`, (value) => 10 ** (1 - digits) * value];
    // Some ulps are lost on the way, and a square in an exponent multiplies them.
    if (digits === 6 && isKept(Math.fround))
      return ["the values are in single precision", (value) => Math.max(1e-5 * value, 2 ** -126)];
  }
  // A difference of two numbers near 1 is a multiple of their last bit, however small it is.
  const bits = [21, 22, 23, 24, 25, 50, 51, 52, 53, 54, 55].find((count) =>
    values.every((value) => Number.isInteger(value * 2 ** count)),
  );
  if (bits === undefined || !values.some((value) => value !== 0 && Math.abs(value) < 1e-3)) return undefined;
  return [
    `digits are lost to cancellation: every value is a multiple of ${plain(2 ** -bits, 2)}`,
    () => 8 * 2 ** -bits,
  ];
}

/** The values themselves show a rounding that is as large as the error at the point. */
export const rounding: Hypothesis = ({ routine, fullRows }, { point }) => {
  const scale = toStandard(routine.scales, routine.yardstick.quantity);
  const values = thinned(fullRows, 12)
    .flatMap(({ out }) => thinned(out, 40).map((value) => value / scale))
    .filter(Number.isFinite);
  const found = new Set(values).size >= 6 ? roundingOf(values) : undefined;
  const fits = found && Math.abs(point.value - point.expected) / scale <= found[1](Math.abs(point.expected) / scale);
  return fits ? { diagnosis: "precision", text: found[0] } : undefined;
};

/** The error jumps again and again around the point, so no single seam is to blame. */
export const scatter: Hypothesis = async (context, { point }) => {
  if (context.routine.grid || !(errorOf(point) > context.tolerance / 4)) return undefined;
  const lines = [
    lineOf("x", point, ...near(point.x, CLOSE, extent(context.xs)), NOISE_POINTS),
    lineOf("y", point, ...near(point.y, CLOSE, rangeAround(context, point.y) ?? [point.y, point.y]), NOISE_POINTS),
  ];
  const steps = await suspectsOnLines(context.routine, lines, MANY_STEPS, () => {});
  const large = steps.filter(({ surprise }) => surprise > Math.abs(signedError(point)) / 8);
  return ["x", "y"].some((name) => large.filter(({ axis }) => axis === name).length === MANY_STEPS)
    ? { diagnosis: "precision", text: "digits are lost to rounding: the error scatters from one point to the next" }
    : undefined;
};
