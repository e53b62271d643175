// One way through: measure, remove global faults, detect local ones, find regions. render/ makes the sentences.

import { probe } from "../../measure/sample.js";
import type { Point } from "../../measure/statistics.js";
import type { Method } from "../../numerics/methods/method.js";
import type { GridOptions } from "../../routines/axes.js";
import { type Failure, type Routine, unlessItCrashes } from "../../routines/routine.js";
import { maxBy } from "../../support/spacing.js";
import type { Finding } from "./findings/finding.js";
import { type Correction, removeGlobalFaults } from "./global-faults/remove.js";
import { detectLocalFaults, type LocalFindings } from "./local-faults/detect.js";
import { similarFormula } from "./local-faults/formula.js";
import { isSearched, type Measurement, measure, withChecks } from "./measure/measure.js";
import { type AccuracyEvidence, failedChecks } from "./measure/outcome.js";
import { hasSameError, withFewDigits } from "./measure/points.js";
import { withStages } from "./progress.js";
import { type CommandLoader, findNextCommand, type NextCommand, type Start } from "./regions/next-command.js";
import type { Region } from "./regions/region.js";
import { findRegions, isUnrefuted } from "./regions/regions.js";
import type { Settings } from "./settings.js";
import { type CheckResult, checkResults, probeAfterCorrection, shownFindings, worstUncovered } from "./verdict.js";

/** A crash within the domain, and the flags with which the audit went on. */
export interface DomainCrash {
  failure: Failure;
  flags: GridOptions;
}

/** How good a routine is, and where. */
export interface AccuracySummary {
  measurement: Measurement;
  /** The part with the largest error, and what `accuracy` measured there. Missing if it measured nothing. */
  worst?: AccuracyEvidence & { part: number };
  /** The best first. Empty if the whole domain is good, or none of it. */
  regions: Region[];
}

export interface Audit {
  routine: Routine;
  settings: Settings;
  crash?: DomainCrash;
  checks: CheckResult[];
  accuracy: AccuracySummary;
  correction?: Omit<Correction, "measurement"> & { accuracy: AccuracySummary };
  /** Worst first. From here on, all is about the corrected routine if there is one. */
  findings: Finding[];
  /** The worst point above the tolerance that they do not cover, and one with few digits that shows the same error. */
  unexplained?: { point: Point; example: Point; part: number };
  /** If there is no finding: a built-in formula that the routine nearly is. */
  similarFormula?: Method;
  next?: NextCommand;
}

export interface AuditExtras {
  crash?: DomainCrash;
  /** Without it, no next command is sought. */
  loadCommand?: CommandLoader;
}

/** A measurement, with the regions that were found for it. */
type Mapped = Omit<Start, "change">;

async function detectInParts({ surveys, outcomes }: Measurement, known: Finding[][]): Promise<LocalFindings[]> {
  const found: LocalFindings[] = [];
  for (const [part, survey] of surveys.entries())
    found.push(await detectLocalFaults(survey, outcomes[part], known[part] ?? []));
  return found;
}

/** For the corrected call if the user can run that, and otherwise for the routine as it is. */
async function nextCommand(
  given: Mapped,
  corrected: Mapped,
  correction: Correction | undefined,
  { crash, loadCommand }: AuditExtras,
): Promise<NextCommand | undefined> {
  if (!loadCommand || given.measurement.surveys[0].whole.grid) return undefined;
  const { isWritten, call, flags } = correction ?? {};
  const change = { ...crash?.flags, ...flags, ...(call && { call }) };
  const forCorrected = isWritten ? await findNextCommand({ ...corrected, change }, loadCommand) : undefined;
  return (
    forCorrected ?? (isWritten ? undefined : findNextCommand({ ...given, change: { ...crash?.flags } }, loadCommand))
  );
}

/** Judges `accuracy` again, on all that the record holds by now. */
async function settled({ measurement: earlier, regions }: Mapped): Promise<AccuracySummary> {
  const measurement = isSearched(earlier) ? await withChecks(earlier, ["accuracy"]) : earlier;
  const ofParts = measurement.outcomes.flatMap(({ accuracy }, part) =>
    accuracy?.evidence.kind === "accuracy" ? { ...accuracy.evidence, part } : [],
  );
  const [worst] = maxBy(ofParts, ({ error }) => error);
  return { measurement, worst, regions: regions.filter((region) => isUnrefuted(measurement.surveys, region)) };
}

/** What the search of the corrected routine has found is tried on the given one too, whose own search may have missed it. */
async function probeGivenAtWorst({ surveys }: Measurement, corrected: Measurement): Promise<void> {
  for (const [part, { routine }] of surveys.entries()) {
    const worst = corrected.surveys[part].record.worst();
    if (worst && !routine.grid) await unlessItCrashes(() => probe(routine, [worst]));
  }
}

/** The last evaluations, and then the verdict on all of them. */
async function conclude(
  given: Mapped,
  last: Mapped,
  local: LocalFindings[],
  correction?: Correction,
): Promise<Pick<Audit, "checks" | "accuracy" | "correction" | "findings" | "unexplained">> {
  const { surveys } = last.measurement;
  const { shown, ofParts } = shownFindings(surveys, local, correction?.findings.length ?? 0);
  const first = worstUncovered(surveys, ofParts);
  const short = first && (await withFewDigits(surveys[first.part], first.point));
  if (correction) await probeGivenAtWorst(given.measurement, last.measurement);
  const accuracy = await settled(given);
  const afterCorrection = correction ? await probeAfterCorrection(accuracy.measurement, last.measurement) : [];
  const final = correction ? await settled(last) : accuracy;

  const uncovered = worstUncovered(surveys, ofParts);
  const example = [short, final.worst?.example].find(
    (each) => each && uncovered && hasSameError(uncovered.point, each, surveys[0].tolerance),
  );
  return {
    checks: checkResults({
      given: accuracy.measurement,
      correction: correction && { ...correction, measurement: final.measurement },
      local,
      afterCorrection,
    }),
    accuracy,
    correction: correction && { ...correction, accuracy: final },
    findings: shown,
    unexplained: uncovered && { ...uncovered, example: example ?? uncovered.point },
  };
}

function withCrash(checks: CheckResult[], crash?: DomainCrash): CheckResult[] {
  return checks.map((result) => (crash && result.check === "edges" ? { ...result, status: "fail" } : result));
}

export function audit(routine: Routine, settings: Settings, extras: AuditExtras = {}): Promise<Audit> {
  return withStages(routine, async (startStage) => {
    const measurement = await measure(routine, settings);
    const hasSurvey = isSearched(measurement);

    startStage("seeking faults of the whole line");
    const { correction, known } = hasSurvey
      ? await removeGlobalFaults(measurement)
      : { known: [], correction: undefined };
    const lastMeasurement = correction?.measurement ?? measurement;

    startStage("seeking local faults");
    const local = await detectInParts(lastMeasurement, known);

    startStage("seeking where it is good");
    const given = { measurement, regions: await findRegions(measurement.surveys, correction !== undefined) };
    const last = correction
      ? { measurement: lastMeasurement, regions: await findRegions(lastMeasurement.surveys) }
      : given;

    startStage("trying the command to run next");
    const needsNext = hasSurvey && (failedChecks(measurement.outcomes).length > 0 || extras.crash);
    const next = needsNext ? await nextCommand(given, last, correction, extras) : undefined;

    const verdict = await conclude(given, last, local, correction);
    const worstPart = (verdict.correction?.accuracy ?? verdict.accuracy).worst?.part ?? 0;
    const similar =
      verdict.findings.length === 0 && verdict.unexplained
        ? similarFormula(lastMeasurement.surveys[worstPart])
        : undefined;
    return {
      routine,
      settings,
      crash: extras.crash,
      ...verdict,
      checks: withCrash(verdict.checks, extras.crash),
      similarFormula: similar,
      next,
    };
  });
}
