import { densified } from "../accuracy/refine.js";
import { rowsOf, sample } from "../accuracy/sample.js";
import type { Routine } from "../routine/routine.js";
import type { Progress } from "../support/progress.js";
import { checkAccuracy } from "./accuracy.js";
import { checkBatch } from "./batch.js";
import type { Context, Domain, Outcome } from "./context.js";
import { checkContinuity } from "./continuity.js";
import { checkConvention } from "./convention.js";
import { checkEdges } from "./edges.js";
import { checkNormalization } from "./normalization.js";
import { checkSign } from "./sign.js";
import { checkSymmetry } from "./symmetry.js";

export interface Finding {
  check: string;
  status: Outcome["status"];
  detail: string;
  /** The worst point, in terms of K, if the check has one. */
  x?: number;
  y?: number;
  value?: number;
  expected?: number;
  cause?: string;
}

export const AUDIT_STEPS = 8;

export async function audit(
  routine: Routine,
  domain: Domain,
  tolerance: number,
  progress?: Progress,
): Promise<Finding[]> {
  const x = densified(domain.xs);
  const rows = routine.grid ? rowsOf(routine.grid) : Array.from(domain.ys, (y) => ({ x, y }));
  const context: Context = { ...domain, routine, tolerance, sweep: await sample(routine, rows) };
  // This goes first, since a mix-up is then the likely cause of the other failures.
  const convention = await checkConvention(context);
  const checks: Record<string, () => Outcome | Promise<Outcome>> = {
    accuracy: () => checkAccuracy(context, convention.cause),
    sign: () => checkSign(context),
    symmetry: () => checkSymmetry(context),
    continuity: () => checkContinuity(context),
    edges: () => checkEdges(context),
    normalization: () => checkNormalization(context, convention.cause),
    convention: () => convention,
    batch: () => checkBatch(context),
  };
  const findings: Finding[] = [];
  for (const [check, run] of Object.entries(checks)) {
    const { status, summary, cause, worst } = await run();
    findings.push({ check, status, detail: cause ? `${summary} Likely cause: ${cause}.` : summary, ...worst, cause });
    progress?.(1);
  }
  return findings;
}
