import { pathToFileURL } from "node:url";
import { Tinypool } from "tinypool";
import { packagePath } from "../support/package-files.js";
import type { Progress } from "../support/progress.js";
import type { Level } from "./atmosphere.js";
import { type LineList, sharedArray } from "./lines.js";
import { type PartitionTable, partitionRatio } from "./partition.js";
import { SPECIES } from "./species.js";
import type { Setup, Task } from "./sum.js";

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
const POINTS_A_TASK = 4096;
const LINES_A_TASK = 4096;
const TASKS_AHEAD_A_THREAD = 4;

function* ranges(count: number, most: number): Generator<[number, number]> {
  const size = Math.ceil(count / Math.ceil(count / most));
  for (let first = 0; first < count; first += size) yield [first, Math.min(count, first + size)];
}

function partitionRatios(
  lines: LineList,
  level: Level,
  tables: SpectrumJob["partitionTables"],
): Task["partitionRatios"] {
  return Object.fromEntries(
    lines.species.map((i) => [i, partitionRatio(SPECIES[i], level.temperature_k, tables?.get(i))]),
  );
}

/** The count of profile values that a job sums, without a cutoff. */
export function workOf({ lines, wavenumbers, levels }: Pick<SpectrumJob, "lines" | "wavenumbers" | "levels">): number {
  return lines.count * wavenumbers.length * levels.length;
}

/** Worker threads that hold one job's lines and grid. */
export class SpectrumPool {
  private readonly pool: Tinypool;
  private readonly job: SpectrumJob;
  private readonly setup: Setup;
  private readonly ratios: Task["partitionRatios"][];

  constructor(job: SpectrumJob) {
    const { lines, method, backend, cutoff } = job;
    // Before any work, so that a missing partition sum is reported at once.
    this.ratios = job.levels.map((level) => partitionRatios(lines, level, job.partitionTables));
    this.job = job;
    const wavenumbers = sharedArray(job.wavenumbers.length);
    wavenumbers.set(job.wavenumbers);
    this.setup = { lines, wavenumbers, method, backend, cutoff };
    const tasks =
      job.levels.length * Math.ceil(wavenumbers.length / POINTS_A_TASK) * Math.ceil(lines.count / LINES_A_TASK);
    const threads = Math.min(job.threads, tasks);
    this.pool = new Tinypool({
      filename: pathToFileURL(packagePath("dist/spectrum-worker.js")).href,
      minThreads: threads,
      maxThreads: threads,
    });
  }

  private *tasks(levelCount: number): Generator<Task> {
    for (const [i, level] of this.job.levels.slice(0, levelCount).entries()) {
      for (const points of ranges(this.job.wavenumbers.length, POINTS_A_TASK)) {
        for (const lines of ranges(this.job.lines.count, LINES_A_TASK)) {
          yield { level, partitionRatios: this.ratios[i], points, lines };
        }
      }
    }
  }

  /** The spectrum, level by level and in the grid's order. Only a few tasks run ahead of the reader. */
  async *stretches(progress?: Progress, levelCount: number = Infinity): AsyncGenerator<Stretch> {
    const tasks = this.tasks(levelCount);
    const running: [Task, Promise<Float64Array>][] = [];
    const startNext = (): void => {
      const next = tasks.next();
      if (next.done) return;
      const result = this.pool.run([this.setup, next.value]);
      // A failure is raised when its turn comes; after an early end, no turn comes.
      result.catch(() => {});
      running.push([next.value, result]);
    };
    for (let i = 0; i < TASKS_AHEAD_A_THREAD * this.job.threads; i++) startNext();
    let values: Float64Array = new Float64Array(0);
    for (let oldest = running.shift(); oldest; oldest = running.shift()) {
      const [{ level, points, lines }, result] = oldest;
      const share = await result;
      startNext();
      values = lines[0] === 0 ? share : values.map((sum, i) => sum + share[i]);
      progress?.((points[1] - points[0]) * (lines[1] - lines[0]));
      if (lines[1] === this.job.lines.count) yield { level, first: points[0], values };
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
