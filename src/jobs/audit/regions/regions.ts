// The fourth stage: where a routine that fails `accuracy` is good nonetheless.

import { holds, isSameRange } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import type { RecordedRow } from "../measure/record.js";
import { isAccurate, type Survey } from "../measure/survey.js";
import { confirmedRegion } from "./confirm.js";
import { centerRanges, Finder } from "./finder.js";
import { areaOf, decadesOf, type Region } from "./region.js";

interface Proposal {
  finder: Finder;
  ranges: Range[];
}

/** A second run of y is worth mentioning if it spans this many decades. */
const LARGE = 1;
/** A routine that fails this near to the center may have a region without the second of these. */
const CENTER = { nearestBad: 1e-3, leftOut: 0.1 };
/** Leaving the center out must make a run of y this many times longer. */
const GAIN_WITHOUT_CENTER = 1.2;
/** Beside the best region, one within this tolerance is given if it is that much larger. */
const ROUGH = { tolerance: 0.01, gain: 1.05 };
export const LOOSEST = 0.1;

/** Whichever finder gives the better box for these ranges of x, if any does. */
async function betterProposal(
  plain: Finder,
  withoutCenter: Finder | undefined,
  ranges: Range[],
): Promise<Proposal | undefined> {
  const whole = await unlessItCrashes(() => plain.largest(ranges));
  const part = await unlessItCrashes(() => withoutCenter?.largest(ranges));
  const toBeat = whole ? GAIN_WITHOUT_CENTER * decadesOf(whole) + (part?.ys ? 0 : LARGE) : -1;
  if (withoutCenter && part && decadesOf(part) > toBeat) return { finder: withoutCenter, ranges };
  return whole && { finder: plain, ranges };
}

/** First for every x, and then for the boxes around x = 0. */
async function* proposalsAt(surveys: Survey[], plain: Finder, tolerance: number): AsyncGenerator<Proposal> {
  const { x } = surveys[0].box;
  const withoutCenter =
    plain.levels.nearest < CENTER.nearestBad ? new Finder(surveys, tolerance, CENTER.leftOut) : undefined;
  for (const ranges of [[x], centerRanges(x)]) {
    const proposal = await betterProposal(plain, withoutCenter, ranges);
    if (proposal) yield proposal;
  }
}

function confirmedIf(
  surveys: Survey[],
  { finder, ranges }: Proposal,
  isWorthIt: (region: Region) => boolean,
  taken?: Region,
): Promise<Region | undefined> {
  return confirmedRegion(surveys, finder, async () => {
    const region = await finder.largest(ranges, taken);
    return region && isWorthIt(region) ? region : undefined;
  });
}

/** The longest run of y that is good for every x, and a second one; or else the largest box around x = 0. */
async function runsOfY(surveys: Survey[], plain: Finder, tolerance: number, isBrief: boolean): Promise<Region[]> {
  for await (const proposal of proposalsAt(surveys, plain, tolerance)) {
    const first = await confirmedIf(surveys, proposal, () => true);
    if (!first) continue;
    const wantsSecond = proposal.ranges.length === 1 && !isBrief;
    const second = wantsSecond && (await confirmedIf(surveys, proposal, (region) => decadesOf(region) >= LARGE, first));
    return second ? [first, second] : [first];
  }
  return [];
}

/** Whether a region has every y, and the far end of x but not the center. */
export function isWing({ box }: Survey, { x, y, isMirrored }: Region): boolean {
  const lacksCenter = isMirrored || x[0] > Math.max(0, box.x[0]) || x[1] < Math.min(0, box.x[1]);
  const reachesEnd = x[1] < 0 ? x[0] <= box.x[0] : x[1] >= box.x[1];
  return lacksCenter && reachesEnd && isSameRange(y, box.y);
}

async function regionsAt(surveys: Survey[], tolerance: number, isBrief: boolean): Promise<Region[]> {
  const finder = new Finder(surveys, tolerance);
  const runs = await runsOfY(surveys, finder, tolerance, isBrief);
  if (runs.some((region) => isWing(surveys[0], region))) return runs;
  const wing = await confirmedRegion(surveys, finder, () => finder.wing());
  return wing ? [...runs, wing] : runs;
}

async function roughRegion(surveys: Survey[], finer: Region[]): Promise<Region[]> {
  const { tolerance, gain } = ROUGH;
  if (finer[0].tolerance >= tolerance || surveys.every(({ record }) => record.largest <= tolerance)) return [];
  const isLarger = (region: Region): boolean => finer.every((known) => areaOf(region) > gain * areaOf(known));
  const { value: proposal } = await proposalsAt(surveys, new Finder(surveys, tolerance), tolerance).next();
  const region = proposal && (await confirmedIf(surveys, proposal, isLarger));
  return region ? [region] : [];
}

/**
 * The regions within the tolerance, or else within the first power of ten that has any; the best first. A brief search
 * finds only what the columns of CSV need.
 */
export async function findRegions(surveys: Survey[], isBrief: boolean = false): Promise<Region[]> {
  const [{ tolerance, routine }] = surveys;
  if (isAccurate(surveys) || routine.grid) return [];
  const powersOfTen = Array.from({ length: 16 }, (_power, i) => Number(`1e${i - 16}`));
  for (const limit of [tolerance, ...powersOfTen.filter((power) => power > tolerance && power <= LOOSEST)]) {
    const regions = await regionsAt(surveys, limit, isBrief);
    if (regions.length > 0) return isBrief ? regions : [...regions, ...(await roughRegion(surveys, regions))];
  }
  return [];
}

/** A later search may have met a bad point in a region that an earlier one passed. */
export function isUnrefuted(surveys: Survey[], region: Region): boolean {
  const refutes = ({ x, y, errors, largest }: RecordedRow): boolean =>
    largest > region.tolerance &&
    holds(region, { x: region.x[0], y }) &&
    errors.some((error, i) => error > region.tolerance && holds(region, { x: x[i], y }));
  return !surveys.some(({ record }) => record.rows.some(refutes));
}
