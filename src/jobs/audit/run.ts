// From a routine and the flags to an audit, also if the routine crashes on a part of the domain.

import { axisText, type Box, isSameRange } from "../../measure/box.js";
import { whereItRuns } from "../../measure/runnable.js";
import { thompson } from "../../numerics/methods/thompson.js";
import { type GridOptions, tableGrid } from "../../routines/axes.js";
import { readExpression } from "../../routines/external/expression.js";
import { withComparison } from "../../routines/external/load.js";
import { crashOf, type Routine, RoutineError } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { type Audit, audit } from "./audit.js";
import { isOutOfTime } from "./measure/outcome.js";
import type { CommandLoader } from "./regions/next-command.js";
import { flagsText } from "./render/values.js";
import { type AuditOptions, settingsFor } from "./settings.js";

/** A call that is given Thompson's width and weight can be no better than his formula, so it is held to that. */
export function withImpliedComparison(routine: Routine, { against }: AuditOptions): Routine {
  const { origin, comparison } = routine;
  const isMixture = origin.kind === "call" && readExpression(origin).scalars.some(({ derive }) => derive);
  const isPlain = against === undefined && comparison.quantity === "real" && !comparison.method.shape;
  return isMixture && isPlain ? withComparison(routine, { ...comparison, method: thompson }) : routine;
}

function flagsWithin(domain: Box, { x, y, ys }: Box): GridOptions {
  return {
    ...(!isSameRange(x, domain.x) && { x: axisText(x) }),
    ...(!isSameRange(y, domain.y) && { y: axisText(y, ys) }),
  };
}

/** After a crash the audit goes on with the rest of the domain, unless there are several parts to choose from. */
async function auditWhereItRuns(routine: Routine, options: AuditOptions, loadCommand?: CommandLoader): Promise<Audit> {
  const settings = await settingsFor(routine, options);
  try {
    return await audit(routine, settings, { loadCommand });
  } catch (error) {
    const failure = crashOf(error);
    const found = await whereItRuns(routine, settings.box, error, async (box) => {
      const flags = flagsWithin(settings.box, box);
      return audit(routine, await settingsFor(routine, { ...options, ...flags }), {
        crash: { failure, flags },
        loadCommand,
      });
    });
    if (found?.isOnly) return found.result;
    if (!found || !(error instanceof RoutineError)) throw error;
    const flags = flagsText(flagsWithin(settings.box, found.box));
    throw new RoutineError(`${error.message}; it runs with ${flags}, and beyond the crash too`, error.excerpt);
  }
}

export function hasFailed({ checks }: Audit): boolean {
  return checks.some(({ status }) => status === "fail");
}

/** The checks that were skipped for that reason. */
export function checksOutOfTime({ checks }: Audit): string[] {
  return checks.filter(({ outcomes }) => outcomes.some(isOutOfTime)).map(({ check }) => check);
}

/** Audits a routine on the domain that the flags give. */
export async function runAudit(routine: Routine, options: AuditOptions, loadCommand?: CommandLoader): Promise<Audit> {
  if (options.scale && !routine.scales)
    throw new InputError("--scale: K(x, y) has no units to change; it goes with a profile of an offset and two widths");
  tableGrid(options, [routine]);
  const found = await auditWhereItRuns(withImpliedComparison(routine, options), options, loadCommand);
  if (!found.accuracy.worst && !hasFailed(found))
    throw new InputError(
      "the right value underflows on the whole domain, which leaves nothing to judge; choose other --x or --y",
    );
  return found;
}
