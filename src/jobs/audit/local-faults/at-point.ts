// Tries the detectors at one failing point, and gives the first candidate that holds.

import { errorOf, type Point } from "../../../measure/statistics.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import { type Candidate, type Coverage, coversPoint, type Finding } from "../findings/finding.js";
import { wholeDomain } from "../findings/place.js";
import { accountsFor, countSupport } from "../findings/support.js";
import { verified } from "../findings/verify.js";
import { askAgain, changeBetween } from "../measure/checks/batch.js";
import { FEW_ROWS } from "../measure/survey.js";
import { clamp } from "./clamp.js";
import { background, cutoff, notFinite } from "./constant.js";
import type { LocalDetector, Site } from "./detector.js";
import { formula } from "./formula.js";
import { lacksGaussian } from "./gaussian.js";
import { hole } from "./hole.js";
import { limitOfLine, powerOfY } from "./limit.js";
import { mixture, shareFloor } from "./mixture.js";
import { piece } from "./piece.js";
import { roundedValues } from "./rounding.js";
import { growingScatter, scatter, tinyErrorsAtTinyX } from "./scatter.js";
import { tableOfValues } from "./table.js";

/** The point has another value when it is asked for alone, so no statement about its place would hold. */
const dependsOnOthers: LocalDetector = async ({ survey, outcomes, point }) => {
  if (outcomes.batch?.status !== "fail") return [];
  const differsAlone = async (): Promise<boolean> => {
    const [alone] = await askAgain(survey.routine, [point]);
    return changeBetween(point, alone) > Math.min(1, errorOf(point)) / 2;
  };
  return [{ statement: { kind: "depends on batch" }, diagnosis: "order", retest: differsAlone }];
};

/** The groups are tried in turn, the most specific first. The models within a group compete. */
export const DETECTORS: Record<"inside" | "atEdge" | "atJump", LocalDetector[][]> = {
  inside: [
    [dependsOnOthers],
    [tinyErrorsAtTinyX],
    [hole],
    [formula],
    [roundedValues],
    [tableOfValues],
    [growingScatter],
    [notFinite, lacksGaussian, cutoff, limitOfLine, powerOfY, clamp, shareFloor, background],
    [mixture],
    [scatter],
    [piece],
  ],
  atEdge: [
    [dependsOnOthers],
    [hole],
    [formula],
    [roundedValues],
    [growingScatter],
    [notFinite, lacksGaussian, cutoff, limitOfLine, powerOfY, clamp],
  ],
  atJump: [
    [dependsOnOthers],
    [hole],
    [roundedValues],
    [tableOfValues],
    [notFinite, lacksGaussian, cutoff, limitOfLine],
    [scatter],
  ],
};

const ROWS_TO_COMPARE = 400;
/** Models whose support lies within this factor of the best count as equals. */
const AS_GOOD = 0.98;

/** Where the points cannot tell two bounds apart, the rounder figure is the likelier one. */
function digitsOf({ statement }: Candidate): number {
  if (statement.kind !== "clamp") return 0;
  return [1, 2, 3, 4, 5].find((digits) => Number(statement.level.toPrecision(digits)) === statement.level) ?? 6;
}

/** The model that gives most of the routine's wrong values comes first. */
function bestFirst({ survey, point }: Site, candidates: Candidate[]): Candidate[] {
  if (candidates.length < 2) return candidates;
  const { fullRows, samples, tolerance } = survey;
  const rows = [...subsample(fullRows, FEW_ROWS), ...subsample(samples, ROWS_TO_COMPARE)];
  const supports = candidates.map(({ model, isExact }) =>
    model ? countSupport({ model, isExact, tolerance }, rows, wholeDomain(survey), point).supporting : 0,
  );
  const enough = AS_GOOD * Math.max(...supports);
  return candidates
    .map((candidate, i) => ({ candidate, support: Math.min(supports[i], enough) }))
    .sort((a, b) => b.support - a.support || digitsOf(a.candidate) - digitsOf(b.candidate))
    .map(({ candidate }) => candidate);
}

async function candidatesFrom(site: Site, detectors: LocalDetector[]): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const detector of detectors) candidates.push(...((await unlessItCrashes(() => detector(site))) ?? []));
  const { tolerance } = site.survey;
  return candidates.filter(({ model, isExact }) => !model || accountsFor({ model, isExact, tolerance }, site.point));
}

/** The site's point is a rounded stand-in for `original`, with the same error. What was found there covers both. */
function alsoCovering(finding: Finding, points: Point[]): Finding {
  const covers: Coverage = (row) => {
    const isCovered = finding.covers(row);
    return (i) =>
      isCovered(i) || points.some(({ x, y, value }) => x === row.x[i] && y === row.y && Object.is(value, row.out[i]));
  };
  return { ...finding, covers };
}

export async function findingAt(
  site: Site,
  groups: LocalDetector[][],
  original: Point = site.point,
): Promise<Finding | undefined> {
  for (const detectors of groups) {
    for (const candidate of bestFirst(site, await candidatesFrom(site, detectors))) {
      const finding = await verified(site.survey, site.point, candidate);
      if (!finding) continue;
      if (!candidate.model) return alsoCovering(finding, [site.point, original]);
      // A model covers only the points whose values it gives.
      if (coversPoint(finding, original)) return finding;
    }
  }
  return undefined;
}
