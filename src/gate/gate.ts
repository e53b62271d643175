import { type Domain, domainOf } from "../accuracy/search.js";
import { shapeText } from "../faddeeva/shape.js";
import { readText } from "../input/text-file.js";
import { ERROR_GRID } from "../methods/paper.js";
import { reference } from "../methods/reference.js";
import { backendsOf } from "../methods/registry.js";
import { type Axes, chosenAxes, domainInWords, gridOf, ownGrid } from "../routine/axes.js";
import { namedMethods } from "../routine/choice.js";
import { type Grid, productGrid } from "../routine/grid.js";
import { describeYardstick, type Routine, titleOf } from "../routine/routine.js";
import { InputError, messageOf, quote } from "../support/input-error.js";
import { counted, listed } from "../support/numerals.js";
import { packagePath } from "../support/package-files.js";
import { startProgress, warn } from "../support/progress.js";
import { type Baseline, damaged, parseBaseline } from "./baseline.js";
import { type Comparison, compareWithBaseline, compareWithLimit } from "./compare.js";
import { compareReference, compareShapes } from "./reference.js";
import {
  chosenSubjects,
  type GateOptions,
  isSameYardstick,
  namesIn,
  notBuiltIn,
  paperMethods,
  type Subjects,
  storedMethod,
  withStoredYardstick,
} from "./subjects.js";
import { describeComparison, type GateRun, type Suite } from "./tables.js";

/** What is to be checked, and where. */
interface Plan extends Subjects {
  grid: Grid;
  axes?: Axes;
  stored?: Baseline & { path: string };
}

async function storedAxes({ grid }: Baseline, path: string, routines: Routine[]): Promise<Axes> {
  if (!grid) throw new InputError(`${path} was recorded from a table; give it with --values`);
  try {
    return await chosenAxes(grid, ERROR_GRID, routines);
  } catch (error) {
    throw damaged(path, `its grid is wrong (${messageOf(error)})`);
  }
}

async function planFromBaseline(flags: GateOptions): Promise<Plan> {
  const isShipped = flags.baseline === undefined;
  const path = flags.baseline ?? packagePath("fixtures/baseline.json");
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
  const options = withStoredYardstick(flags, baseline);
  if (!isSameYardstick(options, baseline)) {
    throw new InputError(
      `${path} was recorded for another --quantity, --measure or --shape; leave them out, or use --max-error or --update`,
    );
  }
  const names = namesIn(baseline);
  const subjects = await chosenSubjects(options, (own) => {
    if (isShipped && own) throw new InputError("your routine needs something to meet; add --max-error or --baseline");
    if (isShipped) return namedMethods("all");
    // An entry that is not built in is passed over only if the user gives a routine of their own.
    const foreign = names.find((name) => !storedMethod(name));
    if (foreign && !own) throw notBuiltIn(foreign, path);
    return names.flatMap((name) => storedMethod(name) ?? []);
  });
  const { routines } = subjects;
  const absent = routines.find((routine) => !names.includes(routine.name));
  if (absent || (routines.length === 0 && !isShipped)) {
    const remedy = `choose among them with ${absent && !absent.method ? "--name" : "--method"}, or record it with --update`;
    throw new InputError(
      `${path} holds nothing for ${quote(absent?.name ?? reference.name)}, only ${listed(names)}; ${remedy}`,
    );
  }
  const stored = { ...baseline, path };
  const tabulated = ownGrid(options, routines);
  if (tabulated) return { ...subjects, stored, grid: tabulated };
  const axes = await storedAxes(baseline, path, routines);
  return { ...subjects, stored, axes, grid: gridOf(axes) };
}

async function planFromFlags(options: GateOptions): Promise<Plan> {
  const subjects = await chosenSubjects(options, (own) => paperMethods(options, own));
  const tabulated = ownGrid(options, subjects.routines);
  if (tabulated) return { ...subjects, grid: tabulated };
  const axes = await chosenAxes(options, ERROR_GRID, subjects.routines);
  return { ...subjects, axes, grid: gridOf(axes) };
}

/** The default grid has no negative x, and released pipelines depend on that; so a fault there is only a warning. */
async function warnOfMirror(routine: Routine, { x, y }: Axes, limit: number): Promise<void> {
  const mirrored = productGrid(x.values.map((at) => 0 - at).reverse(), y.values);
  const fault = await compareWithLimit(routine, mirrored, limit).then(
    (comparison) => (comparison.status === "fail" ? describeComparison(comparison) : undefined),
    messageOf,
  );
  if (fault)
    warn(`${titleOf(routine)} fails at −x, which this grid leaves out: ${fault}. \`pvoigt audit\` covers both signs`);
}

function coverageOf({ routines, grid, axes }: Plan, suites: Suite[], domain?: Domain): string[] {
  if (routines.length === 0) return [];
  const { yardstick, method } = routines[0];
  const passedOver = (suite: Suite): number => {
    const perPlace = new Map(suite.comparisons.map((item) => [`${item.y} ${item.region}`, item.passed_over]));
    const inGrid = suite.comparisons.find(({ region }) => region === "grid");
    return inGrid?.passed_over ?? [...perPlace.values()].reduce((sum, count) => sum + count, 0);
  };
  const most = Math.max(...suites.map(passedOver));
  return [
    `Covered${describeYardstick(yardstick)}: ${grid.label}${axes ? `, ${counted(grid.points, "point")} in all` : ""}.`,
    ...(domain && axes ? [`The maximum was also sought between them, for ${domainInWords(axes)}.`] : []),
    most > 0
      ? `Passed over: ${counted(most, "point")} where the right value underflows or is 0, and the routine's is negligible.`
      : "No point was passed over.",
    ...(method || routines[0].grid ? [] : ["`pvoigt audit` covers the rest of the domain."]),
  ];
}

async function timed(compare: () => Promise<Comparison[]> | Comparison[]): Promise<Suite> {
  const started = performance.now();
  return { comparisons: await compare(), seconds: (performance.now() - started) / 1000 };
}

export async function runGate(options: GateOptions): Promise<GateRun> {
  const { maxError, refine } = options;
  const plan = await (maxError !== undefined && options.baseline === undefined ? planFromFlags : planFromBaseline)(
    options,
  );
  const { routines, grid, axes, stored } = plan;
  const suites: Suite[] = [];
  if (plan.hasReference) {
    const [values, slopes, shapes] = await Promise.all(
      ["faddeeva", "derivatives", "shapes"].map((name) => readText(packagePath(`fixtures/${name}.txt`))),
    );
    for (const backend of options.backend ? [options.backend] : backendsOf(reference)) {
      suites.push(
        await timed(() => [
          ...compareReference({ values, slopes }, backend),
          ...(backend === "js" ? compareShapes(shapes) : []),
        ]),
      );
    }
  }
  const domain = refine && axes ? domainOf(axes) : undefined;
  const progress = startProgress("checking", grid.points * routines.length);
  for (const routine of routines) {
    suites.push(
      await timed(async () => [
        ...(stored ? await compareWithBaseline(routine, grid, stored, progress) : []),
        ...(maxError === undefined
          ? []
          : [await compareWithLimit(routine, grid, maxError, domain, stored ? undefined : progress)]),
      ]),
    );
    const isDefaultGrid = axes?.x.label === ERROR_GRID.x;
    const hasPassed = suites.at(-1)?.comparisons.at(-1)?.status === "pass";
    if (!routine.method && maxError !== undefined && isDefaultGrid && hasPassed)
      await warnOfMirror(routine, axes, maxError);
  }
  const notRun =
    stored && options.baseline !== undefined
      ? namesIn(stored).filter((name) => !routines.some((routine) => routine.name === name))
      : [];
  return { suites, coverage: coverageOf(plan, suites, domain), notRun };
}
