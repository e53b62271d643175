import type { Range } from "../accuracy/lattice.js";
import type { Point } from "../accuracy/tally.js";
import { partsOf, type Routine } from "../routine/routine.js";
import { isPauseDue, pause } from "../support/clean-up.js";
import { type Progress, startProgress } from "../support/progress.js";
import { checkAccuracy, simplified } from "./checks/accuracy.js";
import { checkBatch } from "./checks/batch.js";
import { checkContinuity } from "./checks/continuity.js";
import { checkConvention } from "./checks/convention.js";
import { checkEdges } from "./checks/edges.js";
import { checkNormalization } from "./checks/normalization.js";
import { checkScale } from "./checks/scale.js";
import { checkSign } from "./checks/sign.js";
import { checkSymmetry } from "./checks/symmetry.js";
import type { Cause, Context, Diagnosis, Outcome } from "./context.js";
import { explain, remainingCause } from "./explain.js";
import type { Peeled } from "./peel.js";
import { orNothing, peel } from "./peel.js";
import type { Region } from "./region.js";
import { goodRegions } from "./region.js";
import type { AuditSettings } from "./survey.js";
import { survey } from "./survey.js";
import { errorIn, worstOf, worstPoint } from "./worst.js";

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
  /** On the row `accuracy`. */
  good_x?: string;
  good_y?: string;
  good_tolerance?: number;
  remaining_error?: number;
  seconds: number;
}

/** How good a routine is, as it stands or once it is corrected. */
export interface Standing {
  parts: Context[];
  error: number;
  /** A point that shows the error, with few digits. */
  worst?: Point;
  /** Empty if the whole domain is good, or none of it. */
  regions: Region[];
}

export interface Audit {
  routine: Routine;
  findings: Finding[];
  standing: Standing;
  /** The causes that were undone, the call that does so, and what is left then. */
  corrected?: Pick<Peeled, "undone" | "call"> & Standing & { cause?: Cause };
  /** In words, what was asked. */
  scope: string;
}

const SEVERITY = { skip: 0, pass: 1, fail: 2 };

async function runChecks(
  context: Context,
  scales: Range,
  progress: Progress,
): Promise<Record<string, Outcome & { seconds: number }>> {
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
    ...(context.routine.scales && { scale: () => checkScale(context, scales) }),
  };
  const outcomes: Awaited<ReturnType<typeof runChecks>> = {};
  for (const [check, run] of Object.entries(checks)) {
    const started = performance.now();
    outcomes[check] = { ...(await run(context)), seconds: (performance.now() - started) / 1000 };
    progress(1);
    if (isPauseDue()) await pause();
  }
  return outcomes;
}

async function standingOf(parts: Context[]): Promise<Standing> {
  const [context = parts[0], error] = worstOf(parts, ({ tally }) => tally.largest);
  const [worst] = error > context.tolerance ? worstPoint(context.samples, errorIn) : [];
  if (!worst) return { parts, error, regions: [] };
  return {
    parts,
    error,
    worst: await simplified(context, worst),
    regions: (await orNothing(() => goodRegions(parts))) ?? [],
  };
}

/** Both parts of a complex routine are audited, and each check reports the worse. */
export async function audit(routine: Routine, settings: AuditSettings): Promise<Omit<Audit, "scope">> {
  const progress = startProgress("audit", 12 * partsOf(routine).length + 4);
  const started = performance.now();
  const parts = await survey(routine, settings);
  const searchSeconds = (performance.now() - started) / 1000;
  progress(3 * parts.length);
  const results: Awaited<ReturnType<typeof runChecks>>[] = [];
  for (const context of parts) results.push(await runChecks(context, settings.scales, progress));
  results[0].accuracy.seconds += searchSeconds;
  const peeled = await peel(parts, settings);
  progress(2);
  for (const [i, context] of parts.entries()) await explain(context, peeled.parts[i], results[i], peeled);
  const standing = await standingOf(parts);
  const after = peeled.undone.length > 0 ? await standingOf(peeled.parts) : undefined;
  const [worse = parts[0]] = worstOf(peeled.parts, ({ tally }) => tally.largest);
  const corrected = after && { ...peeled, ...after, cause: await remainingCause(worse) };
  const findings = findingsOf(results, peeled).map((finding, i) =>
    i > 0 ? finding : { ...finding, remaining_error: after?.error },
  );
  return { routine, findings, standing, corrected };
}

function findingsOf(results: Awaited<ReturnType<typeof runChecks>>[], { undone, call }: Peeled): Finding[] {
  return Object.keys(results[0]).map((check) => {
    const all = results.map((outcomes, i) => ({
      ...outcomes[check],
      label: results.length > 1 ? ["Re w: ", "Im w: "][i] : "",
    }));
    const [{ status, worst, cause }] = all.toSorted((a, b) => SEVERITY[b.status] - SEVERITY[a.status]);
    const shown = all.filter((outcome) => status !== "fail" || outcome.status === "fail");
    const summary = shown.map((outcome) => outcome.label + outcome.summary).join(" ");
    const isUndone = cause !== undefined && undone.some(({ text }) => text === cause.text);
    const label = shown.length === 1 && !isUndone ? shown[0].label.replace(/(.+): /, "in $1, ") : "";
    const text = cause && label + (isUndone ? undone.map((each) => each.text).join("; and ") : cause.text);
    const follows = check === "normalization" && results.some(({ accuracy }) => accuracy.status === "fail");
    const ending = text
      ? ` Cause: ${text}.`
      : status !== "fail"
        ? ""
        : follows
          ? " That follows from the errors of its values."
          : " No cause was found.";
    return {
      check,
      status,
      summary,
      detail: summary + ending,
      ...(worst && { x: worst.x, y: worst.y, value: worst.value, expected: worst.expected }),
      cause: text,
      diagnosis: cause?.diagnosis,
      correction: isUndone || check === "accuracy" ? call : undefined,
      seconds: all.reduce((sum, { seconds }) => sum + seconds, 0),
    };
  });
}
