// Proposes the regions in which a routine is good, from what its record holds.

import { type Border, seekBorder } from "../../../measure/border.js";
import { isWithin } from "../../../measure/box.js";
import { type Range, sortedUnion } from "../../../measure/lattice.js";
import { zoomIn } from "../../../measure/refine.js";
import { rangeAround } from "../../../measure/search.js";
import { roundedToward } from "../../../support/numerals.js";
import { extent, maxBy, subsample } from "../../../support/spacing.js";
import type { Survey } from "../measure/survey.js";
import { isClear, type Level, Levels } from "./levels.js";
import { areaOf, fromDecades, type Region, shortened, toDecades } from "./region.js";

const MOST_BOXES_TRIED = 12;
const MOST_SUSPECT_XS = 400;
const PEAKS_A_ROW = 4;
/** By how much an end is drawn in beyond need, after each time that a search has refuted a region. */
export const MARGINS: number[] = [1.01, 1.04, 1.15, 1.5, 3, 3];
/** An end in y is sought to so many decades. */
const PRECISION = 0.003;
/** A wing must reach this factor beyond its start. */
const NARROWEST_WING = 1.25;
/** A fault that stays this near to x = 0 has a border that moves by decades with y, so a region starts well clear of it. */
const AT_ZERO = { within: 1e-20, start: 1e-12 };
const RANGES = { smallest: 0.1, ratio: 1.04 };

/** Ranges from 0 to either side and to both, under 5 % apart. */
export function centerRanges([least, greatest]: Range): Range[] {
  const reach = Math.max(-least, greatest);
  const sizes = new Set([reach]);
  for (let size = RANGES.smallest; size < reach; size *= RANGES.ratio) sizes.add(shortened(size, 0));
  return [...sizes]
    .flatMap((size) => [
      [-size, size],
      [0, size],
      [-size, 0],
    ])
    .map(([from, to]): Range => [Math.max(from, least), Math.min(to, greatest)])
    .filter(([from, to]) => from < to);
}

function middleY({ inside, outside }: Border): number[] {
  const [from, to] = [toDecades(inside), toDecades(outside)];
  return Math.abs(from - to) > PRECISION ? [Number(fromDecades((from + to) / 2).toPrecision(5))] : [];
}

export class Finder {
  levels: Levels;
  /** For each y, the ranges of x that were looked along since the last refutation. */
  private readonly examined = new Map<number, Set<Range>>();
  /** Where a narrow peak of the error may stand: beside the seams, and where a search found one. */
  private suspects: number[];
  private margin = 1;

  /** Sizes of x below `center` are left out of every region. */
  constructor(
    private readonly surveys: Survey[],
    private readonly tolerance: number,
    private readonly center: number = 0,
  ) {
    const besideSeams = surveys.flatMap(({ seams }) =>
      seams.flatMap(({ axis, from, to }) => (axis === "x" ? [from.x, to.x] : [])),
    );
    this.suspects = subsample([...new Set(besideSeams)], MOST_SUSPECT_XS);
    this.levels = new Levels(surveys, tolerance, center);
  }

  /** Takes in the search that refuted a region. From now on, errors must stay within `limit`. */
  learn(search: Survey[], round: number, limit: number): void {
    this.margin = MARGINS[round];
    this.examined.clear();
    if (limit < this.levels.limit) this.levels = new Levels(this.surveys, limit, this.center);
    const refuting = search.flatMap(({ record }) => record.rows.filter(({ largest }) => largest > limit));
    const peaks = refuting.map(({ x, errors, largest }) => x[errors.indexOf(largest)]);
    this.suspects = [...this.suspects, ...peaks].slice(-MOST_SUSPECT_XS);
  }

  /** Looks along all x of the range at one y, between its points too. */
  private async isGood(y: number, range: Range): Promise<boolean> {
    const examined = this.examined.get(y) ?? new Set<Range>();
    for (const { routine, fullRows } of examined.has(range) ? [] : this.surveys) {
      const all = sortedUnion(fullRows[0].x, this.suspects, range, [-this.center, this.center]);
      const x = all.filter((at) => isWithin(range, at) && Math.abs(at) >= this.center);
      await zoomIn(routine, [{ x, y }], PEAKS_A_ROW, () => {}, 1);
    }
    this.examined.set(y, examined.add(range));
    this.levels.update();
    const level = this.levels.at(y);
    level.isFull = true;
    return isClear(level, range);
  }

  /** The runs of y on which a range of x is good, from full level to full level. */
  private runsFor(x: Range, levels: Level[]): Region[] {
    const [domain] = this.surveys;
    const runs: Region[] = [];
    let run: Region | undefined;
    for (const level of levels) {
      const { y } = level;
      const yRange = rangeAround(domain, y);
      if (!isClear(level, x) || (run && yRange !== rangeAround(domain, run.y[0]))) run = undefined;
      if (!isClear(level, x) || !level.isFull) continue;
      if (!run) runs.push({ tolerance: this.tolerance, x, y: [y, y], ys: yRange ? undefined : [] });
      run = runs[runs.length - 1];
      run.y[1] = y;
      run.ys?.push(y);
    }
    return runs;
  }

  /** A round y at or a little inside a border. Codes put their seams at round numbers, which may themselves be good. */
  private async roundEnd({ inside, outside }: Border, otherEnd: number, x: Range): Promise<number> {
    const inward = otherEnd === inside ? 2 * inside - outside : otherEnd;
    const safe = inside * this.margin ** (Math.abs(inward) > Math.abs(inside) ? 1 : -1);
    const ends = safe === inside ? [shortened(inside, outside), shortened(inside, inward)] : [shortened(safe, inward)];
    for (const end of ends) {
      const isBetween = (end - outside) * (otherEnd - end) >= 0;
      if (isBetween && end !== inside && (await this.isGood(end, x))) return end;
    }
    return inside;
  }

  /** Moves the lower or the upper end of a run out to the true limit. */
  private async extended({ x, y }: Region, side: 0 | 1): Promise<number> {
    const isBeyond = (level: Level): boolean => (side ? level.y > y[1] : level.y < y[0]) && !isClear(level, x);
    const bad = side ? this.levels.ascending().find(isBeyond) : this.levels.ascending().findLast(isBeyond);
    const yRange = rangeAround(this.surveys[0], y[side]);
    if (!bad || !yRange || !isWithin(yRange, bad.y)) return y[side];
    const border = await seekBorder({ inside: y[side], outside: bad.y }, middleY, async ([at]) => [
      await this.isGood(at, x),
    ]);
    return this.roundEnd(border, y[1 - side], x);
  }

  /** Without the sizes of x up to a bad one: a mirrored region if the range has both signs. */
  private beyond(region: Region, bad: number): Region {
    const [from, to] = region.x;
    const start = bad < AT_ZERO.within ? AT_ZERO.start : roundedToward(bad * this.margin * 1.005, Infinity, 3);
    if (from <= -start && to >= start) return { ...region, x: [start, Math.max(-from, to)], isMirrored: true };
    return { ...region, x: to >= start ? [Math.max(from, start), to] : [from, Math.min(to, -start)] };
  }

  private async completed(run: Region): Promise<Region> {
    const region: Region = { ...run, y: [await this.extended(run, 0), await this.extended(run, 1)] };
    if (this.center === 0) return region;
    const inside = this.levels.ascending().filter(({ y }) => isWithin(region.y, y));
    return this.beyond(region, extent(inside.map(({ inner }) => inner))[1]);
  }

  /** The largest region for these ranges of x, outside any that is `taken`. */
  async largest(xRanges: Range[], taken?: Region): Promise<Region | undefined> {
    this.levels.update();
    let ranges = xRanges.filter(([from, to]) => Math.max(-from, to) >= 10 * this.center);
    const isFree = ({ y }: Region): boolean => !taken || y[0] > taken.y[1] || y[1] < taken.y[0];
    // A run of a single y has some area too.
    const sizeOf = (run: Region): number => areaOf({ ...run, y: [run.y[0], run.y[1] + 0.1 * Math.abs(run.y[1])] });
    for (let tried = 0; tried < MOST_BOXES_TRIED; tried++) {
      const levels = this.levels.condensed();
      const [best] = maxBy(ranges.flatMap((x) => this.runsFor(x, levels)).filter(isFree), sizeOf);
      if (!best) return undefined;
      if ((await this.isGood(best.y[0], best.x)) && (await this.isGood(best.y[1], best.x))) return this.completed(best);
      // A box that just failed would only be tried again a row shorter.
      if (ranges.length > 1) ranges = ranges.filter((x) => x !== best.x);
    }
    return undefined;
  }

  /** Every y, beyond the farthest bad x. */
  wing(): Region | undefined {
    this.levels.update();
    const [{ box }] = this.surveys;
    const { farthest } = this.levels;
    const isWide = farthest >= 0 && farthest * NARROWEST_WING * this.margin < Math.max(-box.x[0], box.x[1]);
    return isWide ? this.beyond({ ...box, tolerance: this.tolerance }, farthest) : undefined;
  }
}
