import type { Grid } from "../routines/grid.js";
import type { Routine } from "../routines/routine.js";
import { pointsIn } from "../routines/routine.js";
import type { Progress } from "../support/progress.js";
import { isShared } from "./comparison.js";
import { refineRows } from "./refine.js";
import { batchesOf, fillBoth, type Piece, sample } from "./sample.js";
import { definedOrNull, ErrorStatistics, errorAt } from "./statistics.js";
import type { ErrorSummary } from "./summary.js";

export interface ErrorOptions {
  refine?: boolean;
  /** Whether a stray value, where the right one underflows, is an infinite error. */
  strict?: boolean;
  progress?: Progress;
  /** Is shown each routine's values as they come. */
  watch?: (routine: number, piece: Piece) => void;
}

export interface PointError {
  method: string;
  x: number;
  y: number;
  value: number;
  reference: number;
  rel_error: number | null;
  imag?: number;
  reference_imag?: number;
}

/** A finished row: the statistics for each routine. */
interface MeasuredRow {
  row: number;
  y: number;
  statistics: ErrorStatistics[];
}

const RECORDS_AT_ONCE = 1024;

const CENTER = Float64Array.of(0);

async function completeRows(rows: MeasuredRow[], routines: Routine[], grid: Grid, refine?: boolean): Promise<void> {
  for (const [i, routine] of routines.entries()) {
    // A user's routine is not asked for x = 0 unless the grid holds it: the grid may avoid it for a reason.
    const lacking = rows.filter(({ statistics }) => routine.method && Number.isNaN(statistics[i].center));
    const centers =
      lacking.length > 0
        ? await sample(
            routine,
            lacking.map(({ y }) => ({ x: CENTER, y })),
          )
        : [];
    for (const [k, center] of centers.entries()) lacking[k].statistics[i].center = errorAt(center, 0);
    if (!refine) continue;
    const searched = rows.map(({ row, y }) => ({ x: grid.xAt(row), y }));
    for (const [k, found] of (await refineRows(routine, searched)).entries()) rows[k].statistics[i].takeMaxima(found);
  }
}

/** The reference is computed once for each batch, and serves every routine. */
async function* measuredRows(routines: Routine[], grid: Grid, options: ErrorOptions): AsyncGenerator<MeasuredRow[]> {
  let current: MeasuredRow | undefined;
  for (const batch of batchesOf(grid, routines)) {
    const owners = batch.map(({ row, y }) => {
      if (current?.row !== row)
        current = { row, y, statistics: routines.map(() => new ErrorStatistics(options.strict)) };
      return current;
    });
    for (const [i, routine] of routines.entries()) {
      await (i === 0 || !isShared(routine.comparison) ? fillBoth(routine, batch) : routine.fill(batch));
      for (const [k, piece] of batch.entries()) {
        owners[k].statistics[i].add(piece);
        options.watch?.(i, piece);
      }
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
  for await (const rows of measuredRows(routines, grid, options)) {
    yield rows.flatMap(({ y, statistics }) => statistics.map((errors, i) => errors.summary(routines[i].name, y)));
  }
}

/** The statistics for each routine, over all y. */
export async function overallStatistics(
  routines: Routine[],
  grid: Grid,
  options: ErrorOptions = {},
): Promise<ErrorStatistics[]> {
  const totals = routines.map(() => new ErrorStatistics());
  for await (const rows of measuredRows(routines, grid, options)) {
    for (const { statistics } of rows) for (const [i, errors] of statistics.entries()) totals[i].merge(errors);
  }
  return totals;
}

/** One summary for each routine. Its y is where the maximum lies. `maxima` are those of an earlier search. */
export async function overallErrors(
  routines: Routine[],
  grid: Grid,
  options: ErrorOptions & { maxima?: ErrorStatistics[] } = {},
): Promise<ErrorSummary[]> {
  const totals = await overallStatistics(routines, grid, options);
  for (const [i, found] of options.maxima?.entries() ?? []) totals[i].takeMaxima(found);
  return totals.map((total, i) => total.summary(routines[i].name, total.count > 0 ? total.yAtLargest : grid.ys[0]));
}

/** Every point of every routine, as the records that `toRecord` makes of them, a thousand at a time. */
export async function* pointRecords<R>(
  routines: Routine[],
  grid: Grid,
  needsExact: boolean,
  toRecord: (method: string, piece: Piece, i: number) => R,
  progress?: Progress,
): AsyncGenerator<R[]> {
  for (const routine of routines) {
    for (const batch of batchesOf(grid, [routine])) {
      await (needsExact ? fillBoth(routine, batch) : routine.fill(batch));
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
  const toRecord = (method: string, piece: Piece, i: number): PointError => {
    const { x, y, out, exact, imag } = piece;
    const record = {
      method,
      x: x[i],
      y,
      value: out[i],
      reference: exact[i],
      rel_error: definedOrNull(errorAt(piece, i)),
    };
    return imag ? { ...record, imag: imag.out[i], reference_imag: imag.exact[i] } : record;
  };
  return pointRecords(routines, grid, true, toRecord, progress);
}

export async function collect<R>(batches: AsyncIterable<R[]>): Promise<R[]> {
  const all: R[] = [];
  for await (const batch of batches) for (const record of batch) all.push(record);
  return all;
}
