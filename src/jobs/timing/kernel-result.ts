import type { Result } from "../../io/output/document.js";
import type { Backend } from "../../numerics/methods/method.js";
import { CORE_X, TIMED, TIMING_GRID } from "../../numerics/methods/paper.js";
import { chosenAxes, type GridOptions, givenPoints, packFor } from "../../routines/axes.js";
import {
  chosenRoutines,
  namedMethods,
  onEveryBackend,
  type RoutineOptions,
  userRoutines,
} from "../../routines/choice.js";
import type { Routine } from "../../routines/routine.js";
import { describeComparison } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { type BenchRecord, bench, benchListed } from "./bench.js";
import { ratioVerdict, totalsOf } from "./conclusion.js";
import { describeMachine } from "./machine.js";
import { TABLE_CANNOT_BE_TIMED } from "./measure.js";
import { BENCH_FIELDS, type BenchContext, benchBlocks, warnOfNoise } from "./tables.js";
import { scatteredGrid } from "./workload.js";

export interface KernelOptions extends Omit<RoutineOptions, "backend">, GridOptions {
  backend?: Backend | "numpy";
  workload?: "paper" | "core" | "scattered" | "xsec";
  twins?: boolean;
  maxRatio?: number;
}

async function routinesToTime(
  { backend, twins, ...options }: KernelOptions,
  isForReading: boolean,
): Promise<Routine[]> {
  const isReal = (options.quantity ?? "real") === "real";
  if (backend !== "numpy") {
    // Scripts count on the rows of CSV and JSON, so only readers get `fast` beside the paper's methods.
    const more = isReal ? (isForReading ? ["fast"] : []) : ["humlicek-w4", "fast"];
    const chosen = await chosenRoutines({ ...options, backend }, [...TIMED, ...more, "reference"].join());
    return chosen.flatMap((routine) =>
      twins && routine.method ? onEveryBackend([routine.method], routine.comparison).reverse() : routine,
    );
  }
  if (!isReal) throw new InputError("--quantity: the paper's NumPy methods give only K; leave out --backend numpy");
  const isAll = options.method === undefined || options.method.trim().toLowerCase() === "all";
  const names = isAll ? undefined : namedMethods(options.method ?? "").map(({ name }) => name);
  const own = await userRoutines(options);
  return [...own, ...(await (await import("./numpy.js")).numpyMethods(names))];
}

interface Timed extends Pick<BenchContext, "label" | "isPaperGrid"> {
  routines: Routine[];
  records: BenchRecord[];
}

async function checkedRoutines(options: KernelOptions, isForReading: boolean): Promise<Routine[]> {
  const routines = await routinesToTime(options, isForReading);
  if (options.maxRatio && (routines.length < 2 || !(options.given || options.method)))
    throw new InputError("--max-ratio compares routines with the first; give two or more, with --routine or --method");
  return routines;
}

async function onGrid(options: KernelOptions, milliseconds: number, isForReading: boolean): Promise<Timed> {
  const isCore = options.workload === "core";
  if (isCore && options.x !== undefined) throw new InputError("--workload core sets x; leave --x out");
  const { x, y } = await chosenAxes(options, { ...TIMING_GRID, x: isCore ? CORE_X : TIMING_GRID.x });
  const routines = await checkedRoutines(options, isForReading);
  const ys = [...new Set(y.values)];
  const progress = startProgress("timing", ys.length * routines.length);
  const records = await bench(routines, { x: x.values, ys, milliseconds }, progress, options.maxRatio);
  return { routines, records, label: `x = ${x.label}`, isPaperGrid: x.label === TIMING_GRID.x };
}

async function atListedPoints(options: KernelOptions, milliseconds: number, isForReading: boolean): Promise<Timed> {
  const clash = (["x", "y", "at"] as const).find((flag) => options[flag] !== undefined);
  if (options.workload && clash)
    throw new InputError(`--${clash} does not go with --workload ${options.workload}; leave one out`);
  const routines = await checkedRoutines(options, isForReading);
  const grid = (await givenPoints(options, routines)) ?? scatteredGrid();
  if (grid.ys.some((y) => y < 0))
    throw new InputError(`--at: ${options.at} has a negative y, which cannot be timed; remove those rows`);
  await packFor(routines, grid);
  const records = await benchListed(
    routines,
    grid,
    milliseconds,
    startProgress("timing", routines.length),
    options.maxRatio,
  );
  return { routines, records, label: grid.label, isPaperGrid: false };
}

/** One sentence for each kind of input, with the routines that got it. */
function howCalled(routines: Routine[], isListed: boolean): string[] {
  const namesByKind = new Map<string, string[]>();
  for (const { name, calling } of routines) {
    if (calling?.words) namesByKind.set(calling.words, [...(namesByKind.get(calling.words) ?? []), name]);
  }
  const sentences = [...namesByKind].map(
    ([words, names]) => `${listed(names)} ${names.length > 1 ? "were" : "was"} called ${words}.`,
  );
  if (isListed) sentences.push("A routine that takes one y for a row of x got each run of equal y as one row.");
  return sentences.length > 0 ? [sentences.join(" ")] : [];
}

/** The paper's timing table, or the like at other points. */
export async function benchKernels(
  options: KernelOptions,
  milliseconds: number,
  isForReading: boolean,
): Promise<Result & { verdict?: { isFailed: boolean; text: string } }> {
  if (options.values !== undefined) throw new InputError(TABLE_CANNOT_BE_TIMED);
  const { maxRatio } = options;
  const isListed = options.at !== undefined || options.workload === "scattered";
  const { routines, records, label, isPaperGrid } = await (isListed ? atListedPoints : onGrid)(
    options,
    milliseconds,
    isForReading,
  );
  if (!maxRatio)
    warnOfNoise(
      totalsOf(records).map((total) => ({ ...total, y: 0 })),
      true,
    );
  const judged = describeComparison(routines[0].comparison);
  // The paper timed K of a Voigt line, and nothing else.
  const blocks = benchBlocks(records, {
    label: label + (judged && `,${judged}`),
    machine: describeMachine(),
    isPaperGrid: isPaperGrid && !judged,
  });
  const verdict = maxRatio ? ratioVerdict(records, maxRatio, label) : undefined;
  return {
    fields: BENCH_FIELDS,
    records: [records],
    blocks: [...(verdict ? [verdict.text] : []), ...blocks, ...howCalled(routines, isListed)],
    verdict,
  };
}
