import { type ColumnView, type Result, table } from "../../io/output/document.js";
import type { Routine } from "../../routines/routine.js";
import { counted, errorInWords, listed, measured, plain, scientific } from "../../support/numerals.js";
import { startProgress, warn } from "../../support/progress.js";
import { extent, subsample } from "../../support/spacing.js";
import { BUILT_IN_ATMOSPHERE, type SpectrumOptions, spectrumInput } from "../spectrum/job.js";
import { describeMachine } from "./machine.js";
import { benchSpectrum, judgeFactorOfTwo, type SpectrumSpeed } from "./spectrum-bench.js";
import { isNoisy } from "./statistics.js";
import { BENCH_FIELDS, withSpread } from "./tables.js";

/** Profile values for each method and thread, and for a user's routine: the default run then ends within about a minute. */
const WORK = { thread: 1e8, user: 2e7 };

export async function benchCrossSections(
  routines: Routine[],
  options: SpectrumOptions,
  milliseconds: number,
): Promise<Result> {
  const isOneLevel = options.pressure !== undefined || options.temperature !== undefined;
  const { job, linesLabel, gridLabel } = await spectrumInput(
    isOneLevel ? options : { atmosphere: BUILT_IN_ATMOSPHERE, ...options },
  );
  const hasUserRoutine = routines.some(({ method }) => !method);
  const affordable = Math.floor(
    (hasUserRoutine ? WORK.user : WORK.thread * Math.min(2, job.threads)) / (job.lines.count * job.wavenumbers.length),
  );
  const levels = options.atmosphere === undefined ? subsample(job.levels, Math.max(2, affordable)) : job.levels;
  const speeds = await benchSpectrum(
    routines,
    { ...job, levels },
    milliseconds,
    startProgress("timing", routines.length + 1),
  );
  const noisy = speeds.filter(isNoisy).map(({ method }) => method);
  if (noisy.length > 0)
    warn(
      `the machine is noisy: the repeated times of ${listed(noisy)} scatter widely; close other programs, and run it again`,
    );

  const source = options.atmosphere ?? "the U.S. Standard Atmosphere, 0-120 km";
  const levelsLabel = isOneLevel
    ? `${plain(levels[0].pressure_hpa)} hPa and ${plain(levels[0].temperature_k)} K`
    : levels.length < job.levels.length
      ? `${levels.length} of the ${job.levels.length} levels of ${source} (--atmosphere ${BUILT_IN_ATMOSPHERE} takes all)`
      : `${counted(levels.length, "level")} of ${source}`;
  const factor = judgeFactorOfTwo(speeds);
  const shared = { y: null, line_list: options.lines?.join(" ") ?? "synthetic", levels: levels.length };
  const isCut = job.cutoff < Infinity;
  const [least] = extent(speeds.map(({ uncut_rel_error }) => uncut_rel_error));
  const uncut: ColumnView<SpectrumSpeed>[] = isCut
    ? [["vs uncut", "number", (speed) => scientific(speed.uncut_rel_error)]]
    : [];
  return {
    fields: [...BENCH_FIELDS, "ratio", "line_list", "levels", "threads", "uncut_rel_error"],
    records: [speeds.map((speed) => ({ ...speed, ...shared }))],
    blocks: [
      `Cross sections of ${linesLabel} on ${gridLabel}, at ${levelsLabel}, by the ${job.sum} sum of ${plain(speeds[0].points, 3)} values on ${counted(job.threads, "thread")}, as median ± half the interquartile range (${describeMachine()}). The errors are those of the spectrum:`,
      table(speeds, [
        ["method", "text", (speed) => speed.method],
        ["back end", "text", (speed) => speed.backend],
        ["seconds", "number", (speed) => withSpread(speed.median_us / 1e6, speed.spread_us / 1e6)],
        ["ns a value", "number", (speed) => measured(speed.ns_per_point)],
        ["÷ hum1wei24", "number", (speed) => (speed.ratio === null ? "-" : measured(speed.ratio))],
        ["max error", "number", (speed) => scientific(speed.max_rel_error)],
        ...uncut,
      ]),
      ...(isCut
        ? [
            `The cutoff is an error too: against the reference without one, even the best of these spectra is up to ${errorInWords(least)} off. "max error" is against the reference with the same cutoff.`,
          ]
        : []),
      ...(hasUserRoutine
        ? [
            `The time of ${listed(routines.flatMap(({ name, method }) => (method ? [] : name)))} is its own alone, on one thread, without the scaling and adding that the others' includes.`,
          ]
        : []),
      ...(factor
        ? [
            `The paper's factor of two is for NumPy, and \`pvoigt claims\` tests it there. With these kernels, ${factor.detail}`,
          ]
        : []),
    ],
  };
}
