// The points of a sheet, for one sign of x. Stored files depend on every number here.

import { type Box, holds } from "../../../measure/box.js";
import type { Row } from "../../../routines/routine.js";
import { countBelow, logarithmic } from "../../../support/spacing.js";
import { NOISE_REACH } from "../noise.js";

/** Points lie 2.3 % apart in x, staggered from row to row, and 18 % apart in y. */
const COLUMNS = 800;
const ROWS = 168;
const STAGGER = [1, 5, 3, 7];
const NEAR_CENTER = [0, 1e-9, 1e-6, 3e-5, 3e-4];
/** Four by four points make a patch, 9.6 % wide and a factor of 1.93 high. One of them is its probe. */
const PATCH = 4;
export const PATCHES_A_ROW: number = COLUMNS / PATCH;
export const PATCH_ROWS: number = ROWS / PATCH;
const PROBE = 2;

const X_BORDERS = Float64Array.of(0, 1e-3, 0.01, 0.1, 0.3, 1, 1.6, 2.5, 4, 6.3, 10, 16, 32, 100, 1e3, 1e4, 1e5);
const Y_BORDERS = Float64Array.from({ length: 13 }, (_border, i) => Number(`1e${i - 8}`));
export const CELL_COUNT: number = (X_BORDERS.length - 1) * (Y_BORDERS.length - 1);

export interface PlaneRow extends Row {
  /** Each point's patch, or −1 near the center. Missing in a row of round numbers. */
  patches?: number[];
  probes?: boolean[];
}

export function cellAt(x: number, y: number): number {
  // What lies beyond the plane counts to the cell at its edge.
  const band = (borders: Float64Array, value: number): number =>
    Math.min(borders.length - 2, Math.max(0, countBelow(borders, value) - 1));
  return band(Y_BORDERS, y) * (X_BORDERS.length - 1) + band(X_BORDERS, Math.abs(x));
}

/** The sizes of x, and the y, of a cell. */
export function cellBox(cell: number): Box {
  const column = cell % (X_BORDERS.length - 1);
  const row = Math.floor(cell / (X_BORDERS.length - 1));
  return { x: [X_BORDERS[column], X_BORDERS[column + 1]], y: [Y_BORDERS[row], Y_BORDERS[row + 1]] };
}

/** 1 to 99 times each of these powers of ten. */
function twoDigits(powers: number[]): number[] {
  return powers.flatMap((power) => Array.from({ length: 90 }, (_size, i) => Number(`${i + 10}e${power - 1}`)));
}

/** Code puts its borders at round numbers, and a point that lies exactly on one may get neither formula. */
export function roundRows(): { sizes: number[]; y: number }[] {
  const sizes = [0.001, 0.01, ...twoDigits([-1, 0, 1]), 100, 200, 500, 1e3, 1e4, 1e5];
  const few = [0, 0.5, 2, 5, 12, 50, 1e3];
  const ys = [...Array.from(Y_BORDERS, (y) => [2 * y, 5 * y]).flat(), ...twoDigits([-2, -1, 0, 1])];
  return [...Array.from(Y_BORDERS, (y) => ({ sizes, y })), ...ys.map((y) => ({ sizes: few, y }))];
}

/** The rows within a box of sizes of x and of y, each with ascending x. */
export function planeRows(box: Box, sign: number): PlaneRow[] {
  const xs = logarithmic(1e-3, 1e5, 8 * COLUMNS + 1);
  const ys = logarithmic(1e-8, 1e4, 2 * ROWS + 1);
  const ascending = <T>(items: T[]): T[] => (sign < 0 ? items.reverse() : items);
  const hasRoom = (x: number, y: number): boolean =>
    holds(box, { x: x * (1 - NOISE_REACH), y: y * (1 - NOISE_REACH) }) &&
    holds(box, { x: x * (1 + NOISE_REACH), y: y * (1 + NOISE_REACH) });
  const dense = Array.from({ length: ROWS }, (_row, row): PlaneRow => {
    const y = ys[2 * row + 1];
    const sizeAt = (column: number): number =>
      NEAR_CENTER[column + NEAR_CENTER.length] ?? xs[8 * column + STAGGER[row % PATCH]];
    const all = Array.from({ length: NEAR_CENTER.length + COLUMNS }, (_column, i) => i - NEAR_CENTER.length);
    const columns = ascending(all.filter((column) => hasRoom(sizeAt(column), y)));
    return {
      x: Float64Array.from(columns, (column) => sign * sizeAt(column) + 0),
      y,
      patches: columns.map((column) =>
        column < 0 ? -1 : Math.floor(row / PATCH) * PATCHES_A_ROW + Math.floor(column / PATCH),
      ),
      probes: columns.map((column) => row % PATCH === PROBE && column % PATCH === PROBE),
    };
  });
  const round = roundRows().map(({ sizes, y }) => ({
    x: Float64Array.from(ascending(sizes.filter((x) => holds(box, { x, y }))), (size) => sign * size + 0),
    y,
  }));
  return [...dense, ...round].filter(({ x }) => x.length > 0);
}
