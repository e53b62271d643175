import { type Command, Option } from "commander";
import { CORE_X, TIMED, TIMING_GRID } from "../../methods/paper.js";
import type { Result } from "../../output/document.js";
import { methodOrigin } from "../../routine/routine.js";
import { InputError } from "../../support/input-error.js";
import { startProgress } from "../../support/progress.js";
import { bench } from "../../timing/bench.js";
import { describeMachine } from "../../timing/machine.js";
import { TABLE_CANNOT_BE_TIMED } from "../../timing/measure.js";
import { benchCrossSections } from "../../timing/spectrum-result.js";
import { benchResult } from "../../timing/tables.js";
import { addOutputOptions, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions, chosenAxes, type GridOptions } from "../options/grid.js";
import { addRoutineOptions, chosenRoutines, onEveryBackend, type RoutineOptions } from "../options/routine.js";
import { addSpectrumOptions, SPECTRUM_GROUP, type SpectrumOptions } from "../options/spectrum.js";
import { addTimeOption, type TimingOptions, warnOfNoise } from "../options/timing.js";
import { onlyOnce } from "../options/values.js";

interface Options extends RoutineOptions, GridOptions, OutputOptions, TimingOptions, SpectrumOptions {
  workload?: "paper" | "core" | "xsec";
  twins?: boolean;
}

const MILLISECONDS = 400;

async function benchKernels(options: Options): Promise<Result> {
  if (options.values !== undefined) throw new InputError(TABLE_CANNOT_BE_TIMED);
  if (options.workload === "core" && options.x !== undefined)
    throw new InputError("--workload core sets x; leave --x out");
  const chosen = await chosenRoutines(options, [...TIMED, "reference"].join());
  const routines = chosen.flatMap((routine) =>
    options.twins && routine.method ? onEveryBackend([routine.method]).reverse() : routine,
  );
  const { x, y } = await chosenAxes(options, {
    ...TIMING_GRID,
    x: options.workload === "core" ? CORE_X : TIMING_GRID.x,
  });
  const ys = [...new Set(y.values)];
  const workload = { x: x.values, ys, milliseconds: options.time ?? MILLISECONDS };
  const records = await bench(routines, workload, startProgress("timing", ys.length * routines.length));
  warnOfNoise(records);
  return benchResult(records, { xLabel: x.label, machine: describeMachine(), isPaperGrid: x.label === TIMING_GRID.x });
}

async function run(options: Options, command: Command): Promise<void> {
  const destination = await openDestination(options);
  const isSpectrum = options.workload === "xsec";
  const stray = command.options.find(
    (option) =>
      option.helpGroupHeading === (isSpectrum ? "Grid:" : SPECTRUM_GROUP) && option.attributeName() in options,
  );
  if (stray)
    throw new InputError(
      `${stray.long} ${isSpectrum ? "does not go with --workload xsec; use --nu" : "needs --workload xsec; add that"}`,
    );
  if (!isSpectrum) return destination.send(await benchKernels(options));
  if (options.twins) throw new InputError("--twins does not go with --workload xsec; use --backend");
  const routines = await chosenRoutines(options, [...TIMED, "fast", "reference"].join());
  routines.forEach(methodOrigin);
  return destination.send(await benchCrossSections(routines, options, options.time ?? MILLISECONDS));
}

export function define(command: Command): void {
  const workload = new Option(
    "--workload <name>",
    "paper (the default) is its Table 1; core is 0 ≤ x ≤ 5; xsec is its sum over a line list",
  );
  command
    .description("time methods, as in the paper's table")
    .addOption(workload.choices(["paper", "core", "xsec"]))
    .addOption(new Option("--twins", "time each SIMD kernel and its JavaScript twin side by side").conflicts("backend"))
    .action(run);
  addTimeOption(command, MILLISECONDS);
  addGridOptions(command, TIMING_GRID);
  addRoutineOptions(command, "comma-separated names, or all (default: the paper's five and the reference)");
  command.optionsGroup(SPECTRUM_GROUP).option("--lines <file>", "the line list (default: a synthetic one)", onlyOnce);
  addSpectrumOptions(command);
  addOutputOptions(command);
}
