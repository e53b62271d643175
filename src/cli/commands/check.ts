import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { type Baseline, damaged, formatBaseline, parseBaseline } from "../../gate/baseline.js";
import {
  type Comparison,
  compareReference,
  compareWithBaseline,
  compareWithLimit,
  recordCells,
} from "../../gate/compare.js";
import { gateResult, renderJunit } from "../../gate/tables.js";
import { readText } from "../../input/text-file.js";
import type { Method } from "../../methods/method.js";
import { COMPARED, ERROR_GRID } from "../../methods/paper.js";
import { reference } from "../../methods/reference.js";
import { lookUpMethod } from "../../methods/registry.js";
import { wholeFileWriter } from "../../output/whole-file.js";
import type { Grid } from "../../routine/grid.js";
import type { Routine } from "../../routine/routine.js";
import { InputError, messageOf, quote } from "../../support/input-error.js";
import { counted, listed } from "../../support/numerals.js";
import { packagePath } from "../../support/package-files.js";
import { startProgress, warn } from "../../support/progress.js";
import {
  addOutputOptions,
  type Format,
  type OutputOptions,
  openDestination,
  RECORD_FORMATS,
  refuseToReplaceInput,
} from "../destination.js";
import { tell } from "../messages.js";
import { addGridOptions, chosenAxes, chosenGrid, type GridOptions, gridOf, ownGrid } from "../options/grid.js";
import {
  addRoutineOptions,
  namedMethods,
  onBackend,
  onEveryBackend,
  ownRoutine,
  type RoutineOptions,
} from "../options/routine.js";
import { tolerance } from "../options/values.js";

interface Options extends RoutineOptions, GridOptions, OutputOptions {
  baseline?: string;
  update?: boolean;
  maxError?: number;
  refine?: boolean;
}

interface Subjects {
  /** Each method on every back end, and the user's routine. */
  routines: Routine[];
  hasReference: boolean;
}

const FORMATS: Format[] = [...RECORD_FORMATS, "junit"];

function namesIn({ cells }: Baseline): string[] {
  return [...new Set(cells.map((cell) => cell.method))];
}

function storedMethod(name: string, path: string): Method {
  const method = lookUpMethod(name);
  if (method?.name === name && method !== reference) return method;
  throw new InputError(
    `${path} records ${quote(name)}, which is not built in; give that routine with --exec, --module or --values, ` +
      "or choose other entries with --method",
  );
}

/** An entry that is not built in is passed over only if the user gives a routine of their own. */
function storedMethods(baseline: Baseline, path: string, own?: Routine): Method[] {
  return namesIn(baseline).flatMap((name) => (own && !lookUpMethod(name) ? [] : storedMethod(name, path)));
}

/** The reference stands apart: against itself it could never fail, so it is held to mpmath instead. */
async function chosenSubjects(options: Options, defaults: (own?: Routine) => Method[]): Promise<Subjects> {
  const own = await ownRoutine(options);
  const named = options.method === undefined ? defaults(own) : namedMethods(options.method);
  const methods = named.filter((method) => method !== reference);
  const builtIns = options.backend ? onBackend(methods, options.backend) : onEveryBackend(methods);
  return { routines: own ? [own, ...builtIns] : builtIns, hasReference: methods.length < named.length };
}

function paperMethods(own?: Routine): Method[] {
  return own ? [] : namedMethods(COMPARED.join());
}

/** Flags that are left out keep what the file has. */
async function update(path: string, options: Options): Promise<void> {
  refuseToReplaceInput(path, "--baseline", { ...options, baseline: undefined });
  const write = wholeFileWriter(path, "--baseline");
  const text = existsSync(path) ? await readText(path) : "";
  const old = text.trim() === "" ? undefined : parseBaseline(text, path);
  const { routines } = await chosenSubjects(options, (own) => {
    if (!old) return paperMethods(own);
    return storedMethods(old, path, own);
  });
  if (routines.length === 0)
    throw new InputError("--method: the reference has no error to record; name another method");
  const tabulated = ownGrid(options, routines);
  const axes = await chosenAxes(options, { ...ERROR_GRID, ...old?.grid });
  const grid = tabulated ?? gridOf(axes);
  const cells = await recordCells(routines, grid, startProgress("recording", grid.points * routines.length));
  const baseline = { grid: tabulated ? null : { x: axes.x.standalone(), y: axes.y.standalone() }, cells };
  await write([formatBaseline(baseline)]);
  const dropped = old ? namesIn(old).filter((name) => !namesIn(baseline).includes(name)) : [];
  if (dropped.length > 0) warn(`${path} no longer holds ${listed(dropped)}; name all that it should hold in --method`);
  const broken = namesIn({ ...baseline, cells: cells.filter((cell) => cell.non_finite > 0) });
  if (broken.length > 0)
    warn(`NaN or infinite values of ${listed(broken)} are now on record; --max-error refuses them`);
  tell(`Recorded ${counted(namesIn(baseline).length, "method")} on ${grid.label} in ${path}.`);
}

async function storedGrid(baseline: Baseline, path: string, routines: Routine[]): Promise<Grid> {
  const tabulated = ownGrid({}, routines);
  if (tabulated) return tabulated;
  if (!baseline.grid) throw new InputError(`${path} was recorded from a table; give it with --values`);
  try {
    return gridOf(await chosenAxes(baseline.grid, ERROR_GRID));
  } catch (error) {
    throw damaged(path, `its grid is wrong (${messageOf(error)})`);
  }
}

async function againstLimit(routines: Routine[], grid: Grid, { maxError, refine }: Options): Promise<Comparison[]> {
  if (maxError === undefined) return [];
  const progress = startProgress("checking", grid.points * routines.length);
  return compareWithLimit(routines, grid, { limit: maxError, refine, progress });
}

async function againstBaseline(options: Options): Promise<[Subjects, Comparison[]]> {
  const isShipped = options.baseline === undefined;
  const path = options.baseline ?? packagePath("fixtures/baseline.json");
  const gridFlag = (["x", "y"] as const).find((flag) => options[flag] !== undefined);
  if (gridFlag)
    throw new InputError(`--${gridFlag}: a baseline brings its own grid; use it with --update or --max-error`);
  const baseline = parseBaseline(await readText(path), path);
  const names = namesIn(baseline);
  const subjects = await chosenSubjects(options, (own) => {
    if (isShipped && own) throw new InputError("your routine needs something to meet; add --max-error or --baseline");
    if (isShipped) return namedMethods("all");
    return storedMethods(baseline, path, own);
  });
  const { routines } = subjects;
  const absent = routines.find((routine) => !names.includes(routine.name));
  if (absent || (routines.length === 0 && !isShipped)) {
    const remedy = `choose among them with ${absent && !absent.method ? "--name" : "--method"}, or record it with --update`;
    throw new InputError(
      `${path} holds nothing for ${quote(absent?.name ?? reference.name)}, only ${listed(names)}; ${remedy}`,
    );
  }
  const grid = await storedGrid(baseline, path, routines);
  const progress = startProgress("checking", grid.points * routines.length);
  const results: Comparison[][] = [];
  for (const routine of routines)
    results.push(await compareWithBaseline(routine, grid, { path, ...baseline }, progress));
  return [subjects, [...results.flat(), ...(await againstLimit(routines, grid, options))]];
}

async function withoutBaseline(options: Options): Promise<[Subjects, Comparison[]]> {
  const subjects = await chosenSubjects(options, paperMethods);
  const grid = await chosenGrid(options, ERROR_GRID, subjects.routines);
  return [subjects, await againstLimit(subjects.routines, grid, options)];
}

async function run(options: Options): Promise<void> {
  if (options.refine && options.maxError === undefined)
    throw new InputError("--refine goes with --max-error; add that");
  if (options.update) {
    if (options.baseline === undefined) throw new InputError("--update needs a file to write; add --baseline FILE");
    return update(options.baseline, options);
  }
  const destination = await openDestination(options, FORMATS);
  const hasLimitOnly = options.maxError !== undefined && options.baseline === undefined;
  const [{ hasReference }, found] = await (hasLimitOnly ? withoutBaseline : againstBaseline)(options);
  const ofReference = hasReference ? compareReference(await readText(packagePath("fixtures/faddeeva.txt"))) : [];
  const comparisons = [...ofReference, ...found];
  if (comparisons.some(({ status }) => status === "fail")) process.exitCode = 1;
  if (destination.format === "junit") return destination.write([renderJunit(comparisons)]);
  return destination.send(gateResult(comparisons));
}

export function define(command: Command): void {
  command
    .summary("gate accuracy in CI")
    .description(
      "Gate accuracy in CI; exit 1 on a failure. Alone, it checks the reference against mpmath and every method on " +
        "every back end against the shipped baseline.",
    )
    .option("--baseline <file>", "fail if any error is worse than this file records")
    .addOption(new Option("--update", "record the baseline instead").conflicts(["maxError", "format", "output"]))
    .option("--max-error <error>", "fail if any relative error is above this", tolerance)
    .option("--refine", "with --max-error, search between the x too")
    .action(run);
  addGridOptions(command, ERROR_GRID);
  addRoutineOptions(command, "comma-separated names, or all (default: the baseline's, or else the paper's)");
  addOutputOptions(command, FORMATS);
}
