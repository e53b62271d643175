import type { Range } from "../accuracy/lattice.js";
import { merged } from "../accuracy/lattice.js";
import { zoomIn } from "../accuracy/refine.js";
import { rangeAround } from "../accuracy/search.js";
import type { Sample } from "../accuracy/tally.js";
import { extent } from "../support/spacing.js";
import type { Context } from "./context.js";
import { errorIn, worstOf } from "./worst.js";

/** Where a routine is within a tolerance. If the domain only lists its y, `ys` are those that are good. */
export interface Region {
  tolerance: number;
  x: Range;
  y: Range;
  ys?: number[];
}

/** At one y: the nearest bad x to each side of 0, and whether all x were looked at. */
interface Level {
  y: number;
  left: number;
  right: number;
  isFull: boolean;
}

/** A second region is worth mentioning if its y span this many decades. */
const LARGE = 1;
const MOST_ROUNDS = 12;
const SUSPECT_ROWS = 3;

/** y in decades, but even around 0. */
const decades = (y: number): number => Math.asinh(y / 1e-14) / Math.LN10;
const lengthOf = ({ y, ys }: Region): number => (ys ? 1e-3 * ys.length : decades(y[1]) - decades(y[0]));
const areaOf = (region: Region): number => lengthOf(region) * (Math.asinh(region.x[1]) - Math.asinh(region.x[0]) || 1);

/** Rounded toward `side`, to two digits if that costs under 4 %. */
function roundedToward(end: number, side: number): number {
  const rounded = [2, 3].flatMap((digits) => {
    const step = 10 ** (Math.floor(Math.log10(Math.abs(end))) - digits + 1);
    return [Math.floor, Math.ceil].map((round) => Number((round(end / step) * step).toPrecision(digits)));
  });
  return rounded.find((value) => (value - end) * (side - value) >= 0 && Math.abs(value / end - 1) < 0.04) ?? end;
}

/** Round sizes of x, under 5 % apart. */
function ladder(greatest: number): number[] {
  const sizes = new Set([greatest]);
  for (let size = 0.1; size < greatest; size *= 1.04) sizes.add(roundedToward(size, 0));
  return [...sizes];
}

class Finder {
  private readonly levels = new Map<number, Level>();
  private readonly examined = new Set<string>();
  /** Each y's largest error that is within the tolerance. */
  private readonly highest = new Map<number, number>();

  constructor(
    private readonly parts: Context[],
    private readonly tolerance: number,
  ) {
    for (const { samples, fullRows } of parts) {
      for (const row of samples) this.add(row);
      for (const { y } of fullRows) this.levelAt(y).isFull = true;
    }
  }

  private levelAt(y: number): Level {
    const level = this.levels.get(y) ?? { y, left: -Infinity, right: Infinity, isFull: false };
    this.levels.set(y, level);
    return level;
  }

  private add(row: Sample): void {
    const level = this.levelAt(row.y);
    let highest = this.highest.get(row.y) ?? 0;
    for (let i = 0; i < row.x.length; i++) {
      const error = errorIn(row, i);
      if (error > highest && error <= this.tolerance) highest = error;
      if (error > this.tolerance && row.x[i] <= 0) level.left = Math.max(level.left, row.x[i]);
      if (error > this.tolerance && row.x[i] >= 0) level.right = Math.min(level.right, row.x[i]);
    }
    this.highest.set(row.y, highest);
  }

  /** Looks along all x of the range at one y, between its points too. */
  private async isGood(y: number, range: Range): Promise<boolean> {
    for (const { routine, fullRows } of this.examined.has(`${y} ${range}`) ? [] : this.parts) {
      const x = merged(
        fullRows[0].x.filter((at) => at > range[0] && at < range[1]),
        range,
      );
      await zoomIn(routine, [{ x, y }], 4, (row) => this.add(row), 2);
    }
    this.examined.add(`${y} ${range}`);
    const level = Object.assign(this.levelAt(y), { isFull: true });
    return level.left < range[0] && level.right > range[1];
  }

  /** The runs of y on which a range of x is good, from full row to full row. */
  private runs(levels: Level[], x: Range): Region[] {
    const [found, [domain]]: [Region[], Context[]] = [[], this.parts];
    let run: Region | undefined;
    for (const { y, left, right, isFull } of levels) {
      const isGood = left < x[0] && right > x[1];
      if (!isGood || (run && rangeAround(domain, y) !== rangeAround(domain, run.y[0]))) run = undefined;
      if (!isGood || !isFull) continue;
      if (!run) {
        run = { tolerance: this.tolerance, x, y: [y, y], ys: rangeAround(domain, y) ? undefined : [] };
        found.push(run);
      }
      run.y[1] = y;
      run.ys?.push(y);
    }
    return found;
  }

  private sorted(): Level[] {
    return [...this.levels.values()].sort((a, b) => a.y - b.y);
  }

  /** Moves one end of a run out to the true limit, by bisection. */
  private async limit({ x, y }: Region, side: number): Promise<number> {
    const levels = side ? this.sorted() : this.sorted().reverse();
    const range = rangeAround(this.parts[0], y[side]) ?? [NaN, NaN];
    const next = levels
      .slice(levels.findIndex((level) => level.y === y[side]))
      .find(({ left, right }) => left >= x[0] || right <= x[1]);
    if (!next || !(next.y >= range[0] && next.y <= range[1])) return y[side];
    let [good, bad] = [y[side], next.y];
    while (Math.abs(decades(good) - decades(bad)) > 0.002) {
      const middle = Number((1e-14 * Math.sinh((Math.LN10 * (decades(good) + decades(bad))) / 2)).toPrecision(5));
      if (await this.isGood(middle, x)) good = middle;
      else bad = middle;
    }
    // Codes put their seams at round numbers, which may themselves be good.
    for (const end of [roundedToward(good, bad), roundedToward(good, y[1 - side])]) {
      if (String(end).length < String(good).length && (await this.isGood(end, x))) return end;
    }
    return good;
  }

  /** The largest region for these ranges of x, outside any that is `taken`. Its ends and its worst rows are searched. */
  async largest(ranges: Range[], taken?: Region): Promise<Region | undefined> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const levels = this.sorted();
      const free = ranges
        .flatMap((x) => this.runs(levels, x))
        .filter(({ y }) => !taken || y[0] > taken.y[1] || y[1] < taken.y[0]);
      const [best] = worstOf(free, (region) =>
        areaOf({ ...region, y: [region.y[0], region.y[1] + 0.1 * Math.abs(region.y[1])] }),
      );
      if (!best) return undefined;
      const inside = levels.map(({ y }) => y).filter((y) => y >= best.y[0] && y <= best.y[1]);
      const suspects = inside
        .sort((a, b) => (this.highest.get(b) ?? 0) - (this.highest.get(a) ?? 0))
        .slice(0, SUSPECT_ROWS);
      let holds = true;
      for (const y of [...best.y, ...suspects]) holds &&= await this.isGood(y, best.x);
      if (holds) return { ...best, y: [await this.limit(best, 0), await this.limit(best, 1)] };
      // A box that just failed would only be tried again a row shorter.
      if (ranges.length > 1) ranges = ranges.filter((x) => x !== best.x);
    }
    return undefined;
  }
}

/** At one tolerance: the longest run of y that is good for every x and perhaps a second one, or else the largest box. */
async function regionsAt(parts: Context[], tolerance: number): Promise<Region[]> {
  const [finder, [least, greatest]] = [new Finder(parts, tolerance), extent(parts[0].xs)];
  const first = await finder.largest([[least, greatest]]);
  const second = first && (await finder.largest([[least, greatest]], first));
  if (first) return second && lengthOf(second) >= LARGE ? [first, second] : [first];
  const boxes = ladder(Math.max(-least, greatest))
    .flatMap((size) => [
      [-size, size],
      [0, size],
      [-size, 0],
    ])
    .map(([from, to]): Range => [Math.max(from, least), Math.min(to, greatest)]);
  const box = await finder.largest(boxes.filter(([from, to]) => from < to));
  return box ? [box] : [];
}

/** The regions within the tolerance, or else within the first power of ten that has any; then a larger one within 1 %. */
export async function goodRegions(parts: Context[]): Promise<Region[]> {
  const [{ tolerance, routine }] = parts;
  const looser = Array.from({ length: 16 }, (_power, i) => Number(`1e${i - 16}`)).filter((power) => power > tolerance);
  for (const limit of routine.grid ? [] : [tolerance, ...looser]) {
    const regions = await regionsAt(parts, limit);
    if (regions.length === 0) continue;
    const [rough] = limit < 0.01 ? await regionsAt(parts, 0.01) : [];
    return rough && areaOf(rough) > 1.05 * areaOf(regions[0]) ? [...regions, rough] : regions;
  }
  return [];
}
