// A seam is a place where the value jumps, as it often does where a routine goes from one formula to another.

import { pointsOf, probe, sample } from "../../../measure/sample.js";
import { lineOf, type Step, signedError } from "../../../measure/seams.js";
import type { Point } from "../../../measure/statistics.js";
import { extent } from "../../../support/spacing.js";
import type { Candidate } from "../findings/finding.js";
import type { Survey } from "../measure/survey.js";

/** Relative steps to both sides of a jump. */
const BESIDE = [-3e-4, -2e-5, 2e-5, 3e-4];
/** Within this factor of a seam, so many points show at most two more jumps of a tenth of its size. */
const AROUND = { factor: 1.5, points: 400, mostJumps: 2 };

const unboundedError = ({ value, size, expected }: Point): number => (value - expected) / size;

/** The value is smooth on either side of the step, so the jump stands alone: it is no noise, and no single point. */
export async function standsAlone({ routine }: Survey, { axis, from, to }: Step): Promise<boolean> {
  const direction = Math.sign(to[axis] - from[axis]) * Math.abs(to[axis]);
  const beside = await probe(
    routine,
    BESIDE.map((step) => ({ x: to.x, y: to.y, [axis]: to[axis] + step * direction })),
  );
  // A bounded error would be level beside a pole too.
  const errorAt = [from, to, ...beside].every(({ value }) => Number.isFinite(value)) ? unboundedError : signedError;
  const [farBefore, before, after, farAfter] = beside.map(errorAt);
  const jump = Math.abs(errorAt(to) - errorAt(from));
  return Math.abs(after - before) > jump / 2 && Math.abs(farBefore - before) + Math.abs(after - farAfter) < jump / 2;
}

/** Rounded values make a staircase, whose steps are no seams. */
async function isStair({ routine, box }: Survey, { axis, from, to }: Step): Promise<boolean> {
  const [least, greatest] = extent([to[axis] / AROUND.factor, AROUND.factor * to[axis]]);
  const line = lineOf(axis, to, Math.max(least, box[axis][0]), Math.min(greatest, box[axis][1]), AROUND.points);
  const points = pointsOf(await sample(routine, line));
  const isLevel = (side: Point): boolean => points.filter(({ value }) => value === side.value).length > 1;
  if (isLevel(from) && isLevel(to)) return true;
  const errors = points.map(unboundedError);
  const jump = Math.abs(unboundedError(to) - unboundedError(from));
  const isJump = (i: number): boolean => Math.abs(errors[i] - errors[i - 1]) > jump / 10;
  return errors.filter((_error, i) => isJump(i) && !isJump(i - 1)).length > AROUND.mostJumps;
}

/** It is about the jump, and never covers an error beside it. */
export function seamCandidate(survey: Survey, step: Step): Candidate {
  return {
    statement: { kind: "seam", step },
    diagnosis: "seam",
    retest: async () => (await standsAlone(survey, step)) && !(await isStair(survey, step)),
  };
}
