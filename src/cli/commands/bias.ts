import type { Command } from "commander";
import { parseAxis } from "../../io/input/axis.js";
import { BIAS_METHODS, BIAS_YS, biasResult } from "../../jobs/bias/bias.js";
import type { FitOptions } from "../../jobs/bias/fit.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addFitOptions } from "../options/fit.js";
import { addGridOptions } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";

export const EXAMPLES = [
  "--method thompson --weights poisson --background-level 0.01",
  "--python 'mine.pv(offset, gaussian_fwhm, lorentzian_fwhm)'",
];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<RoutineOptions & OutputOptions & Partial<FitOptions> & { y?: string }>();
  const destination = await openDestination(options, terminal);
  const { values } = await parseAxis(options.y ?? BIAS_YS, { name: "y", defaultCount: 7 });
  const routines = await chosenRoutines(options, BIAS_METHODS.join());
  await destination.send(await biasResult(routines, [...values], options));
  return EXIT.fine;
}

export function define(command: Command): void {
  command.description("fit an exact line, and see how far area and widths go wrong");
  addJudgingOptions(command, "shape");
  addGridOptions(command, { y: BIAS_YS });
  addFitOptions(command);
  addRoutineOptions(
    command,
    "comma-separated names, or all (default: the paper's five pseudo-Voigt formulas, ida, hum1wei24 and fast)",
  );
  addOutputOptions(command);
}
