import type { Grid } from "../../../routines/grid.js";
import { backendOf, type Routine } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { counted, plain } from "../../../support/numerals.js";
import type { Progress } from "../../../support/progress.js";
import { damaged } from "../baseline/format.js";
import { NOTHING_TO_CHECK } from "../limit.js";
import { judged, type LimitCheck, limitFor } from "../limit-check.js";
import { asStored, type Cell, cellKey, type MeasuredCell, measureCells, REGIONS } from "./cells.js";

const STRAY = "values that are not negligible where the right one underflows";

/** `rowMax` is the largest error recorded for the cell's y. */
export function compareCell(
  cell: MeasuredCell,
  before: Cell,
  backend: string,
  rowMax: number,
  slack: number = 0,
): LimitCheck[] {
  const { method, y, region, points, skipped } = cell;
  const where = { method, backend, y, region, points: points - skipped, passed_over: skipped };
  const compare = (measure: string, kind: LimitCheck["kind"], x: number, was: number, now: number): LimitCheck => {
    const limit = kind === "count" ? was : limitFor(was, before.noise) + slack;
    return judged({ ...where, measure, kind, x: Number.isNaN(x) ? null : x, was, now, limit });
  };
  // Older files hold no such count. A routine that was many times too large as K sank will have had such values.
  const strayBefore = before.stray ?? (rowMax > 1 ? undefined : 0);
  return [
    compare("non-finite values", "count", cell.xNotFinite, before.non_finite, cell.non_finite),
    compare("max error", "max", cell.xAtMax, before.max, cell.max),
    compare("mean error", "mean", NaN, before.mean, cell.mean),
    ...(cell.stray === undefined || strayBefore === undefined
      ? []
      : [compare(STRAY, "count", cell.xStray, strayBefore, cell.stray)]),
  ];
}

function rowMaxOf(stored: Map<string, Cell>, cell: Cell): number {
  return Math.max(...REGIONS.map((region) => stored.get(cellKey({ ...cell, region }))?.max ?? 0));
}

export async function compareWithCells(
  routine: Routine,
  grid: Grid,
  { path, cells }: { path: string; cells: Cell[] },
  slack?: number,
  progress?: Progress,
): Promise<LimitCheck[]> {
  const stored = new Map(cells.map((cell) => [cellKey(cell), cell]));
  const measured = await measureCells(routine, asStored(grid, [...stored.values()]), progress, stored);
  const mismatch = (cause: string): InputError =>
    routine.grid
      ? new InputError(
          `--values: the table's points differ from those in ${path}: ${cause}; record it again with --update`,
        )
      : damaged(path, cause);
  if (stored.size > measured.length) throw mismatch(`it has cells of ${routine.name} that lie off the grid`);
  if (measured.every((cell) => cell.skipped === cell.points)) throw new InputError(NOTHING_TO_CHECK);
  return measured.flatMap((cell) => {
    const before = stored.get(cellKey(cell));
    const place = `the ${cell.region} of ${cell.method} at y = ${plain(cell.y)}`;
    if (before?.points !== cell.points)
      throw mismatch(`it has ${counted(before?.points ?? 0, "point")}, not ${cell.points}, in ${place}`);
    if (before.x_digest && cell.x_digest && before.x_digest !== cell.x_digest)
      throw mismatch(`it has other x at y = ${plain(cell.y)}`);
    return compareCell(cell, before, backendOf(routine), rowMaxOf(stored, cell), slack);
  });
}
