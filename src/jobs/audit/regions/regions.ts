// How good a routine is, and where.

import type { Range } from "../../../measure/lattice.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import { maxBy } from "../../../support/spacing.js";
import type { Region, RegionClaim } from "../finding.js";
import { simplified } from "../measure/checks/accuracy.js";
import { type Context, within } from "../measure/survey.js";
import { errorIn, worstError, worstPoint } from "../measure/worst.js";
import { areaOf, centerRanges, Finder, lengthOf } from "./finder.js";
import { verify } from "./next-command.js";

export interface Standing {
  parts: Context[];
  error: number;
  /** If that is above the tolerance: a point that shows it, with few digits. */
  worst?: Point;
  /** The worst point where most lines lie, if the domain holds that and more. */
  usual?: Point;
  /** Verified, the best first. Empty if the whole domain is good, or none of it. */
  regions: RegionClaim[];
  /** The one among them that has every y. */
  wing?: Region;
}

/** Where most lines lie. */
const USUAL = { x: 25, y: [1e-4, 100] };
/** A second run of y is worth mentioning if it spans this many decades. */
const LARGE = 1;
/** A routine that fails only within this distance of the center has a region without it. */
const CENTER = 0.1;
const ROUGH = 0.01;
const LOOSEST = 0.1;

/** Verifies what a finder proposes. It proposes again after each refutation. */
async function found(
  parts: Context[],
  finder: Finder,
  propose: () => Promise<Region | undefined> | Region | undefined,
  isWorthIt = (_region: Region): boolean => true,
): Promise<RegionClaim | undefined> {
  const worthwhile = async (): Promise<Region | undefined> => {
    const region = await unlessItCrashes(propose);
    return region && isWorthIt(region) ? region : undefined;
  };
  const narrowed: RegionClaim["narrowed"] = (samples, round) => {
    finder.learn(samples, round);
    return worthwhile();
  };
  const region = await worthwhile();
  return region && verify<RegionClaim>({ kind: "region", parts, region, narrowed });
}

/** The longest run of y that is good for every x, if need be but for the center; or else the largest box around x = 0. */
async function bestAt(
  parts: Context[],
  plain: Finder,
  tolerance: number,
  isWorthIt?: (region: Region) => boolean,
): Promise<RegionClaim[]> {
  const { x } = parts[0].box;
  const hollow = plain.nearest < 1e-3 ? new Finder(parts, tolerance, CENTER) : undefined;
  for (const ranges of [[x], centerRanges(x)] as Range[][]) {
    const whole = await unlessItCrashes(() => plain.largest(ranges));
    const part = await unlessItCrashes(() => hollow?.largest(ranges));
    const isHollow = hollow && part && (!whole || lengthOf(part) > 1.2 * lengthOf(whole) + (part.ys ? 0 : LARGE));
    const finder = isHollow ? hollow : plain;
    const best = isHollow ? part : whole;
    const first = best && (await found(parts, finder, () => finder.largest(ranges), isWorthIt));
    if (!first) {
      if (best && isWorthIt) return [];
      continue;
    }
    const hasSecond = ranges.length === 1 && !isWorthIt;
    const second =
      hasSecond &&
      (await found(
        parts,
        finder,
        () => finder.largest(ranges, first.region),
        (region) => lengthOf(region) >= LARGE,
      ));
    return second ? [first, second] : [first];
  }
  return [];
}

/** The regions within the tolerance, or else within the first power of ten that has any; then a larger one within 1 %. */
async function goodRegions(parts: Context[], isBrief: boolean): Promise<Pick<Standing, "regions" | "wing">> {
  const [{ tolerance }] = parts;
  const looser = Array.from({ length: 16 }, (_power, i) => Number(`1e${i - 16}`)).filter(
    (power) => power > tolerance && power <= LOOSEST,
  );
  for (const limit of [tolerance, ...looser]) {
    const finder = new Finder(parts, limit);
    const regions = await bestAt(parts, finder, limit, isBrief ? () => true : undefined);
    const { box } = parts[0];
    // A region that leaves out the center and has every y is the wing already.
    const covering = regions.find(
      ({ region: { x, y, isMirrored } }) =>
        (isMirrored || x[0] > Math.max(0, box.x[0])) && x[1] >= box.x[1] && String(y) === String(box.y),
    );
    const wing = covering ?? (finder.farthest < 0 ? undefined : await found(parts, finder, () => finder.wing()));
    if (wing && !covering) regions.push(wing);
    if (regions.length === 0) continue;
    const isLarger = (region: Region): boolean =>
      regions.every((known) => areaOf(region) > 1.05 * areaOf(known.region));
    const wantsRough = limit < ROUGH && !isBrief && parts.some(({ tally }) => tally.largest > ROUGH);
    const rough = wantsRough ? await bestAt(parts, new Finder(parts, ROUGH), ROUGH, isLarger) : [];
    return { regions: [...regions, ...rough], wing: wing?.region };
  }
  return { regions: [] };
}

function usualWorst(parts: Context[]): Point | undefined {
  const [{ xs, yRanges }] = parts;
  const [low, high] = USUAL.y;
  if (!within(xs, 0) || !within(xs, USUAL.x) || !yRanges.some((range) => range[0] <= low && range[1] >= high))
    return undefined;
  const rows = parts.flatMap(({ samples }) => samples.filter(({ y }) => y >= low && y <= high));
  return worstPoint(rows, (row, i) => (Math.abs(row.x[i]) <= USUAL.x ? errorIn(row, i) : NaN))[0];
}

/** A brief standing has only what the columns of CSV need. */
export async function standingOf(parts: Context[], isBrief: boolean = false): Promise<Standing> {
  const [context = parts[0], error] = maxBy(parts, ({ tally }) => tally.largest);
  const usual = isBrief || context.routine.grid ? undefined : usualWorst(parts);
  const [worst] = error > context.tolerance ? worstError(context.samples) : [];
  if (!worst || !(errorOf(worst) > 0)) return { parts, error, usual, regions: [] };
  const good = context.routine.grid ? { regions: [] } : await goodRegions(parts, isBrief);
  return { parts, error, usual, worst: await simplified(context, worst), ...good };
}
