import type { Range } from "../accuracy/lattice.js";
import { DENSE_POINTS } from "../accuracy/refine.js";
import { domainOf } from "../accuracy/search.js";
import { chosenAxes, domainInWords, type GridOptions, ownGrid } from "../routine/axes.js";
import { describeYardstick, type Routine } from "../routine/routine.js";
import { PAPER_CRITERION } from "../support/constants.js";
import { InputError } from "../support/input-error.js";
import { plain } from "../support/numerals.js";
import { audit, type Finding } from "./audit.js";

export interface AuditOptions extends GridOptions {
  tolerance?: number;
  scale?: Range;
}

export interface Audit {
  routine: Routine;
  findings: Finding[];
  /** In words, what was asked. */
  scope: string;
}

export const AUDIT_DOMAIN = {
  x: "log:-1e5:-25:100,lin:-25:25:1001,log:25:1e5:100",
  y: "1e-8:1e4",
  xCount: 501,
  yCount: 49,
};
const SCALES: Range = [1e-12, 1e12];
/** The audit keeps every point that it asks for, and adds up to DENSE_POINTS to each row. */
const MOST_SWEEP_POINTS = 1e7;

/** Audits a routine on the domain that the flags give. */
export async function runAudit(routine: Routine, options: AuditOptions): Promise<Audit> {
  const { tolerance = PAPER_CRITERION, scale } = options;
  if (scale && !routine.scales)
    throw new InputError("--scale: K(x, y) has no units to change; it goes with a profile of an offset and two widths");
  const tabulated = ownGrid(options, [routine]);
  const axes = await chosenAxes(options, AUDIT_DOMAIN, [routine]);
  const domain = { ...domainOf(axes), isXNarrowed: options.x !== undefined, isYNarrowed: options.y !== undefined };
  if ((domain.xs.length + DENSE_POINTS) * domain.ys.length > MOST_SWEEP_POINTS) {
    throw new InputError("--x and --y make more than the 1e7 points that an audit takes; give ranges such as 0:25");
  }
  const findings = await audit(routine, { ...domain, tolerance, scales: scale ?? SCALES });
  if (findings[0].status === "skip" && findings.every(({ status }) => status !== "fail")) {
    throw new InputError(
      "the right value underflows on the whole domain, which leaves nothing to judge; choose other --x or --y",
    );
  }
  const where = tabulated ? `on ${tabulated.label}` : `for ${domainInWords(axes)}`;
  return {
    routine,
    findings,
    scope: `a tolerance of ${plain(tolerance)}${describeYardstick(routine.yardstick)}, ${where}`,
  };
}
