// A sheet holds one part of w of one routine, for one sign of x or for both. Its cells notice any growth of the largest
// or the mean error. Its probes keep a patch from getting worse beside a larger error, or beside one that improves.

import type { Box } from "../../../measure/box.js";
import { sample } from "../../../measure/sample.js";
import { type Sample, sizeAt, strictError } from "../../../measure/statistics.js";
import type { Part } from "../../../numerics/methods/quantity.js";
import { backendOf, firstPart, type Routine } from "../../../routines/routine.js";
import { maxBy } from "../../../support/spacing.js";
import { regionOf } from "../grid/cells.js";
import { judged, type LimitCheck, limitFor } from "../limit-check.js";
import { noiseAt } from "../noise.js";
import { CELL_COUNT, cellAt, cellBox, PATCH_ROWS, PATCHES_A_ROW, type PlaneRow, planeRows } from "./points.js";

export const SIDES = { right: [1], left: [-1], both: [1, -1] };

export interface PlaneCell extends Pick<Box, "x" | "y"> {
  max: number;
  mean: number;
  /** The largest and the mean rounding noise. */
  noise: [number, number];
  /** The count of values that are not finite, are stray, or are 0 at a round number. */
  lost: number;
}

export interface Sheet extends Pick<Box, "x" | "y"> {
  /** For a built-in method. */
  backend?: string;
  part: Part;
  side: keyof typeof SIDES;
  /** Whether it took single points only, for a fault on arrays. */
  singly?: boolean;
  cells: PlaneCell[];
  /** For each row of patches, each probe's error with its noise, in three characters. */
  probes: string[];
}

/** One side, as the routine is now. */
export interface Side {
  rows: PlaneRow[];
  samples: Sample[];
  sign: number;
}

export const PROBE_ROW = new RegExp(`^[\\w-]{${3 * PATCHES_A_ROW}}$`);
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
/** Levels lie 0.016 % apart from 1e-14 to 1e4. The last stands for any error. */
const LEVELS = { least: 1e-14, aDecade: 14563, last: 64 ** 3 - 1 };

function encoded(limit: number): string {
  const level = Math.min(LEVELS.last, Math.max(0, Math.ceil(LEVELS.aDecade * Math.log10(limit / LEVELS.least))));
  return [12, 6, 0].map((shift) => DIGITS[(level >> shift) & 63]).join("");
}

function probeLimit({ probes }: Sheet, patch: number): number {
  const first = 3 * (patch % PATCHES_A_ROW);
  const code = probes[Math.floor(patch / PATCHES_A_ROW)].slice(first, first + 3);
  const level = [...code].reduce((sum, digit) => 64 * sum + DIGITS.indexOf(digit), 0);
  return level === LEVELS.last ? Infinity : LEVELS.least * 10 ** (level / LEVELS.aDecade);
}

export async function measureSide(routine: Routine, box: Box, sign: number): Promise<Side> {
  const rows = planeRows(box, sign);
  return { rows, sign, samples: await sample(routine, rows) };
}

export interface Spot {
  x: number;
  y: number;
  error: number;
}

interface MeasuredCell {
  points: number;
  skipped: number;
  sum: number;
  nonFinite: Spot[];
  worst?: Spot;
  probes: (Spot & { patch: number })[];
}

function cellsOf({ rows, samples }: Side): MeasuredCell[] {
  const cells = Array.from(
    { length: CELL_COUNT },
    (): MeasuredCell => ({ points: 0, skipped: 0, sum: 0, nonFinite: [], probes: [] }),
  );
  for (const [k, { x, y, patches, probes }] of rows.entries()) {
    const { out, exact } = samples[k];
    for (let i = 0; i < x.length; i++) {
      const cell = cells[cellAt(x[i], y)];
      const error = strictError(out[i], exact[i], sizeAt(samples[k], i));
      if (error === Infinity) cell.nonFinite.push({ x: x[i], y, error });
      // Rounding decides which formula takes a border, so a round number only has to get a value. Where the errors
      // around it are large, rounding alone can give 0.
      const isMissing = !patches && out[i] === 0 && Math.abs(exact[i]) > 1e-30 && (cell.worst?.error ?? 0) < 0.1;
      if (isMissing) cell.nonFinite.push({ x: x[i], y, error });
      if (!patches) continue;
      if (probes?.[i] && error >= 0) cell.probes.push({ x: x[i], y, error, patch: patches[i] });
      if (Number.isNaN(error)) cell.skipped++;
      else cell.points++;
      if (!(error < Infinity)) continue;
      cell.sum += error;
      if (!(cell.worst && cell.worst.error >= error)) cell.worst = { x: x[i], y, error };
    }
  }
  return cells;
}

export const roundedUp = (noise: number): number => Number((1.05 * noise).toPrecision(2));

/** The point with the largest finite error. */
export function worstOn(side: Side): Spot | undefined {
  return maxBy(cellsOf(side), ({ worst }) => worst?.error ?? NaN)[0]?.worst;
}

export async function recordSheet(routine: Routine, box: Box, side: Side): Promise<Sheet> {
  const rows = side.rows.filter(({ patches }) => patches);
  const noises = await noiseAt(routine, side.samples.slice(0, rows.length));
  const ofPatch = new Float64Array(PATCH_ROWS * PATCHES_A_ROW);
  for (const [k, { patches = [] }] of rows.entries())
    for (const [i, patch] of patches.entries()) ofPatch[patch] = Math.max(ofPatch[patch], noises[k][i]);
  const largest = new Float64Array(CELL_COUNT);
  const sums = new Float64Array(CELL_COUNT);
  for (const [k, { x, y, patches = [] }] of rows.entries()) {
    for (const [i, patch] of patches.entries()) {
      const cell = cellAt(x[i], y);
      const noise = ofPatch[patch] ?? noises[k][i];
      largest[cell] = Math.max(largest[cell], noise);
      sums[cell] += noise;
    }
  }
  const found = cellsOf(side);
  const codes = Array.from(ofPatch, () => encoded(0));
  for (const { patch, error } of found.flatMap(({ probes }) => probes))
    codes[patch] = encoded(limitFor(error, ofPatch[patch]));
  const cells = found.flatMap(({ points, sum, nonFinite, worst }, cell): PlaneCell[] => {
    if (points + nonFinite.length === 0) return [];
    const [max, mean] = [worst?.error ?? 0, sum / points || 0].map((error) => Number(error.toPrecision(8)));
    return [
      {
        ...cellBox(cell),
        max,
        mean,
        noise: [roundedUp(largest[cell]), roundedUp(sums[cell] / (points || 1))],
        lost: nonFinite.length,
      },
    ];
  });
  return {
    backend: routine.method && backendOf(routine),
    part: firstPart(routine.comparison.quantity),
    side: side.sign > 0 ? "right" : "left",
    singly: routine.calling?.fault && true,
    x: box.x,
    y: box.y,
    cells,
    probes: Array.from({ length: PATCH_ROWS }, (_row, row) =>
      codes.slice(row * PATCHES_A_ROW, (row + 1) * PATCHES_A_ROW).join(""),
    ),
  };
}

/** Up to four checks for each cell. Undefined if the sheet lacks a cell, or has one too many. */
export function compareSide(routine: Routine, side: Side, sheet: Sheet, slack: number = 0): LimitCheck[] | undefined {
  const stored = new Map(sheet.cells.map((cell) => [cellAt(cell.x[1], cell.y[1]), cell]));
  const found = cellsOf(side);
  const isComplete = found.every(({ points }, cell) => points === 0 || stored.has(cell));
  if (!isComplete || stored.size < sheet.cells.length) return undefined;
  const of = sheet.part === "imag" ? " of Im w" : "";
  return found.flatMap(({ points, skipped, sum, nonFinite, worst, probes }, cell) => {
    if (!stored.has(cell) && nonFinite.length === 0) return [];
    const { max = 0, mean = 0, noise = [0, 0], lost: nonFiniteBefore = 0 } = stored.get(cell) ?? {};
    const { x, y } = cellBox(cell);
    const box: Box = { x: side.sign > 0 ? x : [-x[1], 0 - x[0]], y };
    const compare = (
      measure: string,
      kind: LimitCheck["kind"],
      spot: Spot | undefined,
      was: number,
      now: number,
      limit: number,
    ): LimitCheck => {
      const { x: at = null, y: height = y[0] } = spot ?? {};
      const where = { y: height, x: at, region: regionOf(at ?? x[0], height), box, points, passed_over: skipped };
      return judged({
        method: routine.name,
        backend: backendOf(routine),
        ...where,
        measure: measure + of,
        kind,
        was,
        now,
        limit,
      });
    };
    const excess = ({ error, patch }: MeasuredCell["probes"][number]): number => error - probeLimit(sheet, patch);
    const [probe] = probes.filter((each) => !Number.isNaN(excess(each))).sort((a, b) => excess(b) - excess(a) || 0);
    const allowed = probe && probeLimit(sheet, probe.patch);
    return [
      compare(
        "non-finite or missing values",
        "count",
        nonFinite[0],
        nonFiniteBefore,
        nonFinite.length,
        nonFiniteBefore,
      ),
      compare("max error", "max", worst, max, worst?.error ?? 0, limitFor(max, noise[0]) + slack),
      compare("mean error", "mean", undefined, mean, sum / points || 0, limitFor(mean, noise[1]) + slack),
      ...(probe ? [compare("error", "point", probe, allowed, probe.error, allowed + slack)] : []),
    ];
  });
}
