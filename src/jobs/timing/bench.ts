import { collect, errorsByY, overallErrors } from "../../measure/errors.js";
import { type Grid, productGrid } from "../../routines/grid.js";
import { backendOf, type Routine } from "../../routines/routine.js";
import { REFERENCE_ERROR } from "../../support/constants.js";
import type { Progress } from "../../support/progress.js";
import { measure, timerFor } from "./measure.js";
import { type Ratio, race } from "./race.js";
import type { Timing } from "./statistics.js";
import { pointCount, pointsOfList, type Workload } from "./workload.js";

export interface Speed extends Timing {
  method: string;
  backend: string;
  points: number;
  ns_per_point: number;
}

export interface BenchRecord extends Speed {
  /** Null for listed points, which have a y each. */
  y: number | null;
  max_rel_error: number | null;
  race?: Ratio;
}

function speedOf(routine: Routine, workload: Workload, timing: Timing): Speed {
  const points = pointCount(workload);
  return {
    method: routine.name,
    backend: backendOf(routine),
    points,
    ns_per_point: (1000 * timing.median_us) / points,
    ...timing,
  };
}

export async function speedsOf(routines: Routine[], workload: Workload, progress?: Progress): Promise<Speed[]> {
  return (await measure(routines, workload, progress)).map((timing, i) => speedOf(routines[i], workload, timing));
}

/** With a limit on their ratios, the routines race. */
async function benchOnce(
  routines: Routine[],
  workload: Workload,
  errors: Pick<BenchRecord, "y" | "max_rel_error">[],
  progress?: Progress,
  limit?: number,
): Promise<BenchRecord[]> {
  const ratios = limit
    ? await race(
        routines.map((routine) => timerFor(routine, workload)),
        workload.milliseconds,
        limit,
      )
    : undefined;
  const timings = ratios ?? (await measure(routines, workload, progress));
  if (ratios) progress?.(routines.length);
  return routines.map((routine, i) => {
    const { y, max_rel_error } = errors[i];
    // Against itself the reference shows no error, so its known one stands there.
    const known = routine.method?.family === "reference" ? REFERENCE_ERROR : 0;
    const error = max_rel_error === null ? null : Math.max(max_rel_error, known);
    return { ...speedOf(routine, workload, timings[i]), y, max_rel_error: error, race: ratios?.[i] };
  });
}

/** One record for each y and routine. */
export async function bench(
  routines: Routine[],
  workload: Workload,
  progress?: Progress,
  limit?: number,
): Promise<BenchRecord[]> {
  // All y in one request, so that the way to call a routine is settled before any of them is timed.
  const ys = Float64Array.from(workload.ys);
  const errors = await collect(errorsByY(routines, productGrid(workload.x, ys)));
  const records: BenchRecord[] = [];
  for (const y of ys)
    records.push(
      ...(await benchOnce(routines, { ...workload, ys: [y] }, errors.slice(records.length), progress, limit)),
    );
  return records;
}

/** One record for each routine, which gets the points in their order. */
export async function benchListed(
  routines: Routine[],
  grid: Grid,
  milliseconds: number,
  progress?: Progress,
  limit?: number,
): Promise<BenchRecord[]> {
  const errors = (await overallErrors(routines, grid)).map((summary) => ({ ...summary, y: null }));
  return benchOnce(routines, { ...pointsOfList(grid), milliseconds }, errors, progress, limit);
}
