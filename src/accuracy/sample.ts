import { reference } from "../methods/reference.js";
import type { Grid } from "../routine/grid.js";
import type { Routine, Row } from "../routine/routine.js";
import { relativeError } from "./tally.js";

/** A routine's values beside the reference's. */
export interface Sample extends Row {
  out: Float64Array;
  exact: Float64Array;
}

/** A stretch of one grid row. */
export interface Piece extends Sample {
  row: number;
  endsRow: boolean;
}

/** Small batches stay in the cache and die young. A command gets large ones, so that it is launched seldom. */
const BATCH = { points: 1 << 16, rows: 1 << 8 };
const COMMAND_BATCH = { points: 1 << 20, rows: 1 << 14 };

export function fillExact(rows: Sample[]): void {
  for (const { x, y, exact } of rows) reference.kernel(x, y, exact);
}

/** Evaluates a few rows in one call. */
export async function sample(routine: Routine, rows: Row[]): Promise<Sample[]> {
  const samples = rows.map(({ x, y }) => ({
    x,
    y,
    out: new Float64Array(x.length),
    exact: new Float64Array(x.length),
  }));
  fillExact(samples);
  await routine.fill(samples);
  return samples;
}

export function rowsOf(grid: Grid): Row[] {
  return Array.from(grid.ys, (y, row) => ({ x: grid.xAt(row), y }));
}

/** Cuts a grid into batches of unfilled pieces. Each batch reuses the buffers of the one before. */
export function* batchesOf(grid: Grid, routines: Routine[]): Generator<Piece[]> {
  const most = routines.some(({ origin }) => origin.kind === "exec") ? COMMAND_BATCH : BATCH;
  const capacity = Math.min(most.points, grid.points);
  const out = new Float64Array(capacity);
  const exact = new Float64Array(capacity);
  let batch: Piece[] = [];
  let used = 0;
  for (const [row, y] of grid.ys.entries()) {
    const xs = grid.xAt(row);
    for (let first = 0; first < xs.length; first += capacity) {
      const x = xs.subarray(first, first + capacity);
      if (used + x.length > capacity || batch.length === most.rows) {
        yield batch;
        batch = [];
        used = 0;
      }
      const [from, to] = [used, used + x.length];
      const endsRow = first + x.length === xs.length;
      batch.push({ row, endsRow, x, y, out: out.subarray(from, to), exact: exact.subarray(from, to) });
      used = to;
    }
  }
  yield batch;
}

export function pointsIn(rows: Row[]): number {
  return rows.reduce((sum, row) => sum + row.x.length, 0);
}

export function relativeErrors({ out, exact }: Sample): Float64Array {
  return out.map((value, i) => relativeError(value, exact[i]));
}
