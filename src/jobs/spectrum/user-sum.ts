import type { OutputRow, Routine } from "../../routines/routine.js";
import { windowEnd, windowStart } from "./shapes.js";
import { planOf, type Setup, type Task } from "./sum.js";

const VALUES_A_CALL = 1 << 20;
const ROWS_A_CALL = 1 << 15;

/** A task's share of the cross section, by a user's routine. A profile gets the lines' true widths, in cm⁻¹. */
export async function sumThrough(
  fill: Routine["fill"],
  setup: Setup,
  task: Task,
  onShare: (share: number) => void,
): Promise<Float64Array> {
  const { shapes, batches, finish } = planOf(setup, task);
  const { center, scale, y, height } = shapes;
  let waiting: (OutputRow & { sums: Float64Array; first: number; height: number })[] = [];
  let takers: (() => void)[] = [];
  let [size, told] = [0, 0];
  const flush = async (): Promise<void> => {
    await fill(waiting);
    for (const row of waiting)
      for (let i = 0; i < row.out.length; i++) row.sums[row.first + i] += row.height * row.out[i];
    for (const take of takers) take();
    const share = Math.min(1 - told, waiting.length / shapes.count || 0);
    told += share;
    onShare(share);
    [waiting, takers, size] = [[], [], 0];
  };
  for (const { places, lines, take } of batches) {
    const sums = new Float64Array(places.length);
    for (const i of lines) {
      const first = windowStart(places, center[i], setup.cutoff);
      const x = places.slice(first, windowEnd(places, center[i], setup.cutoff));
      for (let k = 0; k < x.length; k++) x[k] = (x[k] - center[i]) * scale[i];
      if (x.length > 0)
        waiting.push({
          x,
          y: y[i],
          unit: 1 / scale[i],
          out: new Float64Array(x.length),
          sums,
          first,
          height: height[i],
        });
      size += x.length;
      if (size + places.length > VALUES_A_CALL || waiting.length === ROWS_A_CALL) await flush();
    }
    takers.push(() => take(sums));
  }
  await flush();
  onShare(1 - told);
  return finish();
}
