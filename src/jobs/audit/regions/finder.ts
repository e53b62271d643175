// Proposes the regions in which a routine is good, from what the search saw.

import { type Range, sortedUnion } from "../../../measure/lattice.js";
import { zoomIn } from "../../../measure/refine.js";
import { rangeAround } from "../../../measure/search.js";
import type { Sample } from "../../../measure/statistics.js";
import { roundedToward } from "../../../support/numerals.js";
import { extent, maxBy, subsample } from "../../../support/spacing.js";
import type { Region } from "../finding.js";
import type { Context } from "../measure/survey.js";
import { errorsIn } from "../measure/worst.js";

/** At one y: the nearest bad x to each side of 0, and whether all x were looked at. */
interface Level {
  y: number;
  left: number;
  right: number;
  /** The largest bad |x| below the floor. */
  inner: number;
  isFull: boolean;
}

const MOST_ROUNDS = 12;
const MOST_SUSPECT_XS = 400;
/** By how much an end that a trial has refuted is drawn in beyond need, round by round. */
const MARGINS = [1.01, 1.04, 1.15, 1.5, 3, 3];

/** y in decades, but even around 0. */
const decades = (y: number): number => Math.asinh(y / 1e-14) / Math.LN10;

export const lengthOf = ({ y, ys }: Region): number => (ys ? 1e-3 * ys.length : decades(y[1]) - decades(y[0]));

export function areaOf(region: Region): number {
  return lengthOf(region) * (region.isMirrored ? 2 : 1) * (Math.asinh(region.x[1]) - Math.asinh(region.x[0]) || 1);
}

/** Rounded toward `side`, to two digits if that costs under 4 %. */
function shortened(end: number, side: number): number {
  return (
    [2, 3]
      .map((digits) => roundedToward(end, side, digits))
      .find((value) => (value - end) * (side - value) >= 0 && Math.abs(value / end - 1) < 0.04) ?? end
  );
}

/** Ranges from 0 to either side and to both, under 5 % apart. */
export function centerRanges([least, greatest]: Range): Range[] {
  const reach = Math.max(-least, greatest);
  const sizes = new Set([reach]);
  for (let size = 0.1; size < reach; size *= 1.04) sizes.add(shortened(size, 0));
  return [...sizes]
    .flatMap((size) => [
      [-size, size],
      [0, size],
      [-size, 0],
    ])
    .map(([from, to]): Range => [Math.max(from, least), Math.min(to, greatest)])
    .filter(([from, to]) => from < to);
}

export class Finder {
  private readonly levels = new Map<number, Level>();
  private readonly examined = new Set<string>();
  /** Where a narrow peak of the error may stand: beside the seams, and where a trial found one. */
  private suspects: number[];
  private margin = 1;
  /** The largest bad |x|, and the least. */
  farthest = -1;
  nearest = Infinity;

  /** Sizes of x below `floor` are left out of every region. */
  constructor(
    private readonly parts: Context[],
    private readonly tolerance: number,
    private readonly floor: number = 0,
  ) {
    const sides = parts.flatMap(({ seams }) =>
      seams.flatMap(({ axis, from, to }) => (axis === "x" ? [from.x, to.x] : [])),
    );
    this.suspects = subsample([...new Set(sides)], MOST_SUSPECT_XS);
    for (const { samples, fullRows } of parts) {
      for (const row of samples) this.add(row);
      for (const { y } of fullRows) this.levelAt(y).isFull = true;
    }
  }

  private levelAt(y: number): Level {
    const level = this.levels.get(y) ?? { y, left: -Infinity, right: Infinity, inner: 0, isFull: false };
    this.levels.set(y, level);
    return level;
  }

  private add(row: Sample): void {
    const { errors, largest } = errorsIn(row);
    const level = this.levelAt(row.y);
    for (let i = 0; largest > this.tolerance && i < errors.length; i++) {
      const x = row.x[i];
      const size = Math.abs(x);
      if (!(errors[i] > this.tolerance)) continue;
      if (size < this.floor) level.inner = Math.max(level.inner, size);
      if (size < this.floor) continue;
      if (x <= 0 && x > level.left) level.left = x;
      if (x >= 0 && x < level.right) level.right = x;
      if (size > this.farthest) this.farthest = size;
      if (size < this.nearest) this.nearest = size;
    }
  }

  /** Takes in the samples of a trial that refuted a region. */
  learn(samples: Sample[], round: number): void {
    this.margin = MARGINS[round];
    this.examined.clear();
    for (const row of samples) {
      this.add(row);
      const { errors, largest } = errorsIn(row);
      if (largest > this.tolerance)
        this.suspects = [...this.suspects.slice(-MOST_SUSPECT_XS), row.x[errors.indexOf(largest)]];
    }
  }

  /** Looks along all x of the range at one y, between its points too. */
  private async isGood(y: number, range: Range): Promise<boolean> {
    for (const { routine, fullRows } of this.examined.has(`${y} ${range}`) ? [] : this.parts) {
      const x = sortedUnion(fullRows[0].x, this.suspects, range, [-this.floor, this.floor]);
      const held = x.filter((at) => at >= range[0] && at <= range[1] && Math.abs(at) >= this.floor);
      await zoomIn(routine, [{ x: held, y }], 4, (row) => this.add(row), 1);
    }
    this.examined.add(`${y} ${range}`);
    const level = Object.assign(this.levelAt(y), { isFull: true });
    return level.left < range[0] && level.right > range[1];
  }

  /** The runs of y on which a range of x is good, from full row to full row. */
  private runs(levels: Level[], x: Range): Region[] {
    const [domain] = this.parts;
    const found: Region[] = [];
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

  /** The full levels, and between them one level that stands for all others. */
  private gathered(): Level[] {
    const levels: Level[] = [];
    for (const level of this.sorted()) {
      const last = levels.at(-1);
      if (!last || last.isFull || level.isFull) levels.push({ ...level });
      else Object.assign(last, { left: Math.max(last.left, level.left), right: Math.min(last.right, level.right) });
    }
    return levels;
  }

  /** Moves one end of a run out to the true limit, by bisection. */
  private async limit({ x, y }: Region, side: number): Promise<number> {
    const levels = side ? this.sorted() : this.sorted().reverse();
    const range = rangeAround(this.parts[0], y[side]) ?? [NaN, NaN];
    const next = levels
      .slice(levels.findIndex((level) => level.y === y[side]))
      .find(({ left, right }) => left >= x[0] || right <= x[1]);
    if (!next || !(next.y >= range[0] && next.y <= range[1])) return y[side];
    let good = y[side];
    let bad = next.y;
    while (Math.abs(decades(good) - decades(bad)) > 0.003) {
      const middle = Number((1e-14 * Math.sinh((Math.LN10 * (decades(good) + decades(bad))) / 2)).toPrecision(5));
      if (await this.isGood(middle, x)) good = middle;
      else bad = middle;
    }
    const inner = y[1 - side] === y[side] ? 2 * good - bad : y[1 - side];
    const safe = good * this.margin ** (Math.abs(inner) > Math.abs(good) ? 1 : -1);
    // Codes put their seams at round numbers, which may themselves be good.
    for (const end of [...(safe === good ? [shortened(good, bad)] : []), shortened(safe, inner)]) {
      const isInside = (end - bad) * (y[1 - side] - end) >= 0;
      if (isInside && (safe !== good || String(end).length < String(good).length) && (await this.isGood(end, x)))
        return end;
    }
    return good;
  }

  /** Without the sizes of x up to a bad one: a mirrored region if the range has both signs. */
  private beyond(region: Region, bad: number): Region {
    const [from, to] = region.x;
    const floor = roundedToward(bad * this.margin * 1.005 || 1e-12, Infinity, 3);
    if (from <= -floor && to >= floor) return { ...region, x: [floor, Math.max(-from, to)], isMirrored: true };
    return { ...region, x: to >= floor ? [Math.max(from, floor), to] : [from, Math.min(to, -floor)] };
  }

  /** The largest region for these ranges of x, outside any that is `taken`. */
  async largest(given: Range[], taken?: Region): Promise<Region | undefined> {
    let ranges = given.filter(([from, to]) => Math.max(-from, to) >= 10 * this.floor);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const levels = this.gathered();
      const free = ranges
        .flatMap((x) => this.runs(levels, x))
        .filter(({ y }) => !taken || y[0] > taken.y[1] || y[1] < taken.y[0]);
      const [best] = maxBy(free, (region) =>
        areaOf({ ...region, y: [region.y[0], region.y[1] + 0.1 * Math.abs(region.y[1])] }),
      );
      if (!best) return undefined;
      if ((await this.isGood(best.y[0], best.x)) && (await this.isGood(best.y[1], best.x))) {
        const region: Region = { ...best, y: [await this.limit(best, 0), await this.limit(best, 1)] };
        const inside = this.sorted().filter(({ y }) => y >= region.y[0] && y <= region.y[1]);
        return this.floor > 0 ? this.beyond(region, extent(inside.map(({ inner }) => inner))[1]) : region;
      }
      // A box that just failed would only be tried again a row shorter.
      if (ranges.length > 1) ranges = ranges.filter((x) => x !== best.x);
    }
    return undefined;
  }

  /** Every y, beyond the farthest bad x. */
  wing(): Region | undefined {
    const [{ box }] = this.parts;
    const isWide = this.farthest < Math.max(-box.x[0], box.x[1]) / 1.25 / this.margin;
    return isWide ? this.beyond({ ...box, tolerance: this.tolerance }, this.farthest) : undefined;
  }
}
