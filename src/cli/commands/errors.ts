import { type Command, Option } from "commander";
import { errorsByY, overallErrors, pointErrors } from "../../accuracy/errors.js";
import { pointsResult, summaryResult } from "../../accuracy/tables.js";
import { COMPARED, ERROR_GRID } from "../../methods/paper.js";
import { startProgress } from "../../support/progress.js";
import { addOutputOptions, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions, chosenGrid, type GridOptions } from "../options/grid.js";
import { addRoutineOptions, chosenRoutines, type RoutineOptions } from "../options/routine.js";

interface Options extends RoutineOptions, GridOptions, OutputOptions {
  overall?: boolean;
  points?: boolean;
  refine?: boolean;
}

async function run(options: Options): Promise<void> {
  const destination = await openDestination(options);
  const routines = await chosenRoutines(options, COMPARED.join());
  const grid = await chosenGrid(options, ERROR_GRID, routines);
  const progress = startProgress("errors", grid.points * routines.length);
  if (options.points) return destination.send(pointsResult(pointErrors(routines, grid, progress)));
  const { overall, refine } = options;
  const summaries = overall
    ? [await overallErrors(routines, grid, { refine, progress })]
    : errorsByY(routines, grid, { refine, progress });
  return destination.send(
    summaryResult(summaries, { gridLabel: grid.label, methodCount: routines.length, overall, refine }),
  );
}

export function define(command: Command): void {
  command
    .description("measure errors against the reference")
    .option("--overall", "one row for each method, over all y")
    .addOption(new Option("--points", "one row for each point").conflicts(["overall", "refine"]))
    .option("--refine", "search between the x, and on both sides of seams, for the true maxima")
    .action(run);
  addGridOptions(command, ERROR_GRID);
  addRoutineOptions(command, "comma-separated names, or all (default: the paper's)");
  addOutputOptions(command);
}
