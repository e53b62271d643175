// Tests a candidate on the routine, at points that had no part in making it. A counterexample narrows it, or drops it.

import { type Box, holds, isSameRange, isWithin, roundedInward } from "../../../measure/box.js";
import { type Range, sortedUnion } from "../../../measure/lattice.js";
import { sample } from "../../../measure/sample.js";
import type { Point, Sample } from "../../../measure/statistics.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import { roundedToward } from "../../../support/numerals.js";
import { extent } from "../../../support/spacing.js";
import { freshRows } from "../measure/fresh-rows.js";
import type { Survey } from "../measure/survey.js";
import { holdsY } from "../settings.js";
import { type Candidate, COVERS_NOTHING, type Coverage, type Finding } from "./finding.js";
import { boxWithout, wholeDomain, widened } from "./place.js";
import { countSupport, coverageOf, type ModelTest, type Support } from "./support.js";

const FEWEST_SUPPORTING = 5;
/** Over less than this factor in x or y, a wrong model may fit by chance. */
const BROAD = 1.3;
/** How far behind a fresh counterexample the border goes, round by round. The search has located the seams already. */
const MARGINS = [1.02, 1.08, 1.4, 4, Infinity, Infinity];
/** An exact model ends sharply, and needs a tenth of those margins in the logarithm. */
const EXACT_MARGIN_POWER = 0.1;
/** A stated agreement is this many times the largest difference seen, for the points that were not tried. */
const AGREEMENT = { allowance: 2, finest: 1e-12, coarsest: 0.1 };
/** Just outside a place, whose ends are rounded, is not yet elsewhere. */
const ELSEWHERE = 1.1;
const TINY = 1e-30;

function isBroad(place: Box, domain: Box, listedYs?: number[]): boolean {
  const spans = (axis: "x" | "y"): boolean => {
    const [least, greatest] = extent(place[axis].map(Math.abs));
    return greatest > BROAD * least;
  };
  const [hasEveryX, hasEveryY] = [isSameRange(place.x, domain.x), isSameRange(place.y, domain.y)];
  // At one y, and over a small part of the line's width, any two smooth curves that cross lie close together.
  const width = 1 + Math.max(...place.y.map(Math.abs)) + Math.min(...place.x.map(Math.abs));
  const hasSeveralYs = spans("y") && (!listedYs || listedYs.filter((y) => isWithin(place.y, y)).length > 1);
  const hasRoomToDiffer = hasSeveralYs || hasEveryX || place.x[1] - place.x[0] >= (BROAD - 1) * width;
  const spansCenter = place.x[0] < 0 && place.x[1] > 0;
  return (spans("x") || spansCenter || hasEveryX) && (spans("y") || hasEveryY) && hasRoomToDiffer;
}

function isConvincing({ supporting, close }: Support): boolean {
  return supporting >= FEWEST_SUPPORTING && close >= supporting / 2;
}

function tenthAround(value: number, [least, greatest]: Range): Range {
  const [low, high] = extent([0.9 * value, 1.1 * value]);
  return [Math.min(Math.max(least, low), greatest), Math.max(Math.min(greatest, high), least)];
}

/** Over the whole place, and around the failing point, since the error may be above the tolerance only there. */
function freshSamples(survey: Survey, place: Box, { x, y }: Point, round: number): Promise<Sample[]> | Sample[] {
  if (survey.routine.grid) return survey.samples;
  const around = { ...place, x: tenthAround(place.isMirrored ? Math.abs(x) : x, place.x), y: tenthAround(y, place.y) };
  const rows = [...freshRows(survey, place, { round, hasDenseEdges: true }), ...freshRows(survey, around, { round })];
  return sample(survey.routine, rows);
}

/** Its own row, and the nearest numbers to 0, since a fault on an axis may have no width at all. */
function besideFailingPoint(survey: Survey, { x, y }: Point): Promise<Sample[]> | Sample[] {
  const { routine, fullRows, box } = survey;
  if (routine.grid) return [];
  const alongX = sortedUnion(fullRows[0].x, x === 0 ? [-TINY, TINY] : []).filter((at) => isWithin(box.x, at));
  const aboveAxis = y === 0 && holdsY(survey, TINY) ? [{ x: Float64Array.of(x), y: TINY }] : [];
  return sample(routine, [{ x: alongX, y }, ...aboveAxis]);
}

/** The box around a failing point in which the model gives the routine's values, and how closely it does. */
async function placeOf(
  survey: Survey,
  failing: Point,
  test: ModelTest,
): Promise<{ place: Box; difference: number } | undefined> {
  const domain = wholeDomain(survey);
  const rows = [...survey.samples, ...(await besideFailingPoint(survey, failing))];
  const known = countSupport(test, rows, domain, failing);
  let place = boxWithout(domain, failing, known.counterexamples, 1);
  for (const [round, margin] of MARGINS.entries()) {
    if (!place || !(test.isExact || isBroad(place, domain, survey.box.ys))) return undefined;
    const fresh = countSupport(test, await freshSamples(survey, place, failing, round), place, failing);
    if (fresh.counterexamples.length > 0) {
      place = boxWithout(place, failing, fresh.counterexamples, margin ** (test.isExact ? EXACT_MARGIN_POWER : 1));
      continue;
    }
    if (!isConvincing(fresh)) return undefined;
    const searched =
      known.counterexamples.length === 0 || test.isExact ? known : countSupport(test, rows, place, failing);
    return { place, difference: Math.max(fresh.difference, searched.difference) };
  }
  return undefined;
}

function agreementFrom(difference: number): number {
  const { allowance, finest, coarsest } = AGREEMENT;
  const bound = Math.min(allowance * difference, Math.max(difference, coarsest));
  return roundedToward(Math.max(finest, bound), Infinity, 1);
}

function coversOutside({ record }: Survey, covers: Coverage, place: Box): boolean {
  const near = widened(place, ELSEWHERE);
  const outside: Coverage = (row) => {
    const isOutside = (i: number): boolean => !holds(near, { x: row.x[i], y: row.y });
    if (!row.x.some((_x, i) => isOutside(i))) return () => false;
    const isCovered = covers(row);
    return (i) => isOutside(i) && isCovered(i);
  };
  return record.worstAmong(outside) !== undefined;
}

async function verifiedModel(
  survey: Survey,
  failing: Point,
  { statement, diagnosis }: Candidate,
  test: ModelTest,
): Promise<Finding | undefined> {
  const found = await placeOf(survey, failing, test);
  if (!found) return undefined;
  const agreement = agreementFrom(found.difference);
  const covers = coverageOf(test, agreement);
  const listedYs = survey.routine.grid ? undefined : survey.box.ys;
  const domain = { ...wholeDomain(survey), ys: listedYs };
  const place = { ...roundedInward(found.place, domain), ys: listedYs?.filter((y) => isWithin(found.place.y, y)) };
  return {
    statement,
    diagnosis,
    covers,
    place,
    domain,
    agreement,
    holdsElsewhere: coversOutside(survey, covers, place),
  };
}

/** `failing` is the point that led to the candidate. A crash on the way leaves it untested, and so drops it. */
export function verified(survey: Survey, failing: Point, candidate: Candidate): Promise<Finding | undefined> {
  const { statement, diagnosis, model, isExact, retest, covers = COVERS_NOTHING } = candidate;
  return unlessItCrashes(async () => {
    if (model) return verifiedModel(survey, failing, candidate, { model, isExact, tolerance: survey.tolerance });
    return (await retest?.()) ? { statement, diagnosis, covers } : undefined;
  });
}
