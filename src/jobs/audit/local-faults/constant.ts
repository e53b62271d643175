// One number takes the place of the line, or is added to it.

import { errorOf, NEGLIGIBLE, type Point } from "../../../measure/statistics.js";
import { userToStandard } from "../../../routines/routine.js";
import { extent, maxBy } from "../../../support/spacing.js";
import { pointwise } from "../findings/finding.js";
import type { Survey } from "../measure/survey.js";
import type { LocalDetector } from "./detector.js";
import { type Slice, stretchOf } from "./slices.js";

/** A line that ends below this share of its right value has died away, and is not cut off. */
const DIED_AWAY = 1e-6;
/** A background stays this level, while the line above it changes threefold. */
const LEVEL = 0.02;
const LEVEL_DIGITS = 4;

/** A value of K as it is printed, in the routine's own terms, and that printed figure as K again. */
export function printedLevel(
  { routine }: Survey,
  { y }: Point,
  level: number,
  digits: number,
): { own: number; asK: number } {
  const scale = routine.grid ? 1 : userToStandard(routine, y);
  const own = Number((level / scale).toPrecision(digits));
  return { own, asK: own * scale };
}

export const notFinite: LocalDetector = ({ survey: { record }, point }) => {
  if (Number.isFinite(point.value)) return [];
  const model = pointwise(() => NaN);
  if (record.nonFinite === record.count) return [{ statement: { kind: "never finite" }, model, isExact: true }];
  return [{ statement: { kind: "not finite" }, diagnosis: "overflow", model, isExact: true }];
};

/** Whether the zeros reach one end of the slice, and start where the line had not died away. */
function isCutOff(slice: Slice): boolean {
  const { points } = slice;
  const [first, last] = stretchOf(slice, ({ value }) => value === 0);
  const [reachesStart, reachesEnd] = [first === 0, last === points.length - 1];
  if (reachesStart === reachesEnd) return false;
  const [edge, next] = reachesEnd ? [points[first - 1], points[first - 2]] : [points[last + 1], points[last + 2]];
  // Values that are rounded step down to 0, too.
  return Math.abs(edge.value) > DIED_AWAY * edge.size && edge.value !== next?.value;
}

export const cutoff: LocalDetector = async ({ point, slices }) => {
  if (point.value !== 0 || !(point.size > NEGLIGIBLE) || !(await slices()).some(isCutOff)) return [];
  return [{ statement: { kind: "zero" }, diagnosis: "cutoff", model: pointwise(() => 0), isExact: true }];
};

/** A background shows where the line has died away, and must not be all that there is. */
export const background: LocalDetector = async ({ survey, point, slices }) => {
  const [alongX] = await slices();
  // An odd part is faint at the center too, but there any shift would pass for a constant.
  const isInWing = (x: number): boolean => Math.abs(x) > 1;
  const [faintest = point] = maxBy(alongX.points, ({ x, expected }) => (isInWing(x) ? -Math.abs(expected) : NaN));
  const level = faintest.value - faintest.expected;
  // At one x, any wrong wing would pass for a constant.
  const [first, last] = stretchOf(
    alongX,
    ({ value, expected }) => Math.abs(value - expected - level) <= LEVEL * Math.abs(level),
  );
  const stretch = alongX.points.slice(first, last + 1).filter((each) => errorOf(each) > survey.tolerance);
  const [faint, bright] = extent(stretch.map(({ expected }) => Math.abs(expected)));
  if (!(bright > 3 * faint && bright > Math.abs(level) / 2)) return [];
  const { own, asK } = printedLevel(survey, point, level, LEVEL_DIGITS);
  const model = pointwise((_x, _y, expected) => expected + asK);
  return [{ statement: { kind: "background", level: own }, diagnosis: "background", model }];
};
