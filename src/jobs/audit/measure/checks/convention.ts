import { isWithin } from "../../../../measure/box.js";
import { sortedUnion } from "../../../../measure/lattice.js";
import { pointsOf, sample } from "../../../../measure/sample.js";
import { errorOf } from "../../../../measure/statistics.js";
import { erfcx, faddeeva } from "../../../../numerics/faddeeva/faddeeva.js";
import { UNIT } from "../../../../routines/convention.js";
import type { Row } from "../../../../routines/routine.js";
import { linear, maxBy, sortedDistinct, subsample } from "../../../../support/spacing.js";
import { typicalYs } from "../../settings.js";
import { asDeclared, type FitPoint, fitPointAt, predictor } from "../convention/argument-model.js";
import { findConventionError } from "../convention/fit.js";
import { type Outcome, skipped } from "../outcome.js";
import { worstPoint } from "../points.js";
import type { Survey } from "../survey.js";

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
const FEWEST_POINTS = 4;
const TABLE = { rows: 1000, points: 150 };
/** Some point must have this share of the peak, or heights and widths cannot be told apart. */
const NEAR_PEAK = 0.2;
/** Every pseudo-Voigt formula stays within this of the peak. */
const LOOSE_FIT = 0.08;
const HOLDS: Outcome = { status: "pass", evidence: { kind: "convention holds" } };

function pointsOfTable({ routine, samples }: Survey): FitPoint[] {
  const aboveAxis = samples.filter(({ y }) => y >= 0);
  const points = pointsOf(subsample(aboveAxis, TABLE.rows));
  const inCore = points.filter(({ x, y }) => Math.abs(x) < 4 * (1 + y));
  return subsample(inCore.length >= FEWEST_POINTS ? inCore : points, TABLE.points).map((point) =>
    fitPointAt(routine, point),
  );
}

/** A line that is far off its center is looked at there too, whether its shift is fixed or follows its width. */
function centersOf({ part, fullRows }: Survey): (unit: number) => number[] {
  if (part !== "real") return () => [0];
  const [peak] = worstPoint(fullRows, ({ y, out }, i) => (y > 0 && out[i] < Infinity ? out[i] : NaN));
  return (unit) => (peak && Math.abs(peak.x) > 1 + peak.y ? [0, peak.x, (peak.x * UNIT) / unit] : [0]);
}

function rowsToFit(survey: Survey): Row[] {
  const { routine, box } = survey;
  const ys = typicalYs(survey, YS, 3);
  const centersFor = centersOf(survey);
  const rowAt = (y: number, unit?: number): Row => {
    const around = centersFor(unit ?? UNIT).map((center) => OFFSETS.map((offset) => center + offset * (1 + y)));
    const held = sortedUnion(...around).filter((x) => isWithin(box.x, x));
    return { x: held.length >= 10 ? held : sortedDistinct(linear(...box.x, 21)), y, unit };
  };
  // A profile is tried at several sizes even if there is only one y, to show how its height follows the widths.
  return routine.scales && ys.length > 0
    ? UNITS.map((unit, k) => rowAt(ys[k % ys.length], unit))
    : ys.map((y) => rowAt(y));
}

/** The points of each pair of widths, or of a whole table. */
async function groupsToFit(survey: Survey): Promise<FitPoint[][]> {
  const { routine } = survey;
  const groups = routine.grid
    ? [pointsOfTable(survey)]
    : (await sample(routine, rowsToFit(survey))).map((row) =>
        pointsOf([row]).map((point) => fitPointAt(routine, point, row.unit)),
      );
  return groups
    .map((points) => points.filter(({ value }) => Math.abs(value) < LARGEST_VALUE))
    .filter((points) => points.length >= FEWEST_POINTS && points.some(({ value }) => value !== 0));
}

export async function checkConvention(survey: Survey): Promise<Outcome> {
  const { routine, tolerance } = survey;
  const groups = await groupsToFit(survey);
  const points = groups.flat();
  if (!points.some(({ x, y }) => faddeeva(x, y).re >= NEAR_PEAK * erfcx(y))) return skipped("no peak");
  if (!points.some((point) => errorOf(point) > tolerance)) return HOLDS;

  const { before, fit } = await findConventionError(routine, groups);
  if (!fit) return before <= LOOSE_FIT ? HOLDS : { status: "skip", evidence: { kind: "nothing fits", before } };
  const predict = predictor(routine, fit.model);
  const predictAsDeclared = predictor(routine, asDeclared(fit.model.shape));
  const effectAt = (point: FitPoint): number => Math.abs(predict(point) - predictAsDeclared(point));
  if (!points.some((point) => effectAt(point) > tolerance * point.size)) return HOLDS;

  const [{ x, y, value, expected, size, unit } = points[0]] = maxBy(
    points,
    (point) => effectAt(point) / erfcx(point.y),
  );
  const point = { x, y, value, expected, size, unit: routine.scales && !routine.grid ? unit : undefined };
  return { status: "fail", evidence: { kind: "convention error", ...fit, before, point }, worst: point };
}
