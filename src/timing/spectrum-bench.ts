import { relativeError } from "../accuracy/tally.js";
import { YARDSTICK } from "../methods/paper.js";
import { reference } from "../methods/reference.js";
import { builtIn, methodOrigin, type Routine } from "../routine/routine.js";
import { type SpectrumJob, SpectrumPool, workOf } from "../spectrum/pool.js";
import { measured } from "../support/numerals.js";
import type { Progress } from "../support/progress.js";
import type { Speed } from "./bench.js";
import type { Judgement } from "./ranking.js";
import { summarize } from "./statistics.js";

export interface SpectrumSpeed extends Speed {
  max_rel_error: number;
  /** The time as a multiple of hum1wei24's, if that was timed. */
  ratio: number | null;
}

type Job = Omit<SpectrumJob, "method" | "backend">;

/** One level is summed unseen first, so that threads have started and kernels are compiled. */
async function timeSpectrum(routine: Routine, job: Job, milliseconds: number): Promise<[Speed, Float64Array[]]> {
  const { name: method, backend } = methodOrigin(routine);
  const pool = new SpectrumPool({ ...job, method, backend });
  try {
    for await (const _stretch of pool.stretches(undefined, 1));
    const times: number[] = [];
    const spectrum: Float64Array[] = [];
    for (const end = performance.now() + milliseconds; times.length === 0 || performance.now() < end; ) {
      const start = performance.now();
      spectrum.length = 0;
      for await (const { values } of pool.stretches()) spectrum.push(values);
      times.push(1000 * (performance.now() - start));
    }
    const timing = summarize(times);
    const points = workOf(job);
    return [{ method, backend, points, ns_per_point: (1000 * timing.median_us) / points, ...timing }, spectrum];
  } finally {
    await pool.close();
  }
}

/** Every method does the same sum, in threads of its own, and is compared with the reference's spectrum. */
export async function benchSpectrum(
  routines: Routine[],
  job: Job,
  milliseconds: number,
  progress?: Progress,
): Promise<SpectrumSpeed[]> {
  const ofReference = await timeSpectrum(builtIn(reference), job, milliseconds);
  progress?.(1);
  const records: SpectrumSpeed[] = [];
  for (const routine of routines) {
    const [speed, spectrum] =
      routine.method === reference ? ofReference : await timeSpectrum(routine, job, milliseconds);
    let max_rel_error = 0;
    for (const [k, values] of spectrum.entries()) {
      for (const [i, value] of values.entries()) {
        max_rel_error = Math.max(max_rel_error, relativeError(value, ofReference[1][k][i]) || 0);
      }
    }
    records.push({ ...speed, max_rel_error, ratio: null });
    progress?.(1);
  }
  const yardstick = records.find((record) => record.method === YARDSTICK);
  return records.map((record) => ({ ...record, ratio: yardstick ? record.median_us / yardstick.median_us : null }));
}

/** The paper finds Kielkopf and Matveev over twice as slow as hum1wei24. Undefined unless all three were timed. */
export function judgeFactorOfTwo(records: SpectrumSpeed[]): Judgement | undefined {
  const [kielkopf, matveev] = ["kielkopf", "matveev"].map(
    (name) => records.find((record) => record.method === name)?.ratio,
  );
  if (!kielkopf || !matveev) return undefined;
  const verdict =
    Math.min(kielkopf, matveev) >= 2 ? "holds" : Math.max(kielkopf, matveev) >= 2 ? "holds in part" : "does not hold";
  return {
    verdict,
    detail: `kielkopf takes ${measured(kielkopf)} and matveev ${measured(matveev)} times as long as ${YARDSTICK}.`,
  };
}
