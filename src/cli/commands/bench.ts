import { type Command, Option } from "commander";
import type { SpectrumOptions } from "../../jobs/spectrum/job.js";
import { benchKernels, type KernelOptions } from "../../jobs/timing/kernel-result.js";
import { benchCrossSections } from "../../jobs/timing/spectrum-result.js";
import { TIMED, TIMING_GRID } from "../../numerics/methods/paper.js";
import { chosenRoutines } from "../../routines/choice.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions, addPointsOption, GRID_GROUP } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { addSpectrumOptions, SPECTRUM_GROUP } from "../options/spectrum.js";
import { addTimeOption, type TimingOptions } from "../options/timing.js";
import { collected, positiveNumber } from "../options/values.js";
import { addToStepSummary } from "../step-summary.js";

type Options = KernelOptions & OutputOptions & TimingOptions & SpectrumOptions;

export const EXAMPLES = [
  "--backend numpy",
  "--c 'voigt_row(n, x, y, out)' --source row.c --method fast",
  "--routine w4.json@main --routine w4.json --max-ratio 1.1",
];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<Options>();
  const destination = await openDestination(options, terminal);
  const isSpectrum = options.workload === "xsec";
  const stray = command.options.find(
    (option) =>
      option.helpGroupHeading === (isSpectrum ? GRID_GROUP : SPECTRUM_GROUP) && option.attributeName() in options,
  );
  if (stray)
    throw new InputError(
      `${stray.long} ${isSpectrum ? "does not go with --workload xsec; use --nu" : "needs --workload xsec; add that"}`,
    );
  if (!isSpectrum) {
    const isForReading = ["table", "markdown"].includes(destination.format);
    const { verdict, ...result } = await benchKernels(options, options.time, isForReading);
    await destination.send(result);
    if (verdict) await addToStepSummary("bench", verdict.isFailed, result.blocks);
    if (verdict && (!isForReading || options.output)) terminal.tell(verdict.text);
    return verdict?.isFailed ? EXIT.faultFound : EXIT.fine;
  }
  if (options.maxRatio)
    throw new InputError("--max-ratio does not go with --workload xsec; time the routines themselves");
  const { backend } = options;
  if ((options.quantity ?? "real") !== "real")
    throw new InputError("--quantity does not go with --workload xsec, which sums K");
  if (options.twins) throw new InputError("--twins does not go with --workload xsec; use --backend");
  if (backend === "numpy")
    throw new InputError("--backend numpy does not go with --workload xsec; `pvoigt claims` times that sum in NumPy");
  const routines = await chosenRoutines({ ...options, backend }, [...TIMED, "fast", "reference"].join());
  await destination.send(await benchCrossSections(routines, options, options.time));
  return EXIT.fine;
}

export function define(command: Command): void {
  const workload = new Option(
    "--workload <name>",
    "paper (the default) is its Table 1; core is 0 ≤ x ≤ 5; scattered has a y for each point; xsec is its sum over a line list",
  );
  command
    .description("time routines, by default as in the paper's table")
    .addOption(workload.choices(["paper", "core", "scattered", "xsec"]))
    .addOption(
      new Option("--twins", "time each SIMD kernel and its scalar version in JavaScript side by side").conflicts(
        "backend",
      ),
    )
    .option(
      "--max-ratio <ratio>",
      "exit 1 if a routine takes more than this many times as long as the first",
      positiveNumber,
    );
  addJudgingOptions(command, "quantity");
  addTimeOption(command, 400);
  addGridOptions(command, TIMING_GRID);
  addPointsOption(command);
  addRoutineOptions(command, "comma-separated names, or all (default: the paper's five, fast and the reference)", [
    "js",
    "simd",
    "numpy",
  ]);
  command
    .optionsGroup(SPECTRUM_GROUP)
    .option("--lines <file>", "a line list; repeat it for more (default: a synthetic one)", collected);
  addSpectrumOptions(command, "direct, as in the paper");
  addOutputOptions(command);
}
