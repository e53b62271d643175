import { isWithin } from "../../../measure/box.js";
import { pointsOf, sample } from "../../../measure/sample.js";
import type { Axis } from "../../../measure/seams.js";
import { lineOf } from "../../../measure/seams.js";
import { rangeAround } from "../../../measure/search.js";
import type { Point } from "../../../measure/statistics.js";
import { errorOf } from "../../../measure/statistics.js";
import { place, plain } from "../../../support/numerals.js";
import { extent } from "../../../support/spacing.js";
import type { Hypothesis } from "../finding.js";
import { type Context, holdsY } from "../measure/survey.js";

const POINTS = 513;
/** The half widths of the windows that are tried, relative to x or y. */
const WINDOWS = [2e-3, 8e-3, 0.03, 0.12, 0.5, 3, 19];
const FEWEST_NODES = 4;

/** Differences of the first or second order. */
function differences(values: number[], order: number): number[] {
  return order === 0
    ? values
    : differences(
        values.slice(1).map((value, i) => value - values[i]),
        order - 1,
      );
}

/** The distance between the corners, if the values are flat or straight between evenly spread corners. */
function stepOf(points: Point[], axis: Axis, order: number): number | undefined {
  const [own, due] = (["value", "expected"] as const).map((key) =>
    differences(
      points.map((point) => point[key]),
      order,
    ),
  );
  const isCorner = own.map((change, i) => Math.abs(change) > 0.3 * Math.abs(due[i]));
  const corners = points.filter((_point, i) => isCorner[i] && i > 0 && !isCorner[i - 1]).map((point) => point[axis]);
  const [least, greatest] = extent(differences(corners, 1));
  const isTable =
    corners.length >= FEWEST_NODES &&
    isCorner.filter(Boolean).length <= 2 * corners.length + 2 &&
    corners.length < points.length / 6 &&
    greatest < 2.5 * least;
  return isTable ? Math.abs(corners[corners.length - 1] - corners[0]) / (corners.length - 1) : undefined;
}

/** The step of a table of true values that accounts for the error at the seed, as seen in a window around it. */
async function stepIn(
  context: Context,
  seed: Point,
  axis: Axis,
  reach: number,
): Promise<{ step: number; order: number } | undefined> {
  const range = axis === "x" ? context.box.x : rangeAround(context, seed.y);
  if (!range || range[0] === range[1]) return undefined;
  const [from, to] = [-reach, reach].map((side) => Math.min(Math.max(seed[axis] + side, range[0]), range[1]));
  const points = pointsOf(await sample(context.routine, lineOf(axis, seed, from, to, POINTS)));
  for (const order of [1, 2]) {
    const step = stepOf(points, axis, order);
    if (!step) continue;
    // Within a step of the seed, the error must be as large as there, and vanish at a node.
    const misses = points
      .filter((at) => Math.abs(at[axis] - seed[axis]) <= 1.1 * step)
      .map(({ value, expected }) => value - expected);
    const [least, greatest] = extent(misses.map(Math.abs));
    const hasNode = least < greatest / 5 || extent(misses).reduce((low, high) => low * high) < 0;
    if (hasNode && greatest > Math.abs(seed.value - seed.expected) / 2) return { step, order };
  }
  return undefined;
}

/** The routine interpolates in a table, or takes its nearest entry. */
export const table: Hypothesis = async (context, seed) => {
  for (const axis of context.routine.grid || errorOf(seed) === Infinity ? [] : (["x", "y"] as const)) {
    for (const window of WINDOWS) {
      const found = await stepIn(context, seed, axis, window * Math.max(Math.abs(seed[axis]), axis === "x" ? 2 : 0));
      if (!found) continue;
      const { step, order } = found;
      const how =
        order === 1
          ? `it takes its values from a table, at ${axis}`
          : `it interpolates linearly in a table, between ${axis}`;
      // Rounded values make steps too, but those lie elsewhere for another x or y.
      const other =
        axis === "x"
          ? { y: [1.9, 0.45].map((factor) => factor * seed.y).find((y) => holdsY(context, y)) ?? seed.y }
          : { x: isWithin(context.box.x, 0.45 * seed.x) ? 0.45 * seed.x : seed.x };
      const trial = async (): Promise<boolean> => {
        const again = await stepIn(context, { ...seed, ...other, value: seed.expected }, axis, 6.3 * step);
        return again?.order === order && Math.abs(again.step / step - 1) < 0.1;
      };
      return [
        {
          diagnosis: "table",
          text: `around ${place(seed.x, seed.y, 3)}, ${how} that are ${plain(step, 2)} apart`,
          trial,
        },
      ];
    }
  }
  return [];
};
