import { DENSE_POINTS } from "../accuracy/refine.js";
import { chosenAxes, type GridOptions, gridOf, ownGrid } from "../cli/options/grid.js";
import type { ToleranceOptions } from "../cli/options/tolerance.js";
import type { Routine } from "../routine/routine.js";
import { PAPER_CRITERION } from "../support/constants.js";
import { InputError } from "../support/input-error.js";
import { plain } from "../support/numerals.js";
import { startProgress } from "../support/progress.js";
import { sortedDistinct } from "../support/spacing.js";
import { AUDIT_STEPS, audit, type Finding } from "./audit.js";

export const AUDIT_DOMAIN = { x: "lin:0:25:501,log:25:1e5:100", y: "1e-8:1e4", xCount: 501, yCount: 49 };

/** The audit keeps its whole sweep, with up to DENSE_POINTS added to each row. */
const MOST_SWEEP_POINTS = 1e7;

/** Audits a routine on the domain that the flags give. `scope` says in words what was asked. */
export async function runAudit(
  routine: Routine,
  options: GridOptions & ToleranceOptions,
): Promise<{ findings: Finding[]; scope: string }> {
  const { tolerance = PAPER_CRITERION } = options;
  const tabulated = ownGrid(options, [routine]);
  const axes = await chosenAxes(options, AUDIT_DOMAIN);
  const domain = {
    xs: sortedDistinct(axes.x.values.map(Math.abs)),
    ys: sortedDistinct(axes.y.values),
    isXNarrowed: options.x !== undefined,
    isYNarrowed: options.y !== undefined,
  };
  if ((domain.xs.length + DENSE_POINTS) * domain.ys.length > MOST_SWEEP_POINTS) {
    throw new InputError("--x and --y make more than the 1e7 points that an audit takes; give ranges such as 0:25");
  }
  const findings = await audit(routine, domain, tolerance, startProgress("audit", AUDIT_STEPS));
  return { findings, scope: `a tolerance of ${plain(tolerance)} on ${(tabulated ?? gridOf(axes)).label}` };
}
