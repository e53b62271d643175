// A seam is a place where a routine hands over from one formula to another.

import { bounds } from "../../../measure/box.js";
import { pointsOf, probe, sample } from "../../../measure/sample.js";
import { lineOf, narrowed, type Step, signedError } from "../../../measure/seams.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { limitText, place, plain } from "../../../support/numerals.js";
import { extent, maxBy } from "../../../support/spacing.js";
import type { Cause, Hypothesis } from "../finding.js";
import type { Context } from "../measure/survey.js";
import { howWrong, jumpInWords } from "../render/values.js";
import { crossThrough, type Line } from "./slices.js";

/** Across a seam of a faulty piece, the error falls by this factor or more. */
const FALL = 10;
/** How far beyond a seam the routine must stay that good. */
const BEYOND = 0.02;
/** With a larger error outside it, the fault is not confined to the piece. */
const ROUGH = 0.05;

const share = ({ value, size, expected }: Point): number => (value - expected) / size;

/** The value is smooth on either side of the step, so the jump stands alone: it is no rounding, and no single point. */
async function standsAlone({ routine }: Context, { axis, from, to }: Step): Promise<boolean> {
  const direction = Math.sign(to[axis] - from[axis]) * Math.abs(to[axis]);
  const beside = await probe(
    routine,
    [-3e-4, -2e-5, 2e-5, 3e-4].map((step) => ({ x: to.x, y: to.y, [axis]: to[axis] + step * direction })),
  );
  // A bounded error would be level beside a pole too.
  const errorAt = [from, to, ...beside].every(({ value }) => Number.isFinite(value)) ? share : signedError;
  const [a, b, c, d] = beside.map(errorAt);
  const jump = Math.abs(errorAt(to) - errorAt(from));
  return Math.abs(c - b) > jump / 2 && Math.abs(a - b) + Math.abs(c - d) < jump / 2;
}

/** Rounded values make a staircase, whose steps are no seams. */
async function isStair({ routine, box }: Context, { axis, from, to }: Step): Promise<boolean> {
  const [least, greatest] = extent([to[axis] / 1.5, 1.5 * to[axis]]);
  const line = lineOf(axis, to, Math.max(least, box[axis][0]), Math.min(greatest, box[axis][1]), 400);
  const points = pointsOf(await sample(routine, line));
  const isLevel = (side: Point): boolean => points.filter(({ value }) => value === side.value).length > 1;
  if (isLevel(from) && isLevel(to)) return true;
  const errors = points.map(share);
  const jump = Math.abs(share(to) - share(from));
  const isJump = (i: number): boolean => Math.abs(errors[i] - errors[i - 1]) > jump / 10;
  return errors.filter((_error, i) => isJump(i) && !isJump(i - 1)).length > 2;
}

export function seamCause(context: Context, step: Step): Cause {
  const jump = `the value jumps${jumpInWords("by", step)} along ${step.axis} near ${place(step.to.x, step.to.y, 6)}`;
  return {
    diagnosis: "seam",
    text: `${jump}, as at a seam, where one formula hands over to another`,
    trial: async () => (await standsAlone(context, step)) && !(await isStair(context, step)),
  };
}

/** From the seed in one direction, the first step across which the error falls tenfold and stays down. */
function nextFall({ axis, points, place }: Line, direction: number, tolerance: number, seed: Point): Step | undefined {
  for (let i = place; points[i + direction]; i += direction) {
    const [inner, outer, next = outer] = [0, 1, 2].map((k) => points[i + k * direction]);
    const isFall = errorOf(inner) > FALL * Math.max(errorOf(outer), errorOf(next)) && errorOf(inner) > tolerance / 10;
    if (isFall && errorOf(outer) < errorOf(seed) / FALL) {
      const [from, to] = direction > 0 ? [inner, outer] : [outer, inner];
      return { axis, from, to, jumpSize: Infinity };
    }
  }
  return undefined;
}

async function pieceAlong(context: Context, seed: Point, line: Line): Promise<(Cause & { count: number }) | undefined> {
  const { routine, tolerance, box } = context;
  const { axis, points } = line;
  const ends: (Step | undefined)[] = [];
  for (const direction of [-1, 1]) {
    const fall = nextFall(line, direction, tolerance, seed);
    const least = fall && Math.abs(signedError(fall.from) - signedError(fall.to)) / 4;
    const [step] = fall && least ? await narrowed(routine, [fall], least, () => {}) : [];
    ends.push(step && (await standsAlone(context, step)) ? step : undefined);
  }
  const seams = ends.flatMap((step) => step?.to[axis] ?? []);
  if (seams.length === 0) return undefined;
  const all = axis === "x" ? box.x : extent(points.map(({ y }) => y));
  const range = extent([ends[0]?.to[axis] ?? all[0], ends[1]?.from[axis] ?? all[1]]);
  const [worst = seed] = maxBy(
    points.filter((point) => point[axis] >= range[0] && point[axis] <= range[1]),
    errorOf,
  );
  const isInside = (point: Point): boolean =>
    point[axis] >= range[0] - 1e-9 * Math.abs(range[0]) && point[axis] <= range[1] + 1e-9 * Math.abs(range[1]);
  const trial = async (): Promise<boolean> => {
    const outer = seams.flatMap((at) =>
      lineOf(
        axis,
        seed,
        Math.max(all[0], at - BEYOND * Math.abs(at)),
        Math.min(all[1], at + BEYOND * Math.abs(at)),
        42,
      ),
    );
    const fresh = pointsOf(await sample(routine, outer));
    const [, beyond] = maxBy(
      fresh.filter((point) => !isInside(point)),
      errorOf,
    );
    return (
      beyond < Math.min(ROUGH, errorOf(worst) / FALL) &&
      fresh.filter(isInside).some((point) => errorOf(point) > FALL * beyond)
    );
  };
  const other = axis === "x" ? "y" : "x";
  const [least, greatest] = range.map((end) => Number(end.toPrecision(4)));
  const where =
    least === -greatest ? bounds("|x|", [0, greatest], [0, Infinity]) : bounds(axis, [least, greatest], all);
  // Where a formula ends is known only if a seam was found there.
  const formula =
    seams.length > 1
      ? `the formula between the seams, for ${where},`
      : `the formula just ${ends[0] ? "above" : "below"} the seam at ${axis} = ${limitText(ends[0] ? least : greatest)}`;
  return {
    count: seams.length,
    diagnosis: "piece",
    text: `at ${other} = ${plain(seed[other], 17)}, ${formula} is wrong: its error reaches ${howWrong(worst)}, and is under a tenth of that just outside`,
    trial,
    explains: (point) =>
      point[other] === seed[other] && [point[axis], -point[axis]].some((at) => isInside({ ...point, [axis]: at })),
  };
}

/** The error is confined to one of the routine's regions. */
export const piece: Hypothesis = async (context, seed) => {
  if (context.routine.grid) return [];
  const found: (Cause & { count: number })[] = [];
  for (const line of await crossThrough(context, seed)) {
    const cause = line.axis === "y" && context.box.ys ? undefined : await pieceAlong(context, seed, line);
    if (cause) found.push(cause);
  }
  return found.sort((a, b) => b.count - a.count);
};
