// A miscoded pseudo-Voigt formula is still a Gaussian plus a Lorentzian. Their widths and areas say how it differs.

import { isDeepStrictEqual } from "node:util";
import { sortedUnion } from "../../../measure/lattice.js";
import { thompsonParameters } from "../../../numerics/methods/thompson.js";
import { countBelow, extent, logarithmic, subsample } from "../../../support/spacing.js";
import type { Candidate, Coverage, Model } from "../findings/finding.js";
import type { Statement } from "../findings/statement.js";
import { rowOf } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";
import { holdsY, typicalYs } from "../settings.js";
import { clampCandidate } from "./clamp.js";
import type { LocalDetector } from "./detector.js";
import { departuresOf, shareOfArea } from "./mixture-departures.js";
import { FITTED_HALF_WIDTHS, fitMixtures, type Mixture, mayBeMixture, mixtureAt } from "./mixture-fit.js";

type MixtureCandidate = Candidate & { statement: Extract<Statement, { kind: "mixture" }> };

/** Here both parts are large enough to show their widths. */
const YS = [0.35, 0.12, 0.9, 2.1];
const FRESH_YS = [0.2, 0.55, 1.4];
/** Beyond this y the Gaussian is too faint for its figures to be quoted. */
const LARGEST_QUOTED_Y = 10;
/** One part alone is a limit of the line, and no mixture. */
const LEAST_AREA = 1e-12;
/** Between so many fitted y, the figures are interpolated to within this of the values. */
const SWEEP = { ys: 97, agreement: 0.01 };
/** A floor under the Lorentzian's share is below this, and shows where Thompson's is. */
const SMALL_SHARE = 0.1;

function hasBothParts(mixture: Mixture | undefined): mixture is Mixture {
  return mixture !== undefined && Math.min(...mixture.areas.map(Math.abs)) > LEAST_AREA;
}

async function mixturesAtAll(survey: Survey, ys: number[]): Promise<Mixture[] | undefined> {
  const mixtures: Mixture[] = [];
  // Most routines are no mixture, and the first y shows it.
  for (const some of [ys.slice(0, 1), ys.slice(1)]) {
    const fitted = await fitMixtures(survey, some);
    if (!fitted.every(hasBothParts)) return undefined;
    mixtures.push(...fitted);
  }
  return mixtures.length > 0 ? mixtures : undefined;
}

/** The mixtures of the unbroken run of y around these, across the domain. */
async function sweepAround(survey: Survey, ys: number[]): Promise<Mixture[]> {
  const [lowest, highest] = extent(survey.ys.filter((y) => y > 0));
  const between = logarithmic(lowest, highest, SWEEP.ys).map((y) => Number(y.toPrecision(3)));
  const tried = [...sortedUnion(between, subsample(survey.ys, 25), ys)].filter((y) => y > 0 && holdsY(survey, y));
  const fitted = await fitMixtures(survey, tried);
  const start = tried.indexOf(ys[0]);
  const first = fitted.findLastIndex((mixture, i) => !mixture && i < start) + 1;
  const end = fitted.findIndex((mixture, i) => !mixture && i > start);
  return fitted.slice(first, end < 0 ? undefined : end).filter((mixture) => mixture !== undefined);
}

function blend(low: number, high: number, share: number): number {
  return low * high > 0 ? low * (high / low) ** share : low + (high - low) * share;
}

/** The points whose values the mixture gives, with its figures interpolated between the fitted y. */
function coverageOf(sweep: Mixture[]): Coverage {
  const ys = sweep.map(({ y }) => y);
  return ({ x, y, out }) => {
    const above = countBelow(ys, y);
    const [low, high] = [sweep[ys[above] === y ? above : above - 1], sweep[above]];
    if (!low || !high) return () => false;
    const share = Math.log(y / low.y) / Math.log(high.y / low.y) || 0;
    const [widths, areas] = (["widths", "areas"] as const).map((key) =>
      low[key].map((value, k) => blend(value, high[key][k], share)),
    );
    return (i) => Math.abs(mixtureAt({ y, widths, areas }, x[i]) / out[i] - 1) <= SWEEP.agreement;
  };
}

/** With the figures at `failingY`, where they differ from Thompson's and can be measured. */
export async function mixtureCandidate(survey: Survey, failingY?: number): Promise<MixtureCandidate | undefined> {
  if (!mayBeMixture(survey)) return undefined;
  const { hasUnitPeak } = survey.whole;
  const ys = typicalYs(survey, YS, 2);
  const typical = await mixturesAtAll(survey, ys);
  if (!typical) return undefined;
  const atFailingY =
    failingY !== undefined && failingY <= LARGEST_QUOTED_Y ? await mixturesAtAll(survey, [failingY]) : undefined;
  const mixtures = [...(atFailingY ?? []), ...typical];
  const departures = departuresOf(mixtures, hasUnitPeak);
  if (departures.length === 0) return undefined;
  const sweep = await sweepAround(survey, [...ys, ...mixtures.map(({ y }) => y)]);
  const retest = async (): Promise<boolean> => {
    const fresh = await mixturesAtAll(survey, survey.box.ys ? ys : typicalYs(survey, FRESH_YS, 2));
    return fresh !== undefined && isDeepStrictEqual(departuresOf([...mixtures, ...fresh], hasUnitPeak), departures);
  };
  return {
    statement: { kind: "mixture", ys: extent(sweep.map(({ y }) => y)), halfWidths: FITTED_HALF_WIDTHS, departures },
    diagnosis: "mixture",
    retest,
    covers: coverageOf(sweep),
  };
}

export const mixture: LocalDetector = async ({ survey, point }) => {
  const candidate = Number.isFinite(point.value) ? await mixtureCandidate(survey, point.y) : undefined;
  return candidate?.covers?.(rowOf(point))(0) ? [candidate] : [];
};

/** Thompson's formula, with the Lorentzian's share kept from falling below what it is at the failing point. */
export const shareFloor: LocalDetector = async ({ survey, point }) => {
  const expectedShare = thompsonParameters(1, Math.abs(point.y)).areaShare;
  if (!mayBeMixture(survey) || !(expectedShare < SMALL_SHARE) || !(point.value > point.expected)) return [];
  const [fitted] = (await mixturesAtAll(survey, [point.y])) ?? [];
  const floor = fitted && Number(shareOfArea(fitted).toPrecision(3));
  if (!floor || !(floor > 1.5 * expectedShare && floor < SMALL_SHARE)) return [];
  const model: Model = ({ x, y }) => {
    const { halfWidth, areaShare } = thompsonParameters(1, Math.abs(y));
    const share = Math.max(floor, areaShare);
    return x.map((at) => mixtureAt({ y, widths: [halfWidth, halfWidth], areas: [1 - share, share] }, at));
  };
  return [clampCandidate("Lorentzian share", true, floor, model)];
};
