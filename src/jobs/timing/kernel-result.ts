import type { Result } from "../../io/output/document.js";
import type { Backend } from "../../numerics/methods/method.js";
import { CORE_X, TIMED, TIMING_GRID } from "../../numerics/methods/paper.js";
import { chosenAxes, type GridOptions } from "../../routines/axes.js";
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
import { startProgress } from "../../support/progress.js";
import { bench } from "./bench.js";
import { ratioVerdict, totalsOf } from "./conclusion.js";
import { describeMachine } from "./machine.js";
import { TABLE_CANNOT_BE_TIMED } from "./measure.js";
import { BENCH_FIELDS, benchBlocks, warnOfNoise } from "./tables.js";

export interface KernelOptions extends Omit<RoutineOptions, "backend">, GridOptions {
  backend?: Backend | "numpy";
  workload?: "paper" | "core" | "xsec";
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

/** The paper's timing table, or the like on another grid. */
export async function benchKernels(
  options: KernelOptions,
  milliseconds: number,
  isForReading: boolean,
): Promise<Result & { verdict?: { isFailed: boolean; text: string } }> {
  if (options.values !== undefined) throw new InputError(TABLE_CANNOT_BE_TIMED);
  if (options.workload === "core" && options.x !== undefined)
    throw new InputError("--workload core sets x; leave --x out");
  const { x, y } = await chosenAxes(options, {
    ...TIMING_GRID,
    x: options.workload === "core" ? CORE_X : TIMING_GRID.x,
  });
  const routines = await routinesToTime(options, isForReading);
  const { maxRatio } = options;
  if (maxRatio && (routines.length < 2 || !(options.given || options.method)))
    throw new InputError("--max-ratio compares routines with the first; give two or more, with --routine or --method");
  const ys = [...new Set(y.values)];
  const records = await bench(
    routines,
    { x: x.values, ys, milliseconds },
    startProgress("timing", ys.length * routines.length),
    maxRatio,
  );
  if (!maxRatio)
    warnOfNoise(
      totalsOf(records).map((total) => ({ ...total, y: 0 })),
      true,
    );
  const judged = describeComparison(routines[0].comparison);
  // The paper timed K of a Voigt line, and nothing else.
  const isPaperGrid = x.label === TIMING_GRID.x && !judged;
  const blocks = benchBlocks(records, {
    xLabel: x.label + (judged && `,${judged}`),
    machine: describeMachine(),
    isPaperGrid,
  });
  const verdict = maxRatio ? ratioVerdict(records, maxRatio, x.label) : undefined;
  const ways = routines.flatMap(({ name, calling }) => (calling?.words ? `${name} was called ${calling.words}.` : []));
  return {
    fields: BENCH_FIELDS,
    records: [records],
    blocks: [...(verdict ? [verdict.text] : []), ...blocks, ...(ways.length > 0 ? [ways.join(" ")] : [])],
    verdict,
  };
}
