import { sortedUnion } from "../../../../measure/lattice.js";
import { pointsOf, sample } from "../../../../measure/sample.js";
import { errorOf } from "../../../../measure/statistics.js";
import { erfcx, faddeeva } from "../../../../numerics/faddeeva/faddeeva.js";
import { UNIT } from "../../../../routines/convention.js";
import { errorInWords, place } from "../../../../support/numerals.js";
import { extent, linear, maxBy, sortedDistinct, subsample } from "../../../../support/spacing.js";
import { describeFit } from "../../render/convention.js";
import { ownArguments, ownValue } from "../../render/values.js";
import { asDeclared, predictor, type Trial, trialAt } from "../convention/argument-model.js";
import { findMixUp, type MixUp } from "../convention/fit.js";
import { type Context, type Outcome, typicalYs, within } from "../survey.js";
import { worstPoint } from "../worst.js";

const YS = [0.5, 0.12, 1.7, 3.1];
/** No two are equal and none is 1: equal widths hide a swap, and a width of 1 hides a missing factor. */
const UNITS = [1.3, 2.9, 0.6, 4.7];
/** In half widths: the line, and enough to each side to see one that a wrong unit makes far narrower or wider. */
const OFFSETS = sortedUnion(
  linear(-5, 5, 41).map((t) => 0.3 * Math.sinh(t)),
  [1e-4, 4e-4, 1.5e-3, 6e-3, 0.02, 70, 250, 900, 3e3, 1e4].flatMap((size) => [-size, size]),
);
/** The fit squares the values. */
const LARGEST_VALUE = 1e150;
const FEWEST_TRIALS = 4;
const TABLE_TRIALS = 150;
/** Every pseudo-Voigt formula stays within this of the peak. */
const LOOSE_FIT = 0.08;

async function trialsOf(context: Context): Promise<Trial[][]> {
  const { routine, samples, xs } = context;
  if (routine.grid) {
    const points = pointsOf(
      subsample(
        samples.filter(({ y }) => y >= 0),
        1000,
      ),
    );
    const nearPeak = points.filter(({ x, y }) => Math.abs(x) < 4 * (1 + y));
    return [
      subsample(nearPeak.length >= FEWEST_TRIALS ? nearPeak : points, TABLE_TRIALS).map((point) =>
        trialAt(routine, point),
      ),
    ];
  }
  const ys = typicalYs(context, YS, 3);
  // A line that is far off its center is looked at there too, whether its shift is fixed or follows its width.
  const [peak] =
    context.part === "real"
      ? worstPoint(context.fullRows, ({ y, out }, i) => (y > 0 && out[i] < Infinity ? out[i] : NaN))
      : [];
  const centersFor = (unit: number): number[] =>
    peak && Math.abs(peak.x) > 1 + peak.y ? [0, peak.x, (peak.x * UNIT) / unit] : [0];
  // One y is tried at several sizes, to show how the height follows the widths.
  const rows = (routine.scales && ys.length > 0 ? UNITS : ys).map((_item, k) => {
    const y = ys[k % ys.length];
    const around = centersFor(routine.scales ? UNITS[k] : UNIT).map((center) =>
      OFFSETS.map((offset) => center + offset * (1 + y)),
    );
    const held = sortedUnion(...around).filter((x) => within(xs, x));
    return {
      x: held.length >= 10 ? held : sortedDistinct(linear(...extent(xs), 21)),
      y,
      unit: routine.scales ? UNITS[k] : undefined,
    };
  });
  return (await sample(routine, rows)).map((row) => pointsOf([row]).map((point) => trialAt(routine, point, row.unit)));
}

/** With the reading that fits far better, if there is one. */
type Fitted = Outcome & { fit?: MixUp };

const outcomes = new WeakMap<Context, Promise<Fitted>>();

/** The fit is slow, so it is made once. */
export function checkConvention(context: Context): Promise<Fitted> {
  const outcome = outcomes.get(context) ?? fitConvention(context);
  outcomes.set(context, outcome);
  return outcome;
}

async function fitConvention(context: Context): Promise<Fitted> {
  const { routine, tolerance } = context;
  const groups = (await trialsOf(context))
    .map((some) => some.filter(({ value }) => Math.abs(value) < LARGEST_VALUE))
    .filter((some) => some.length >= FEWEST_TRIALS && some.some(({ value }) => value !== 0));
  const trials = groups.flat();
  const showsPeak = trials.some(({ x, y }) => faddeeva(x, y).re >= 0.2 * erfcx(y));
  if (!showsPeak)
    return { status: "skip", summary: "There are too few finite values near the peak to fit its height and widths." };
  const pass: Outcome = {
    status: "pass",
    summary: "No other factor, width, center or order of arguments fits far better than the declared ones.",
  };
  if (!trials.some((trial) => errorOf(trial) > tolerance)) return pass;

  const found = await findMixUp(routine, groups);
  if (!("reading" in found)) {
    const summary = `No factor, width, center or order of arguments makes it fit; as called, it is off by ${errorInWords(found.before)} of the peak.`;
    return found.before <= LOOSE_FIT ? pass : { status: "skip", summary };
  }
  const { reading, before, misfit } = found;
  const [predict, predictPlain] = [reading, asDeclared(reading.shape)].map((some) => predictor(routine, some));
  const effect = (trial: Trial): number => Math.abs(predict(trial) - predictPlain(trial));
  if (!trials.some((trial) => effect(trial) > tolerance * trial.size)) return pass;

  const [worst = trials[0]] = maxBy(trials, (trial) => effect(trial) / erfcx(trial.y));
  const [offset, ...widths] = worst.given;
  const input = routine.scales && !routine.grid ? ownArguments(routine, offset, widths, 9) : place(worst.x, worst.y, 9);
  const [got, right] = [worst.value, worst.expected].map((value) => ownValue(routine, value, worst));
  const closeness = misfit < 1e-9 ? "to nine digits" : `to ${errorInWords(misfit)} of the peak`;
  return {
    status: "fail",
    summary:
      `At ${input}: got ${got}, right is ${right}. As called, it is off by ${errorInWords(before)} of the peak, ` +
      `but this fits ${closeness}: ${describeFit(routine, reading)}.`,
    fit: found,
    worst: { x: worst.x, y: worst.y, value: worst.value, expected: worst.expected, size: worst.size },
  };
}
