import { MAPPED, MATVEEV_VERSIONS, PSEUDO_VOIGT } from "../../numerics/methods/paper.js";
import { chosenGrid, type GridOptions } from "../../routines/axes.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { titled } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { BIAS_METHODS } from "../bias/bias.js";
import type { FitOptions } from "../bias/fit.js";
import { TABLE_CANNOT_BE_TIMED } from "../timing/measure.js";
import { warnOfNoise } from "../timing/tables.js";
import { biases, curves, MAP_GRID, maps, tradeoffData, weights } from "./data.js";
import type { Figure } from "./render.js";
import { tradeoffFigure } from "./tradeoff.js";

export type FigureName = "weights" | "errors" | "contours" | "matveev" | "tradeoff" | "bias";

export interface PlotOptions extends RoutineOptions, GridOptions, Partial<FitOptions> {
  time: number;
}

const DEFAULT_METHODS: Record<FigureName, string[]> = {
  weights: PSEUDO_VOIGT,
  errors: PSEUDO_VOIGT,
  contours: MAPPED,
  matveev: MATVEEV_VERSIONS,
  tradeoff: ["all"],
  bias: BIAS_METHODS,
};
/** The flags that only some figures take. */
const TAKEN_BY: [keyof PlotOptions, FigureName[]][] = [
  ["quantity", ["errors", "contours"]],
  ["against", ["errors", "contours", "matveev", "tradeoff"]],
  ["shape", ["errors", "contours", "matveev", "tradeoff", "bias"]],
  ["window", ["bias"]],
  ["weights", ["bias"]],
  ["backgroundLevel", ["bias"]],
  ["background", ["bias"]],
];

export async function drawFigure(name: FigureName, options: PlotOptions): Promise<Figure> {
  const stray = TAKEN_BY.find(
    ([flag, figures]) => options[flag] !== undefined && options[flag] !== "real" && !figures.includes(name),
  );
  if (stray)
    throw new InputError(
      `--${stray[0].replace("L", "-l")} does not go with plot ${name}; it is for ${listed(stray[1])}`,
    );
  const routines = (await chosenRoutines(options, DEFAULT_METHODS[name].join())).map(titled);
  if (name === "weights") return weights(routines, options);
  if (name === "bias") return biases(routines, options);
  if (name === "contours") return maps(routines, await chosenGrid(options, MAP_GRID, routines));
  if (name !== "tradeoff") return curves(routines, options, name === "errors");
  if (options.values !== undefined) throw new InputError(TABLE_CANNOT_BE_TIMED);
  const { candidates, domainLabel } = await tradeoffData(
    routines,
    options,
    options.time,
    startProgress("timing", 2 * routines.length),
  );
  warnOfNoise(candidates, true);
  return tradeoffFigure(candidates, domainLabel);
}
