import { type Grid, listedGrid, type Row } from "../../routines/grid.js";
import { seededRandom } from "../../support/random.js";

/** What one pass computes. It is plain data, so that it can be sent to a thread. */
export interface Points {
  x: Float64Array;
  ys: ArrayLike<number>;
  /** Where in `x` each y's own points start. Without it, each y has all of them. */
  starts?: Uint32Array;
  /** Each row's √2 σ, if the points were given with widths. */
  units?: Float64Array;
}

export interface Workload extends Points {
  milliseconds: number;
}

const SCATTERED_COUNT = 20_000;

export function rowsIn({ x, ys, starts, units }: Points): Row[] {
  return Array.from(ys, (y, row) => ({
    x: starts ? x.subarray(starts[row], starts[row + 1]) : x,
    y,
    unit: units?.[row],
  }));
}

export function pointCount({ x, ys, starts }: Points): number {
  return starts ? x.length : x.length * ys.length;
}

export function pointsOfList(grid: Grid): Points {
  const x = new Float64Array(grid.points);
  const starts = new Uint32Array(grid.ys.length);
  let filled = 0;
  for (const row of grid.ys.keys()) {
    starts[row] = filled;
    x.set(grid.xAt(row), filled);
    filled += grid.xAt(row).length;
  }
  return { x, ys: grid.ys, starts, units: grid.units };
}

/** The same on every run. */
export function scatteredGrid(): Grid {
  const random = seededRandom(20190101);
  const xs = new Float64Array(SCATTERED_COUNT).map(() => 20 * random() - 10);
  const ys = new Float64Array(SCATTERED_COUNT).map(() => 10 ** (5 * random() - 4));
  return listedGrid(xs, ys, `${SCATTERED_COUNT} scattered points with |x| ≤ 10 and 1e-4 ≤ y ≤ 10`);
}
