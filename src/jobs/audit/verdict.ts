// Settles every status and every diagnosis, once nothing more will be evaluated. render/ changes none of it.

import { isDeepStrictEqual } from "node:util";
import { probe } from "../../measure/sample.js";
import { errorOf, type Point, pointAt, type Sample } from "../../measure/statistics.js";
import { unlessItCrashes } from "../../routines/routine.js";
import { maxBy } from "../../support/spacing.js";
import { coveredByNone, coversPoint, type Finding, isConventionError, kindOf } from "./findings/finding.js";
import type { Correction } from "./global-faults/remove.js";
import { type LocalFindings, MOST_FINDINGS } from "./local-faults/detect.js";
import { checksFor, type Measurement } from "./measure/measure.js";
import { type Check, failedChecks, type Outcome, type Status } from "./measure/outcome.js";
import type { Survey } from "./measure/survey.js";

/** One check of the routine as it was given. */
export interface CheckResult {
  check: Check;
  status: Status;
  /** For each part. */
  outcomes: Outcome[];
  /** The outcome whose point stands for the check. */
  leading: Outcome;
  /** The global faults whose fix removes most of the error at that point. */
  fixedFindings: Finding[];
  /** The findings that cover that point; after a correction, what is left of it. */
  findings: Finding[];
}

/** What the stages found. `local` is about the corrected routine, if there is one. */
export interface Stages {
  given: Measurement;
  correction?: Correction;
  local: LocalFindings[];
  /** For each part, the corrected routine at each check's worst point. */
  afterCorrection: Partial<Record<Check, Point>>[];
}

const SEVERITY = { skip: 0, pass: 1, fail: 2 };

function pointOf({ worst, samplePoint }: Outcome): Point | undefined {
  return worst?.unit === undefined ? (worst ?? samplePoint) : undefined;
}

export async function probeAfterCorrection(
  given: Measurement,
  corrected: Measurement,
): Promise<Stages["afterCorrection"]> {
  const probed: Stages["afterCorrection"] = [];
  for (const [part, { routine, samples }] of corrected.surveys.entries()) {
    const failing = Object.entries(given.outcomes[part]).flatMap(([check, outcome]) => {
      const point = outcome.status === "fail" ? pointOf(outcome) : undefined;
      return point ? [{ check, point }] : [];
    });
    const before = failing.map(({ point }) => point);
    const after = routine.grid
      ? before.map((point) => inTable(samples, point))
      : await unlessItCrashes(() => probe(routine, before));
    probed.push(Object.fromEntries(failing.map(({ check }, k) => [check, after?.[k]])));
  }
  return probed;
}

function inTable(rows: Sample[], { x, y }: Point): Point | undefined {
  const row = rows.find((each) => each.y === y && each.x.includes(x));
  return row && pointAt(row, row.x.indexOf(x));
}

/** Each finding gets the index of its part, unless both parts have it. */
function acrossParts(ofParts: Finding[][]): Finding[] {
  if (ofParts.length === 1) return ofParts[0];
  const isSame = (a: Finding, b: Finding): boolean => isDeepStrictEqual([a.statement, a.place], [b.statement, b.place]);
  const [real, imag] = ofParts;
  const merged = real.map((finding) => {
    const twin = imag.find((other) => isSame(finding, other));
    const agreement = twin && Math.max(finding.agreement ?? 0, twin.agreement ?? 0);
    return twin ? { ...finding, agreement } : { ...finding, part: 0 };
  });
  const ofImagAlone = imag.filter((finding) => !real.some((other) => isSame(finding, other)));
  return [...merged, ...ofImagAlone.map((finding) => ({ ...finding, part: 1 }))];
}

/** Whether the correction accounts for more of the error at a check's worst point than what is left does. */
function isFixed({ correction, afterCorrection }: Stages, check: Check, outcome: Outcome, part: number): boolean {
  if (!correction) return false;
  if (check === "convention" || !failedChecks(correction.measurement.outcomes).includes(check)) return true;
  const [before, after] = [pointOf(outcome), afterCorrection[part][check]];
  if (!before || !after) return false;
  const removed = Math.abs(before.value / before.size - after.value / after.size);
  return errorOf(after) < errorOf(before) / 10 || (errorOf(after) < Infinity && removed > errorOf(after));
}

function coveringFinding(
  { correction, local, afterCorrection }: Stages,
  check: Check,
  outcome: Outcome,
  part: number,
): Finding | undefined {
  const { all, byCheck } = local[part];
  const point = correction ? afterCorrection[part][check] : pointOf(outcome);
  const isAboutPoint =
    check === "accuracy" || (correction && check !== "batch" && outcome.evidence.kind !== "continuity");
  if (isAboutPoint && point) return all.find((finding) => coversPoint(finding, point));
  return byCheck[check];
}

/** The fit of `convention` needs a formula that is good throughout. A factor or a part can be found without one. */
function withGlobalFaults({ given, correction, local }: Stages, outcomes: Outcome[]): Outcome[] {
  const findings = [...(correction?.findings ?? []), ...local.flatMap(({ all }) => all)];
  const isMissed = outcomes.every(({ status }) => status !== "fail") && findings.some(isConventionError);
  if (!isMissed || !failedChecks(given.outcomes).includes("accuracy")) return outcomes;
  return outcomes.map(({ seconds }) => ({ status: "fail", evidence: { kind: "global fault" }, seconds }));
}

function resultOf(stages: Stages, check: Check): CheckResult {
  const measured = stages.given.outcomes.flatMap((ofPart) => ofPart[check] ?? []);
  const outcomes = check === "convention" ? withGlobalFaults(stages, measured) : measured;
  // Of two parts with the same status, the one with the larger error leads.
  const rankOf = ({ status, worst }: Outcome): number =>
    SEVERITY[status] + (worst ? Math.atan(errorOf(worst) || 0) / 2 : 0);
  const [part = 0] = maxBy(outcomes.keys(), (i) => rankOf(outcomes[i]));
  const leading = outcomes[part];
  const result = { check, status: leading.status, outcomes, leading, fixedFindings: [], findings: [] };
  if (leading.status !== "fail") return result;
  const fixedFindings = isFixed(stages, check, leading, part) ? (stages.correction?.findings ?? []) : [];
  const ofParts = outcomes.map((outcome, i) => {
    if (outcome.evidence.kind === "global fault") return stages.local[i].all.filter(isConventionError);
    return outcome.status === "fail" ? [coveringFinding(stages, check, outcome, i) ?? []].flat() : [];
  });
  const isLeadingCovered = ofParts[part].length > 0 || leading.evidence.kind === "global fault";
  const findings = isLeadingCovered
    ? acrossParts(ofParts).sort((a, b) => Number(b.part === part) - Number(a.part === part))
    : [];
  return { ...result, fixedFindings, findings };
}

export function checkResults(stages: Stages): CheckResult[] {
  return checksFor(stages.given.surveys[0].whole).map((check) => resultOf(stages, check));
}

/** The largest error that a finding covers. A tiny difference at a tiny x comes last, whatever its relative error. */
function weightOf({ record }: Survey, { statement, covers }: Finding): number {
  if (statement.kind === "tiny x") return -1;
  const worst = record.worstAmong(covers);
  return worst ? errorOf(worst) : 0;
}

/** For each part, the findings to show: one of each kind, and in all no more than leave room for the global ones. */
export function shownFindings(
  surveys: Survey[],
  local: LocalFindings[],
  globalCount: number,
): { shown: Finding[]; ofParts: Finding[][] } {
  const weights = new Map<Finding["covers"], number>();
  const ofParts = local.map(({ all, byCheck }, part) => {
    // What a fix could bring in matters only if a check has met it.
    const met = all.filter(
      (finding) => finding.statement.kind !== "correction divides by zero" || Object.values(byCheck).includes(finding),
    );
    for (const finding of met) weights.set(finding.covers, weightOf(surveys[part], finding));
    const ranked = met.sort((a, b) => (weights.get(b.covers) ?? 0) - (weights.get(a.covers) ?? 0) || 0);
    return ranked.filter((finding, i) => ranked.findIndex((other) => kindOf(other) === kindOf(finding)) === i);
  });
  const shown = acrossParts(ofParts)
    .sort((a, b) => (weights.get(b.covers) ?? 0) - (weights.get(a.covers) ?? 0) || 0)
    .slice(0, Math.max(1, MOST_FINDINGS - globalCount));
  const isShown = (finding: Finding, part: number): boolean =>
    shown.some((other) => other.statement.kind === finding.statement.kind && (other.part ?? part) === part);
  return { shown, ofParts: ofParts.map((findings, part) => findings.filter((finding) => isShown(finding, part))) };
}

/** The worst point above the tolerance that none of the findings covers, and the index of its part. */
export function worstUncovered(surveys: Survey[], ofParts: Finding[][]): { point: Point; part: number } | undefined {
  const ofEach = surveys.flatMap(({ record }, part) => {
    const point = record.worstAmong(coveredByNone(ofParts[part]));
    return point ? [{ point, part }] : [];
  });
  return maxBy(ofEach, ({ point }) => errorOf(point))[0];
}
