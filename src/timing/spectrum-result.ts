import { BUILT_IN_ATMOSPHERE, type SpectrumOptions, spectrumInput } from "../cli/options/spectrum.js";
import { warnOfNoise } from "../cli/options/timing.js";
import { type Result, table } from "../output/document.js";
import type { Routine } from "../routine/routine.js";
import { counted, measured, scientific } from "../support/numerals.js";
import { startProgress } from "../support/progress.js";
import { thinned } from "../support/spacing.js";
import { describeMachine } from "./machine.js";
import { benchSpectrum, judgeFactorOfTwo } from "./spectrum-bench.js";
import { BENCH_FIELDS } from "./tables.js";

/** Profile values for each method and thread: the default run then ends well within a minute. */
const WORK_A_THREAD = 3e8;

export async function benchCrossSections(
  routines: Routine[],
  options: SpectrumOptions,
  milliseconds: number,
): Promise<Result> {
  const { job, linesLabel, gridLabel } = await spectrumInput({ atmosphere: BUILT_IN_ATMOSPHERE, ...options });
  const affordable = Math.floor(
    (WORK_A_THREAD * Math.min(2, job.threads)) / (job.lines.count * job.wavenumbers.length),
  );
  const levels = options.atmosphere === undefined ? thinned(job.levels, Math.max(2, affordable)) : job.levels;
  const progress = startProgress("timing", routines.length + 1);
  const speeds = await benchSpectrum(routines, { ...job, levels }, milliseconds, progress);
  warnOfNoise(speeds);
  const source = options.atmosphere ?? "the U.S. Standard Atmosphere, 0-120 km";
  const levelsLabel =
    levels.length < job.levels.length
      ? `${levels.length} of the ${job.levels.length} levels of ${source} (--atmosphere ${BUILT_IN_ATMOSPHERE} takes all)`
      : `${counted(levels.length, "level")} of ${source}`;
  const factor = judgeFactorOfTwo(speeds);
  const shared = { y: null, line_list: options.lines ?? "synthetic", levels: levels.length, threads: job.threads };
  return {
    fields: [...BENCH_FIELDS, "ratio", "line_list", "levels", "threads"],
    records: [speeds.map((speed) => ({ ...speed, ...shared }))],
    blocks: [
      `Cross sections of ${linesLabel} on ${gridLabel}, at ${levelsLabel}, on ${counted(job.threads, "thread")} (${describeMachine()}):`,
      table(speeds, [
        ["method", "text", (speed) => speed.method],
        ["back end", "text", (speed) => speed.backend],
        ["seconds", "number", (speed) => measured(speed.median_us / 1e6)],
        ["ns a value", "number", (speed) => measured(speed.ns_per_point)],
        ["ratio to hum1wei24", "number", (speed) => (speed.ratio === null ? "-" : measured(speed.ratio))],
        ["max error of the spectrum", "number", (speed) => scientific(speed.max_rel_error)],
      ]),
      ...(factor ? [`The paper's factor of two ${factor.verdict} here: ${factor.detail}`] : []),
    ],
  };
}
