import type { Command } from "commander";
import { type Axis, parseAxis } from "../../input/axis.js";
import { type Grid, productGrid } from "../../routine/grid.js";
import type { Routine } from "../../routine/routine.js";
import { InputError } from "../../support/input-error.js";
import { counted, plain } from "../../support/numerals.js";
import { extent } from "../../support/spacing.js";
import { joined } from "./values.js";

export interface GridOptions {
  x?: string;
  y?: string;
}

export interface GridDefaults {
  x: string;
  y: string;
  /** The counts of bare ranges such as `0:25`. */
  xCount: number;
  yCount: number;
  allowNegativeY?: boolean;
}

const MOST_POINTS = 1e9;

export const GRID_HELP = `
A grid is a comma-separated list of parts:
  0.1   0:25   lin:0:100:10001   log:1e-4:100:121   step:0:25:0.01   @FILE`;

export function addGridOptions(command: Command, defaults: { x: string; y: string }): void {
  command
    .optionsGroup("Grid:")
    .option("--x <grid>", `distance from the center, in units of √2 σ (default: ${defaults.x})`, joined)
    .option("--y <grid>", `Lorentzian half width, in the same units (default: ${defaults.y})`, joined)
    .addHelpText("after", GRID_HELP);
}

export function checkRunSize(points: number, flags: string): void {
  if (points <= MOST_POINTS) return;
  throw new InputError(`${flags} make ${points.toExponential(2)} points, over the limit of 1e9 for a run; use fewer`);
}

export async function chosenAxes(options: GridOptions, defaults: GridDefaults): Promise<{ x: Axis; y: Axis }> {
  const { xCount, yCount, allowNegativeY } = defaults;
  const y = await parseAxis(options.y ?? defaults.y, {
    name: "y",
    defaultCount: yCount,
    allowNegative: allowNegativeY,
  });
  const x = await parseAxis(options.x ?? defaults.x, { name: "x", defaultCount: xCount, allowNegative: true });
  checkRunSize(x.values.length * y.values.length, "--x and --y");
  return { x, y };
}

export function gridOf({ x, y }: { x: Axis; y: Axis }): Grid {
  return productGrid(x.values, y.values, `x = ${x.label} (${counted(x.values.length, "point")}), y = ${y.label}`);
}

export function domainInWords({ x, y }: { x: Axis; y: Axis }): string {
  const range = (name: string, { values }: Axis): string => {
    const [least, greatest] = extent(values);
    return least < greatest ? `${name} from ${plain(least)} to ${plain(greatest)}` : `${name} = ${plain(least)}`;
  };
  return `${range("x", x)} and ${range("y", y)}`;
}

/** The grid that a table of values brings along, if one is among the routines. */
export function ownGrid(options: GridOptions & { refine?: boolean }, routines: Routine[]): Grid | undefined {
  const grid = routines.find((routine) => routine.grid)?.grid;
  const clash = (["x", "y", "refine"] as const).find((flag) => options[flag] !== undefined);
  if (grid && clash) throw new InputError(`--${clash}: --values brings its own grid; leave --${clash} out`);
  return grid;
}

export async function chosenGrid(options: GridOptions, defaults: GridDefaults, routines: Routine[]): Promise<Grid> {
  return ownGrid(options, routines) ?? gridOf(await chosenAxes(options, defaults));
}
