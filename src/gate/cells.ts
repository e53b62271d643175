import { batchesOf, fillExact, pointsIn } from "../accuracy/sample.js";
import { relativeError } from "../accuracy/tally.js";
import type { Grid } from "../routine/grid.js";
import type { Routine } from "../routine/routine.js";
import type { Progress } from "../support/progress.js";

export const REGIONS = ["core", "shoulder", "wing"] as const;
export type Region = (typeof REGIONS)[number];

/** The errors of one method for one y and one region of x. NaN is counted apart, so it cannot mask the rest. */
export interface Cell {
  method: string;
  y: number;
  region: Region;
  points: number;
  max: number;
  mean: number;
  non_finite: number;
}

export interface MeasuredCell extends Cell {
  xAtMax: number;
  xNotFinite: number;
}

/** Stored baselines depend on these bounds. 1 + y is about the line's half width. */
function regionOf(x: number, y: number): number {
  const widths = Math.abs(x) / (1 + y);
  return widths < 2 ? 0 : widths < 8 ? 1 : 2;
}

export function cellKey({ method, y, region }: Pick<Cell, "method" | "y" | "region">): string {
  return `${method}\n${y}\n${region}`;
}

export async function measureCells(routine: Routine, grid: Grid, progress?: Progress): Promise<MeasuredCell[]> {
  const rows = new Map<number, MeasuredCell[]>();
  const empty = { method: routine.name, points: 0, max: 0, mean: 0, non_finite: 0, xAtMax: NaN, xNotFinite: NaN };
  for (const batch of batchesOf(grid, [routine])) {
    fillExact(batch);
    await routine.fill(batch);
    for (const { x, y, out, exact } of batch) {
      const cells = rows.get(y) ?? REGIONS.map((region) => ({ ...empty, y, region }));
      rows.set(y, cells);
      for (let i = 0; i < x.length; i++) {
        const error = relativeError(out[i], exact[i]);
        const cell = cells[regionOf(x[i], y)];
        cell.points++;
        if (!Number.isFinite(out[i])) {
          if (cell.non_finite++ === 0) cell.xNotFinite = x[i];
        } else if (error >= 0) {
          cell.mean += error;
          if (error > cell.max || Number.isNaN(cell.xAtMax)) [cell.max, cell.xAtMax] = [error, x[i]];
        }
      }
    }
    progress?.(pointsIn(batch));
  }
  const cells = [...rows.values()].flat().filter((cell) => cell.points > 0);
  return cells.map((cell) => ({ ...cell, mean: cell.mean / cell.points }));
}
