import type { Grid } from "../routines/grid.js";
import { pointsIn, type Routine, type Row } from "../routines/routine.js";
import { fillExact, isShared } from "./comparison.js";
import { errorAt, type Point, pointAt, type Sample, type Values } from "./statistics.js";

/** A stretch of one grid row. */
export interface Piece extends Sample {
  row: number;
  endsRow: boolean;
}

/** Small batches stay in the cache and die young. A command gets large ones, so that it is launched seldom. */
const BATCH = { points: 1 << 16, rows: 1 << 8 };
const COMMAND_BATCH = { points: 1 << 20, rows: 1 << 14 };

/** Listed points may each have a row of their own. */
const LISTED_ROWS = 1 << 13;

function secondPart({ comparison }: Routine, count: number): Values | undefined {
  return comparison.quantity === "complex"
    ? { out: new Float64Array(count), exact: new Float64Array(count) }
    : undefined;
}

/** Puts the routine's values and the right ones into the rows. While it runs elsewhere, this thread computes the latter. */
export async function fillBoth(routine: Routine, rows: Sample[]): Promise<void> {
  const filled = routine.fill(rows);
  if (!isShared(routine.comparison)) await filled;
  await Promise.all([fillExact(rows, routine.comparison), filled]);
}

/** A routine whose every sample is shown to someone, whoever asks for it. */
export interface ObservedRoutine extends Routine {
  observe?(row: Sample): void;
}

/** Evaluates some rows in one call. */
export async function sample(routine: ObservedRoutine, rows: Row[]): Promise<Sample[]> {
  const memory = new Float64Array(2 * pointsIn(rows));
  let used = 0;
  const take = (count: number): Float64Array => {
    used += count;
    return memory.subarray(used - count, used);
  };
  const samples = rows.map(({ x, y, unit, isLorentzian, staysWhole }): Sample => {
    return {
      x,
      y,
      unit,
      isLorentzian,
      staysWhole,
      out: take(x.length),
      exact: take(x.length),
      size: undefined,
      imag: secondPart(routine, x.length),
    };
  });
  await fillBoth(routine, samples);
  if (routine.observe) for (const row of samples) routine.observe(row);
  return samples;
}

/** Evaluates any number of rows, in as few calls as a command's batch allows. */
export async function sampleEach(
  routine: Routine,
  rows: Iterable<Row>,
  visit: (sample: Sample, place: number) => void,
): Promise<void> {
  let waiting: Row[] = [];
  let [points, place] = [0, 0];
  const flush = async (): Promise<void> => {
    for (const found of await sample(routine, waiting)) visit(found, place++);
    [waiting, points] = [[], 0];
  };
  for (const row of rows) {
    if (points > 0 && points + row.x.length > COMMAND_BATCH.points) await flush();
    waiting.push(row);
    points += row.x.length;
  }
  await flush();
}

/** Scattered places as rows, in the order given. */
export function rowsThrough(places: { x: number; y: number }[]): Row[] {
  const xs = Float64Array.from(places, ({ x }) => x);
  const rows: Row[] = [];
  for (let first = 0, end = 1; end <= places.length; end++) {
    if (places[end]?.y === places[first].y) continue;
    rows.push({ x: xs.subarray(first, end), y: places[first].y });
    first = end;
  }
  return rows;
}

export function pointsOf(samples: Sample[]): Point[] {
  return samples.flatMap((row) => Array.from(row.x, (_x, i) => pointAt(row, i)));
}

/** Asks for scattered points, in the order given and in one call. */
export async function probe(routine: Routine, places: { x: number; y: number }[]): Promise<Point[]> {
  return pointsOf(await sample(routine, rowsThrough(places)));
}

export function rowsOf(grid: Grid): Row[] {
  return Array.from(grid.ys, (y, row) => ({ x: grid.xAt(row), y, unit: grid.units?.[row] }));
}

/** Cuts a grid into batches of unfilled pieces. Each batch reuses the buffers of the one before. */
export function* batchesOf(grid: Grid, routines: Routine[]): Generator<Piece[]> {
  const usual = routines.some(({ origin }) => origin.kind === "exec") ? COMMAND_BATCH : BATCH;
  const most = grid.isListed ? { ...usual, rows: Math.max(usual.rows, LISTED_ROWS) } : usual;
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
      const imag = secondPart(routines[0], x.length);
      batch.push({
        row,
        endsRow,
        x,
        y,
        unit: grid.units?.[row],
        out: out.subarray(from, to),
        exact: exact.subarray(from, to),
        size: undefined,
        imag,
      });
      used = to;
    }
  }
  yield batch;
}

export function relativeErrors(row: Sample): Float64Array {
  const errors = new Float64Array(row.x.length);
  for (let i = 0; i < errors.length; i++) errors[i] = errorAt(row, i);
  return errors;
}
