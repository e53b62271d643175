// A region is offered only after the very search of `accuracy` has passed on the domain that its flags give.

import { errorOf, type Sample } from "../../../measure/statistics.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import { CLOSE, noiseAround } from "../measure/noise.js";
import { errorIn } from "../measure/points.js";
import { FEW_ROWS, type Survey, survey } from "../measure/survey.js";
import { settingsFor } from "../settings.js";
import { type Finder, MARGINS } from "./finder.js";
import { flagsFor, type Region } from "./region.js";

/** The two sides of the center count as alike if their errors differ by under this share of the tolerance. */
const ALIKE = 0.01;
/** A search meets the highest peak of noise only by chance. So that many times the noise is kept clear... */
const NOISE_ALLOWANCE = 2;
/** ...but no more than this share of the tolerance. */
const WIDEST_MARGIN = 0.5;

function hasEvenError({ fullRows, box, tolerance }: Survey): boolean {
  const isEven = (row: Sample): boolean =>
    row.x.every((x, i) => {
      const k = row.x.length - 1 - i;
      return x !== -row.x[k] || !(Math.abs(errorIn(row, i) - errorIn(row, k)) > ALIKE * tolerance);
    });
  return box.x[0] === -box.x[1] && subsample(fullRows, FEW_ROWS).every(isEven);
}

/** The tolerance, less a margin if the worst error of a search that passed is rounding noise. */
async function limitAfter(search: Survey[], tolerance: number): Promise<number> {
  let margin = 0;
  for (const each of search) {
    const worst = each.record.worst();
    if (worst && errorOf(worst) > (1 - WIDEST_MARGIN) * tolerance && errorOf(worst) <= tolerance)
      margin = Math.max(margin, NOISE_ALLOWANCE * (await noiseAround(each, worst, 10 * CLOSE)));
  }
  // A smooth error has a trace of noise too, which must not cost a round end.
  return margin < ALIKE * tolerance ? tolerance : tolerance - Math.min(margin, WIDEST_MARGIN * tolerance);
}

/** Searches each side of the region. If that refutes it, the finder learns why. */
async function holdsOnSearch(surveys: Survey[], region: Region, finder: Finder, round: number): Promise<boolean> {
  const [first] = surveys;
  const { tolerance } = region;
  for (const sign of region.isMirrored && !surveys.every(hasEvenError) ? [-1, 1] : [1]) {
    const settings = await settingsFor(first.whole, { ...first.options, ...flagsFor(first, region, sign), tolerance });
    const search = await survey(first.whole, settings, { wider: surveys });
    const limit = await limitAfter(search, tolerance);
    if (search.every(({ record }) => record.largest <= limit)) continue;
    finder.learn(search, round, limit);
    return false;
  }
  return true;
}

/** The first of a finder's proposals that holds. It proposes again after each refutation. */
export function confirmedRegion(
  surveys: Survey[],
  finder: Finder,
  propose: () => Promise<Region | undefined> | Region | undefined,
): Promise<Region | undefined> {
  return unlessItCrashes(async () => {
    for (const round of MARGINS.keys()) {
      const region = await propose();
      if (!region || (await holdsOnSearch(surveys, region, finder, round))) return region;
    }
    return undefined;
  });
}
