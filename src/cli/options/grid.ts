import type { Command } from "commander";
import { joined, onlyOnce } from "./values.js";

export const GRID_GROUP = "Grid:";
export const GRID_HELP = `
A grid is a comma-separated list of parts:
  0.1   0:25   lin:0:100:10001   log:1e-4:100:121   step:0:25:0.01   @FILE`;

export function addGridOptions(command: Command, defaults: { x?: string; y: string }): void {
  command.optionsGroup(GRID_GROUP).addHelpText("after", GRID_HELP);
  if (defaults.x)
    command.option("--x <grid>", `distance from the center, in units of √2 σ (default: ${defaults.x})`, joined);
  command.option("--y <grid>", `Lorentzian half width, in units of √2 σ (default: ${defaults.y})`, joined);
}

/** For the commands that can work at a program's own points. It follows `addGridOptions`. */
export function addPointsOption(command: Command): void {
  command.option(
    "--at <file>",
    "in place of a grid, the points in a table: x and y, or an offset and two widths",
    onlyOnce,
  );
}
