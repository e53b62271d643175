import type { Range } from "../accuracy/lattice.js";
import { merged } from "../accuracy/lattice.js";
import { sample } from "../accuracy/sample.js";
import type { Domain } from "../accuracy/search.js";
import type { GridOptions } from "../routine/axes.js";
import type { Routine } from "../routine/routine.js";
import { extent, thinned } from "../support/spacing.js";
import { orNothing } from "./peel.js";
import { limitText } from "./words.js";
import { worstOf } from "./worst.js";

const [PROBE_XS, PROBE_YS] = [200, 40];

/** 1 to 9 times each power of ten between two ends, and 0, with the ends. */
function steps([least, greatest]: Range): number[] {
  const sizes = Array.from({ length: 9 * 25 }, (_size, i) => Number(`${(i % 9) + 1}e${Math.floor(i / 9) - 12}`));
  return [
    ...merged(
      [least, greatest],
      [0, ...sizes, ...sizes.map((size) => -size)].filter((step) => step > least && step < greatest),
    ),
  ];
}

/** As `--x` and `--y` take them. */
export function axisText([least, greatest]: Range, listed?: ArrayLike<number>): string {
  if (listed) return Array.from(listed, limitText).join(",");
  return least === greatest ? limitText(least) : `${limitText(least)}:${limitText(greatest)}`;
}

/** Flags for a smaller domain on which a routine that crashed seems to run. From one point that runs, it grows side by side. */
export async function smallerDomain(routine: Routine, domain: Domain): Promise<GridOptions | undefined> {
  const isListed = domain.yRanges.length === 0;
  const axes = [
    steps(extent(domain.xs)).filter((x, i, all) => x === 0 || Math.abs(x) >= 1e-3 || i === 0 || i === all.length - 1),
    isListed ? [...domain.ys] : steps(extent(domain.ys)),
  ];
  /** A box is the first and last place on each axis. */
  const runs = (box: number[]): Promise<unknown> => {
    const [x, ys] = [
      thinned(axes[0].slice(box[0], box[1] + 1), PROBE_XS),
      thinned(axes[1].slice(box[2], box[3] + 1), PROBE_YS),
    ];
    return orNothing(() =>
      sample(
        routine,
        ys.map((y) => ({ x: Float64Array.from(x), y })),
      ),
    );
  };
  const nearest = (axis: number[], value: number): number =>
    worstOf(axis.keys(), (i) => -Math.abs(axis[i] - value))[0] ?? 0;
  let box: number[] | undefined;
  for (const [x, y] of [
    [1, 1],
    [1, 1e-3],
    [1, 100],
    [-1, 1],
    [30, 1],
  ]) {
    const seed = [nearest(axes[0], x), nearest(axes[1], y)].flatMap((place) => [place, place]);
    box ??= (await runs(seed)) ? seed : undefined;
  }
  if (!box) return undefined;
  const ends = [0, axes[0].length - 1, 0, axes[1].length - 1];
  for (const side of [1, 0, 3, 2]) {
    for (
      let bad = ends[side] + (side % 2 ? 1 : -1), next = ends[side];
      Math.abs(bad - box[side]) > 1;
      next = (bad + box[side]) >> 1
    ) {
      if (await runs(box.with(side, next))) box[side] = next;
      else bad = next;
    }
  }
  const [x, y] = [0, 1].map((k) => axes[k].slice(box[2 * k], box[2 * k + 1] + 1));
  if (x.length === axes[0].length && y.length === axes[1].length) return undefined;
  return {
    ...(x.length < axes[0].length && { x: axisText(extent(x)) }),
    ...(y.length < axes[1].length && { y: axisText(extent(y), isListed ? y : undefined) }),
  };
}
