import { pointsOf, sample } from "../../accuracy/sample.js";
import type { Axis } from "../../accuracy/seams.js";
import { lineOf } from "../../accuracy/seams.js";
import { rangeAround } from "../../accuracy/search.js";
import type { Point } from "../../accuracy/tally.js";
import { errorOf } from "../../accuracy/tally.js";
import { plain } from "../../support/numerals.js";
import { extent } from "../../support/spacing.js";
import type { Hypothesis } from "../context.js";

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

/** The routine interpolates in a table, or takes its nearest entry. */
export const table: Hypothesis = async (context, { point, seam }) => {
  const ranges = { x: extent(context.xs), y: rangeAround(context, point.y) };
  for (const axis of context.routine.grid ? [] : (["x", "y"] as const)) {
    const range = ranges[axis];
    for (const window of range && range[0] < range[1] ? WINDOWS : []) {
      const reach = window * Math.max(Math.abs(point[axis]), axis === "x" ? 2 : 0);
      const ends = [-reach, reach].map((side) =>
        Math.min(Math.max(point[axis] + side, range?.[0] ?? 0), range?.[1] ?? 0),
      );
      const points = pointsOf(await sample(context.routine, lineOf(axis, point, ends[0], ends[1], POINTS)));
      // Interpolation makes corners, but no jump.
      for (const order of seam ? [1] : [1, 2]) {
        const step = stepOf(points, axis, order);
        if (!step) continue;
        // A table of that step must be able to err as much as the routine does here.
        const cell = points.filter((at) => Math.abs(at[axis] - point[axis]) <= step);
        const [low, high] = extent(cell.map(({ value, expected }) => value - expected));
        if (high - low < Math.abs(point.value - point.expected) / 2) continue;
        const how =
          order === 1
            ? `it takes its values from a table, at ${axis}`
            : `it interpolates linearly in a table, between ${axis}`;
        return {
          diagnosis: "table",
          text: `${how} that are ${plain(step, 2)} apart`,
          holdsAt: (at) =>
            errorOf(at) <= 1.01 * errorOf(point) &&
            Math.abs(at.x) <= 2 * Math.abs(point.x) + 5 &&
            at.y <= 2 * point.y + 1,
        };
      }
    }
  }
  return undefined;
};
