// Finds a part of a domain on which a routine that crashed runs.

import { type Routine, RoutineError, TimeoutError, unlessItCrashes } from "../routines/routine.js";
import { extent, maxBy, subsample } from "../support/spacing.js";
import { middleIndex, seekBorder } from "./border.js";
import { type Box, holds } from "./box.js";
import { type Range, sortedUnion } from "./lattice.js";
import { sample } from "./sample.js";

const PROBE_XS = 200;
const PROBE_YS = 40;
const SEEDS = [
  [1, 1],
  [1, 1e-3],
  [1, 100],
  [-1, 1],
  [30, 1],
  [-30, 1],
];
const MOST_CRASHES = 8;

type Place = { x: number; y: number };

/** 1 to 9 times each power of ten from 1e-12, of either sign, and 0; all between two ends, and the ends. */
function steps([least, greatest]: Range, smallest: number): number[] {
  const sizes = Array.from({ length: 9 * 25 }, (_size, i) => Number(`${(i % 9) + 1}e${Math.floor(i / 9) - 12}`));
  const all = [0, ...sizes.flatMap((size) => (size >= smallest ? [size, -size] : []))];
  return [
    ...sortedUnion(
      [least, greatest],
      all.filter((step) => step > least && step < greatest),
    ),
  ];
}

/** From one point that runs, a box grows side by side. It holds none of the known crashes. */
async function grownBox(
  routine: Routine,
  domain: Box,
  crashes: Place[],
): Promise<{ box: Box; isOnly: boolean } | undefined> {
  const axes = [steps(domain.x, 1e-3), domain.ys ?? steps(domain.y, 0)];
  /** `ends` are the first and last place on each axis. */
  const boxOf = (ends: number[]): Box => {
    const [xs, ys] = axes.map((axis, k) => axis.slice(ends[2 * k], ends[2 * k + 1] + 1));
    return { x: extent(xs), y: extent(ys), ys: domain.ys && ys };
  };
  const runs = async (ends: number[]): Promise<boolean> => {
    const x = Float64Array.from(subsample(axes[0].slice(ends[0], ends[1] + 1), PROBE_XS));
    const rows = subsample(axes[1].slice(ends[2], ends[3] + 1), PROBE_YS).map((y) => ({ x, y }));
    return (
      !crashes.some((crash) => holds(boxOf(ends), crash)) && !!(await unlessItCrashes(() => sample(routine, rows)))
    );
  };
  let ends: number[] | undefined;
  for (const seed of SEEDS) {
    const places = axes.map((axis, k) => maxBy(axis.keys(), (i) => -Math.abs(axis[i] - seed[k]))[0] ?? 0);
    const point = places.flatMap((place) => [place, place]);
    ends ??= (await runs(point)) ? point : undefined;
  }
  if (!ends) return undefined;
  const outermost = [0, axes[0].length - 1, 0, axes[1].length - 1];
  for (const side of [1, 0, 3, 2]) {
    const grown: number[] = ends;
    const runsTo = async ([end]: number[]): Promise<boolean[]> => [await runs(grown.with(side, end))];
    const [reachesEnd] = grown[side] === outermost[side] ? [true] : await runsTo([outermost[side]]);
    const start = { inside: grown[side], outside: outermost[side] };
    grown[side] = reachesEnd ? outermost[side] : (await seekBorder(start, middleIndex, runsTo)).inside;
  }
  if (String(ends) === String(outermost)) return undefined;
  // If it runs again beyond the crash there is a choice to make, unless that part is this one's mirror image.
  let isOnly = true;
  for (const [side, end] of outermost.entries()) {
    const isMirror = side < 2 && holds(boxOf(ends), { x: -axes[0][end], y: axes[1][ends[2]] });
    if (ends[side] !== end && !isMirror) isOnly &&= !(await runs(ends.with(side, end).with(side ^ 1, end)));
  }
  return { box: boxOf(ends), isOnly };
}

/** Does a job on the largest part of a domain that it comes through, after it crashed on the whole. */
export async function whereItRuns<Result>(
  routine: Routine,
  domain: Box,
  crash: unknown,
  job: (box: Box) => Promise<Result>,
): Promise<{ box: Box; isOnly: boolean; result: Result } | undefined> {
  const crashes: Place[] = [];
  let latest = crash;
  for (let round = 0; round < MOST_CRASHES; round++) {
    if (!(latest instanceof RoutineError) || latest instanceof TimeoutError) throw latest;
    if (latest.place) crashes.push(latest.place);
    else if (round > 0) break;
    const found = await grownBox(routine, domain, crashes);
    if (!found) break;
    try {
      return { ...found, result: await job(found.box) };
    } catch (error) {
      latest = error;
    }
  }
  return undefined;
}
