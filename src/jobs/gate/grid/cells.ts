import { createHash } from "node:crypto";
import { batchesOf, fillBoth } from "../../../measure/sample.js";
import { errorAt, isStray, sizeAt, worsePart } from "../../../measure/statistics.js";
import type { Grid } from "../../../routines/grid.js";
import { pointsIn, type Routine } from "../../../routines/routine.js";
import type { Progress } from "../../../support/progress.js";
import { countBelow, sortedDistinct } from "../../../support/spacing.js";

export const REGIONS = ["core", "shoulder", "wing"] as const;
export type Region = (typeof REGIONS)[number];

/** The errors of one method for one y and one region of x. NaN is counted apart, so it cannot mask the rest. */
export interface Cell {
  y: number;
  region: Region;
  points: number;
  max: number;
  mean: number;
  non_finite: number;
  /** Where the right value underflows at some points: how many of the values there are not negligible. */
  stray?: number;
  /** For a table: what tells its x from others. */
  x_digest?: string;
  /** For a user's routine: the largest rounding noise. */
  noise?: number;
}

export interface MeasuredCell extends Cell {
  method: string;
  xAtMax: number;
  xNotFinite: number;
  xStray: number;
  /** The count of points that had no relative error to give. */
  skipped: number;
}

/** Stored baselines depend on these bounds, in units of 1 + y, which is about the line's half width. */
const BOUNDS = [2, 8];
/** Files of earlier releases may hold a grid whose last bits came from another JavaScript engine. */
const ENGINE_TOLERANCE = 1e-13;

function widthsOut(x: number, y: number): number {
  return Math.abs(x) / (1 + Math.abs(y));
}

export function regionOf(x: number, y: number): Region {
  return REGIONS[BOUNDS.filter((bound) => widthsOut(x, y) >= bound).length];
}

export function cellKey({ y, region }: Pick<Cell, "y" | "region">): string {
  return `${y}\n${region}`;
}

/** The grid with each y as the baseline has it, where the two differ by rounding alone. */
export function asStored(grid: Grid, cells: Cell[]): Grid {
  const stored = sortedDistinct(cells.map(({ y }) => y));
  const ys = grid.ys.map((y) => {
    const above = countBelow(stored, y);
    return (
      [stored[above], stored[above - 1]].find((other) => Math.abs(other - y) <= ENGINE_TOLERANCE * Math.abs(y)) ?? y
    );
  });
  return { ...grid, ys };
}

/** A point within rounding of a bound goes to the side on which it was recorded. */
function boundsFor(x: Float64Array, y: number, storedCounts: number[]): number[] {
  return BOUNDS.map((bound, region) => {
    const expected = storedCounts.slice(0, region + 1).reduce((sum, count) => sum + count, 0);
    const inside = (limit: number): number => x.reduce((count, at) => count + Number(widthsOut(at, y) < limit), 0);
    return (
      [bound, bound * (1 - ENGINE_TOLERANCE), bound * (1 + ENGINE_TOLERANCE)].find(
        (limit) => inside(limit) === expected,
      ) ?? bound
    );
  });
}

function digestOf(x: Float64Array): string {
  const digits = Array.from(x.toSorted(), (at) => (at + 0).toPrecision(10));
  return createHash("sha256").update(digits.join()).digest("hex").slice(0, 16);
}

export async function measureCells(
  routine: Routine,
  grid: Grid,
  progress?: Progress,
  stored?: Map<string, Cell>,
): Promise<MeasuredCell[]> {
  const method = routine.name;
  const empty = {
    method,
    points: 0,
    max: 0,
    mean: 0,
    non_finite: 0,
    xAtMax: NaN,
    xNotFinite: NaN,
    xStray: NaN,
    skipped: 0,
  };
  const rows = new Map<number, { cells: MeasuredCell[]; bounds: number[] }>();
  const startRow = (y: number, x: Float64Array): { cells: MeasuredCell[]; bounds: number[] } => {
    const counts = REGIONS.map((region) => stored?.get(cellKey({ y, region }))?.points ?? 0);
    const x_digest = routine.grid && digestOf(x);
    return {
      cells: REGIONS.map((region) => ({ ...empty, y, region, x_digest })),
      bounds: stored ? boundsFor(x, y, counts) : BOUNDS,
    };
  };
  for (const batch of batchesOf(grid, [routine])) {
    await fillBoth(routine, batch);
    for (const piece of batch) {
      const { x, y } = piece;
      const { cells, bounds } = rows.get(y) ?? startRow(y, grid.xAt(piece.row));
      rows.set(y, { cells, bounds });
      for (let i = 0; i < x.length; i++) {
        const widths = widthsOut(x[i], y);
        const cell = cells[widths < bounds[0] ? 0 : widths < bounds[1] ? 1 : 2];
        const part = worsePart(piece, i);
        const error = errorAt(piece, i);
        cell.points++;
        if (error === Infinity && !Number.isFinite(part.out[i])) {
          if (cell.non_finite++ === 0) cell.xNotFinite = x[i];
        } else if (error >= 0) {
          cell.mean += error;
          if (error > cell.max || Number.isNaN(cell.xAtMax)) [cell.max, cell.xAtMax] = [error, x[i]];
        } else {
          cell.stray ??= 0;
          if (!isStray(part.out[i], sizeAt(part, i))) cell.skipped++;
          else if (cell.stray++ === 0) cell.xStray = x[i];
        }
      }
    }
    progress?.(pointsIn(batch));
  }
  const cells = [...rows.values()].flatMap((row) => row.cells).filter((cell) => cell.points > 0);
  return cells.map((cell) => ({ ...cell, mean: cell.mean / cell.points }));
}
