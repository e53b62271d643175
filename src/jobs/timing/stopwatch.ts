import { Bench } from "tinybench";
import type { Kernel } from "../../numerics/faddeeva/kernel.js";
import { type Points, rowsIn } from "./workload.js";

/** Times one routine for a while, and gives the µs of each pass. */
export interface Timer {
  time(milliseconds: number): Promise<number[]>;
  isThread?: boolean;
  /** Ends its thread or process. Another turn starts a new one. */
  close?(): void | Promise<void>;
}

/** Long enough for V8 to finish its optimizing compilation in the background. */
const WARM_UP_MS = 100;
/** After a pause, the caches and the branch predictor have to fill again. */
const REWARM_MS = 3;
/** Shorter passes are repeated within a sample, since some clocks tick in microseconds. */
const SHORTEST_SAMPLE_MS = 0.1;

/** Warms a kernel up, and returns a function that times it for a while and gives the µs of each pass. */
export function stopwatch(
  kernel: Kernel,
  points: Points,
  now: () => number = () => performance.now(),
): (milliseconds: number) => number[] {
  const rows = rowsIn(points);
  const out = new Float64Array(rows.reduce((longest, { x }) => Math.max(longest, x.length), 0));
  const outOfLength = new Map(rows.map(({ x }) => [x.length, out]));
  for (const length of outOfLength.keys()) outOfLength.set(length, out.subarray(0, length));
  const outs = rows.map(({ x }) => outOfLength.get(x.length) ?? out);
  // The results feed a sum that outlives the loop, so no compiler may drop the work.
  const checksum = new Float64Array(1);
  let passes = 1;
  let watched = 0;
  const run = (): void => {
    for (let pass = 0; pass < passes; pass++) {
      for (let row = 0; row < rows.length; row++) kernel(rows[row].x, rows[row].y, outs[row]);
      watched = watched + 1 < out.length ? watched + 1 : 0;
      checksum[0] += out[watched];
    }
  };

  let shortest = Infinity;
  for (const end = now() + WARM_UP_MS; now() < end; ) {
    const start = now();
    run();
    shortest = Math.min(shortest, (now() - start) / passes);
    passes = Math.min(2 * passes, Math.ceil(SHORTEST_SAMPLE_MS / shortest));
  }

  return (time) => {
    const options = {
      time,
      iterations: 1,
      warmupTime: REWARM_MS,
      warmupIterations: 1,
      retainSamples: true,
      throws: true,
    };
    const { result } = new Bench({ ...options, now }).add("kernel", run, { async: false }).runSync()[0];
    const samples = result.state === "completed" ? result.latency.samples : undefined;
    if (!samples) throw new Error("the timing did not complete");
    return samples.map((sample) => (1000 * sample) / passes);
  };
}
