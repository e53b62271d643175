import { flagOf, type Routine } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { plain } from "../../support/numerals.js";
import type { Progress } from "../../support/progress.js";
import type { Level } from "./atmosphere.js";
import { sharedArray } from "./lines.js";
import { type PartitionTable, partitionRatio } from "./partition.js";
import { SPECIES } from "./species.js";
import { countValues, type Setup, type Task } from "./sum.js";
import type { Threads } from "./threads.js";
import { sumThrough } from "./user-sum.js";

export interface SpectrumJob extends Setup {
  levels: Level[];
  threads: number;
  /** The user's partition sums, by place in SPECIES. */
  partitionTables?: Map<number, PartitionTable>;
}

/** The cross section on a stretch of the grid, starting at its point `first`. */
export interface Stretch {
  level: Level;
  first: number;
  values: Float64Array;
}

// Tasks are cut by these sizes alone and summed in order, so the thread count cannot change a single bit.
const DIRECT = { points: 4096, lines: 4096 };
/** A user's routine gets few and large tasks, since each may cost the launch of a command. */
const OWN = { points: 1 << 18, lines: 1 << 18 };
/** Each of a tree's tasks pays for the whole grid once, so there are few of them however long the list is. */
const TREE = { points: 1 << 20, lines: 16384, linesAPoint: 0.7, mostShares: 16 };
const POINTS_A_STRETCH = 4096;
const TASKS_AHEAD_A_THREAD = 4;
/** The values that a user's routine may be asked for: some minutes' work through a pipe of text, or otherwise. */
const MOST_OWN_VALUES = { exec: 2e8, other: 1e10 };

function* ranges(count: number, most: number): Generator<[number, number]> {
  const size = Math.ceil(count / Math.ceil(count / most));
  for (let first = 0; first < count; first += size) yield [first, Math.min(count, first + size)];
}

function ratiosAt({ lines, partitionTables }: SpectrumJob, level: Level): Task["partitionRatios"] {
  return Object.fromEntries(
    lines.species.map((i) => [i, partitionRatio(SPECIES[i], level.temperature_k, partitionTables?.get(i))]),
  );
}

function* tasksOf(job: SpectrumJob, direct: typeof DIRECT): Generator<Task> {
  const { count } = job.lines;
  const worthTheGrid = Math.min(TREE.points, job.wavenumbers.length) * TREE.linesAPoint;
  const sizes =
    job.sum === "tree" ? { ...TREE, lines: Math.max(TREE.lines, worthTheGrid, count / TREE.mostShares) } : direct;
  for (const level of job.levels) {
    const partitionRatios = ratiosAt(job, level);
    for (const points of ranges(job.wavenumbers.length, sizes.points)) {
      for (const lines of ranges(count, sizes.lines)) yield { level, partitionRatios, points, lines };
    }
  }
}

/** Lines times points times levels: what progress counts, and what a direct sum without a cutoff computes. */
export function workOf({ lines, wavenumbers, levels }: Pick<SpectrumJob, "lines" | "wavenumbers" | "levels">): number {
  return lines.count * wavenumbers.length * levels.length;
}

/** The count of profile values that a job computes. */
export function valuesIn(job: SpectrumJob): number {
  if (job.sum === "direct" && job.cutoff === Infinity) return workOf(job);
  let count = 0;
  for (const task of tasksOf(job, OWN)) count += countValues(job, task);
  return count;
}

function checkOwnWork(job: SpectrumJob, { origin, comparison }: Routine): void {
  if (comparison.method.shape)
    throw new InputError(
      `--${flagOf(origin)}: cross sections are sums of Voigt lines; write 0 in place of gamma2, delta2, narrowing and narrowing_im`,
    );
  if (origin.kind === "values")
    throw new InputError("--values: a spectrum needs points that a table does not hold; give the routine itself");
  const [count, most] = [valuesIn(job), MOST_OWN_VALUES[origin.kind === "exec" ? "exec" : "other"]];
  if (count <= most) return;
  const remedy = `use ${job.sum === "direct" ? "--sum tree, " : ""}--cutoff, or fewer points or levels${origin.kind === "exec" ? "; --python, --c and --fortran carry more" : ""}`;
  throw new InputError(
    `--${flagOf(origin)}: this takes ${plain(count, 2)} values of your routine, over the limit of ${plain(most)}; ${remedy}`,
  );
}

/** Sums one job: with a built-in method on worker threads, and with a user's routine one call after another. */
export class SpectrumPool {
  private readonly setup: Setup;

  constructor(
    private readonly job: SpectrumJob,
    private readonly routine: Routine,
    private readonly pool: Threads,
  ) {
    // Before any work, so that a missing partition sum is reported at once.
    for (const level of job.levels) ratiosAt(job, level);
    const wavenumbers = sharedArray(job.wavenumbers.length);
    wavenumbers.set(job.wavenumbers);
    this.setup = { lines: job.lines, wavenumbers, cutoff: job.cutoff, sum: job.sum };
    if (!routine.method) checkOwnWork(job, routine);
  }

  private async run(task: Task, progress?: Progress): Promise<Float64Array> {
    const work = (task.points[1] - task.points[0]) * (task.lines[1] - task.lines[0]);
    const { origin } = this.routine;
    if (origin.kind !== "method")
      return sumThrough(this.routine.fill, this.setup, task, (share) => progress?.(share * work));
    const values = await this.pool.run([this.setup, origin, task]);
    progress?.(work);
    return values;
  }

  /** The spectrum, level by level and in the grid's order. Only a few tasks run ahead of the reader. */
  async *stretches(progress?: Progress, levelCount: number = Infinity): AsyncGenerator<Stretch> {
    const tasks = tasksOf(
      { ...this.job, levels: this.job.levels.slice(0, levelCount) },
      this.routine.method ? DIRECT : OWN,
    );
    const running: [Task, Promise<Float64Array>][] = [];
    const startNext = (): void => {
      const next = tasks.next();
      if (next.done) return;
      const result = this.run(next.value, progress);
      // A failure is raised when its turn comes; after an early end, no turn comes.
      result.catch(() => {});
      running.push([next.value, result]);
    };
    for (let i = 0; i < (this.routine.method ? TASKS_AHEAD_A_THREAD * this.job.threads : 1); i++) startNext();
    let values: Float64Array = new Float64Array(0);
    for (let oldest = running.shift(); oldest; oldest = running.shift()) {
      const [{ level, points, lines }, result] = oldest;
      const share = await result;
      startNext();
      if (lines[0] === 0) values = share;
      else for (let i = 0; i < share.length; i++) values[i] += share[i];
      if (lines[1] < this.job.lines.count) continue;
      for (const [from, to] of ranges(values.length, POINTS_A_STRETCH))
        yield { level, first: points[0] + from, values: values.subarray(from, to) };
    }
  }

  /** The same, a whole level at a time. */
  async *levels(progress?: Progress): AsyncGenerator<Float64Array> {
    let whole = new Float64Array(0);
    for await (const { first, values } of this.stretches(progress)) {
      if (first === 0) whole = new Float64Array(this.job.wavenumbers.length);
      whole.set(values, first);
      if (first + values.length === whole.length) yield whole;
    }
  }
}
