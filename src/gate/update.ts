import { existsSync } from "node:fs";
import { readText } from "../input/text-file.js";
import { ERROR_GRID } from "../methods/paper.js";
import { gives } from "../methods/quantity.js";
import { refuseToReplaceInput } from "../output/replaced-input.js";
import { WholeFile } from "../output/whole-file.js";
import { chosenAxes, gridOf, ownGrid } from "../routine/axes.js";
import type { Grid } from "../routine/grid.js";
import type { Routine } from "../routine/routine.js";
import { InputError } from "../support/input-error.js";
import { counted, listed } from "../support/numerals.js";
import { startProgress, warn } from "../support/progress.js";
import { type Baseline, formatBaseline, parseBaseline } from "./baseline.js";
import { asStored, type Cell, cellKey, type MeasuredCell, measureCells } from "./cells.js";
import { compareCell, rowMaxOf } from "./compare.js";
import {
  chosenSubjects,
  type GateOptions,
  isSameYardstick,
  namesIn,
  notBuiltIn,
  paperMethods,
  storedMethod,
  withStoredYardstick,
} from "./subjects.js";
import { describeComparison, failuresIn } from "./tables.js";

const WORSE_SHOWN = 8;

/** The worst of each cell over the back ends given, ready to be stored. */
async function recordCells(routines: Routine[], grid: Grid): Promise<MeasuredCell[]> {
  const progress = startProgress("recording", grid.points * routines.length);
  const cells = new Map<string, MeasuredCell>();
  for (const routine of routines) {
    for (const cell of await measureCells(routine, grid, progress)) {
      const other = cells.get(cellKey(cell)) ?? cell;
      const worse = (key: "max" | "mean" | "non_finite"): number => Math.max(cell[key], other[key]);
      const stray = cell.stray === undefined ? other.stray : Math.max(cell.stray, other.stray ?? 0);
      cells.set(cellKey(cell), {
        ...cell,
        max: worse("max"),
        mean: worse("mean"),
        non_finite: worse("non_finite"),
        stray,
      });
    }
  }
  if ([...cells.values()].every(({ xAtMax }) => Number.isNaN(xAtMax))) {
    throw new InputError("no point has a finite relative error, which leaves nothing to check");
  }
  return [...cells.values()];
}

/** What a check against the old cells would have failed, worst first. */
function warnOfWorse(cells: MeasuredCell[], old: Cell[]): void {
  const stored = new Map(old.map((cell) => [cellKey(cell), cell]));
  const worse = failuresIn(
    cells.flatMap((cell) => {
      const before = stored.get(cellKey(cell));
      const isComparable = before?.points === cell.points && (before.x_digest ?? cell.x_digest) === cell.x_digest;
      return isComparable ? compareCell(cell, before, "", rowMaxOf(stored, cell)) : [];
    }),
  );
  for (const comparison of worse.slice(0, WORSE_SHOWN))
    warn(`${comparison.method} grew worse: ${describeComparison(comparison)}`);
  const rest = worse.slice(WORSE_SHOWN);
  if (rest.length > 0)
    warn(
      `${counted(rest.length, "more figure")} of ${listed([...new Set(rest.map(({ method }) => method))])} grew worse`,
    );
}

/** Records a baseline, and says in a sentence what it now holds. Flags that are left out keep what the file has. */
export async function updateBaseline(path: string, flags: GateOptions): Promise<string> {
  refuseToReplaceInput(path, "--baseline", { ...flags, baseline: undefined });
  const file = new WholeFile(path, "--baseline");
  const text = existsSync(path) ? await readText(path) : "";
  const old = text.trim() === "" ? undefined : parseBaseline(text, path);
  const oldNames = old ? namesIn(old) : [];
  const options = withStoredYardstick(flags, old);
  const { routines } = await chosenSubjects(options, (own) => {
    const builtIns = oldNames
      .flatMap((name) => storedMethod(name) ?? [])
      .filter((method) => gives(method, options.quantity ?? "real"));
    if (old && !own && builtIns.length === 0) throw notBuiltIn(oldNames[0], path);
    return old ? builtIns : paperMethods(options, own);
  });
  if (routines.length === 0)
    throw new InputError("--method: the reference has no error to record; name another method");

  const tabulated = ownGrid(options, routines);
  const axes = await chosenAxes(options, { ...ERROR_GRID, ...old?.grid }, routines);
  const stored: Baseline["grid"] = tabulated ? null : { x: axes.x.standalone(), y: axes.y.standalone() };
  const isAlike = old !== undefined && isSameYardstick(options, old);
  const isUnchanged = isAlike && JSON.stringify(stored) === JSON.stringify(old.grid);
  const grid = tabulated ?? asStored(gridOf(axes), isUnchanged ? old.cells : []);
  const cells = await recordCells(routines, grid);
  const recorded = namesIn({ cells });
  const kept = isUnchanged ? old.cells.filter(({ method }) => !storedMethod(method) && !recorded.includes(method)) : [];
  // In the file's own order, so that a diff shows only what moved.
  const placeOf = ({ method }: Cell): number =>
    oldNames.includes(method) ? oldNames.indexOf(method) : oldNames.length;
  const all = [...cells, ...kept].sort((a, b) => placeOf(a) - placeOf(b));
  await file.write([
    formatBaseline({
      grid: stored,
      quantity: options.quantity,
      measure: options.measure,
      shape: routines[0].yardstick.method.shape,
      cells: all,
    }),
  ]);

  if (isAlike && (isUnchanged || stored?.x === old.grid?.x)) warnOfWorse(cells, old.cells);
  if (old && !isUnchanged) warn(`${path} had another grid, quantity, measure or shape; its old figures were dropped`);
  const dropped = oldNames.filter((name) => !namesIn({ cells: all }).includes(name));
  if (dropped.length > 0)
    warn(
      `${path} no longer holds ${listed(dropped)}; name all built-in methods in --method, and record your routines again`,
    );
  const broken = namesIn({ cells: cells.filter((cell) => cell.non_finite > 0 || cell.stray) });
  if (broken.length > 0)
    warn(`NaN, infinite or stray values of ${listed(broken)} are now on record; --max-error refuses them`);
  const keeping = kept.length > 0 ? ` Kept as they were: ${listed(namesIn({ cells: kept }))}.` : "";
  return `Recorded ${counted(recorded.length, "method")} on ${grid.label} in ${path}.${keeping}`;
}
