import { argumentColumns, K_PER_PROFILE } from "../routine/convention.js";
import { conventionOf } from "../routine/routine.js";
import { errorInWords, place, plain } from "../support/numerals.js";
import { thinned } from "../support/spacing.js";
import { type Context, type Outcome, type Point, pointsOf, probe, within, worstOf } from "./context.js";
import { allReadings, declaredReading, departures, describeReading, predict, type Reading } from "./readings.js";

/** The routine's answer for an offset, a Gaussian width and a Lorentzian width. */
interface Trial {
  given: number[];
  value: number;
}

interface Fit {
  reading: Reading;
  /** The constant by which the reading's values come closest to the routine's. */
  factor: number;
  /** The largest difference left, as a fraction of the peak: an approximate routine can still be read. */
  misfit: number;
}

/** No two are equal and none is repeated: equal widths hide a swap, and a width of 1 hides a missing factor. */
const WIDTH_PAIRS = [
  [1, 0.5],
  [0.6, 1.7],
  [2.5, 0.3],
  [1.9, 2.8],
];
const OFFSETS = [0, 0.45, 1.15, 2.3, 4.1];
const FEWEST_TRIALS = 4;
const TABLE_TRIALS = 150;
/** Pseudo-Voigt routines stay within this of the peak; the nearest two readings are farther apart. */
const CLOSE_FIT = 0.025;
const LOOSE_FIT = 0.08;

async function pointsToTry({ routine, sweep, xs, ys }: Context): Promise<Point[]> {
  if (routine.grid) {
    const points = [...pointsOf(sweep)];
    const nearPeak = points.filter(({ x, y }) => Math.abs(x) < 4 * (1 + y));
    return thinned(nearPeak.length >= FEWEST_TRIALS ? nearPeak : points, TABLE_TRIALS);
  }
  const inside = (values: number[], axis: Float64Array): number[] => {
    const kept = values.filter((value) => within(axis, value));
    return kept.length > 1 ? kept : thinned(axis, 6);
  };
  const places = inside([0.5, 0.12, 1.7], ys).flatMap((y) => inside(OFFSETS, xs).map((x) => ({ x, y })));
  return probe(routine, places);
}

async function trialsOf(context: Context): Promise<Trial[]> {
  const { routine, isXNarrowed, isYNarrowed } = context;
  const convention = conventionOf(routine);
  if (convention === "k") return (await pointsToTry(context)).map(({ x, y, value }) => ({ given: [x, 1, y], value }));
  let given = WIDTH_PAIRS.flatMap((widths) => OFFSETS.map((offset) => [offset, ...widths]));
  if (isXNarrowed || isYNarrowed || !routine.call) {
    const trials = (await pointsToTry(context)).map(({ x, y, value }) => ({
      given: argumentColumns([{ x: Float64Array.of(x), y }], convention).map(([argument]) => argument),
      value: value / K_PER_PROFILE,
    }));
    if (!routine.call) return trials;
    // Scaling all three arguments stays inside the domain, and shows how the height follows the width.
    given = trials.flatMap((trial) => [1, 0.3].map((scale) => trial.given.map((argument) => scale * argument)));
  }
  const values = await routine.call([0, 1, 2].map((i) => Float64Array.from(given, (all) => all[i])));
  return given.map((all, i) => ({ given: all, value: values[i] }));
}

function fit(reading: Reading, trials: Trial[]): Fit {
  // A swap can put an offset of 0 in the place of the Gaussian width, which leaves no prediction.
  const pairs = trials
    .map(({ given, value }) => {
      const [predicted, peak] = predict(reading, given);
      return [value / peak, predicted / peak];
    })
    .filter(([got, predicted]) => Number.isFinite(got + predicted));
  const sum = (term: (got: number, predicted: number) => number): number =>
    pairs.reduce((total, [got, predicted]) => total + term(got, predicted), 0);
  const factor = sum((got, predicted) => got * predicted) / sum((_got, predicted) => predicted * predicted);
  const misfit = Math.max(...pairs.map(([got, predicted]) => Math.abs(got / factor - predicted)));
  return { reading, factor, misfit: pairs.length >= FEWEST_TRIALS && misfit >= 0 ? misfit : Infinity };
}

export async function checkConvention(context: Context): Promise<Outcome> {
  const convention = conventionOf(context.routine);
  const declared = declaredReading(convention);
  const trials = (await trialsOf(context)).filter(({ value }) => Number.isFinite(value));
  const [, highest] = worstOf(trials, ({ given }) => predict({ ...declared, height: "peak" }, given)[0]);
  if (trials.length < FEWEST_TRIALS || highest < 0.2) {
    return { status: "skip", summary: "Too few finite values near the peak tell one reading from another." };
  }
  const fits = Array.from(allReadings(convention), (reading) => fit(reading, trials));
  const [asDeclared] = fits;
  const least = Math.min(...fits.map(({ misfit }) => misfit));
  const equals = fits.filter(({ misfit }) => misfit <= 2 * least + 1e-12);
  const [simplest = asDeclared] = worstOf(equals, ({ reading }) => -departures(reading, declared));
  const isClearlyOther =
    simplest.misfit < CLOSE_FIT && asDeclared.misfit > Math.max(5 * simplest.misfit, context.tolerance);
  const { reading, factor, misfit } = isClearlyOther ? simplest : asDeclared;
  if (misfit > LOOSE_FIT) {
    return { status: "skip", summary: "No reading of the arguments fits, the declared one included; see accuracy." };
  }
  const phrases = describeReading(reading, convention, factor, Math.max(1e-6, Math.min(0.05, 3 * misfit)));
  if (phrases.length === 0) {
    return { status: "pass", summary: `The declared convention, ${convention}, fits best among the known mix-ups.` };
  }
  const [worst = trials[0]] = worstOf(trials, ({ given, value }) => {
    const [expected, peak] = predict(declared, given);
    return Math.abs(value - expected) / peak;
  });
  const { given, value } = worst;
  const [expected] = predict(declared, given);
  const input = convention === "k" ? place(given[0], given[2]) : `arguments ${given.map((at) => plain(at)).join(", ")}`;
  const closeness = misfit < 1e-12 ? "to rounding" : `to ${errorInWords(misfit)} of the peak`;
  return {
    status: "fail",
    summary: `At ${input}: got ${plain(value, 9)}, right is ${plain(expected, 9)}. Another reading fits ${closeness}.`,
    cause: phrases.join("; "),
    worst: convention === "k" ? { x: given[0], y: given[2], value, expected } : undefined,
  };
}
