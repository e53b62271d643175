import { relativeError } from "../../measure/statistics.js";
import { TIMING_STANDARD } from "../../numerics/methods/paper.js";
import { reference } from "../../numerics/methods/reference.js";
import { callsFor } from "../../routines/convention.js";
import { distribute } from "../../routines/external/load.js";
import { backendOf, builtIn, type Caller, type Routine } from "../../routines/routine.js";
import { measured } from "../../support/numerals.js";
import type { Progress } from "../../support/progress.js";
import { extent } from "../../support/spacing.js";
import { uncutJob } from "../spectrum/job.js";
import { type SpectrumJob, SpectrumPool, valuesIn, workOf } from "../spectrum/pool.js";
import { withThreads } from "../spectrum/threads.js";
import type { Speed } from "./bench.js";
import { noOwnTime } from "./measure.js";
import type { Judgement } from "./ranking.js";
import { summarize } from "./statistics.js";

export interface SpectrumSpeed extends Speed {
  /** Against the reference with the same cutoff, and against the reference without one. */
  max_rel_error: number;
  uncut_rel_error: number;
  /** The time as a multiple of hum1wei24's, if that was timed. */
  ratio: number | null;
  threads: number;
}

/** The µs of each pass, and the spectrum of each level. */
type Run = [times: number[], spectrum: Float64Array[]];

/** Long enough for any program to begin one timed pass. */
const ONE_PASS_SECONDS = 0.002;
const ROUNDS = 3;

async function summed(pool: SpectrumPool, progress?: Progress): Promise<Float64Array[]> {
  const levels: Float64Array[] = [];
  for await (const level of pool.levels(progress)) levels.push(level);
  return levels;
}

/** One level is summed unseen first, so that threads have started and kernels are compiled. */
async function timeBuiltIn(
  routine: Routine,
  job: SpectrumJob,
  milliseconds: number,
  progress?: Progress,
): Promise<Run> {
  return withThreads(job.threads, async (threads) => {
    const pool = new SpectrumPool(job, routine, threads);
    if (milliseconds > 0) for await (const _stretch of pool.stretches(undefined, 1));
    const times: number[] = [];
    let spectrum: Float64Array[] = [];
    for (const end = performance.now() + milliseconds; times.length === 0 || performance.now() < end; ) {
      const start = performance.now();
      spectrum = await summed(pool, times.length === 0 ? progress : undefined);
      times.push(1000 * (performance.now() - start));
    }
    return [times, spectrum];
  });
}

/** Carrying the values would swamp a user's routine, so only its own time counts. */
async function timeUserRoutine(routine: Routine, call: Caller, job: SpectrumJob, progress?: Progress): Promise<Run> {
  let seconds = 0;
  const fill: Routine["fill"] = async (rows) => {
    if (rows.length === 0) return;
    const answer = await call(callsFor(rows, routine.scales), ONE_PASS_SECONDS);
    if (answer.seconds.length === 0) throw noOwnTime();
    seconds += extent(answer.seconds)[0];
    distribute(routine, answer, rows);
  };
  const spectrum = await withThreads(1, (threads) =>
    summed(new SpectrumPool(job, { ...routine, fill }, threads), progress),
  );
  return [[1e6 * seconds], spectrum];
}

function largestError(spectrum: Float64Array[], exact: Float64Array[]): number {
  return spectrum.reduce(
    (most, values, k) =>
      values.reduce((worst, value, i) => Math.max(worst, relativeError(value, exact[k][i]) || 0), most),
    0,
  );
}

/** Every method does the same sum, in threads of its own, and is compared with the reference's spectrum. */
export async function benchSpectrum(
  routines: Routine[],
  job: SpectrumJob,
  milliseconds: number,
  progress?: Progress,
): Promise<SpectrumSpeed[]> {
  const points = valuesIn(job);
  const byWork: Progress = (work) => progress?.(work / workOf(job) / ROUNDS);
  const runs = routines.map((): Run => [[], []]);
  // The routines take turns, and each is timed several times, so that other work on the machine shows as a spread.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, routine] of routines.entries()) {
      const [times, spectrum] = await (routine.call
        ? timeUserRoutine(routine, routine.call, job, byWork)
        : timeBuiltIn(routine, job, milliseconds / ROUNDS, byWork));
      runs[i] = [[...runs[i][0], ...times], spectrum];
    }
  }
  const referenceSum = async (other: SpectrumJob): Promise<Float64Array[]> =>
    (await timeBuiltIn(builtIn(reference), other, 0))[1];
  const timedReference =
    job.sum === "direct" ? runs[routines.findIndex(({ method }) => method === reference)] : undefined;
  const cut =
    timedReference?.[1] ?? (await referenceSum(job.sum === "direct" ? job : { ...uncutJob(job), cutoff: job.cutoff }));
  const uncut = job.cutoff === Infinity ? cut : await referenceSum(uncutJob(job));
  progress?.(1);
  const records = routines.map((routine, i) => {
    const [times, spectrum] = runs[i];
    const timing = summarize(times);
    const errors = { max_rel_error: largestError(spectrum, cut), uncut_rel_error: largestError(spectrum, uncut) };
    const speed = {
      method: routine.name,
      backend: backendOf(routine),
      points,
      ns_per_point: (1000 * timing.median_us) / points,
    };
    return { ...speed, ...timing, ...errors, threads: routine.method ? job.threads : 1 };
  });
  const comparison = records.find((record) => record.method === TIMING_STANDARD);
  return records.map((record) => ({ ...record, ratio: comparison ? record.median_us / comparison.median_us : null }));
}

/** The paper finds Kielkopf and Matveev over twice as slow as hum1wei24. Undefined unless all three were timed. */
export function judgeFactorOfTwo(
  records: Pick<SpectrumSpeed, "method" | "ratio">[],
): Omit<Judgement, "orders"> | undefined {
  const [kielkopf, matveev] = ["kielkopf", "matveev"].map(
    (name) => records.find((record) => record.method === name)?.ratio,
  );
  if (!kielkopf || !matveev) return undefined;
  const verdict =
    Math.min(kielkopf, matveev) >= 2 ? "holds" : Math.max(kielkopf, matveev) >= 2 ? "holds in part" : "does not hold";
  return {
    verdict,
    detail: `kielkopf takes ${measured(kielkopf)} and matveev ${measured(matveev)} times as long as ${TIMING_STANDARD}.`,
  };
}
