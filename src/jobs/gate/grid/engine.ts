import { bounds, boxInWords, WHOLE_PLANE } from "../../../measure/box.js";
import { ERROR_GRID } from "../../../numerics/methods/paper.js";
import { type Axes, chosenAxes, gridOf } from "../../../routines/axes.js";
import type { Routine } from "../../../routines/routine.js";
import { InputError, messageOf } from "../../../support/input-error.js";
import { limitText, listed } from "../../../support/numerals.js";
import { startProgress } from "../../../support/progress.js";
import { extent, maxBy } from "../../../support/spacing.js";
import type { GridErrors } from "../baseline/entry.js";
import { damaged } from "../baseline/format.js";
import type { Area, Engine } from "../engine.js";
import type { GateOptions } from "../subjects.js";
import { compareWithCells } from "./compare.js";
import { recordCells } from "./record.js";

const MOST_YS_LISTED = 6;
const WHOLE_FLAGS = "--x=-1e5:1e5 --y 1e-8:1e4";

function gridInWords({ x, y }: Axes, isSearched: boolean): string {
  const ys = [...new Set(y.values)];
  const alongX = bounds("x", extent(x.values));
  if (isSearched && y.ranges.length === 1 && String(y.ranges[0]) === String(extent(ys)))
    return boxInWords({ x: extent(x.values), y: extent(ys) });
  const rounded = (value: number): string => limitText(Number(value.toPrecision(4)));
  if (ys.length <= MOST_YS_LISTED) return `${alongX} at y = ${listed(ys.map(rounded))}`;
  return `${alongX} at ${ys.length} values of y from ${extent(ys).map(rounded).join(" to ")}`;
}

function howToWiden({ x, y }: Axes, routine: Routine, { baseline, maxError, refine }: GateOptions): string[] {
  const [least, greatest] = extent(x.values);
  const [lowest, highest] = extent(y.values);
  const isWide = least <= -1e5 && greatest >= 1e5 && lowest <= 1e-8 && highest >= 1e4;
  const whole = boxInWords(WHOLE_PLANE);
  if (baseline === undefined)
    return maxError === undefined || (isWide && refine) ? [] : [`To cover ${whole}, give ${WHOLE_FLAGS} --refine.`];
  if (routine.method) return isWide ? [] : ["To cover more, record it again with wider --x and --y."];
  return [
    `A new file, recorded with --update and without --x and --y, would cover ${whole}, zero widths, and rows that are long or unsorted.`,
  ];
}

/** For the grid of `--x` and `--y`, that of a table of values, or the stored one. */
export function gridEngine(options: GateOptions, stored?: GridErrors & { path: string }): Engine {
  async function storedAxes({ grid, path }: NonNullable<typeof stored>, routine: Routine): Promise<Axes> {
    if (!grid) throw new InputError(`${path} was recorded from a table; give it with --values`);
    return chosenAxes(grid, ERROR_GRID, [routine]).catch((error: unknown) => {
      throw damaged(path, `its grid is wrong (${messageOf(error)})`);
    });
  }

  // A file of x or y may be a pipe, which can be read only once.
  let known: Promise<Area> | undefined;
  function area(routine: Routine): Promise<Area> {
    known ??= findArea(routine);
    return known;
  }

  async function findArea(routine: Routine): Promise<Area> {
    const tabulated = options.points;
    if (tabulated) return { grid: tabulated };
    const axes = await (stored ? storedAxes(stored, routine) : chosenAxes(options, ERROR_GRID, [routine]));
    return { axes, grid: gridOf(axes) };
  }

  return {
    area,
    async record(backends) {
      const { grid, axes } = await area(backends[0]);
      const cells = await recordCells(backends, grid);
      const [worst = cells[0]] = maxBy(cells, ({ max, xAtMax }) => (Number.isNaN(xAtMax) ? NaN : max));
      return {
        errors: { kind: "grid", grid: axes ? { x: axes.x.standalone(), y: axes.y.standalone() } : null, cells },
        where: `on ${grid.label}`,
        worst: { x: worst.xAtMax, y: worst.y, error: worst.max },
        hasNonFinite: cells.some((cell) => cell.non_finite > 0 || cell.stray),
      };
    },
    async compare(routine, slack) {
      if (!stored) return [];
      const { grid } = await area(routine);
      return compareWithCells(routine, grid, stored, slack, startProgress("checking", grid.points));
    },
    async coverage(routine) {
      const { grid, axes } = await area(routine);
      if (!axes) return { where: grid.label, gaps: [], notes: [] };
      const search = options.refine ? ", and the maximum was sought between its points too" : "";
      const notes = [...howToWiden(axes, routine, options), `The grid was ${grid.label}${search}.`];
      return { where: gridInWords(axes, options.refine === true), gaps: [], notes };
    },
  };
}
