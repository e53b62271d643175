import { isOdd } from "../numerics/methods/quantity.js";
import type { Axes } from "../routines/axes.js";
import { partsOf, type Routine, type Row } from "../routines/routine.js";
import { extent, linear, sortedDistinct, subsample } from "../support/spacing.js";
import { isWithin } from "./box.js";
import { lattice, type Range, roundNumbers, sortedUnion, staggered } from "./lattice.js";
import { DENSE_POINTS, densified, highestPeaks, zoomIn, zoomRows } from "./refine.js";
import { sampleEach } from "./sample.js";
import { jumpOf, lineOf, narrowed, type Step, suspectsInColumn, suspectsInRow, suspectsOnLines } from "./seams.js";
import { ErrorStatistics, errorOf, type Point, type Sample } from "./statistics.js";

/** Every x between the least and the greatest; the given y, and every y within a range. */
export interface Domain {
  /** Ascending. */
  xs: Float64Array;
  ys: Float64Array;
  yRanges: Range[];
}

export interface Search {
  errors: ErrorStatistics;
  seams: Step[];
}

/** Is shown every sample. A full row is ascending, and has its points under 1 % apart. */
export type Visitor = (sample: Sample, isFullRow: boolean) => void;

/** Within these sizes of x and y, a fault 1 % wide one way and 50 % the other is met. Beyond, it must be wider the other way. */
const USUAL_X: Range = [1e-3, 1e12];
const USUAL_Y: Range = [1e-12, 1e12];
/** The y at which code usually changes its formula, and the |x| within which it does. */
const USUAL_BORDERS: Range = [1e-3, 100];
const CORE_X = 30;
/** A relative step that single precision keeps too. */
const BESIDE = 1e-6;
const STRIDE = 43;
const POINTS_A_FAR_ROW = 4;
/** An odd part vanishes with x, and single precision would lose it long before a double. */
const TINIEST_ODD_X = 1e-30;
const FULL_ROWS = { fewest: 13, aDecade: 4, most: 49 };
const COLUMNS = 40;
const SUSPECTS_A_LINE = 4;
const MOST_SUSPECTS = 400;
const MOST_PEAKS = 96;
const Y_PEAKS = 4;
const Y_ZOOM_ROWS = 17;
const ZOOMS = 2;
const MOST_CLIMBS = 24;
/** Errors under this are rounding, whose every ripple would be a peak and a seam. */
const NOISE = 1e-11;

export function domainOf({ x, y }: Axes): Domain {
  return { xs: sortedDistinct(x.values), ys: sortedDistinct(y.values), yRanges: y.ranges };
}

export function rangeAround({ yRanges }: Domain, y: number): Range | undefined {
  return yRanges.find(([least, greatest]) => y >= least && y <= greatest);
}

/** The part of a range that lies within a factor of a value. Around 0 it is a short stretch. */
export function near(value: number, factor: number, [least, greatest]: Range): Range {
  const [low, high] = value === 0 ? [1 - factor, factor - 1] : extent([value / factor, value * factor]);
  return [Math.max(least, low), Math.min(greatest, high)];
}

/** The y of the full rows: each that is merely listed, and an even choice from each range. */
function fullHeights(domain: Domain, dense: Float64Array[]): Float64Array {
  const chosen = domain.yRanges.flatMap(([least, greatest], i) => {
    const given = domain.ys.filter((y) => y >= least && y <= greatest);
    const isEven = least > 0 && given.length >= FULL_ROWS.most / 2;
    const due = Math.max(FULL_ROWS.fewest, Math.round(FULL_ROWS.aDecade * Math.log10(greatest / least)) + 1);
    return [subsample(given, isEven ? Math.min(due, FULL_ROWS.most) : 25), isEven ? [] : subsample(dense[i], 25)];
  });
  return sortedUnion(
    domain.ys.filter((y) => !rangeAround(domain, y)),
    ...chosen,
  );
}

/** A strict comparison with a round number starts a branch just beside it, which may be far narrower than 1 %. */
function justBeside(borders: number[], range: Range): Float64Array {
  const beside = borders.flatMap((at) => [at * (1 - BESIDE), at * (1 + BESIDE)]);
  return sortedUnion(beside.filter((at) => isWithin(range, at)));
}

/** Only the full rows, for a quick look. */
export function fullRowsOf(domain: Domain, routine: Routine): Row[] {
  return coverOf(domain, routine).full;
}

/** The first look: full rows, staggered ones under 1 % apart in y, and columns through those. */
function coverOf(domain: Domain, routine: Routine): { full: Row[]; scattered: Row[]; far: Row[]; columns: Row[][] } {
  const xRange = extent(domain.xs);
  const usual: Range = [USUAL_X[0] * Math.min(1, Math.max(-xRange[0], xRange[1])), USUAL_X[1]];
  const zero = xRange[0] <= 0 && xRange[1] >= 0 ? [0] : [];
  const xs = sortedUnion(lattice(xRange, usual, 512), zero, xRange);
  const tiniest = isOdd(routine.comparison.quantity) ? TINIEST_ODD_X : 0;
  const farXs = sortedUnion(lattice(xRange, [tiniest, usual[0]]), lattice(xRange, [usual[1], Infinity]));
  const dense = domain.yRanges.map((range) =>
    sortedUnion(lattice(range, USUAL_Y, 64), range, range[0] * range[1] < 0 ? [0] : []),
  );
  const farYs = sortedUnion(
    ...domain.yRanges.flatMap((range) => [lattice(range, [0, USUAL_Y[0]]), lattice(range, [USUAL_Y[1], Infinity])]),
  );
  const heights = fullHeights(domain, dense);
  const isFull = new Set(heights);
  const x = sortedUnion(
    xs.length < DENSE_POINTS ? densified(domain.xs) : domain.xs,
    xs,
    roundNumbers(xRange, 2, [-2, 3]),
  );
  const borders = sortedUnion(roundNumbers(xRange, 3, [-1, 2]), roundNumbers(xRange, 2, [-6, 8]));
  // A profile divides by a width, which may move a round number to the next double.
  const besideBorders = (range: Range, digits: number, decades: Range): Float64Array =>
    sortedUnion(
      (routine.scales ? roundNumbers(range, digits, decades) : [])
        .flatMap((at) => [-2, -1, 1, 2].map((k) => at + k * 2 ** (Math.floor(Math.log2(Math.abs(at))) - 52)))
        .filter((at) => at > range[0] && at < range[1]),
    );
  const yBorders = domain.yRanges.map((range) => [
    ...roundNumbers(range, 2, [-12, 8]),
    ...roundNumbers(range, 3, [-2, 2]).filter((y) => /5$/.test(String(y))),
  ]);
  // The two sides get different columns, and the line's core its share of them.
  const across = linear(Math.asinh(xRange[0]), Math.asinh(xRange[1]), COLUMNS).map((t) => Math.sinh(t - 0.1));
  const columnXs = sortedUnion(
    across.filter((at) => at > xRange[0] && at < xRange[1]),
    zero,
    xRange,
  );
  const coreXs = columnXs.filter((at) => Math.abs(at) < CORE_X);
  return {
    full: Array.from(heights, (y) => ({ x, y })),
    scattered: dense.flatMap((ys) => staggered(xs, ys, Math.min(STRIDE, xs.length / 32))),
    far: [
      ...Array.from(
        domain.ys.filter((y) => !isFull.has(y)),
        (y) => ({ x: domain.xs, y }),
      ),
      ...staggered(farXs, heights, domain.yRanges.length > 0 ? heights.length : Math.ceil(heights.length / 8)),
      ...staggered(sortedUnion(borders, besideBorders(xRange, 2, [-1, 2])), heights, Math.ceil(heights.length / 6)),
      ...staggered(besideBorders(xRange, 3, [-1, 2]), heights, Math.ceil(heights.length / 2)),
      ...domain.yRanges.flatMap((range) => staggered(xs, besideBorders(range, 2, [-8, 4]), xs.length / 4)),
      ...staggered(justBeside(roundNumbers(xRange, 2, [-1, 2]), xRange), heights, Math.ceil(heights.length / 6)),
      ...domain.yRanges.flatMap((range, i) => {
        const usualBorders = yBorders[i].filter((y) => isWithin(USUAL_BORDERS, y));
        return Array.from(justBeside(usualBorders, range), (y) => ({ x: coreXs.length > 0 ? coreXs : columnXs, y }));
      }),
      ...staggered(xs, farYs, xs.length / POINTS_A_FAR_ROW),
    ],
    columns: dense.map((ys, i) => Array.from(sortedUnion(ys, yBorders[i]), (y) => ({ x: columnXs, y }))),
  };
}

/** Keeps a list that grows with the grid short. */
function highest<T>(items: T[], height: (item: T) => number, count: number): T[] {
  return items.sort((a, b) => height(b) - height(a) || 0).slice(0, count);
}

/** The worst point of each of the highest local maxima of a sequence of statistics. */
function peaksAmong(statistics: ErrorStatistics[]): Point[] {
  return highestPeaks(
    Float64Array.from(statistics, ({ largest }) => largest),
    Y_PEAKS,
  ).flatMap((i) => statistics[i].worst ?? []);
}

function windowsAround(domain: Domain, point: Point, factor: number): Row[] {
  const x = linear(...near(point.x, 1.6, extent(domain.xs)), 257);
  const yRange = rangeAround(domain, point.y);
  const ys = yRange && point.y !== 0 ? linear(...near(point.y, factor, yRange), Y_ZOOM_ROWS) : [];
  return [point.y, ...ys].map((y) => ({ x, y }));
}

/** Closes in on the worst point. While the error still grows with each step, as toward a pole, it follows that ridge. */
async function climb(
  routine: Routine,
  domain: Domain,
  errors: ErrorStatistics,
  visit: (row: Sample) => void,
): Promise<void> {
  const isHigherWithin = async (factor: number, zooms: number): Promise<boolean> => {
    const { worst, largest } = errors;
    if (!worst || !rangeAround(domain, worst.y)) return false;
    const windows = windowsAround(domain, worst, factor);
    // A ridge may be far narrower than the window's steps, so more points crowd around it.
    const crowd = Array.from(linear(-15, -3, 25), (power) => [-1, 1].map((side) => worst.x * (1 + side * 10 ** power)));
    const x = sortedUnion(
      windows[0].x,
      [worst.x],
      crowd.flat().filter((at) => isWithin(extent(windows[0].x), at)),
    );
    await zoomIn(
      routine,
      windows.map(({ y }) => ({ x, y })),
      1,
      visit,
      zooms,
    );
    return errors.largest > 1.01 * largest && Math.abs(Math.log((errors.worst ?? worst).y / worst.y)) > 0.05;
  };
  if (!(await isHigherWithin(1.06, ZOOMS))) return;
  for (let step = 0; step < MOST_CLIMBS; step++) if (!(await isHigherWithin(4, 2 * ZOOMS))) break;
  for (const factor of [1.5, 1.06]) await isHigherWithin(factor, 2 * ZOOMS);
}

/** The largest error of a real-valued routine over a domain, and its seams. Jumps above `jumpLimit` are always located. */
export async function searchPart(
  routine: Routine,
  domain: Domain,
  jumpLimit: number = Infinity,
  visitor?: Visitor,
): Promise<Search> {
  const errors = new ErrorStatistics(true);
  const visit = (row: Sample): void => {
    errors.add(row);
    visitor?.(row, false);
  };
  const { full, scattered, far, columns } = coverOf(domain, routine);
  const xRange = extent(domain.xs);

  // Rows are tallied apart, and staggered ones in blocks that take every x, to find the peaks along y.
  const rowStatistics = full.map(() => new ErrorStatistics(true));
  const blockStatistics = Array.from({ length: Math.ceil(scattered.length / STRIDE) }, () => new ErrorStatistics(true));
  const columnRows: Sample[] = [];
  let steps: Step[] = [];
  let peaks: ReturnType<typeof zoomRows> = [];
  await sampleEach(routine, [...full, ...scattered, ...far, ...columns.flat()], (row, i) => {
    const rest = i - full.length - scattered.length;
    if (rest >= far.length) columnRows.push(row);
    if (rest >= 0) return visit(row);
    visitor?.(row, i < full.length);
    if (i >= full.length) return blockStatistics[Math.floor((i - full.length) / STRIDE)].add(row);
    rowStatistics[i].add(row);
    steps = highest([...steps, ...suspectsInRow(row, SUSPECTS_A_LINE)], (step) => step.jumpSize, MOST_SUSPECTS);
    peaks = highest([...peaks, ...zoomRows(row)], (peak) => peak.error, MOST_PEAKS);
  });
  for (const part of [...rowStatistics, ...blockStatistics]) errors.merge(part);
  for (const { length } of columns) {
    const rows = columnRows.splice(0, length);
    for (const place of rows[0].x.keys()) steps.push(...suspectsInColumn(rows, place, SUSPECTS_A_LINE));
  }
  if (errors.largest < NOISE && errors.largest < jumpLimit / 2) return { errors, seams: [] };

  // A narrow fault may lie between the rows and the columns, so a cross is laid through each peak.
  const summits = [
    ...peaksAmong(rowStatistics),
    ...peaksAmong(blockStatistics),
    ...(errors.worst ? [errors.worst] : []),
  ];
  const crosses = summits.flatMap((point) => {
    const yRange = rangeAround(domain, point.y);
    const alongY = yRange ? [lineOf("y", point, ...near(point.y, 1.05, yRange), 65)] : [];
    return [lineOf("x", point, ...near(point.x, 1.05, xRange), 65), ...alongY];
  });
  steps.push(...(await suspectsOnLines(routine, crosses, 2, visit)));
  const seams = await narrowed(
    routine,
    steps,
    Math.min(jumpLimit / 4, Math.max(NOISE, errors.largest / 16), 0.1),
    visit,
  );
  if (errors.largest === Infinity) return { errors, seams };

  const sides = seams.flatMap(({ from, to }) => [from, to]);
  const worstSide = highest(sides, errorOf, 1);
  // The maximum along x is sought on both sides of the seams in y too, each of which many columns have met.
  const ySeams = highest(
    seams.filter(({ axis }) => axis === "y"),
    jumpOf,
    MOST_SUSPECTS,
  );
  const distinct = [...new Map(ySeams.map((seam) => [seam.to.y.toPrecision(9), seam])).values()].slice(0, Y_PEAKS);
  const besideSeams = distinct.flatMap(({ from, to }) => [from.y, to.y].map((y) => ({ x: full[0].x, y })));
  const windows = [...summits, ...worstSide].flatMap((point) => windowsAround(domain, point, 1.5));
  await zoomIn(routine, [...peaks, ...besideSeams, ...windows], 1, visit, ZOOMS);
  await climb(routine, domain, errors, visit);
  return { errors, seams };
}

/** The largest error over a domain, between its points too. */
export async function search(routine: Routine, domain: Domain): Promise<ErrorStatistics> {
  const total = new ErrorStatistics(true);
  for (const part of partsOf(routine)) total.merge((await searchPart(part, domain)).errors);
  return total;
}
