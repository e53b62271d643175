// The shared test of a hypothesis that may hold only between seams: is it true along x and along y through the point?

import type { Range } from "../../accuracy/lattice.js";
import { lattice, merged } from "../../accuracy/lattice.js";
import { pointsOf, sample } from "../../accuracy/sample.js";
import type { Axis } from "../../accuracy/seams.js";
import type { Point } from "../../accuracy/tally.js";
import { errorOf, pointAt } from "../../accuracy/tally.js";
import { listed, place } from "../../support/numerals.js";
import { extent, thinned } from "../../support/spacing.js";
import type { Cause, Context } from "../context.js";
import { bounds } from "../words.js";
import { worstOf } from "../worst.js";

/** The routine's values along each axis through a point, ascending, and the point's own place among them. */
export type Cross = Record<Axis, { points: Point[]; place: number }>;

const [ROW_POINTS, COLUMN_POINTS] = [1200, 200];
/** A model must give the value to this share of its error. */
const SHARE_LEFT = 0.02;
const FEWEST_WITNESSES = 5;

const crosses = new WeakMap<Point, Promise<Cross>>();

async function sampledCross(context: Context, { x, y }: Point): Promise<Cross> {
  const { routine, fullRows, samples, yRanges, ys } = context;
  const heights = merged(
    ys.length > COLUMN_POINTS ? [] : ys,
    ...yRanges.map((range) => thinned(lattice(range, [1e-12, 1e12]), COLUMN_POINTS)),
    [y],
  );
  const rows = [
    { x: merged(thinned(fullRows[0].x, ROW_POINTS), [x]), y },
    ...Array.from(heights, (at) => ({ x: Float64Array.of(x), y: at })),
  ];
  const found = routine.grid ? [] : await sample(routine, rows);
  const row = pointsOf(routine.grid ? samples.filter((other) => other.y === y) : found.slice(0, 1)).sort(
    (a, b) => a.x - b.x,
  );
  const column = routine.grid
    ? fullRows.flatMap((other) => (other.x.includes(x) ? pointAt(other, other.x.indexOf(x)) : []))
    : pointsOf(found.slice(1));
  return {
    x: { points: row, place: row.findIndex((point) => point.x === x) },
    y: { points: column, place: column.findIndex((point) => point.y === y) },
  };
}

export function crossThrough(context: Context, point: Point): Promise<Cross> {
  const cross = crosses.get(point) ?? sampledCross(context, point);
  crosses.set(point, cross);
  return cross;
}

/** The first and last place of the unbroken stretch around the point on which something is true. */
export function stretchOf({ points, place }: Cross[Axis], isTrue: (point: Point) => boolean): Range {
  const after = points.findIndex((point, i) => i > place && !isTrue(point));
  return [points.findLastIndex((point, i) => i < place && !isTrue(point)) + 1, (after < 0 ? points.length : after) - 1];
}

/** The cause, with where it holds added to its words, if the routine gives what the model does around the point. */
export async function ifItMatches(
  context: Context,
  point: Point,
  model: (point: Point) => number,
  cause: Cause,
): Promise<Cause | undefined> {
  const { tolerance, seams } = context;
  const explains = (at: Point): boolean =>
    Math.abs(at.value - model(at)) <= SHARE_LEFT * Math.min(Math.abs(at.value - at.expected), Math.abs(at.value));
  const agrees = (at: Point): boolean =>
    explains(at) || Math.abs(at.value - model(at)) <= (tolerance / 3) * Math.abs(at.value);
  if (!explains(point)) return undefined;
  const cross = await crossThrough(context, point);
  const witnesses = new Set<number>();
  const where = (["x", "y"] as const).flatMap((axis) => {
    const { points } = cross[axis];
    const [first, last] = stretchOf(cross[axis], agrees);
    for (const at of points.slice(first, last + 1))
      if (errorOf(at) > tolerance && at.value !== 0 && explains(at)) witnesses.add(at.value);
    if (points.filter(agrees).length > 0.9 * points.length && first + points.length - last > 0.2 * points.length)
      return [];
    // A seam in the gap gives the end its digits.
    const endAt = (inner: number, outer: number): number => {
      const gap = extent([points[inner][axis], (points[outer] ?? points[inner])[axis]]);
      const inGap = seams.filter(
        (step) =>
          step.axis === axis &&
          step.to[axis] > gap[0] &&
          step.from[axis] < gap[1] &&
          (axis === "y" || step.to.y === point.y),
      );
      // A seam may run at a slant, and lie at another y for another x.
      const [seam] = worstOf(inGap, (step) => -Math.abs(step.to.x - point.x));
      return points[outer] ? Number((seam?.to ?? points[inner])[axis].toPrecision(seam ? 6 : 2)) : points[inner][axis];
    };
    return bounds(
      axis,
      [endAt(first, first - 1), endAt(last, last + 1)],
      [points[0][axis], points[points.length - 1][axis]],
    );
  });
  if (witnesses.size < FEWEST_WITNESSES) return undefined;
  // Along y alone a limit holds for the other x too, mostly; along x it may move with y.
  const at =
    where.some((words) => words.includes("x")) && cross.y.points.length > 1
      ? ` (as seen through ${place(point.x, point.y, 3)})`
      : "";
  return {
    ...cause,
    text: where.length > 0 ? `for ${listed(where)}${at}, ${cause.text}` : cause.text,
    holdsAt: explains,
  };
}
