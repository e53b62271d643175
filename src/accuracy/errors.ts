import { erfcx } from "../faddeeva/faddeeva.js";
import type { Kernel } from "../faddeeva/kernel.js";
import type { Grid } from "../routine/grid.js";
import type { Routine } from "../routine/routine.js";
import type { Progress } from "../support/progress.js";
import { refineRows } from "./refine.js";
import { batchesOf, fillExact, type Piece, pointsIn } from "./sample.js";
import { definedOrNull, type ErrorSummary, relativeError, Tally } from "./tally.js";

export interface ErrorOptions {
  refine?: boolean;
  progress?: Progress;
}

export interface PointError {
  method: string;
  x: number;
  y: number;
  value: number;
  reference: number;
  rel_error: number | null;
}

/** A finished row: one tally for each routine. */
interface TalliedRow {
  row: number;
  y: number;
  tallies: Tally[];
}

const RECORDS_AT_ONCE = 1024;

export function centerError(kernel: Kernel, y: number): number {
  const value = new Float64Array(1);
  kernel(value, y, value);
  return relativeError(value[0], erfcx(y));
}

async function completeRows(rows: TalliedRow[], routines: Routine[], grid: Grid, refine?: boolean): Promise<void> {
  for (const [i, routine] of routines.entries()) {
    // A user's routine is not asked for x = 0 unless the grid holds it: the grid may avoid it for a reason.
    for (const { y, tallies } of rows) {
      if (routine.method && Number.isNaN(tallies[i].center)) tallies[i].center = centerError(routine.method.kernel, y);
    }
    if (!refine) continue;
    const searched = rows.map(({ row, y }) => ({ x: grid.xAt(row), y }));
    for (const [k, found] of (await refineRows(routine, searched)).entries()) rows[k].tallies[i].takeMaxima(found);
  }
}

/** The reference is computed once for each batch, and serves every routine. */
async function* talliedRows(routines: Routine[], grid: Grid, options: ErrorOptions): AsyncGenerator<TalliedRow[]> {
  let current: TalliedRow | undefined;
  for (const batch of batchesOf(grid, routines)) {
    fillExact(batch);
    const owners = batch.map(({ row, y }) => {
      if (current?.row !== row) current = { row, y, tallies: routines.map(() => new Tally()) };
      return current;
    });
    for (const [i, routine] of routines.entries()) {
      await routine.fill(batch);
      for (const [k, { x, y, out, exact }] of batch.entries()) owners[k].tallies[i].add(x, y, out, exact);
      options.progress?.(pointsIn(batch));
    }
    const finished = owners.filter((_owner, k) => batch[k].endsRow);
    await completeRows(finished, routines, grid, options.refine);
    yield finished;
  }
}

/** One summary for each y and routine, in that order. */
export async function* errorsByY(
  routines: Routine[],
  grid: Grid,
  options: ErrorOptions = {},
): AsyncGenerator<ErrorSummary[]> {
  for await (const rows of talliedRows(routines, grid, options)) {
    yield rows.flatMap(({ y, tallies }) => tallies.map((tally, i) => tally.summary(routines[i].name, y)));
  }
}

/** One summary for each routine. Its y is where the maximum lies. `maxima` are those of an earlier search. */
export async function overallErrors(
  routines: Routine[],
  grid: Grid,
  options: ErrorOptions & { maxima?: Tally[] } = {},
): Promise<ErrorSummary[]> {
  const totals = routines.map(() => new Tally());
  for await (const rows of talliedRows(routines, grid, options)) {
    for (const { tallies } of rows) for (const [i, tally] of tallies.entries()) totals[i].merge(tally);
  }
  for (const [i, found] of options.maxima?.entries() ?? []) totals[i].takeMaxima(found);
  return totals.map((total, i) => total.summary(routines[i].name, total.count > 0 ? total.yAtLargest : grid.ys[0]));
}

/** Every point of every routine, as the records that `toRecord` makes of them, a thousand at a time. */
export async function* pointRecords<R>(
  routines: Routine[],
  grid: Grid,
  prepare: (batch: Piece[]) => void,
  toRecord: (method: string, piece: Piece, i: number) => R,
  progress?: Progress,
): AsyncGenerator<R[]> {
  for (const routine of routines) {
    for (const batch of batchesOf(grid, [routine])) {
      await routine.fill(batch);
      prepare(batch);
      let records: R[] = [];
      for (const piece of batch) {
        for (let i = 0; i < piece.x.length; i++) {
          if (records.push(toRecord(routine.name, piece, i)) < RECORDS_AT_ONCE) continue;
          progress?.(records.length);
          yield records;
          records = [];
        }
      }
      progress?.(records.length);
      yield records;
    }
  }
}

export function pointErrors(routines: Routine[], grid: Grid, progress?: Progress): AsyncGenerator<PointError[]> {
  const toRecord = (method: string, { x, y, out, exact }: Piece, i: number): PointError => {
    const rel_error = definedOrNull(relativeError(out[i], exact[i]));
    return { method, x: x[i], y, value: out[i], reference: exact[i], rel_error };
  };
  return pointRecords(routines, grid, fillExact, toRecord, progress);
}

export async function collect<R>(batches: AsyncIterable<R[]>): Promise<R[]> {
  const all: R[] = [];
  for await (const batch of batches) for (const record of batch) all.push(record);
  return all;
}
