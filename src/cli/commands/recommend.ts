import type { Command } from "commander";
import { recommendResult } from "../../jobs/recommend/tables.js";
import { ERROR_GRID } from "../../numerics/methods/paper.js";
import { chosenAxes, type GridOptions, givenPoints } from "../../routines/axes.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions, addPointsOption } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { addTimeOption, type TimingOptions } from "../options/timing.js";

type Options = RoutineOptions & GridOptions & OutputOptions & TimingOptions & { tolerance?: number };

const DEFAULTS = { ...ERROR_GRID, y: "1e-6:100", yCount: 33 };

export const EXAMPLES = ["--tolerance 1e-4 --y 1e-6:100", "--tolerance 0.01 --measure peak"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<Options>();
  const destination = await openDestination(options, terminal);
  const routines = await chosenRoutines(options, "all");
  const listed = options.at === undefined ? undefined : await givenPoints(options, routines);
  const axes = listed ?? (await chosenAxes(options, DEFAULTS));
  await destination.send(await recommendResult(routines, axes, options.tolerance ?? PAPER_CRITERION, options.time));
  return EXIT.fine;
}

export function define(command: Command): void {
  command.description("find the fastest method that meets a tolerance");
  addJudgingOptions(command, "tolerance", "measure", "quantity");
  addTimeOption(command, 200);
  addGridOptions(command, DEFAULTS);
  addPointsOption(command);
  addRoutineOptions(command, "comma-separated names (default: all)");
  addOutputOptions(command);
}
