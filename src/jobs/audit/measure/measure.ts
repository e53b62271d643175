// The first stage: search the domain, and run each check.

import { ArrayFault, partsOf, type Routine, type Row, TimeoutError } from "../../../routines/routine.js";
import { isPauseDue, pause } from "../../../support/clean-up.js";
import { maxBy } from "../../../support/spacing.js";
import type { Settings } from "../settings.js";
import { checkAccuracy } from "./checks/accuracy.js";
import { checkBatch } from "./checks/batch.js";
import { checkContinuity } from "./checks/continuity.js";
import { checkConvention } from "./checks/convention.js";
import { checkEdges } from "./checks/edges.js";
import { checkNormalization } from "./checks/normalization.js";
import { checkScale } from "./checks/scale.js";
import { checkSign } from "./checks/sign.js";
import { checkSymmetry } from "./checks/symmetry.js";
import { locateHang } from "./hang.js";
import { type Check, type Outcome, type Outcomes, skipped } from "./outcome.js";
import { forEachPart } from "./shared-launches.js";
import { emptySurvey, type Survey, survey } from "./survey.js";

/** For each part of a routine: its survey, and the outcome of each check. */
export interface Measurement {
  surveys: Survey[];
  outcomes: Outcomes[];
}

const CHECKS: Record<Check, (survey: Survey) => Outcome | Promise<Outcome>> = {
  accuracy: checkAccuracy,
  sign: checkSign,
  symmetry: checkSymmetry,
  continuity: checkContinuity,
  edges: checkEdges,
  normalization: checkNormalization,
  convention: checkConvention,
  batch: checkBatch,
  scale: checkScale,
};

/** In the order in which they are shown. K has no units to change, and so no `scale`. */
export function checksFor({ scales }: Routine): Check[] {
  return (Object.keys(CHECKS) as Check[]).filter((check) => check !== "scale" || scales);
}

/** The point of the domain at which a routine is most likely to work. */
function ordinaryRow({ xs, ys }: Settings): Row {
  const [x, y] = [xs, ys].map((values) => maxBy(values, (value) => -Math.abs(value - 0.7))[0] ?? values[0]);
  return { x: Float64Array.of(x), y };
}

export async function runCheck(check: Check, survey: Survey): Promise<Outcome> {
  const started = performance.now();
  let outcome: Outcome;
  try {
    outcome = await CHECKS[check](survey);
  } catch (error) {
    if (!(error instanceof TimeoutError)) throw error;
    const hang = await locateHang(error, ordinaryRow(survey));
    outcome = hang ? { status: "fail", evidence: hang } : skipped("out of time");
  }
  return { ...outcome, seconds: (performance.now() - started) / 1000 };
}

/** The measurement with these checks run, or run again. */
export async function withChecks({ surveys, outcomes }: Measurement, checks: Check[]): Promise<Measurement> {
  const updated = outcomes.map((ofPart) => ({ ...ofPart }));
  for (const check of checks) {
    const results = await forEachPart(surveys, (each) => runCheck(check, each));
    for (const [i, result] of results.entries())
      updated[i][check] = { ...result, seconds: (result.seconds ?? 0) + (outcomes[i][check]?.seconds ?? 0) };
    if (isPauseDue()) await pause();
  }
  return { surveys, outcomes: updated };
}

async function surveyInOneWay(routine: Routine, settings: Settings, wider?: Survey[]): Promise<Survey[]> {
  try {
    return await survey(routine, settings, { wider });
  } catch (error) {
    if (!(error instanceof ArrayFault)) throw error;
    // From the start, so that all values come in one way. `batch` reports the fault.
    error.goOnSingly();
    return survey(routine, settings, { wider });
  }
}

function eachCheck(routine: Routine, outcome: Outcome): Outcomes {
  return Object.fromEntries(checksFor(routine).map((check) => [check, outcome]));
}

/** A hang within the domain fails `accuracy`, and leaves nothing for the other checks to start from. */
async function afterTimeout(routine: Routine, settings: Settings, error: TimeoutError): Promise<Measurement> {
  const hang = await locateHang(error, ordinaryRow(settings));
  if (!hang) throw error;
  const surveys = partsOf(routine).map((part) => emptySurvey(routine, part, settings));
  const outcomes: Outcomes = {
    ...eachCheck(routine, skipped("after a hang")),
    accuracy: { status: "fail", evidence: hang },
  };
  return { surveys, outcomes: surveys.map(() => outcomes) };
}

/** Whether the search came to its end. */
export function isSearched({ surveys }: Measurement): boolean {
  return surveys[0].fullRows.length > 0;
}

export async function measure(routine: Routine, settings: Settings, wider?: Survey[]): Promise<Measurement> {
  const started = performance.now();
  let surveys: Survey[];
  try {
    surveys = await surveyInOneWay(routine, settings, wider);
  } catch (error) {
    if (error instanceof TimeoutError) return afterTimeout(routine, settings, error);
    throw error;
  }
  const seconds = (performance.now() - started) / 1000 / surveys.length;
  const outcomes = surveys.map((): Outcomes => ({ accuracy: { ...skipped("all underflows"), seconds } }));
  // `accuracy` runs last, since it judges the values that the other checks asked for too.
  const [accuracy, ...others] = checksFor(routine);
  return withChecks({ surveys, outcomes }, [...others, accuracy]);
}
