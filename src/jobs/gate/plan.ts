import { readText } from "../../io/input/text-file.js";
import { axisText, type Box } from "../../measure/box.js";
import type { Range } from "../../measure/lattice.js";
import { shapeText } from "../../numerics/faddeeva/shape.js";
import { ERROR_GRID } from "../../numerics/methods/paper.js";
import { reference } from "../../numerics/methods/reference.js";
import { type Axes, chosenAxes, gridOf, tableGrid } from "../../routines/axes.js";
import { namedMethods } from "../../routines/choice.js";
import type { Grid } from "../../routines/grid.js";
import type { Routine } from "../../routines/routine.js";
import { InputError, messageOf, quote } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { packagePath } from "../../support/package-files.js";
import { type Baseline, damaged, parseBaseline } from "./baseline/format.js";
import { SIDES } from "./plane/sheet.js";
import { sheetsOf } from "./plane/sheets.js";
import {
  chosenSubjects,
  type GateOptions,
  isSameComparison,
  namesIn,
  notBuiltIn,
  paperMethods,
  type Subjects,
  storedMethod,
  withStoredComparison,
} from "./subjects.js";

/** What is to be checked, and where. */
export interface Plan extends Subjects {
  grid: Grid;
  axes?: Axes;
  stored?: Baseline & { path: string };
}

function planeAxes({ x, y }: Box, routines: Routine[]): Promise<Axes> {
  const near: Range = [Math.max(x[0], -25), Math.min(x[1], 25)];
  const parts = [near, x].filter(([least, greatest]) => least <= greatest).map((range) => axisText(range));
  return chosenAxes({ x: parts.join(), y: axisText(y) }, { ...ERROR_GRID, yCount: 49 }, routines);
}

async function storedAxes({ grid, sheets }: Baseline, path: string, routines: Routine[]): Promise<Axes> {
  if (sheets) {
    // For --max-error beside the baseline: what all sheets cover.
    const own = routines.flatMap((routine) => sheetsOf(routine, sheets));
    const shared = (key: "x" | "y"): Range => [
      Math.max(...own.map((sheet) => sheet[key][0])),
      Math.min(...own.map((sheet) => sheet[key][1])),
    ];
    const [least, greatest] = shared("x");
    const sides = new Set(own.flatMap(({ side }) => SIDES[side]));
    const x: Range = !sides.has(1)
      ? [-greatest, 0 - least]
      : sides.has(-1) && least === 0
        ? [-greatest, greatest]
        : [least, greatest];
    return planeAxes({ x, y: shared("y") }, routines);
  }
  if (!grid) throw new InputError(`${path} was recorded from a table; give it with --values`);
  try {
    return await chosenAxes(grid, ERROR_GRID, routines);
  } catch (error) {
    throw damaged(path, `its grid is wrong (${messageOf(error)})`);
  }
}

async function planFromBaseline(flags: GateOptions): Promise<Plan> {
  const isShipped = flags.baseline === undefined;
  const path = flags.baseline ?? packagePath("src/jobs/gate/data/baseline.json");
  const gridFlag = (["x", "y"] as const).find((flag) => flags[flag] !== undefined);
  if (gridFlag)
    throw new InputError(`--${gridFlag}: a baseline brings its own grid; use it with --update or --max-error`);
  if (isShipped && shapeText(flags.shape)) {
    const subjects = await chosenSubjects(flags, () => [reference]);
    if (subjects.routines.length > 0)
      throw new InputError("--shape: the shipped baseline is of Voigt lines; add --max-error or --baseline");
    return { ...subjects, grid: gridOf(await chosenAxes({}, ERROR_GRID)) };
  }
  const baseline = parseBaseline(await readText(path), path);
  const options = withStoredComparison(flags, baseline);
  if (!isSameComparison(options, baseline)) {
    throw new InputError(
      `${path} was recorded for another --quantity, --measure or --shape; leave them out, or use --max-error or --update`,
    );
  }
  const names = namesIn(baseline);
  const subjects = await chosenSubjects(
    options,
    (own) => {
      if (isShipped && own) throw new InputError("your routine needs something to meet; add --max-error or --baseline");
      if (isShipped) return namedMethods("all");
      // An entry that is not built in is passed over only if the user gives a routine of their own.
      const foreign = names.find((name) => !storedMethod(name));
      if (foreign && !own) throw notBuiltIn(foreign, path);
      return names.flatMap((name) => storedMethod(name) ?? []);
    },
    baseline,
  );
  const { routines } = subjects;
  const absent = routines.find((routine) => !names.includes(routine.name));
  if (absent || (routines.length === 0 && !isShipped)) {
    const remedy = `choose among them with ${absent && !absent.method ? "--name" : "--method"}, or record it with --update`;
    throw new InputError(
      `${path} holds nothing for ${quote(absent?.name ?? reference.name)}, only ${listed(names)}; ${remedy}`,
    );
  }
  const stored = { ...baseline, path };
  const tabulated = tableGrid(options, routines);
  if (tabulated && baseline.sheets)
    throw new InputError(`--values: ${path} needs points that a table does not hold; give the routine itself`);
  if (tabulated) return { ...subjects, stored, grid: tabulated };
  const axes = await storedAxes(baseline, path, routines);
  return { ...subjects, stored, axes, grid: gridOf(axes) };
}

async function planFromFlags(options: GateOptions): Promise<Plan> {
  const subjects = await chosenSubjects(options, (own) => paperMethods(options, own));
  const tabulated = tableGrid(options, subjects.routines);
  if (tabulated) return { ...subjects, grid: tabulated };
  const axes = await chosenAxes(options, ERROR_GRID, subjects.routines);
  return { ...subjects, axes, grid: gridOf(axes) };
}

export function planOf(options: GateOptions): Promise<Plan> {
  return options.maxError !== undefined && options.baseline === undefined
    ? planFromFlags(options)
    : planFromBaseline(options);
}
