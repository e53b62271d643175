import { overallErrors } from "../accuracy/errors.js";
import { faddeeva } from "../faddeeva/faddeeva.js";
import type { Grid } from "../routine/grid.js";
import { backendOf, type Routine } from "../routine/routine.js";
import { REFERENCE_ERROR, SMALLEST_NORMAL } from "../support/constants.js";
import { InputError } from "../support/input-error.js";
import { plain } from "../support/numerals.js";
import type { Progress } from "../support/progress.js";
import { damaged } from "./baseline.js";
import { type Cell, cellKey, measureCells } from "./cells.js";

/** One comparison. `was` is the recorded figure, or null where a fixed limit applies. */
export interface Comparison {
  method: string;
  backend: string;
  y: number;
  region: string;
  x: number | null;
  measure: string;
  was: number | null;
  now: number;
  limit: number;
  status: "pass" | "fail";
}

/** Rounding that may differ between platforms: a few ulps of the value, and the stored digits of the error. */
const RELATIVE_SLACK = 1e-6;
const ABSOLUTE_SLACK = 1e-14;

const NOTHING_TO_CHECK = "K underflows on the whole grid, which leaves nothing to check; choose other --x or --y";

function judged(comparison: Omit<Comparison, "status">): Comparison {
  return { ...comparison, status: comparison.now <= comparison.limit ? "pass" : "fail" };
}

/** The worst of each cell over the back ends given, ready to be stored. */
export async function recordCells(routines: Routine[], grid: Grid, progress?: Progress): Promise<Cell[]> {
  const cells = new Map<string, Cell>();
  let hasErrors = false;
  for (const routine of routines) {
    for (const cell of await measureCells(routine, grid, progress)) {
      const other = cells.get(cellKey(cell)) ?? cell;
      const [max, mean] = [Math.max(cell.max, other.max), Math.max(cell.mean, other.mean)];
      cells.set(cellKey(cell), { ...cell, max, mean, non_finite: Math.max(cell.non_finite, other.non_finite) });
      hasErrors ||= !Number.isNaN(cell.xAtMax);
    }
  }
  if (!hasErrors) throw new InputError("no point has a finite relative error, which leaves nothing to check");
  return [...cells.values()];
}

export async function compareWithBaseline(
  routine: Routine,
  grid: Grid,
  { path, cells }: { path: string; cells: Cell[] },
  progress?: Progress,
): Promise<Comparison[]> {
  const stored = new Map(cells.filter((cell) => cell.method === routine.name).map((cell) => [cellKey(cell), cell]));
  const measured = await measureCells(routine, grid, progress);
  const mismatch = (cause: string): InputError =>
    routine.grid
      ? new InputError(
          `--values: the table's points differ from those in ${path}: ${cause}; record it again with --update`,
        )
      : damaged(path, cause);
  if (stored.size > measured.length) throw mismatch(`it has cells of ${routine.name} that lie off the grid`);
  if (measured.every((cell) => Number.isNaN(cell.xAtMax) && cell.non_finite === 0))
    throw new InputError(NOTHING_TO_CHECK);
  return measured.flatMap((cell) => {
    const { method, y, region } = cell;
    const before = stored.get(cellKey(cell));
    if (before?.points !== cell.points) {
      throw mismatch(
        `it has ${before?.points ?? "no"} points, not ${cell.points}, in the ${region} of ${method} at y = ${plain(y)}`,
      );
    }
    const where = { method, backend: backendOf(routine), y, region };
    const compare = (measure: string, x: number, was: number, now: number, limit: number): Comparison =>
      judged({ ...where, measure, x: Number.isNaN(x) ? null : x, was, now, limit });
    const withSlack = (was: number): number => was * (1 + RELATIVE_SLACK) + ABSOLUTE_SLACK;
    return [
      compare("non-finite values", cell.xNotFinite, before.non_finite, cell.non_finite, before.non_finite),
      compare("max error", cell.xAtMax, before.max, cell.max, withSlack(before.max)),
      compare("mean error", NaN, before.mean, cell.mean, withSlack(before.mean)),
    ];
  });
}

export async function compareWithLimit(
  routines: Routine[],
  grid: Grid,
  { limit, refine, progress }: { limit: number; refine?: boolean; progress?: Progress },
): Promise<Comparison[]> {
  return (await overallErrors(routines, grid, { refine, progress })).map(
    ({ method, y, x_at_max, max_rel_error }, i) => {
      if (max_rel_error === null) throw new InputError(NOTHING_TO_CHECK);
      const where = { method, backend: backendOf(routines[i]), y, region: "grid", x: x_at_max };
      return judged({ ...where, measure: "max error", was: null, now: max_rel_error, limit });
    },
  );
}

/** The reference against lines of "x y Re(w) Im(w)" from mpmath. */
export function compareReference(exactValues: string, evaluate: typeof faddeeva = faddeeva): Comparison[] {
  const start = { method: "reference", backend: "js", x: NaN, y: NaN, region: "mpmath", was: null, now: -1 };
  const real = { ...start, measure: "max error of K", limit: REFERENCE_ERROR };
  const imaginary = { ...start, measure: "max error of Im w", limit: 1e-14 };
  const below = { ...start, measure: "max error of w for y < 0, over its condition", limit: 2e-15 };
  for (const line of exactValues.split("\n")) {
    if (line.trim() === "" || line.startsWith("#")) continue;
    const [x, y, re, im] = line.split(" ").map(Number);
    const got = evaluate(x, y);
    const take = (worst: typeof real, difference: number, size: number): void => {
      const error = Number.isNaN(difference / size) ? Infinity : difference / size;
      if (error > worst.now) Object.assign(worst, { x, y, now: error });
    };
    if (y < 0) take(below, Math.hypot(got.re - re, got.im - im), Math.hypot(re, im) * (1 + x * x + y * y));
    else {
      take(real, Math.abs(got.re - re), Math.max(Math.abs(re), SMALLEST_NORMAL));
      take(imaginary, Math.abs(got.im - im), Math.max(Math.abs(im), SMALLEST_NORMAL));
    }
  }
  const comparisons = [real, imaginary, below];
  if (comparisons.some(({ now }) => now < 0))
    throw new InputError("the shipped mpmath values are missing; reinstall pvoigt");
  return comparisons.map(judged);
}
