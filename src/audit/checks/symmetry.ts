import { type Sample, sample } from "../accuracy/sample.js";
import { SMALLEST_NORMAL } from "../support/constants.js";
import { counted, errorInWords } from "../support/numerals.js";
import { errorAt } from "./accuracy.js";
import {
  type Context,
  gotAndRight,
  NEEDS_CALLS,
  type Outcome,
  ownValue,
  type Point,
  pointsOf,
  worstOf,
} from "./context.js";

function* pairsInTable(rows: Sample[]): Generator<[Point, Point]> {
  for (const row of rows) {
    const points = new Map([...pointsOf([row])].map((point) => [point.x, point]));
    for (const point of points.values()) {
      const mirror = points.get(-point.x);
      if (mirror && point.x > 0) yield [point, mirror];
    }
  }
}

function* pairsInRows(rows: Sample[], mirrored: Sample[]): Generator<[Point, Point]> {
  const mirrors = pointsOf(mirrored);
  for (const point of pointsOf(rows)) {
    const mirror: Point = mirrors.next().value;
    if (point.x > 0) yield [point, mirror];
  }
}

function difference([right, left]: [Point, Point]): number {
  if (Number.isFinite(right.value) !== Number.isFinite(left.value)) return Infinity;
  // Against the larger value, so that rounding in a routine that is far too high does not count as asymmetry.
  const size = Math.max(Math.abs(right.value), Math.abs(left.value), right.expected);
  return size < SMALLEST_NORMAL ? 0 : Math.abs(right.value - left.value) / size;
}

export async function checkSymmetry({ routine, sweep, tolerance }: Context): Promise<Outcome> {
  const mirror = (): Promise<Sample[]> =>
    sample(
      routine,
      sweep.map(({ x, y }) => ({ x: x.map((at) => -at), y })),
    );
  let count = 0;
  const [pair, largest] = worstOf(routine.grid ? pairsInTable(sweep) : pairsInRows(sweep, await mirror()), (both) => {
    count++;
    return difference(both);
  });
  if (!pair) return routine.grid ? NEEDS_CALLS : { status: "skip", summary: "No x but 0 has a finite value." };
  if (largest <= tolerance)
    return { status: "pass", summary: `The values at x and −x agree, in ${counted(count, "pair")}.` };
  const [better, worst] = errorAt(pair[0]) > errorAt(pair[1]) ? [pair[1], pair[0]] : pair;
  return {
    status: "fail",
    summary:
      `At ${gotAndRight(routine, worst)}, while the opposite x gives ${ownValue(routine, better.value)}; ` +
      `the relative difference is ${errorInWords(largest)}.`,
    cause: "a flipped sign in a coefficient, or a region chosen by x where |x| is due",
    worst,
  };
}
