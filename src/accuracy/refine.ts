import type { Routine, Row } from "../routine/routine.js";
import { extent, linear, logarithmic, sortedDistinct } from "../support/spacing.js";
import { relativeErrors, type Sample, sample } from "./sample.js";
import { Tally } from "./tally.js";

export const DENSE_POINTS = 4096;
const PEAKS = 6;
// Few, wide steps: each may cost the launch of a program.
const ZOOM_POINTS = 257;
const ZOOMS = 3;
const DENSE_YS = 96;
const Y_PEAKS = 4;
const Y_ZOOM_POINTS = 17;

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
    if (heights[i] >= 0 && !(heights[i - 1] >= heights[i]) && !(heights[i + 1] > heights[i])) peaks.push(i);
  }
  return peaks.sort((a, b) => heights[b] - heights[a] || 0).slice(0, count);
}

function neighbours(values: Float64Array, place: number): [number, number] {
  return [values[Math.max(0, place - 1)], values[Math.min(values.length - 1, place + 1)]];
}

function zoomRows(row: Sample, count: number): Row[] {
  const { x, y } = row;
  return highestPeaks(relativeErrors(row), count).map((peak) => ({
    x: linear(...neighbours(x, peak), ZOOM_POINTS),
    y,
  }));
}

/**
 * The maxima of each row, between its points as well. Repeated zooming needs no smoothness, so it closes in on
 * the worse side of a seam as it does on a rounded peak.
 */
export async function refineRows(routine: Routine, rows: Row[]): Promise<Tally[]> {
  const tallies = rows.map(() => new Tally());
  const dense = new Map([...new Set(rows.map(({ x }) => x))].map((x) => [x, densified(x)]));
  const rowsAtOnce = Math.ceil(2 ** 20 / (DENSE_POINTS + (rows[0]?.x.length ?? 0)));
  for (let first = 0; first < rows.length; first += rowsAtOnce) {
    let searches = rows
      .slice(first, first + rowsAtOnce)
      .map(({ x, y }, i) => ({ x: dense.get(x) ?? x, y, tally: tallies[first + i] }));
    for (let zoom = 0; zoom <= ZOOMS && searches.length > 0; zoom++) {
      const samples = await sample(routine, searches);
      searches = searches.flatMap(({ tally }, i) => {
        const { x, y, out, exact } = samples[i];
        tally.add(x, y, out, exact);
        if (tally.largest === Infinity) return [];
        return zoomRows(samples[i], zoom === 0 ? PEAKS : 1).map((row) => ({ ...row, tally }));
      });
    }
  }
  return tallies;
}

function between(below: number, above: number, count: number): number[] {
  // Small y is where methods fail, so the stretch above 0 is searched by decades too.
  if (below === 0) return [0, ...logarithmic(Math.max(Number.MIN_VALUE, above * 1e-12), above, 25)];
  return [...logarithmic(below, above, count)];
}

/** The maxima over a domain, searching between the values of y as well as of x. */
export async function refineDomain(routine: Routine, x: Float64Array, ys: Float64Array): Promise<Tally> {
  const worst = new Tally();
  const search = async (heights: Float64Array): Promise<Float64Array> => {
    const rows = Array.from(heights, (y) => ({ x, y }));
    const tallies = await refineRows(routine, rows);
    for (const tally of tallies) worst.merge(tally);
    return Float64Array.from(tallies, (tally) => tally.largest);
  };
  const given = sortedDistinct(ys);
  const parts = Math.ceil(DENSE_YS / given.length);
  const dense = sortedDistinct(
    Array.from(given).flatMap((y, i) => (i > 0 ? between(given[i - 1], y, parts + 1) : [y])),
  );
  const peaks = highestPeaks(await search(dense), Y_PEAKS);
  if (dense.length > 1 && worst.largest < Infinity) {
    await search(sortedDistinct(peaks.flatMap((peak) => between(...neighbours(dense, peak), Y_ZOOM_POINTS))));
  }
  return worst;
}
