import { collect, errorsByY } from "../../measure/errors.js";
import { productGrid } from "../../routines/grid.js";
import { backendOf, type Routine } from "../../routines/routine.js";
import type { Progress } from "../../support/progress.js";
import { measure, timerFor } from "./measure.js";
import { type Ratio, race } from "./race.js";
import type { Timing } from "./statistics.js";
import type { Workload } from "./stopwatch.js";

export interface Speed extends Timing {
  method: string;
  backend: string;
  points: number;
  ns_per_point: number;
}

export interface BenchRecord extends Speed {
  y: number;
  max_rel_error: number | null;
  race?: Ratio;
}

function speedOf(routine: Routine, { x, ys }: Workload, timing: Timing): Speed {
  const points = x.length * ys.length;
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

/** One cell for each y and routine. With a limit on their ratios, they race. */
export async function bench(
  routines: Routine[],
  workload: Workload,
  progress?: Progress,
  limit?: number,
): Promise<BenchRecord[]> {
  // All y in one request, so that the way to call a routine is settled before any of them is timed.
  const errors = await collect(errorsByY(routines, productGrid(workload.x, Float64Array.from(workload.ys))));
  const records: BenchRecord[] = [];
  for (const y of workload.ys) {
    const row = { ...workload, ys: [y] };
    const ratios =
      limit &&
      (await race(
        routines.map((routine) => timerFor(routine, row)),
        row.milliseconds,
        limit,
      ));
    const timings = ratios || (await measure(routines, row, progress));
    if (ratios) progress?.(routines.length);
    for (const [i, routine] of routines.entries()) {
      const { max_rel_error } = errors[records.length];
      records.push({ ...speedOf(routine, row, timings[i]), y, max_rel_error, race: ratios ? ratios[i] : undefined });
    }
  }
  return records;
}
