import type { Routine, Row } from "../routines/routine.js";
import { extent, linear, sortedDistinct } from "../support/spacing.js";
import { relativeErrors, sampleEach } from "./sample.js";
import { ErrorStatistics, type Sample } from "./statistics.js";

export const DENSE_POINTS = 4096;
const PEAKS = 6;
// Few, wide steps: each may cost the launch of a program.
const ZOOM_POINTS = 257;
const ZOOMS = 3;

/**
 * The values, sorted, with more between them. They are added evenly by interval, and evenly in asinh x too, so
 * that the line core is seen however wide the intervals are.
 */
export function densified(xs: Float64Array): Float64Array {
  const sorted = sortedDistinct(xs);
  const [least, greatest] = extent(sorted);
  const parts = Math.ceil(DENSE_POINTS / 2 / sorted.length);
  const dense: number[] = [];
  for (let i = 1; parts > 1 && i < sorted.length; i++) dense.push(...linear(sorted[i - 1], sorted[i], parts + 1));
  for (const step of linear(Math.asinh(least), Math.asinh(greatest), DENSE_POINTS / 2).subarray(1, -1)) {
    // Fewer digits keep a new point from landing a rounding error away from an old one.
    const x = Number(Math.sinh(step).toPrecision(10));
    if (x > least && x < greatest) dense.push(x);
  }
  const all = new Float64Array(sorted.length + dense.length);
  all.set(sorted);
  all.set(dense, sorted.length);
  return sortedDistinct(all);
}

/** The places of the highest local maxima. NaN counts as lowest. */
export function highestPeaks(heights: Float64Array, count: number): number[] {
  const peaks: number[] = [];
  for (let i = 0; i < heights.length; i++) {
    const height = heights[i];
    if (!(height >= 0) || (peaks.length === count && height <= heights[peaks[count - 1]])) continue;
    if ((i > 0 && heights[i - 1] >= height) || (i + 1 < heights.length && heights[i + 1] > height)) continue;
    peaks.splice(peaks.findLastIndex((peak) => heights[peak] >= height) + 1, 0, i);
    if (peaks.length > count) peaks.pop();
  }
  return peaks;
}

function neighbours(values: Float64Array, place: number): [number, number] {
  return [values[Math.max(0, place - 1)], values[Math.min(values.length - 1, place + 1)]];
}

/** Short rows across the highest peaks of a row's error, each with that error. */
export function zoomRows(row: Sample, count: number = PEAKS): (Row & { error: number })[] {
  const { x, y } = row;
  const errors = relativeErrors(row);
  return highestPeaks(errors, count).map((peak) => ({
    x: linear(...neighbours(x, peak), ZOOM_POINTS),
    y,
    error: errors[peak],
  }));
}

/**
 * Evaluates the rows, and zooms in on `peaks` peaks of each. Repeated zooming needs no smoothness, so it closes in
 * on the worse side of a seam as it does on a rounded peak. `visit` learns which of the rows a sample came from.
 */
export async function zoomIn(
  routine: Routine,
  rows: Row[],
  peaks: number,
  visit: (sample: Sample, row: number) => void,
  zooms: number = ZOOMS,
): Promise<void> {
  let searches = rows.map((row, origin) => ({ ...row, origin }));
  for (let zoom = 0; zoom <= zooms && searches.length > 0; zoom++) {
    const next: typeof searches = [];
    await sampleEach(routine, searches, (found, i) => {
      const { origin } = searches[i];
      visit(found, origin);
      for (const row of zoomRows(found, zoom === 0 ? peaks : 1))
        if (row.error < Infinity) next.push({ ...row, origin });
    });
    searches = next;
  }
}

/** The maxima of each row, between its points as well. */
export async function refineRows(routine: Routine, rows: Row[]): Promise<ErrorStatistics[]> {
  const statistics = rows.map(() => new ErrorStatistics());
  const dense = new Map([...new Set(rows.map(({ x }) => x))].map((x) => [x, densified(x)]));
  const filled = rows.map(({ x, y }) => ({ x: dense.get(x) ?? x, y }));
  await zoomIn(routine, filled, PEAKS, (found, row) => statistics[row].add(found));
  return statistics;
}
