import type { Routine, Row } from "../routines/routine.js";
import { linear, sortedDistinct } from "../support/spacing.js";
import { highestPeaks } from "./refine.js";
import { probe, sample } from "./sample.js";
import { errorOf, type Point, pointAt, type Sample, sizeAt, strictError } from "./statistics.js";

export type Axis = "x" | "y";

/** Two neighbouring points along one axis, between which the routine may jump. */
export interface Step {
  axis: Axis;
  from: Point;
  to: Point;
  /** The part of the change in error that no slope explains. */
  jumpSize: number;
}

/** Five bisections at a time, so that a command is launched seldom. Ten rounds end at neighbouring doubles, so the border itself is tried. */
const SECTIONS = 32;
const ROUNDS = 10;
/** Beyond any finite value's, so that the edge of a region without values is located too. */
const NOT_FINITE = 3;

function signed(value: number, expected: number, size: number): number {
  const error = strictError(value, expected, size);
  if (!(error > 0)) return error;
  return Number.isFinite(value - expected) ? (value - expected) / Math.max(Math.abs(value), size) : NOT_FINITE;
}

export function signedError({ value, expected, size }: Point): number {
  return signed(value, expected, size);
}

/** As a share of the larger value, or of the right one if that is larger still. */
export function jumpOf({ from, to }: Step): number {
  const change = Math.abs(signedError(to) - signedError(from));
  const jump = Math.abs(to.value - to.expected - (from.value - from.expected));
  return change > 0 && jump < Infinity ? jump / Math.max(Math.abs(from.value), Math.abs(to.value), to.size) : change;
}

/** The steps whose change in error neither neighbour's slope explains. A smooth error, however large, has none. */
function suspects(
  axis: Axis,
  at: Float64Array,
  errors: Float64Array,
  point: (i: number) => Point,
  count: number,
): Step[] {
  const slopeAt = (i: number): number => (errors[i + 1] - errors[i]) / (at[i + 1] - at[i]);
  const jumpSizes = new Float64Array(Math.max(0, at.length - 1));
  for (let i = 0; i < jumpSizes.length; i++) {
    const slope = slopeAt(i);
    const unexplained =
      i > 0 && i + 2 < at.length ? Math.min(Math.abs(slope - slopeAt(i - 1)), Math.abs(slope - slopeAt(i + 1))) : NaN;
    jumpSizes[i] = Number.isFinite(unexplained)
      ? unexplained * (at[i + 1] - at[i])
      : Math.abs(errors[i + 1] - errors[i]);
  }
  return highestPeaks(jumpSizes, count).map((i) => ({
    axis,
    from: point(i),
    to: point(i + 1),
    jumpSize: jumpSizes[i],
  }));
}

export function suspectsInRow(row: Sample, count: number): Step[] {
  const errors = row.out.map((value, i) => signed(value, row.exact[i], sizeAt(row, i)));
  return suspects("x", row.x, errors, (i) => pointAt(row, i), count);
}

/** Along y, through the same place in each of the rows. */
export function suspectsInColumn(rows: Sample[], place: number, count: number): Step[] {
  const [ys, errors] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    ys[i] = rows[i].y;
    errors[i] = signed(rows[i].out[place], rows[i].exact[place], sizeAt(rows[i], place));
  }
  return suspects("y", ys, errors, (i) => pointAt(rows[i], place), count);
}

/** The rows of a straight line between two places that differ along one axis. */
export function lineOf(axis: Axis, through: { x: number; y: number }, from: number, to: number, count: number): Row[] {
  const places = sortedDistinct(linear(from, to, count));
  const x = Float64Array.of(through.x);
  return axis === "x" ? [{ x: places, y: through.y }] : Array.from(places, (y) => ({ x, y }));
}

/** Evaluates lines in one call, and gives the most suspect steps of each. */
export async function suspectsOnLines(
  routine: Routine,
  lines: Row[][],
  count: number,
  visit: (sample: Sample) => void,
): Promise<Step[]> {
  const samples = await sample(routine, lines.flat());
  for (const row of samples) visit(row);
  let first = 0;
  return lines.flatMap(({ length }) => {
    const rows = samples.slice(first, first + length);
    first += length;
    return length === 1 ? suspectsInRow(rows[0], count) : suspectsInColumn(rows, 0, count);
  });
}

/** Closes in on each step. Those that stay above `least` however narrow they get are seams. */
export async function narrowed(
  routine: Routine,
  start: Step[],
  least: number,
  visit: (sample: Sample) => void,
): Promise<Step[]> {
  let steps = start.filter(({ jumpSize }) => jumpSize > least);
  for (let round = 0; round < ROUNDS && steps.length > 0; round++) {
    const lines = steps.map(({ axis, from, to }) => lineOf(axis, from, from[axis], to[axis], SECTIONS + 1));
    steps = (await suspectsOnLines(routine, lines, 1, visit)).filter(({ jumpSize }) => jumpSize > least);
  }
  return withoutZeros(routine, steps);
}

/** A smooth value that is vastly too large changes its sign within one double. It is then far larger close by. */
async function withoutZeros(routine: Routine, steps: Step[]): Promise<Step[]> {
  const crossing = steps.filter(
    ({ from, to }) =>
      from.value * to.value <= 0 && from.value !== to.value && Math.min(errorOf(from), errorOf(to)) > 0.5,
  );
  const beside = await probe(
    routine,
    crossing.map(({ axis, to }) => ({ x: to.x, y: to.y, [axis]: to[axis] * (1 - 1e-9) })),
  );
  const zeros = crossing.filter(({ from, to }, i) => Math.abs(beside[i].value) > 1e3 * Math.abs(to.value - from.value));
  return steps.filter((step) => !zeros.includes(step));
}
