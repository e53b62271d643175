// The error is confined to a piece of the plane, and falls tenfold across its seams.

import { type Box, holds, isWithin } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import { pointsOf, sample } from "../../../measure/sample.js";
import { lineOf, narrowed, type Step, signedError } from "../../../measure/seams.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { extent, maxBy } from "../../../support/spacing.js";
import type { Candidate, Coverage } from "../findings/finding.js";
import { widened } from "../findings/place.js";
import { errorIn } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";
import type { LocalDetector } from "./detector.js";
import { standsAlone } from "./seam.js";
import { type Slice, stretchOf } from "./slices.js";

/** A slice's share of a piece. An end is missing where no seam was found. */
interface Stretch {
  slice: Slice;
  from?: number;
  to?: number;
}

/** Across a seam of a faulty piece, the error falls by this factor or more. */
const FALL = 10;
/** How far beyond a seam the routine must stay that good, and at how many points. */
const BEYOND = { share: 0.02, points: 42 };
/** With a larger error outside it, the fault is not confined to the piece. */
const ROUGH = 0.05;
/** A piece covers errors up to this many times the stated one, and this factor beyond its ends, since seams may slant. */
const COVERED = { error: 2, reach: 1.02 };

/** From the failing point in one direction, the first step across which the error falls tenfold and stays down. */
function nextFall({ axis, points, index }: Slice, direction: number, tolerance: number): Step | undefined {
  for (let i = index; points[i + direction]; i += direction) {
    const [inner, outer, next = outer] = [0, 1, 2].map((k) => points[i + k * direction]);
    const isFall = errorOf(inner) > FALL * Math.max(errorOf(outer), errorOf(next)) && errorOf(inner) > tolerance / 10;
    if (!isFall || !(errorOf(outer) < errorOf(points[index]) / FALL)) continue;
    const [from, to] = direction > 0 ? [inner, outer] : [outer, inner];
    return { axis, from, to, jumpSize: Infinity };
  }
  return undefined;
}

/** The last x or y before the next seam in one direction. */
async function endToward(survey: Survey, slice: Slice, direction: number): Promise<number | undefined> {
  const fall = nextFall(slice, direction, survey.tolerance);
  const leastJump = fall && Math.abs(signedError(fall.from) - signedError(fall.to)) / 4;
  if (!fall || !leastJump) return undefined;
  const [seam] = await narrowed(survey.routine, [fall], leastJump, () => {});
  if (!seam || !(await standsAlone(survey, seam))) return undefined;
  return (direction > 0 ? seam.from : seam.to)[slice.axis];
}

async function stretchAlong(survey: Survey, slice: Slice): Promise<Stretch> {
  if (slice.axis === "y" && survey.box.ys) return { slice };
  return { slice, from: await endToward(survey, slice, -1), to: await endToward(survey, slice, 1) };
}

function seamsOf({ from, to }: Stretch): number[] {
  return [from, to].filter((end) => end !== undefined);
}

/** Between its seams; and where it has none, as far as the error stays above the tolerance. */
function rangeOf({ slice, from, to }: Stretch, tolerance: number): Range {
  const { axis, points } = slice;
  const [first, last] = stretchOf(slice, (point) => errorOf(point) > tolerance);
  return [from ?? (points[first - 1] ?? points[first])[axis], to ?? (points[last + 1] ?? points[last])[axis]];
}

async function isConfined({ routine }: Survey, stretch: Stretch, range: Range, worst: Point): Promise<boolean> {
  const { axis, points, index } = stretch.slice;
  const [least, greatest] = extent(points.map((point) => point[axis]));
  const acrossSeams = seamsOf(stretch).flatMap((at) => {
    const reach = BEYOND.share * Math.abs(at);
    return lineOf(axis, points[index], Math.max(least, at - reach), Math.min(greatest, at + reach), BEYOND.points);
  });
  const fresh = pointsOf(await sample(routine, acrossSeams));
  const isOutside = (point: Point): boolean =>
    point[axis] < (stretch.from ?? -Infinity) || point[axis] > (stretch.to ?? Infinity);
  const [, outside] = maxBy(fresh.filter(isOutside), errorOf);
  const [, inside] = maxBy(
    fresh.filter((point) => isWithin(range, point[axis])),
    errorOf,
  );
  return outside < Math.min(ROUGH, errorOf(worst) / FALL) && inside > FALL * outside;
}

function candidateFor(survey: Survey, stretch: Stretch, box: Box): Candidate {
  const { slice, from, to } = stretch;
  const { axis, points, index } = slice;
  const [worst = points[index]] = maxBy(
    points.filter((point) => isWithin(box[axis], point[axis])),
    errorOf,
  );
  const reach = widened(box, COVERED.reach);
  const covers: Coverage = (row) => (i) =>
    errorIn(row, i) <= COVERED.error * errorOf(worst) &&
    [row.x[i], -row.x[i]].some((x) => holds(reach, { x, y: row.y }));
  return {
    statement: { kind: "piece", axis, from, to, worst },
    diagnosis: "piece",
    retest: () => isConfined(survey, stretch, box[axis], worst),
    covers,
  };
}

export const piece: LocalDetector = async ({ survey, slices }) => {
  if (survey.routine.grid) return [];
  const [alongX, alongY] = await slices();
  const stretches = [await stretchAlong(survey, alongX), await stretchAlong(survey, alongY)];
  const [x, y] = stretches.map((stretch) => rangeOf(stretch, survey.tolerance));
  return stretches
    .filter((stretch) => seamsOf(stretch).length > 0)
    .sort((a, b) => seamsOf(b).length - seamsOf(a).length)
    .map((stretch) => candidateFor(survey, stretch, { x, y }));
};
