import { collect, pointErrors } from "../../measure/errors.js";
import { rowsOf, sample } from "../../measure/sample.js";
import type { Sample, Values } from "../../measure/statistics.js";
import { ERROR_GRID } from "../../numerics/methods/paper.js";
import { chosenAxes, chosenGrid, domainInWords, type GridDefaults, type GridOptions } from "../../routines/axes.js";
import { type Grid, productGrid } from "../../routines/grid.js";
import type { Routine } from "../../routines/routine.js";
import { describeComparison, type Row } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { counted, listed } from "../../support/numerals.js";
import { type Progress, warn } from "../../support/progress.js";
import { linear, sortedDistinct, subsample } from "../../support/spacing.js";
import { describeFitting, measureBias } from "../bias/bias.js";
import type { FitOptions } from "../bias/fit.js";
import { assess, type Candidate, timed } from "../recommend/recommend.js";
import { biasFigure } from "./bias.js";
import { type CurveRow, curvesFigure } from "./curves.js";
import { type ErrorMap, mapsFigure } from "./maps.js";
import type { Figure } from "./render.js";
import { weightsFigure } from "./weights.js";

// From a command's flags to each figure.

export const MAP_GRID: GridDefaults = { x: "lin:0:25:501", y: "log:1e-4:100:121", xCount: 501, yCount: 121 };
const TRADEOFF_GRID: GridDefaults = { ...ERROR_GRID, y: "log:1e-4:100:25" };
const WEIGHT_GRID: GridDefaults = { ...MAP_GRID, y: "log:1e-3:100:201", yCount: 201 };

const BIAS_GRID: GridDefaults = { ...MAP_GRID, y: "log:0.01:10:25", yCount: 25 };
const MOST_POINTS = 1e7;
const MOST_CURVE_POINTS = 2e6;
const MOST_ROWS = 8;
const CURVE_POINTS = 601;

function checkSize(points: number, most: number): void {
  if (points <= most) return;
  throw new InputError(`--x and --y make ${points} points for all methods, and this figure takes ${most}; use fewer`);
}

function positiveYs(ys: Float64Array): Float64Array {
  const positive = sortedDistinct(ys).filter((y) => y > 0);
  if (positive.length === 0) throw new InputError("--y: a log axis cannot show y = 0; give values above 0");
  if (ys.some((y) => y <= 0))
    warn("y ≤ 0 cannot stand on a log axis and is left out; `pvoigt plot errors --y 0` shows it");
  return positive;
}

export async function weights(routines: Routine[], options: GridOptions): Promise<Figure> {
  const methods = routines.flatMap(({ name, method }) =>
    method?.lorentzWeight ? [{ name, weight: method.lorentzWeight }] : [],
  );
  const lacking = routines.filter(({ method }) => !method?.lorentzWeight).map(({ name }) => name);
  const lack = `there is no Lorentz weight in ${listed(lacking)}`;
  if (methods.length === 0) throw new InputError(`--method: ${lack}; choose a two-shape mixture such as kielkopf`);
  if (options.x !== undefined) throw new InputError("--x: the weights depend on y alone; leave --x out");
  const ys = positiveYs((await chosenAxes(options, WEIGHT_GRID)).y.values);
  if (ys.length < 2) throw new InputError("--y: the weights need a range, such as 0.001:100");
  if (lacking.length > 0) warn(`${lack}; choose two-shape mixtures with --method`);
  return weightsFigure(methods, Float64Array.from(subsample(ys, 2000)));
}

/** A `first` row is drawn as it is given, above those of the flags. */
export async function curves(
  routines: Routine[],
  options: GridOptions,
  withFunction: boolean,
  first?: Row,
): Promise<Figure> {
  const grid = await chosenGrid(options, { ...ERROR_GRID, xCount: CURVE_POINTS, yCount: 4 }, routines);
  const isFitted = options.x === undefined && !routines.some((routine) => routine.grid);
  const shown = subsample(rowsOf(grid), grid.ys.length > MOST_ROWS ? 4 : MOST_ROWS);
  if (shown.length < grid.ys.length)
    warn(`${shown.length} of ${counted(grid.ys.length, "value")} of y are drawn; \`plot contours\` shows all`);
  const rows: CurveRow[] = [];
  for (const { x, y } of first ? [first, ...shown.filter((row) => row.y !== first.y)] : shown) {
    // Out to where the wing has settled: about six half widths, and past the Gaussian's end.
    const row = productGrid(
      isFitted && x !== first?.x ? linear(0, 10 + Math.floor(y) * 5, CURVE_POINTS) : x,
      Float64Array.of(y),
    );
    checkSize(row.points * shown.length * routines.length, MOST_CURVE_POINTS);
    const points = (await collect(pointErrors(routines, row))).sort((a, b) => a.x - b.x);
    rows.push(routines.map(({ name }) => points.filter(({ method }) => method === name)));
  }
  return curvesFigure(rows, withFunction, routines[0].comparison);
}

function ascending(row: Sample): Sample {
  const order = Array.from(row.x.keys()).sort((a, b) => row.x[a] - row.x[b]);
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (i) => values[i]);
  const part = ({ out, exact, size }: Values): Values => ({
    out: sorted(out),
    exact: sorted(exact),
    size: size && sorted(size),
  });
  return { x: sorted(row.x), y: row.y, ...part(row), imag: row.imag && part(row.imag) };
}

export async function maps(routines: Routine[], grid: Grid, mostVertices?: number): Promise<Figure> {
  checkSize(grid.points * routines.length, MOST_POINTS);
  const byY = new Map(rowsOf(grid).map((row) => [row.y, row]));
  const rows = Array.from(positiveYs(grid.ys)).flatMap((y) => byY.get(y) ?? []);
  const found: ErrorMap[] = [];
  for (const routine of routines)
    found.push({ method: routine.name, rows: (await sample(routine, rows)).map(ascending) });
  return mapsFigure(found, mostVertices, describeComparison(routines[0].comparison));
}

/** Time and largest error of each routine, and the domain in words. Progress counts two steps a routine. */
export async function tradeoffData(
  routines: Routine[],
  options: GridOptions,
  milliseconds: number,
  progress?: Progress,
): Promise<{ candidates: Candidate[]; domainLabel: string }> {
  const axes = await chosenAxes(options, TRADEOFF_GRID);
  const trial = { axes, milliseconds, progress };
  return {
    candidates: await timed(await assess(routines, trial), trial),
    domainLabel: domainInWords(axes) + describeComparison(routines[0].comparison),
  };
}

export async function biases(routines: Routine[], options: GridOptions & Partial<FitOptions>): Promise<Figure> {
  if (options.x !== undefined) throw new InputError("--x: a fit has its own points; use --window");
  const ys = positiveYs((await chosenAxes(options, BIAS_GRID)).y.values);
  return biasFigure(await measureBias(routines, subsample(ys, 200), options), describeFitting(options, routines));
}
