import { batchesOf, fillBoth } from "../../../measure/sample.js";
import type { Grid } from "../../../routines/grid.js";
import { partsOf, type Routine, unlessItCrashes } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { startProgress, warn } from "../../../support/progress.js";
import { noiseAt } from "../noise.js";
import { cellKey, type MeasuredCell, measureCells, regionOf } from "./cells.js";

/** The largest rounding noise in each cell. It takes points just beside the grid's, where the routine may crash. */
async function noiseByCell(whole: Routine, grid: Grid): Promise<Map<string, number>> {
  const largest = new Map<string, number>();
  for (const routine of partsOf(whole)) {
    for (const batch of batchesOf(grid, [routine])) {
      await fillBoth(routine, batch);
      const noises = await noiseAt(routine, batch);
      for (const [k, { x, y }] of batch.entries()) {
        for (const [i, noise] of noises[k].entries()) {
          const key = cellKey({ y, region: regionOf(x[i], y) });
          if (noise > (largest.get(key) ?? 0)) largest.set(key, noise);
        }
      }
    }
  }
  return largest;
}

/** The worst of each cell over the back ends given, ready to be stored. */
export async function recordCells(routines: Routine[], grid: Grid): Promise<MeasuredCell[]> {
  const progress = startProgress("recording", grid.points * routines.length);
  const cells = new Map<string, MeasuredCell>();
  for (const routine of routines) {
    const measured = await measureCells(routine, grid, progress);
    const noises = routine.call && (await unlessItCrashes(() => noiseByCell(routine, grid)));
    if (routine.call && !noises)
      warn(
        `${routine.name} crashes just beside the grid, so its rounding noise is not recorded; --slack allows for it`,
      );
    for (const cell of measured) {
      const noise = noises?.get(cellKey(cell));
      const other = cells.get(cellKey(cell)) ?? cell;
      const worse = (key: "max" | "mean" | "non_finite"): number => Math.max(cell[key], other[key]);
      const stray = cell.stray === undefined ? other.stray : Math.max(cell.stray, other.stray ?? 0);
      cells.set(cellKey(cell), {
        ...cell,
        max: worse("max"),
        mean: worse("mean"),
        non_finite: worse("non_finite"),
        stray,
        noise: noise && Number(noise.toPrecision(2)),
      });
    }
  }
  if ([...cells.values()].every(({ xAtMax }) => Number.isNaN(xAtMax))) {
    throw new InputError("no point has a finite relative error, which leaves nothing to check");
  }
  return [...cells.values()];
}
