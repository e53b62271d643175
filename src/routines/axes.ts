import { type Axis, parseAxis } from "../io/input/axis.js";
import { reference } from "../numerics/methods/reference.js";
import { InputError } from "../support/input-error.js";
import { counted, plain, pointsInWords } from "../support/numerals.js";
import { extent, subsample } from "../support/spacing.js";
import { callsFor } from "./convention.js";
import { type Grid, productGrid } from "./grid.js";
import type { Routine } from "./routine.js";

export interface GridOptions {
  x?: string;
  y?: string;
  at?: string;
}

export interface GridDefaults {
  x: string;
  y: string;
  /** The counts of bare ranges such as `0:25`. */
  xCount: number;
  yCount: number;
}

export interface Axes {
  x: Axis;
  y: Axis;
}

const MOST_POINTS = 1e9;
/** So many rows are sent both singly and together, to see whether a routine takes them together. */
const ROWS_TRIED = 300;

export function checkRunSize(points: number, flags: string): void {
  if (points <= MOST_POINTS) return;
  throw new InputError(`${flags} make ${pointsInWords(points)}, over the limit of 1e9 for a run; use fewer`);
}

function takesNegativeY({ method = reference, comparison }: Routine): boolean {
  return method === reference && comparison.method === reference;
}

/** Negative y is allowed if `routines` are given, and each is the reference or a user's. */
export async function chosenAxes(options: GridOptions, defaults: GridDefaults, routines?: Routine[]): Promise<Axes> {
  const shape = routines?.[0]?.comparison.method.shape;
  const allowNegative = shape !== undefined || routines?.every(takesNegativeY);
  const y = await parseAxis(options.y ?? defaults.y, { name: "y", defaultCount: defaults.yCount, allowNegative });
  if (shape && y.values.some((value) => value < 0))
    throw new InputError("--y: a line with a --shape has no negative y; give 0 or more");
  const x = await parseAxis(options.x ?? defaults.x, { name: "x", defaultCount: defaults.xCount, allowNegative: true });
  checkRunSize(x.values.length * y.values.length, "--x and --y");
  return { x, y };
}

export function gridOf({ x, y }: Axes): Grid {
  return productGrid(x.values, y.values, `x = ${x.label} (${counted(x.values.length, "point")}), y = ${y.label}`);
}

/** What a search covers: all x between the given ones, and the y within each range. */
export function domainInWords({ x, y }: Axes): string {
  const range = (name: string, values: Iterable<number>): string => {
    const [least, greatest] = extent(values);
    return least < greatest ? `${name} from ${plain(least)} to ${plain(greatest)}` : `${name} = ${plain(least)}`;
  };
  const [only] = y.ranges;
  const isOneRange = y.ranges.length === 1 && y.values.every((value) => value >= only[0] && value <= only[1]);
  const isListed = y.ranges.length === 0 && y.values.length > 1;
  return `${range("x", x.values)} and ${isOneRange ? range("y", only) : `y = ${y.label}${isListed ? " alone" : ""}`}`;
}

/** The grid that a table of values brings along, if one is among the routines. */
export function tableGrid(options: GridOptions & { refine?: boolean }, routines: Routine[]): Grid | undefined {
  const grid = routines.find((routine) => routine.grid)?.grid;
  const clash = (["x", "y", "refine"] as const).find((flag) => options[flag] !== undefined);
  if (grid && clash) throw new InputError(`--${clash}: --values brings its own grid; leave --${clash} out`);
  if (grid?.ys.some((y) => y < 0) && !routines.every(takesNegativeY)) {
    throw new InputError("--values: the table has negative y, which only the reference takes; name no other method");
  }
  return grid;
}

/** Lets each routine that can take a y for each point have many of these rows in one call. */
export async function packFor(routines: Routine[], grid: Grid): Promise<void> {
  if (grid.ys.length < 2) return;
  const rows = subsample(Uint32Array.from(grid.ys.keys()), ROWS_TRIED).map((row) => ({
    x: grid.xAt(row),
    y: grid.ys[row],
    unit: grid.units?.[row],
  }));
  for (const { calling, scales } of routines) await calling?.tryPacking(callsFor(rows, scales));
}

/** The points of `--at`, or those that a table of values brings along. */
export async function givenPoints(
  options: GridOptions & { refine?: boolean },
  routines: Routine[],
): Promise<Grid | undefined> {
  if (options.at === undefined) return tableGrid(options, routines);
  const clash = (["x", "y", "refine"] as const).find((flag) => options[flag] !== undefined);
  if (clash) throw new InputError(`--${clash}: --at brings its own points; leave --${clash} out`);
  if (routines.some(({ grid }) => grid)) throw new InputError("--at: --values brings its own points; leave one out");
  const { readPoints } = await import("./external/point-table.js");
  const grid = await readPoints(options.at, routines.every(takesNegativeY));
  await packFor(routines, grid);
  return grid;
}

export async function chosenGrid(options: GridOptions, defaults: GridDefaults, routines: Routine[]): Promise<Grid> {
  return (await givenPoints(options, routines)) ?? gridOf(await chosenAxes(options, defaults, routines));
}
