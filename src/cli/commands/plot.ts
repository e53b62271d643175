import { Argument, type Command } from "commander";
import type { FigureName, PlotOptions } from "../../jobs/figures/plot.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addFitOptions } from "../options/fit.js";
import { addGridOptions } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type Format, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { addTimeOption } from "../options/timing.js";

const FORMATS: Format[] = ["svg", "png"];
const FIGURES: Record<FigureName, string> = {
  weights: "the Lorentz weight against y (the paper's Fig. 1)",
  errors: "the function beside its relative error, for each y (Fig. 2)",
  contours: "a map of relative error over x and y, for each method (Fig. 3)",
  matveev: "the versions of Matveev's formula compared (Fig. 4)",
  tradeoff: "measured time against largest error, with the Pareto front",
  bias: "what a fit makes of area and widths, against y",
};

export const EXAMPLES = ["contours -o map.png", "bias --weights poisson -o bias.svg"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const name: FigureName = command.processedArgs[0];
  const options = command.opts<PlotOptions & OutputOptions>();
  if (options.output === undefined && terminal.stdout.isTTY)
    throw new InputError(`-o is missing; add -o ${name}.svg or -o ${name}.png`);
  const destination = await openDestination(options, terminal, FORMATS);
  const figure = await (await import("../../jobs/figures/plot.js")).drawFigure(name, options);
  const { renderFigure } = await import("../../jobs/figures/render.js");
  await destination.write([await renderFigure(figure, destination.format === "png" ? "png" : "svg")]);
  return EXIT.fine;
}

export function define(command: Command): void {
  command
    .description("draw one of the paper's figures, or one of ours")
    .addArgument(new Argument("<figure>", "which figure").choices(Object.keys(FIGURES)))
    .addHelpText(
      "after",
      `\nFigures:\n${Object.entries(FIGURES)
        .map(([name, text]) => `  ${name.padEnd(11)}${text}`)
        .join("\n")}`,
    );
  addTimeOption(command, 150);
  addJudgingOptions(command, "against", "quantity", "shape");
  addGridOptions(command, { x: "the figure's own", y: "the figure's own" });
  addFitOptions(command);
  addRoutineOptions(command, "comma-separated names, or all (default: the figure's own)");
  addOutputOptions(command, FORMATS);
}
