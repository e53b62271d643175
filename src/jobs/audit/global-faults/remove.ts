// The second stage. A fault of the whole line hides the others, so each one that is found is fixed, and the routine is
// looked at again.

import { errorOf, type Point } from "../../../measure/statistics.js";
import { bareCode } from "../../../routines/external/expression.js";
import { type Routine, unlessItCrashes } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import { COVERS_NOTHING, type Finding } from "../findings/finding.js";
import { accountsFor } from "../findings/support.js";
import { verified } from "../findings/verify.js";
import { isSearched, type Measurement, measure, withChecks } from "../measure/measure.js";
import { errorIn, worstPoint } from "../measure/points.js";
import { FEW_ROWS, isAccurate, type Survey } from "../measure/survey.js";
import { type Applied, applyFix } from "./apply.js";
import { conventionError } from "./convention.js";
import { coreError } from "./core.js";
import type { FixFlags, GlobalDetector, GlobalFault } from "./detector.js";
import { fixesHelp } from "./effect.js";
import { wrongFactor } from "./factor.js";
import { otherMixture } from "./mixture.js";
import { normalizedOnItsPoints } from "./normalized.js";
import { otherPart } from "./part.js";
import { otherRatios } from "./ratio.js";
import { oneSide } from "./side.js";
import { fixedHeight } from "./unit-height.js";

export interface Correction {
  /** What was fixed, in order. */
  findings: Finding[];
  /** Of the corrected routine. */
  measurement: Measurement;
  /** Whether the call and the flags hold every fix. If so, it is they that were measured. */
  isWritten: boolean;
  call?: string;
  flags: FixFlags;
}

export interface Removal {
  correction?: Correction;
  /** For each part of the routine as it then is: the findings that are known already. */
  known: Finding[][];
}

/** The routine after some fixes. */
interface Stage {
  measurement: Measurement;
  fixed: { detector: GlobalDetector; fault: GlobalFault }[];
  isWritten: boolean;
}

/** The most specific first. */
const DETECTORS = [
  normalizedOnItsPoints,
  otherRatios,
  otherPart,
  fixedHeight,
  otherMixture,
  conventionError,
  oneSide,
  wrongFactor,
];
/** In decades of the mean error in the core. A slight fix may leave a rough formula's error a little larger. */
const HARMLESS = 0.05;

/** The worst point of all, and then that of each of some rows near the center. */
function failingPoints({ record, fullRows }: Survey): Point[] {
  const inCore = subsample(fullRows, FEW_ROWS).flatMap(
    (row) => worstPoint([row], (_row, i) => (Math.abs(row.x[i]) < 1 + row.y ? errorIn(row, i) : NaN))[0] ?? [],
  );
  return [record.worst() ?? [], inCore.sort((a, b) => errorOf(b) - errorOf(a))].flat();
}

/** A fault without a fix is verified as any other candidate. */
function asFinding(survey: Survey, fault: GlobalFault): Promise<Finding | undefined> | undefined {
  const { model } = fault;
  const failing = failingPoints(survey).find(
    (point) => !model || accountsFor({ model, tolerance: survey.tolerance }, point),
  );
  return failing && verified(survey, failing, fault);
}

async function detected(detector: GlobalDetector, stage: Stage): Promise<GlobalFault | undefined> {
  const missing = (detector.needs ?? []).filter((check) => !stage.measurement.outcomes[0][check]);
  stage.measurement = await withChecks(stage.measurement, missing);
  const fault = await detector.detect(stage.measurement);
  return !fault?.retest || (await fault.retest()) ? fault : undefined;
}

async function harmlessFix({ surveys }: Measurement, { fix }: GlobalFault): Promise<Applied | undefined> {
  const applied = fix && (await applyFix(surveys, fix));
  return applied && !(coreError(applied.surveys) >= coreError(surveys) + HARMLESS) ? applied : undefined;
}

/** Fixes the first fault that can be fixed, and starts again without its detector. Those that cannot are findings. */
async function fixInTurn(stage: Stage, detectors: GlobalDetector[]): Promise<Stage & { unfixed: Finding[] }> {
  const unfixed: Finding[] = [];
  const superseded: GlobalDetector[] = [];
  for (const detector of isAccurate(stage.measurement.surveys) ? [] : detectors) {
    const fault = superseded.includes(detector) ? undefined : await unlessItCrashes(() => detected(detector, stage));
    if (!fault) continue;
    const applied = await harmlessFix(stage.measurement, fault);
    if (applied) {
      const { surveys, isWritten } = applied;
      const next = {
        measurement: { surveys, outcomes: surveys.map(() => ({})) },
        fixed: [...stage.fixed, { detector, fault }],
        isWritten,
      };
      return fixInTurn(next, without(detectors, detector));
    }
    const finding = await asFinding(stage.measurement.surveys[0], fault);
    if (!finding) continue;
    unfixed.push(finding);
    superseded.push(...(detector.supersedes ?? []));
  }
  return { ...stage, unfixed };
}

function without(detectors: GlobalDetector[], detector: GlobalDetector): GlobalDetector[] {
  return detectors.filter((other) => other !== detector);
}

function changedCall({ origin: before }: Routine, { origin: after }: Routine): string | undefined {
  return before.kind === "call" && after.kind === "call" && bareCode(after) !== bareCode(before)
    ? after.text
    : undefined;
}

/** The whole measurement of the corrected routine, if the fixes hold on fresh points. */
async function confirmed(
  given: Measurement,
  { measurement: quick, fixed, isWritten }: Stage,
): Promise<Correction | undefined> {
  const faults = fixed.map(({ fault }) => fault);
  const [settings] = given.surveys;
  const [{ whole }] = quick.surveys;
  if (!(await fixesHelp(given.surveys, quick.surveys, faults))) return undefined;
  const measurement = await measure(whole, settings);
  if (!isSearched(measurement)) return undefined;
  return {
    findings: faults.map(({ statement, diagnosis }) => ({ statement, diagnosis, covers: COVERS_NOTHING })),
    measurement,
    isWritten,
    call: isWritten ? changedCall(settings.whole, whole) : undefined,
    flags: Object.assign({}, ...faults.map(({ fix }) => fix?.flags)),
  };
}

/** A convention error in Im w alone, such as the half of the Faraday-Voigt function, is none of the whole line. */
async function ofSecondPart({ surveys, outcomes }: Measurement): Promise<Finding[]> {
  if (outcomes[0].convention?.status === "fail") return [];
  const fault = await conventionError.detect({ surveys: [surveys[1]], outcomes: [outcomes[1]] });
  const finding = fault && (await asFinding(surveys[1], fault));
  return finding ? [finding] : [];
}

export async function removeGlobalFaults(
  given: Measurement,
  detectors: GlobalDetector[] = DETECTORS,
): Promise<Removal> {
  const stage = await fixInTurn({ measurement: given, fixed: [], isWritten: true }, detectors);
  const [first] = stage.fixed;
  const correction = first && (await unlessItCrashes(() => confirmed(given, stage)));
  if (first && !correction) return removeGlobalFaults(given, without(detectors, first.detector));
  const last = correction?.measurement ?? given;
  const sideEffects = stage.fixed.flatMap(({ fault }) => fault.fix?.sideEffects ?? []);
  const known = last.surveys.length > 1 ? [stage.unfixed, await ofSecondPart(last)] : [stage.unfixed];
  return { correction, known: known.map((findings) => [...sideEffects, ...findings]) };
}
