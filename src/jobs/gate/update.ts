import { existsSync } from "node:fs";
import { readText } from "../../io/input/text-file.js";
import { refuseToReplaceInput } from "../../io/output/replaced-input.js";
import { WholeFile } from "../../io/output/whole-file.js";
import { batchesOf, fillBoth } from "../../measure/sample.js";
import type { Method } from "../../numerics/methods/method.js";
import { ERROR_GRID } from "../../numerics/methods/paper.js";
import { gives } from "../../numerics/methods/quantity.js";
import { chosenAxes, gridOf, tableGrid } from "../../routines/axes.js";
import type { Grid } from "../../routines/grid.js";
import { partsOf, type Routine, unlessItCrashes } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { counted, listed } from "../../support/numerals.js";
import { startProgress, warn } from "../../support/progress.js";
import { type Baseline, formatBaseline, parseBaseline } from "./baseline/format.js";
import { idleRatios } from "./coverage.js";
import { asStored, type Cell, cellKey, type MeasuredCell, measureCells, regionOf } from "./grid/cells.js";
import { compareCell, rowMaxOf } from "./grid/compare.js";
import { failuresIn, type LimitCheck } from "./limit-check.js";
import { noiseAt } from "./noise.js";
import type { Sheet } from "./plane/sheet.js";
import { compareWithSheets, coveredBy, recordSheets, sheetsOf } from "./plane/sheets.js";
import {
  chosenSubjects,
  type GateOptions,
  isSameComparison,
  namesIn,
  notBuiltIn,
  paperMethods,
  storedMethod,
  withStoredComparison,
} from "./subjects.js";
import { describeCheck, worseWhere } from "./tables.js";

/** The largest rounding noise in each cell. It takes points just beside the grid's, where the routine may crash. */
async function noiseByCell(whole: Routine, grid: Grid): Promise<Map<string, number>> {
  const largest = new Map<string, number>();
  for (const routine of partsOf(whole)) {
    for (const batch of batchesOf(grid, [routine])) {
      await fillBoth(routine, batch);
      const noises = await noiseAt(routine, batch);
      for (const [k, { x, y }] of batch.entries()) {
        for (const [i, noise] of noises[k].entries()) {
          const key = cellKey({ method: whole.name, y, region: regionOf(x[i], y) });
          if (noise > (largest.get(key) ?? 0)) largest.set(key, noise);
        }
      }
    }
  }
  return largest;
}

/** The worst of each cell over the back ends given, ready to be stored. */
async function recordCells(routines: Routine[], grid: Grid): Promise<MeasuredCell[]> {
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

/** What a check against the old cells would have found. */
function compareCells(cells: MeasuredCell[], old: Cell[]): LimitCheck[] {
  const stored = new Map(old.map((cell) => [cellKey(cell), cell]));
  return cells.flatMap((cell) => {
    const before = stored.get(cellKey(cell));
    const isComparable = before?.points === cell.points && (before.x_digest ?? cell.x_digest) === cell.x_digest;
    return isComparable ? compareCell(cell, before, "", rowMaxOf(stored, cell)) : [];
  });
}

/** New entries, and what the old file says of them. */
interface Recording extends Pick<Baseline, "grid" | "cells" | "sheets"> {
  where: string;
  /** Whether the old file's other entries are for the same points. */
  isUnchanged: boolean;
  changes: LimitCheck[];
  broken: string[];
}

/** `alike` is the old file, if it judges in the same way. */
async function onGrid(routines: Routine[], options: GateOptions, old?: Baseline, alike?: Baseline): Promise<Recording> {
  const tabulated = tableGrid(options, routines);
  const axes = await chosenAxes(options, { ...ERROR_GRID, ...old?.grid }, routines);
  const stored = tabulated ? null : { x: axes.x.standalone(), y: axes.y.standalone() };
  const isUnchanged = !!alike && !alike.sheets && JSON.stringify(stored) === JSON.stringify(alike.grid);
  const grid = tabulated ?? asStored(gridOf(axes), isUnchanged ? alike.cells : []);
  const cells = await recordCells(routines, grid);
  const changes = alike && stored?.x === alike.grid?.x ? compareCells(cells, alike.cells) : [];
  const broken = namesIn({ cells: cells.filter((cell) => cell.non_finite > 0 || cell.stray) });
  return { grid: stored, cells, where: `on ${grid.label}`, isUnchanged, changes, broken };
}

async function onPlane(routines: Routine[], path: string, alike?: Baseline): Promise<Recording> {
  const progress = startProgress("recording", routines.length);
  const sheets: Sheet[] = [];
  const changes: LimitCheck[] = [];
  for (const routine of routines) {
    sheets.push(...(await recordSheets(routine)));
    const before = sheetsOf(routine, alike?.sheets ?? []);
    if (before.length > 0)
      changes.push(...((await unlessItCrashes(() => compareWithSheets(routine, before, path))) ?? []));
    progress(1);
  }
  const broken = namesIn({ cells: [], sheets: sheets.filter(({ cells }) => cells.some(({ lost }) => lost > 0)) });
  return {
    grid: null,
    cells: [],
    sheets,
    where: `for ${coveredBy(sheets)}`,
    isUnchanged: !!alike?.sheets,
    changes,
    broken,
  };
}

function warnOfWorse(changes: LimitCheck[]): void {
  const failures = failuresIn(changes);
  for (const name of new Set(failures.map(({ method }) => method))) {
    const own = failures.filter(({ method }) => method === name);
    warn(`${name} grew worse: ${describeCheck(own[0])}; all such cells lie ${worseWhere(own)}`);
  }
}

/** Records a baseline, and says in a sentence what it now holds. Flags that are left out keep what the file has. */
export async function updateBaseline(path: string, flags: GateOptions): Promise<string> {
  refuseToReplaceInput(path, "--baseline", { ...flags, baseline: undefined });
  const file = new WholeFile(path, "--baseline");
  const text = existsSync(path) ? await readText(path) : "";
  const old = text.trim() === "" ? undefined : parseBaseline(text, path);
  const oldNames = old ? namesIn(old) : [];
  const options = withStoredComparison(flags, old);
  const defaults = (hasUserRoutine: boolean): Method[] => {
    const builtIns = oldNames
      .flatMap((name) => storedMethod(name) ?? [])
      .filter((method) => gives(method, options.quantity ?? "real"));
    if (old && !hasUserRoutine && builtIns.length === 0) throw notBuiltIn(oldNames[0], path);
    return old ? builtIns : paperMethods(options, hasUserRoutine);
  };
  const { routines, lacksSimd } = await chosenSubjects(options, defaults, old);
  if (routines.length === 0)
    throw new InputError("--method: the reference has no error to record; name another method");

  const hasGrid = options.x !== undefined || options.y !== undefined || routines.some(({ grid }) => grid);
  const isPlane = !hasGrid && (old?.sheets || (!old?.grid && !routines[0].method));
  const alike = old && isSameComparison(options, old) ? old : undefined;
  const found = await (isPlane ? onPlane(routines, path, alike) : onGrid(routines, options, old, alike));
  const recorded = namesIn(found);
  const kept = found.isUnchanged ? oldNames.filter((name) => !storedMethod(name) && !recorded.includes(name)) : [];
  // In the file's own order, so that a diff shows only what moved.
  const names = [...new Set([...oldNames, ...recorded])];
  const inFileOrder = <Entry extends { method: string }>(fresh: Entry[], before: Entry[] = []): Entry[] =>
    names.flatMap((name) => (kept.includes(name) ? before : fresh).filter(({ method }) => method === name));
  const { quantity, measure } = options;
  const entries = {
    cells: inFileOrder<Cell>(found.cells, old?.cells),
    sheets: found.sheets && inFileOrder(found.sheets, old?.sheets),
  };
  await file.write([
    formatBaseline({ grid: found.grid, quantity, measure, shape: routines[0].comparison.method.shape, ...entries }),
  ]);

  warnOfWorse(found.changes);
  if (old && !found.isUnchanged)
    warn(`${path} had another grid, quantity, measure or shape; its old figures were dropped`);
  const dropped = oldNames.filter((name) => !namesIn(entries).includes(name));
  if (dropped.length > 0)
    warn(
      `${path} no longer holds ${listed(dropped)}; name all built-in methods in --method, and record your routines again`,
    );
  if (found.broken.length > 0)
    warn(`NaN, infinite or missing values of ${listed(found.broken)} are now on record; --max-error refuses them`);
  const idle = routines.flatMap(idleRatios);
  if (idle.length > 0) warn(`${path} holds a line whose ${listed(idle)} is 0, so that is not tested; --shape sets it`);
  if (lacksSimd) warn(`the SIMD back end is not recorded: ${lacksSimd}`);
  const keeping = kept.length > 0 ? ` Kept as they were: ${listed(kept)}.` : "";
  return `Recorded ${recorded.length > 3 ? counted(recorded.length, "method") : listed(recorded)} ${found.where} in ${path}.${keeping}`;
}
