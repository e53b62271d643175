import { axisText } from "../../measure/box.js";
import { whereItRuns } from "../../measure/runnable.js";
import { thompson } from "../../numerics/methods/thompson.js";
import { tableGrid } from "../../routines/axes.js";
import { readExpression } from "../../routines/external/expression.js";
import { withComparison } from "../../routines/external/load.js";
import { type Routine, RoutineError } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { type Audit, audit } from "./audit.js";
import { flagsText } from "./render/values.js";
import { type AuditOptions, settingsFor } from "./settings.js";

/** A call that is given Thompson's width and weight can be no better than his formula, so it is held to that. */
function asAsked(routine: Routine, { against }: { against?: string }): Routine {
  const { origin, comparison } = routine;
  const isMixture = origin.kind === "call" && readExpression(origin).scalars.some(({ derive }) => derive);
  const isPlain = against === undefined && comparison.quantity === "real" && !comparison.method.shape;
  return isMixture && isPlain ? withComparison(routine, { ...comparison, method: thompson }) : routine;
}

/** If the routine crashes on a part of the domain, the audit goes on with the rest, unless there are several to choose from. */
async function auditWhereItRuns(routine: Routine, options: AuditOptions): Promise<Audit> {
  const settings = await settingsFor(routine, options);
  try {
    return await audit(routine, settings);
  } catch (error) {
    const { box } = settings;
    const found = await whereItRuns(routine, box, error, async ({ x, y, ys }) => {
      const flags = {
        ...(String(x) !== String(box.x) && { x: axisText(x) }),
        ...(String(y) !== String(box.y) && { y: axisText(y, ys) }),
      };
      return audit(routine, await settingsFor(routine, { ...options, ...flags }), {
        error: error as RoutineError,
        flags,
      });
    });
    if (found?.isOnly) return found.result;
    if (!found?.result.crash || !(error instanceof RoutineError)) throw error;
    throw new RoutineError(
      `${error.message}; it runs with ${flagsText(found.result.crash.flags)}, and beyond the crash too`,
      error.excerpt,
    );
  }
}

/** Audits a routine on the domain that the flags give. */
export async function runAudit(routine: Routine, options: AuditOptions & { against?: string }): Promise<Audit> {
  if (options.scale && !routine.scales)
    throw new InputError("--scale: K(x, y) has no units to change; it goes with a profile of an offset and two widths");
  tableGrid(options, [routine]);
  const found = await auditWhereItRuns(asAsked(routine, options), options);
  const outcomes = found.measurement.outcomes;
  if (
    outcomes.every(({ accuracy }) => accuracy.status === "skip") &&
    outcomes.flatMap(Object.values).every(({ status }) => status !== "fail")
  ) {
    throw new InputError(
      "the right value underflows on the whole domain, which leaves nothing to judge; choose other --x or --y",
    );
  }
  return found;
}
