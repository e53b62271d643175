// The answer that leads an audit: the verdict, a corrected call, the findings and what is left, and the next command.

import type { Block } from "../../../io/output/document.js";
import { boundsOf, boxInWords, isSameRange } from "../../../measure/box.js";
import { errorOf } from "../../../measure/statistics.js";
import { describeComparison, describeFailure, flagOf, type Routine, titleOf } from "../../../routines/routine.js";
import { counted, errorInWords, limitText, listed } from "../../../support/numerals.js";
import { shellWord } from "../../../support/shell.js";
import type { AccuracySummary, Audit } from "../audit.js";
import type { Finding } from "../findings/finding.js";
import { failedChecks, type Status } from "../measure/outcome.js";
import type { NextCommand } from "../regions/next-command.js";
import { errorAtPoint, largestError, whereItIsGood } from "./accuracy.js";
import { outcomeInWords } from "./evidence.js";
import { findingInWords } from "./findings.js";
import { capitalized, flagsText } from "./values.js";

const MOST_YS_LISTED = 6;

/** The routine that the local findings are about: the corrected one, if there is one. */
export function lastAccuracy({ correction, accuracy }: Audit): AccuracySummary {
  return correction?.accuracy ?? accuracy;
}

export function lastRoutine(audit: Audit): Routine {
  return lastAccuracy(audit).measurement.surveys[0].whole;
}

function domainInWords({ routine, settings: { box, yRanges, ys } }: Audit): string {
  if (routine.grid) return `on ${routine.grid.label}`;
  const isOneRange = yRanges.length === 1 && isSameRange(yRanges[0], box.y);
  if (isOneRange || (box.ys && ys.length <= MOST_YS_LISTED)) return `for ${boxInWords(box)}`;
  return `for ${boundsOf(box)[0]} and the given y from ${box.y.map(limitText).join(" to ")}`;
}

function checksWith({ checks }: Audit, wanted: Status): string[] {
  return checks.filter(({ status }) => status === wanted).map(({ check }) => check);
}

function outcomeOfAll(audit: Audit): string {
  const { routine, settings, checks } = audit;
  const [passed, failed] = [checksWith(audit, "pass"), checksWith(audit, "fail")];
  const comparison = describeComparison(routine.comparison);
  const where = `${domainInWords(audit)}${comparison ? `,${comparison}` : ""}`;
  if (failed.length === 0)
    return `passes ${passed.length === checks.length ? "all " : ""}${counted(passed.length, "check")} ${where}`;
  const failures = `fails ${failed.length} of ${checks.length} checks`;
  if (passed.includes("accuracy"))
    return `is within ${errorInWords(settings.tolerance)} ${where}, but ${failures}: ${listed(failed)}`;
  return `${failures} ${where}: ${listed(failed)}`;
}

export function verdictOf(audit: Audit): string {
  const skipped = checksWith(audit, "skip");
  const { words, added } = audit.routine.calling ?? {};
  return [
    `${titleOf(audit.routine)} ${outcomeOfAll(audit)}.`,
    ...(skipped.length > 0 ? [`Not checked: ${listed(skipped)}.`] : []),
    ...(words ? [`It was called ${words}.`] : []),
    ...(added ? [`It was built with ${added}.`] : []),
  ].join(" ");
}

function accuracyInWords(accuracy: AccuracySummary): string {
  return `${whereItIsGood(accuracy)} ${largestError(accuracy)}`;
}

function labelled(routine: Routine, finding: Finding): string {
  const text = findingInWords(routine, finding);
  return finding.diagnosis ? `${finding.diagnosis}: ${text}.` : `${capitalized(text)}.`;
}

function correctionBlocks({ routine, correction }: Audit): Block[] {
  if (!correction) return [];
  const { findings, call, flags, isWritten, accuracy } = correction;
  const code = [
    ...(call ? [`--${flagOf(routine.origin)} ${shellWord(call)}`] : []),
    ...(flags.unitPeak ? ["--unit-peak"] : []),
    ...(flags.quantity ? [`--quantity ${flags.quantity}`] : []),
  ].join(" ");
  const faults = findings
    .map((finding) => `${findingInWords(routine, finding)} (${finding.diagnosis})`)
    .join("; and then that ");
  const fit = `A fit to its values shows that ${faults}.`;
  const failed = failedChecks(accuracy.measurement.outcomes);
  const verdict = failed.length > 0 ? `fails ${listed(failed)}` : "fails no check";
  if (!isWritten || !code) {
    const subject =
      "pvoigt could not write that as a call, and corrected it internally. What follows is about the routine so corrected";
    return [`${fit} ${subject}, which ${verdict}. ${accuracyInWords(accuracy)}`];
  }
  return [
    `${fit} ${call ? "This call corrects that" : "If that is meant, add"}:`,
    { code },
    `What follows is about the corrected call, which ${verdict}. ${accuracyInWords(accuracy)}`,
  ];
}

/** What the findings leave, as a measurement. */
function remainderInWords(audit: Audit): string[] {
  const { findings, unexplained, similarFormula, settings } = audit;
  const { surveys, outcomes } = lastAccuracy(audit).measurement;
  if (!failedChecks(outcomes).includes("accuracy") || !lastAccuracy(audit).worst) return [];
  if (findings.length === 0) {
    const hint = similarFormula ? ` It resembles the formula ${similarFormula.name}, but does not equal it.` : "";
    return [`No known kind of fault gives these values.${hint}`];
  }
  const apart = `Apart from ${findings.length > 1 ? "these" : "this"}`;
  if (!unexplained) return [`${apart}, no error above ${errorInWords(settings.tolerance)} was seen.`];
  const verb = errorOf(unexplained.example) === Infinity ? "is" : "reaches";
  return [`${apart}, the error ${verb} ${errorAtPoint(surveys, unexplained.part, unexplained.example)}.`];
}

/** Where the values are wrong, the other checks only show that again. Where they are right, each failure is news. */
function failuresWithoutFinding(audit: Audit): string[] {
  const { surveys, outcomes } = lastAccuracy(audit).measurement;
  const failed = failedChecks(outcomes);
  if (failed.includes("accuracy") || audit.findings.length > 0) return [];
  return failed.flatMap((check) => {
    const part = outcomes.findIndex((ofPart) => ofPart[check]?.status === "fail");
    const outcome = outcomes[part][check];
    return outcome ? `It fails ${check}. ${outcomeInWords(surveys[part], outcome)}` : [];
  });
}

function nextCommandBlocks({ change, args }: NextCommand): Block[] {
  const { x, y, scale, tolerance, compilerFlag } = change;
  const hasRange = Boolean(x || y || scale);
  const conditions = [
    ...(hasRange ? ["your lines lie within them"] : []),
    ...(tolerance ? [`an error of ${errorInWords(tolerance)} is acceptable`] : []),
  ];
  const passes = compilerFlag
    ? `With ${compilerFlag}, which keeps local variables between calls, this audit passes`
    : "This audit passes";
  const advice = `${hasRange ? "It stays inside its ranges, so use" : "Use"} it if ${listed(conditions)}`;
  const lead = conditions.length > 0 ? `${passes}. ${advice}:` : `${passes}:`;
  return [lead, { code: ["pvoigt", ...args.map(shellWord)].join(" ") }];
}

export function auditSummary(audit: Audit): Block[] {
  const { crash, accuracy, findings, next } = audit;
  const crashed = crash
    ? [`${capitalized(describeFailure(crash.failure))}. So the audit went on with ${flagsText(crash.flags)}.`]
    : [];
  const isInVerdict = checksWith(audit, "pass").includes("accuracy") && checksWith(audit, "fail").length > 0;
  return [
    verdictOf(audit),
    ...crashed,
    ...(accuracy.worst ? [isInVerdict ? largestError(accuracy) : accuracyInWords(accuracy)] : []),
    ...correctionBlocks(audit),
    ...(findings.length > 0 ? [{ items: findings.map((finding) => labelled(lastRoutine(audit), finding)) }] : []),
    ...remainderInWords(audit),
    ...failuresWithoutFinding(audit),
    ...(next ? nextCommandBlocks(next) : []),
  ];
}
