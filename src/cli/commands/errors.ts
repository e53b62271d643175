import { type Command, Option } from "commander";
import { errorsResult } from "../../jobs/errors/tables.js";
import { COMPARED, ERROR_GRID } from "../../numerics/methods/paper.js";
import { chosenGrid, type GridOptions } from "../../routines/axes.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions, addPointsOption } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";

interface Options extends RoutineOptions, GridOptions, OutputOptions {
  overall?: boolean;
  points?: boolean;
  refine?: boolean;
}

export const EXAMPLES = ["--y 0.1", "--method all --y 1e-4:100 --overall --refine"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<Options>();
  const destination = await openDestination(options, terminal);
  const routines = await chosenRoutines(options, COMPARED.join());
  const grid = await chosenGrid(options, ERROR_GRID, routines);
  await destination.send(await errorsResult(routines, grid, { ...options, screenWidth: destination.screenWidth }));
  return EXIT.fine;
}

export function define(command: Command): void {
  command
    .description("measure how far routines lie from the true Voigt function, K(x, y)")
    .option("--overall", "one row for each method, over all y")
    .addOption(new Option("--points", "one row for each point").conflicts(["overall", "refine"]))
    .option("--refine", "search between the x, and on both sides of any jump, for the true maxima");
  addJudgingOptions(command, "against", "quantity", "shape");
  addGridOptions(command, ERROR_GRID);
  addPointsOption(command);
  addRoutineOptions(command, "comma-separated names, or all (default: the paper's)");
  addOutputOptions(command);
}
