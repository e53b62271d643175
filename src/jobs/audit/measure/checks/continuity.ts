import { jumpOf, type Step } from "../../../../measure/seams.js";
import { errorOf, type Point, pointAt, type Sample, sizeAt } from "../../../../measure/statistics.js";
import { maxBy } from "../../../../support/spacing.js";
import { type Outcome, skipped } from "../outcome.js";
import { errorIn, TIE } from "../points.js";
import type { Survey } from "../survey.js";

interface Rise {
  from: Point;
  to: Point;
  share: number;
}

/** Of a seam and its mirror image, the one at positive x is named. */
const PREFERENCE_FOR_RIGHT = 1.001;

/** The two points beyond the half width between which K rises most, going outward, and more than the comparison. */
function steepestRiseIn(row: Sample, side: number): Rise | undefined {
  const { x, y, out, exact } = row;
  let [lowest, steepest] = [-1, { from: 0, to: 0, share: 0 }];
  for (let i = side > 0 ? 0 : x.length - 1; i >= 0 && i < x.length; i += side) {
    if (side * x[i] < 1 + y || !(errorIn(row, i) < Infinity)) continue;
    if (lowest < 0 || out[i] <= out[lowest]) lowest = i;
    const excess = out[i] - out[lowest] - Math.max(0, exact[i] - exact[lowest]);
    const share = excess / Math.max(Math.abs(out[i]), Math.abs(out[lowest]), sizeAt(row, i));
    if (TIE * share > steepest.share) steepest = { from: lowest, to: i, share };
  }
  const { from, to, share } = steepest;
  return share > 0 ? { from: pointAt(row, from), to: pointAt(row, to), share } : undefined;
}

function steepestRise({ fullRows, tolerance }: Survey): Rise | undefined {
  const rises = fullRows
    .filter(({ y }) => y >= 0)
    .flatMap((row) => [1, -1].flatMap((side) => steepestRiseIn(row, side) ?? []));
  const [, steepest] = maxBy(rises, ({ share }) => share);
  return rises.find(({ share }) => share > tolerance && share >= TIE * steepest);
}

/** The jumps between finite values that exceed the tolerance, the largest first. */
export function jumpsOf({ seams, tolerance }: Survey): Step[] {
  const sizeOf = (step: Step): number => jumpOf(step) * (step.to.x >= 0 ? PREFERENCE_FOR_RIGHT : 1);
  return seams
    .filter((step) => Number.isFinite(step.from.value + step.to.value) && jumpOf(step) > tolerance)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
}

export function worseSideOf({ from, to }: Step): Point {
  return errorOf(from) > errorOf(to) ? from : to;
}

export function checkContinuity(survey: Survey): Outcome {
  const { routine, fullRows, part, record } = survey;
  if (routine.grid) return skipped("table");
  if (fullRows.length === 1 && fullRows[0].x.length === 1) return skipped("one point");
  if (record.nonFinite === record.count) return skipped("no finite value");
  const jump = jumpsOf(survey).at(0);
  const rise = part === "real" ? steepestRise(survey) : undefined;
  return {
    status: jump || rise ? "fail" : "pass",
    evidence: { kind: "continuity", jump, rise, hasNonFinite: record.nonFinite > 0 },
    worst: jump ? worseSideOf(jump) : rise?.to,
  };
}
