import { overallErrors } from "../accuracy/errors.js";
import { productGrid } from "../routine/grid.js";
import { backendOf, type Routine } from "../routine/routine.js";
import type { Progress } from "../support/progress.js";
import { measure } from "./measure.js";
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
}

export async function speedsOf(routines: Routine[], workload: Workload, progress?: Progress): Promise<Speed[]> {
  const points = workload.x.length * workload.ys.length;
  return (await measure(routines, workload, progress)).map((timing, i) => {
    const ns_per_point = (1000 * timing.median_us) / points;
    return { method: routines[i].name, backend: backendOf(routines[i]), points, ns_per_point, ...timing };
  });
}

/** One cell for each y and routine. */
export async function bench(routines: Routine[], workload: Workload, progress?: Progress): Promise<BenchRecord[]> {
  const records: BenchRecord[] = [];
  for (const y of workload.ys) {
    const errors = await overallErrors(routines, productGrid(workload.x, Float64Array.of(y)));
    const speeds = await speedsOf(routines, { ...workload, ys: [y] }, progress);
    records.push(...speeds.map((speed, i) => ({ ...speed, y, max_rel_error: errors[i].max_rel_error })));
  }
  return records;
}
