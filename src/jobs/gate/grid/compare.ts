import { overallStatistics } from "../../../measure/errors.js";
import type { Domain } from "../../../measure/search.js";
import { search } from "../../../measure/search.js";
import { isStray } from "../../../measure/statistics.js";
import type { Grid } from "../../../routines/grid.js";
import { backendOf, type Routine } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { plain } from "../../../support/numerals.js";
import type { Progress } from "../../../support/progress.js";
import { damaged } from "../baseline/format.js";
import { judged, type LimitCheck, limitFor } from "../limit-check.js";
import { asStored, type Cell, cellKey, type MeasuredCell, measureCells, REGIONS } from "./cells.js";

const NOTHING_TO_CHECK = "K underflows on the whole grid, which leaves nothing to check; choose other --x or --y";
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
  const compare = (measure: string, x: number, was: number, now: number, limit: number): LimitCheck =>
    judged({ ...where, measure, x: Number.isNaN(x) ? null : x, was, now, limit });
  const withSlack = (was: number): number => limitFor(was, before.noise) + slack;
  const count = (measure: string, x: number, was: number, now: number): LimitCheck => ({
    ...compare(measure, x, was, now, was),
    isCount: true,
  });
  // Older files hold no such count. A routine that was many times too large as K sank will have had such values.
  const strayBefore = before.stray ?? (rowMax > 1 ? undefined : 0);
  return [
    count("non-finite values", cell.xNotFinite, before.non_finite, cell.non_finite),
    compare("max error", cell.xAtMax, before.max, cell.max, withSlack(before.max)),
    compare("mean error", NaN, before.mean, cell.mean, withSlack(before.mean)),
    ...(cell.stray === undefined || strayBefore === undefined
      ? []
      : [count(STRAY, cell.xStray, strayBefore, cell.stray)]),
  ];
}

export function rowMaxOf(stored: Map<string, Cell>, cell: Cell): number {
  return Math.max(...REGIONS.map((region) => stored.get(cellKey({ ...cell, region }))?.max ?? 0));
}

export async function compareWithBaseline(
  routine: Routine,
  grid: Grid,
  { path, cells }: { path: string; cells: Cell[] },
  slack?: number,
  progress?: Progress,
): Promise<LimitCheck[]> {
  const stored = new Map(cells.filter((cell) => cell.method === routine.name).map((cell) => [cellKey(cell), cell]));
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
      throw mismatch(`it has ${before?.points ?? "no"} points, not ${cell.points}, in ${place}`);
    if (before.x_digest && cell.x_digest && before.x_digest !== cell.x_digest)
      throw mismatch(`it has other x at y = ${plain(cell.y)}`);
    return compareCell(cell, before, backendOf(routine), rowMaxOf(stored, cell), slack);
  });
}

/** With a domain, the maximum is sought between the points too. */
export async function compareWithLimit(
  routine: Routine,
  grid: Grid,
  limit: number,
  domain?: Domain,
  progress?: Progress,
): Promise<LimitCheck> {
  const [errors] = await overallStatistics([routine], grid, { strict: true, progress });
  if (domain) errors.merge(await search(routine, domain));
  if (!errors.worst) throw new InputError(NOTHING_TO_CHECK);
  const { x, y, value, size } = errors.worst;
  const where = {
    method: routine.name,
    backend: backendOf(routine),
    y,
    region: "grid",
    x,
    points: errors.count,
    passed_over: errors.underflow,
  };
  const measure = `max error${routine.comparison.measure === "peak" ? " of the peak" : ""}`;
  const check = judged({ ...where, measure, was: null, now: errors.largest, limit });
  const remark = isStray(value, size)
    ? `the value is ${plain(value)} where the right one underflows`
    : Number.isFinite(value)
      ? undefined
      : `the value is ${plain(value)}`;
  return { ...check, remark: check.status === "fail" ? remark : undefined };
}
