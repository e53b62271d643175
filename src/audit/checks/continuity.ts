import { highestPeaks } from "../accuracy/refine.js";
import type { Routine } from "../routine/routine.js";
import { SMALLEST_NORMAL } from "../support/constants.js";
import { errorInWords, plain } from "../support/numerals.js";
import { linear, logarithmic, thinned } from "../support/spacing.js";
import {
  type Context,
  NEEDS_CALLS,
  type Outcome,
  ownInput,
  ownValue,
  type Point,
  pointsOf,
  probe,
  worstOf,
} from "./context.js";

/** Two neighbouring points along one axis, between which the routine may jump. */
interface Step {
  axis: "x" | "y";
  from: Point;
  to: Point;
}

const SUSPECTS_A_LINE = 4;
/** Five bisections at a time, so that a command is launched seldom. Ten rounds reach neighbouring doubles. */
const SECTIONS = 32;
const ROUNDS = 10;
const COLUMNS = 48;
const POINTS_A_COLUMN = 720;

function signedError({ value, expected }: Point): number {
  return expected < SMALLEST_NORMAL ? NaN : (value - expected) / Math.max(Math.abs(value), expected);
}

function size({ from, to }: Step): number {
  return Math.abs(signedError(to) - signedError(from));
}

/** The steps whose change in error neither neighbour's slope explains. A smooth error, however large, has none. */
function suspects(line: Point[], axis: Step["axis"], count: number, least: number): Step[] {
  const points = line.filter((point, i) => i === 0 || point[axis] !== line[i - 1][axis]);
  const steps = points.slice(1).map((to, i) => ({ axis, from: points[i], to }));
  const widths = steps.map(({ from, to }) => to[axis] - from[axis]);
  const slopes = steps.map(({ from, to }, i) => (signedError(to) - signedError(from)) / widths[i]);
  const surprises = Float64Array.from(slopes, (slope, i) => {
    const beside = [slopes[i - 1], slopes[i + 1]].filter(Number.isFinite);
    return widths[i] * Math.min(...(beside.length === 2 ? beside : [0]).map((other) => Math.abs(slope - other)));
  });
  return highestPeaks(surprises, count).flatMap((i) => (surprises[i] > least ? [steps[i]] : []));
}

async function columnsOf({ routine, sweep, ys }: Context): Promise<Point[][]> {
  if (ys.length < 2) return [];
  const xs = thinned(sweep[0].x, COLUMNS);
  const [least, greatest] = [ys[0] || Math.min(ys[1], 1e-8), ys[ys.length - 1]];
  const heights = [...(ys[0] === 0 ? [0] : []), ...logarithmic(least, greatest, POINTS_A_COLUMN)];
  const points = await probe(
    routine,
    heights.flatMap((y) => xs.map((x) => ({ x, y }))),
  );
  return xs.map((_x, column) => heights.map((_y, row) => points[row * xs.length + column]));
}

async function narrowed(routine: Routine, start: Step[], tolerance: number): Promise<Step[]> {
  let steps = start;
  for (let round = 0; round < ROUNDS && steps.length > 0; round++) {
    const places = steps.flatMap(({ axis, from, to }) =>
      Array.from(linear(from[axis], to[axis], SECTIONS + 1), (at) => ({ x: from.x, y: from.y, [axis]: at })),
    );
    const points = await probe(routine, places);
    steps = steps.flatMap(({ axis }, i) =>
      suspects(points.slice(i * (SECTIONS + 1), (i + 1) * (SECTIONS + 1)), axis, 1, tolerance / 2),
    );
  }
  return steps;
}

/** The two points of a row between which it rises most, beyond the line's half width. */
function* rises({ sweep }: Context): Generator<Step> {
  for (const row of sweep) {
    let from: Point | undefined;
    for (const to of pointsOf([row])) {
      if (to.x < 1 + to.y || Number.isNaN(signedError(to))) continue;
      if (from && to.value > from.value) yield { axis: "x", from, to };
      else from = to;
    }
  }
}

function riseOf({ from, to }: Step): number {
  return (to.value - from.value) / Math.max(Math.abs(to.value), Math.abs(from.value), to.expected);
}

export async function checkContinuity(context: Context): Promise<Outcome> {
  const { routine, sweep, tolerance } = context;
  if (routine.grid) return NEEDS_CALLS;
  if (sweep.length === 1 && sweep[0].x.length === 1) return { status: "skip", summary: "The domain is one point." };
  if (!sweep.some(({ out }) => out.some(Number.isFinite))) return { status: "skip", summary: "No value is finite." };
  const candidates = [
    ...sweep.flatMap((row) => suspects([...pointsOf([row])], "x", SUSPECTS_A_LINE, tolerance / 4)),
    ...(await columnsOf(context)).flatMap((column) => suspects(column, "y", SUSPECTS_A_LINE, tolerance / 4)),
  ];
  const [jump, jumpSize] = worstOf(await narrowed(routine, candidates, tolerance), size);
  const [rise, riseSize] = worstOf(rises(context), riseOf);
  const fromTo = ({ from, to }: Step): string =>
    `from ${ownValue(routine, from.value)} to ${ownValue(routine, to.value)}, where ${ownValue(routine, to.expected)} is right`;
  const rising =
    rise && riseSize > tolerance
      ? `The wing rises between x = ${plain(rise.from.x)} and ${ownInput(routine, rise.to)}: ${fromTo(rise)}.`
      : "";
  if (jump && jumpSize > tolerance) {
    const where = `${ownInput(routine, jump.to, 8)} (x + y = ${plain(jump.to.x + jump.to.y)})`;
    return {
      status: "fail",
      summary: `A jump of ${errorInWords(jumpSize)} along ${jump.axis} at ${where}: ${fromTo(jump)}. ${rising}`.trim(),
      cause: "the formulas of two regions disagree at their seam, or digits are lost to rounding",
      worst: jump.to,
    };
  }
  if (rising)
    return {
      status: "fail",
      summary: rising,
      cause: "an error that oscillates, and outweighs the wing",
      worst: rise?.to,
    };
  return { status: "pass", summary: "No jump in x or y, and no rise in the wing, exceeds the tolerance." };
}
