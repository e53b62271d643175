import { overallStatistics } from "../../measure/errors.js";
import { type Domain, search } from "../../measure/search.js";
import { isStray } from "../../measure/statistics.js";
import type { Grid } from "../../routines/grid.js";
import { backendOf, type Routine } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { plain } from "../../support/numerals.js";
import type { Progress } from "../../support/progress.js";
import { judged, type LimitCheck } from "./limit-check.js";

export const NOTHING_TO_CHECK =
  "K underflows on the whole grid, which leaves nothing to check; choose other --x or --y";

function whyInfinite(value: number, size: number): string | undefined {
  if (isStray(value, size)) return `the value is ${plain(value)} where the right one underflows`;
  return Number.isFinite(value) ? undefined : `the value is ${plain(value)}`;
}

/** The check of `--max-error`. With a domain, the maximum is sought between the points too. */
export async function compareWithLimit(
  routine: Routine,
  grid: Grid,
  limit: number,
  domain?: Domain,
  progress?: Progress,
): Promise<LimitCheck> {
  const [errors] = await overallStatistics([routine], grid, { strict: true, progress });
  if (domain) errors.merge(await search(routine, domain));
  if (!errors.worst) throw new InputError(NOTHING_TO_CHECK);
  const { x, y, value, size } = errors.worst;
  const where = {
    method: routine.name,
    backend: backendOf(routine),
    y,
    region: "grid",
    x,
    points: errors.count,
    passed_over: errors.underflow,
  };
  const measure = `max error${routine.comparison.measure === "peak" ? " of the peak" : ""}`;
  const check = judged({ ...where, measure, kind: "max", was: null, now: errors.largest, limit });
  return { ...check, remark: check.status === "fail" ? whyInfinite(value, size) : undefined };
}
