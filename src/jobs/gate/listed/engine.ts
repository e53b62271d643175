// The points of `--at`, gathered in the cells of the plane.

import { createHash } from "node:crypto";
import { batchesOf, fillBoth, sample } from "../../../measure/sample.js";
import { errorOf, pointAt } from "../../../measure/statistics.js";
import type { Grid } from "../../../routines/grid.js";
import { backendOf, partsOf, pointsIn, type Routine, type Row, unlessItCrashes } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { counted } from "../../../support/numerals.js";
import { startProgress, warn } from "../../../support/progress.js";
import { maxBy } from "../../../support/spacing.js";
import type { ListedErrors } from "../baseline/entry.js";
import { damaged } from "../baseline/format.js";
import type { Engine, Recording } from "../engine.js";
import { regionOf } from "../grid/cells.js";
import { judged, type LimitCheck, limitFor } from "../limit-check.js";
import { noiseAt } from "../noise.js";
import { cellAt, cellBox } from "../plane/points.js";
import { type PlaneCell, roundedUp, type Spot } from "../plane/sheet.js";
import type { GateOptions } from "../subjects.js";

/** The noise of a cell is measured at its first so many points, and at its worst. */
const POINTS_FOR_NOISE = 100;

interface MeasuredCell {
  points: number;
  skipped: number;
  sum: number;
  nonFinite: number;
  firstNonFinite?: Spot;
  worst?: Spot & { row: Row };
  forNoise: Row[];
}

/** Of the numbers, so that the same points in another notation, or with other line ends, are the same. */
function digestOf(grid: Grid): string {
  const xs = new Float64Array(grid.points);
  const lengths = new Uint32Array(grid.ys.length);
  for (let [row, filled] = [0, 0]; row < grid.ys.length; filled += lengths[row++]) {
    xs.set(grid.xAt(row), filled);
    lengths[row] = grid.xAt(row).length;
  }
  const hash = createHash("sha256");
  for (const numbers of [xs, lengths, grid.ys, grid.units ?? new Float64Array(0)]) hash.update(numbers);
  return hash.digest("hex").slice(0, 16);
}

function addPoint(cell: MeasuredCell, { x, y, unit }: Row, i: number, error: number): void {
  const alone = (): Row => ({ x: x.slice(i, i + 1), y, unit });
  if (Number.isNaN(error)) cell.skipped++;
  else cell.points++;
  if (error === Infinity) {
    cell.nonFinite++;
    cell.firstNonFinite ??= { x: x[i], y, error };
  }
  if (!(error < Infinity)) return;
  cell.sum += error;
  if (cell.forNoise.length < POINTS_FOR_NOISE) cell.forNoise.push(alone());
  if (error > (cell.worst?.error ?? -1)) cell.worst = { x: x[i], y, error, row: alone() };
}

async function measureCells(routine: Routine, grid: Grid): Promise<Map<number, MeasuredCell>> {
  const progress = startProgress("checking", grid.points);
  const cells = new Map<number, MeasuredCell>();
  for (const batch of batchesOf(grid, [routine])) {
    await fillBoth(routine, batch);
    for (const row of batch) {
      for (let i = 0; i < row.x.length; i++) {
        const place = cellAt(row.x[i], row.y);
        const cell = cells.get(place) ?? { points: 0, skipped: 0, sum: 0, nonFinite: 0, forNoise: [] };
        cells.set(place, cell);
        addPoint(cell, row, i, errorOf(pointAt(row, i)));
      }
    }
    progress(pointsIn(batch));
  }
  return cells;
}

/** For each cell, the largest rounding noise of any part of w. */
async function noisesOf(whole: Routine, cells: MeasuredCell[]): Promise<number[]> {
  const rows = cells.map(({ forNoise, worst }) => (worst ? [...forNoise, worst.row] : []));
  const largest = cells.map(() => 0);
  for (const routine of partsOf(whole)) {
    const noises = await noiseAt(routine, await sample(routine, rows.flat()));
    for (const [k, own] of rows.entries())
      largest[k] = Math.max(largest[k], ...noises.splice(0, own.length).map(([noise]) => noise));
  }
  return largest;
}

async function record(backends: Routine[], grid: Grid): Promise<Recording> {
  const stored = new Map<number, PlaneCell>();
  const spots: Spot[] = [];
  for (const routine of backends) {
    const cells = [...(await measureCells(routine, grid))].sort(([a], [b]) => a - b);
    const noises = await unlessItCrashes(() =>
      noisesOf(
        routine,
        cells.map(([, cell]) => cell),
      ),
    );
    if (!noises)
      warn(
        `${routine.name} crashes just beside these points, so its rounding noise is not recorded; --slack allows for it`,
      );
    for (const [k, [place, { points, sum, nonFinite, worst }]] of cells.entries()) {
      const other = stored.get(place);
      const worse = (error: number, before: number = 0): number => Math.max(Number(error.toPrecision(8)), before);
      const noise = worse(roundedUp(noises?.[k] ?? 0), other?.noise[0]);
      const [max, mean] = [worse(worst?.error ?? 0, other?.max), worse(sum / points || 0, other?.mean)];
      stored.set(place, { ...cellBox(place), max, mean, noise: [noise, noise], lost: worse(nonFinite, other?.lost) });
      if (worst) spots.push(worst);
    }
  }
  const [worst] = maxBy(spots, ({ error }) => error);
  if (!worst) throw new InputError("no point has a finite relative error, which leaves nothing to check");
  const cells = [...stored.values()];
  return {
    errors: { kind: "listed", at: { points: grid.points, digest: digestOf(grid) }, cells },
    where: `at ${grid.label}`,
    worst,
    hasNonFinite: cells.some(({ lost }) => lost > 0),
  };
}

function compareCell(routine: Routine, cell: MeasuredCell, before: PlaneCell, slack: number): LimitCheck[] {
  const { points, skipped, sum, nonFinite, firstNonFinite, worst } = cell;
  const box = { x: before.x, y: before.y, isMirrored: true };
  const compare = (
    measure: string,
    kind: LimitCheck["kind"],
    spot: Spot | undefined,
    was: number,
    now: number,
  ): LimitCheck => {
    const { x = null, y = box.y[0] } = spot ?? {};
    const limit = kind === "count" ? was : limitFor(was, before.noise[0]) + slack;
    const where = { x, y, region: regionOf(x ?? box.x[0], y), box, points, passed_over: skipped };
    return judged({ method: routine.name, backend: backendOf(routine), ...where, measure, kind, was, now, limit });
  };
  return [
    compare("non-finite values", "count", firstNonFinite, before.lost, nonFinite),
    compare("max error", "max", worst, before.max, worst?.error ?? 0),
    compare("mean error", "mean", undefined, before.mean, sum / points || 0),
  ];
}

export function listedEngine({ at, points: grid }: GateOptions, stored?: ListedErrors & { path: string }): Engine {
  if (at === undefined || !grid)
    throw new InputError(`${stored?.path} was recorded at the points of a file; give that file with --at`);
  return {
    area: async () => ({ grid }),
    record: (backends) => record(backends, grid),
    async compare(routine, slack) {
      if (!stored) return [];
      if (stored.at.digest !== digestOf(grid))
        throw new InputError(
          `--at: ${at} has changed since ${stored.path} was recorded at ${counted(stored.at.points, "point")}; restore it, or record again with --update`,
        );
      const before = new Map(stored.cells.map((cell) => [cellAt(cell.x[1], cell.y[1]), cell]));
      return [...(await measureCells(routine, grid))].flatMap(([place, cell]) => {
        const recorded = before.get(place);
        if (!recorded) throw damaged(stored.path, `its cells of ${routine.name} do not cover ${grid.label}`);
        return compareCell(routine, cell, recorded, slack);
      });
    },
    coverage: async () => ({ where: grid.label, gaps: [], notes: [] }),
  };
}
