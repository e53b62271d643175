import type { Range } from "../accuracy/lattice.js";
import { probe, rowsOf, sample } from "../accuracy/sample.js";
import { searchPart } from "../accuracy/search.js";
import { type Sample, Tally } from "../accuracy/tally.js";
import { firstPart, partsOf, type Routine, RoutineError } from "../routine/routine.js";
import { isPauseDue, pause } from "../support/clean-up.js";
import { type Progress, startProgress } from "../support/progress.js";
import { formulaCause, nearFormula } from "./causes/formula.js";
import {
  cutoffCause,
  cutoffInYCause,
  notFiniteCause,
  oneSidedCause,
  roundingCause,
  scatterCause,
  seamCause,
} from "./causes/local.js";
import { checkAccuracy } from "./checks/accuracy.js";
import { BATCH_CAUSE, checkBatch } from "./checks/batch.js";
import { checkContinuity } from "./checks/continuity.js";
import { type ConventionOutcome, checkConvention } from "./checks/convention.js";
import { checkEdges } from "./checks/edges.js";
import { checkNormalization } from "./checks/normalization.js";
import { checkScale } from "./checks/scale.js";
import { checkSign } from "./checks/sign.js";
import { checkSymmetry } from "./checks/symmetry.js";
import type { AuditDomain, Cause, Context, Diagnosis, Outcome } from "./context.js";

export interface Finding {
  check: string;
  status: Outcome["status"];
  /** What was seen. `detail` adds the cause. */
  summary: string;
  detail: string;
  /** The worst point, in terms of K, if the check has one. */
  x?: number;
  y?: number;
  value?: number;
  expected?: number;
  cause?: string;
  diagnosis?: Diagnosis;
  correction?: string;
  seconds: number;
}

export interface AuditSettings extends AuditDomain {
  tolerance: number;
  /** The factors of the check `scale`. */
  scales: Range;
}

type Outcomes = Record<string, ConventionOutcome & { seconds: number }>;

const SEVERITY = { skip: 0, pass: 1, fail: 2 };

async function survey(routine: Routine, settings: AuditSettings): Promise<Context> {
  const common = { ...settings, routine, part: firstPart(routine.yardstick.quantity) };
  if (routine.grid) {
    const samples = await sample(routine, rowsOf(routine.grid));
    const tally = new Tally(true);
    for (const row of samples) tally.add(row);
    return { ...common, samples, fullRows: samples.toSorted((a, b) => a.y - b.y), seams: [], tally };
  }
  const [samples, fullRows]: Sample[][] = [[], []];
  const found = await searchPart(routine, settings, settings.tolerance, (row, isFullRow) => {
    samples.push(row);
    if (isFullRow) fullRows.push(row);
  }).catch((error: unknown) => {
    const isAtNegativeX =
      error instanceof RoutineError && !settings.isXNarrowed && / at (\(|\w+ = )-/.test(error.message);
    throw isAtNegativeX
      ? new RoutineError(`${error.message}; if it is meant for x ≥ 0 alone, add --x 0:1e5`, error.excerpt)
      : error;
  });
  return { ...common, ...found, samples, fullRows };
}

/** Gives each failure the first cause that a measurement at its worst point supports. */
async function explain(context: Context, outcomes: Outcomes): Promise<void> {
  const { accuracy, convention, batch, normalization } = outcomes;
  const formula = accuracy.status === "fail" ? formulaCause(context) : undefined;
  const notFinite = context.tally.nonFinite > 0 ? notFiniteCause(context.samples) : undefined;
  const causeOf = async (check: string, { worst, unit, seam, evidence = [] }: Outcome): Promise<Cause | undefined> => {
    if (!worst) return undefined;
    const hasValue = Number.isFinite(worst.value);
    if (check === "scale" && convention.explains?.(worst, unit)) return convention.cause;
    if (check === "scale")
      return hasValue
        ? undefined
        : { diagnosis: "overflow", text: "the value is not finite for some sizes of the widths" };
    if (formula && (check !== "edges" || formula.holdsAt(worst))) return formula;
    // An edge beyond a region without values is the same fault.
    if (!hasValue)
      return notFinite?.holdsAt(worst) ? notFinite : notFiniteCause(evidence.length > 0 ? evidence : context.samples);
    if (batch.status === "fail" && (await probe(context.routine, [worst]))[0].value !== worst.value) return BATCH_CAUSE;
    if (!seam && convention.explains?.(worst)) return convention.cause;
    const seen = roundingCause(context, worst) ?? cutoffInYCause(context, worst) ?? cutoffCause(context, worst);
    if (seen || check === "edges")
      return seen ?? (accuracy.status === "fail" ? oneSidedCause(context, worst) : undefined);
    return oneSidedCause(context, worst) ?? (await scatterCause(context, worst)) ?? seamCause(context, worst, seam);
  };
  for (const [check, outcome] of Object.entries(outcomes)) {
    if (outcome.status === "fail") outcome.cause ??= await causeOf(check, outcome);
  }
  if (accuracy.status === "fail" && !accuracy.cause) accuracy.summary += nearFormula(context);
  // Area and width have no worst point. They follow from a fault of the whole line, and not from a local one.
  const isOfWholeLine = ["formula", "cutoff"].includes(accuracy.cause?.diagnosis ?? "");
  if (normalization.status === "fail")
    normalization.cause ??= convention.cause ?? (isOfWholeLine ? accuracy.cause : undefined);
}

async function auditPart(routine: Routine, settings: AuditSettings, progress: Progress): Promise<Outcomes> {
  let started = performance.now();
  const context = await survey(routine, settings);
  progress(3);
  const checks: Record<string, (context: Context) => Outcome | Promise<Outcome>> = {
    accuracy: checkAccuracy,
    sign: checkSign,
    symmetry: checkSymmetry,
    continuity: checkContinuity,
    edges: checkEdges,
    normalization: checkNormalization,
    convention: checkConvention,
    batch: checkBatch,
    // K has no units to change.
    ...(routine.scales && { scale: () => checkScale(context, settings.scales) }),
  };
  const outcomes: Outcomes = {};
  for (const [check, run] of Object.entries(checks)) {
    outcomes[check] = { ...(await run(context)), seconds: (performance.now() - started) / 1000 };
    started = performance.now();
    progress(1);
    if (isPauseDue()) await pause();
  }
  await explain(context, outcomes);
  return outcomes;
}

/** Both parts of a complex routine are audited, and each check reports the worse. */
export async function audit(routine: Routine, settings: AuditSettings): Promise<Finding[]> {
  const parts = partsOf(routine);
  const progress = startProgress("audit", 12 * parts.length);
  const results: Outcomes[] = [];
  for (const part of parts) results.push(await auditPart(part, settings, progress));
  const corrections = new Set(results.map(({ convention }) => convention.cause?.correction));
  return Object.keys(results[0]).map((check) => {
    const all = results.map((outcomes, i) => ({
      ...outcomes[check],
      label: parts.length > 1 ? ["Re w: ", "Im w: "][i] : "",
    }));
    const [{ status, worst, cause }] = all.toSorted((a, b) => SEVERITY[b.status] - SEVERITY[a.status]);
    const shown = all.filter((outcome) => status !== "fail" || outcome.status === "fail");
    const summary = shown.map((outcome) => outcome.label + outcome.summary).join(" ");
    const label = shown.length === 1 && cause ? shown[0].label.replace(/(.+): /, "in $1, ") : "";
    const text = cause && label + cause.text;
    const ending = text ? ` Cause: ${text}.` : status === "fail" ? " No cause was found." : "";
    return {
      check,
      status,
      summary,
      detail: summary + ending,
      ...(worst && { x: worst.x, y: worst.y, value: worst.value, expected: worst.expected }),
      cause: text,
      diagnosis: cause?.diagnosis,
      correction: corrections.size === 1 ? cause?.correction : undefined,
      seconds: all.reduce((sum, { seconds }) => sum + seconds, 0),
    };
  });
}
