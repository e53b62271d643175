import { Argument, type Command } from "commander";
import type { Figure } from "../../figures/render.js";
import { MAPPED, MATVEEV_VERSIONS, PSEUDO_VOIGT } from "../../methods/paper.js";
import type { Routine } from "../../routine/routine.js";
import { InputError } from "../../support/input-error.js";
import { startProgress } from "../../support/progress.js";
import { TABLE_CANNOT_BE_TIMED } from "../../timing/measure.js";
import { addOutputOptions, type Format, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions, chosenGrid, type GridOptions } from "../options/grid.js";
import { addRoutineOptions, chosenRoutines, type RoutineOptions } from "../options/routine.js";
import { addTimeOption, type TimingOptions, warnOfNoise } from "../options/timing.js";

type Options = RoutineOptions & GridOptions & OutputOptions & TimingOptions;

const DEFAULT_METHODS = {
  weights: PSEUDO_VOIGT,
  errors: PSEUDO_VOIGT,
  contours: MAPPED,
  matveev: MATVEEV_VERSIONS,
  tradeoff: ["all"],
};
type FigureName = keyof typeof DEFAULT_METHODS;

const FORMATS: Format[] = ["svg", "png"];
const MILLISECONDS = 150;
const FIGURE_HELP = `
Figures:
  weights    the Lorentz weight against y (the paper's Fig. 1)
  errors     the function beside its relative error, for each y (Fig. 2)
  contours   a map of relative error over x and y, for each method (Fig. 3)
  matveev    the versions of Matveev's formula compared (Fig. 4)
  tradeoff   measured time against largest error, with the Pareto front`;

async function draw(name: FigureName, routines: Routine[], options: Options): Promise<Figure> {
  const figures = await import("../../figures/data.js");
  if (name === "weights") return figures.weights(routines, options);
  if (name === "contours") return figures.maps(routines, await chosenGrid(options, figures.MAP_GRID, routines));
  if (name !== "tradeoff") return figures.curves(routines, options, name === "errors");
  if (options.values !== undefined) throw new InputError(TABLE_CANNOT_BE_TIMED);
  const progress = startProgress("timing", 2 * routines.length);
  const { candidates, domainLabel } = await figures.tradeoffData(
    routines,
    options,
    options.time ?? MILLISECONDS,
    progress,
  );
  warnOfNoise(candidates);
  return (await import("../../figures/tradeoff.js")).tradeoffFigure(candidates, domainLabel);
}

async function run(name: FigureName, options: Options): Promise<void> {
  if (options.output === undefined && process.stdout.isTTY)
    throw new InputError(`-o is missing; add -o ${name}.svg or -o ${name}.png`);
  const destination = await openDestination(options, FORMATS);
  const figure = await draw(name, await chosenRoutines(options, DEFAULT_METHODS[name].join()), options);
  const { renderFigure } = await import("../../figures/render.js");
  await destination.write([await renderFigure(figure, destination.format === "png" ? "png" : "svg")]);
}

export function define(command: Command): void {
  command
    .description("draw one of the paper's figures, or time against error")
    .addArgument(new Argument("<figure>", "which figure").choices(Object.keys(DEFAULT_METHODS)))
    .addHelpText("after", FIGURE_HELP)
    .action(run);
  addTimeOption(command, MILLISECONDS);
  addGridOptions(command, { x: "the figure's own", y: "the figure's own" });
  addRoutineOptions(command, "comma-separated names, or all (default: the figure's own)");
  addOutputOptions(command, FORMATS);
}
