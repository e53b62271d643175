import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { argumentColumns } from "../routine/convention.js";
import { runCommand } from "../routine/external/command.js";
import type { Origin, Routine } from "../routine/routine.js";
import { InputError } from "../support/input-error.js";
import { packagePath } from "../support/package-files.js";
import type { Progress } from "../support/progress.js";
import { summarize, type Timing } from "./statistics.js";
import type { Workload } from "./stopwatch.js";
import type { TimingJob } from "./worker.js";

/** The routine cannot be timed, though it may be sound. */
export class NoTiming extends InputError {}

export const TABLE_CANNOT_BE_TIMED = "--values: a table cannot be timed; use --exec or --module";

/** Times one routine for a while, and gives the µs of each pass. */
interface Timer {
  time(milliseconds: number): Promise<number[]>;
  close?(): Promise<unknown>;
}

/** The routines take turns, so that a change in the machine's speed falls on all of them alike. */
const ROUNDS = 5;
/** The share of a command's passes that count as its warm-up. */
const WARM_UP_SHARE = 0.2;
/** Each routine's thread holds the grid twice, so with large grids fewer take turns at once. */
const MOST_POINTS_HELD = 2e7;

/** A thread has its own compiled code and type feedback, so what else runs cannot change the figure. */
function threadTimer(job: TimingJob): Timer {
  let worker: Worker | undefined;
  return {
    async time(milliseconds) {
      // Started on its first turn, so that its warm-up disturbs nobody.
      worker ??= new Worker(packagePath("dist/timing-worker.js"), { workerData: job });
      worker.postMessage(milliseconds);
      return (await once(worker, "message"))[0];
    },
    close: async () => worker?.terminate(),
  };
}

function commandTimer(origin: Extract<Origin, { kind: "exec" }>, { x, ys }: Workload): Timer {
  const rows = ys.map((y) => ({ x, y }));
  const columns = argumentColumns(rows, origin.convention);
  return {
    async time(milliseconds) {
      const { seconds } = await runCommand(origin, columns, milliseconds / 1000 / (1 - WARM_UP_SHARE));
      if (seconds.length === 0) {
        throw new NoTiming(
          "--exec: the command gave no time of its own, and the pipe would swamp ours. When PVOIGT_TIME is set, have " +
            'it repeat its evaluation for that many seconds and print "time SECONDS" after each pass, as the ' +
            `programs in ${packagePath("adapters")} do`,
        );
      }
      const warm = seconds.slice(Math.min(seconds.length - 1, Math.ceil(WARM_UP_SHARE * seconds.length)));
      if (summarize(warm).median_us === 0)
        throw new NoTiming("--exec: the command's clock is too coarse; give --x more points");
      return warm.map((time) => 1e6 * time);
    },
  };
}

function timerFor({ origin }: Routine, workload: Workload): Timer {
  if (origin.kind === "values") throw new NoTiming(TABLE_CANNOT_BE_TIMED);
  return origin.kind === "exec" ? commandTimer(origin, workload) : threadTimer({ origin, workload });
}

async function takeTurns(timers: Timer[], milliseconds: number, progress?: Progress): Promise<Timing[]> {
  const samples: number[][][] = timers.map(() => []);
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, timer] of timers.entries()) {
        samples[i].push(await timer.time(milliseconds / ROUNDS));
        progress?.(1 / ROUNDS);
      }
    }
  } finally {
    await Promise.all(timers.map((timer) => timer.close?.()));
  }
  return samples.map((rounds) => summarize(rounds.flat()));
}

/** Times each routine on the same workload. Progress counts routines. */
export async function measure(routines: Routine[], workload: Workload, progress?: Progress): Promise<Timing[]> {
  const timers = routines.map((routine) => timerFor(routine, workload));
  const atOnce = Math.ceil(MOST_POINTS_HELD / workload.x.length);
  const timings: Timing[] = [];
  while (timers.length > 0)
    timings.push(...(await takeTurns(timers.splice(0, atOnce), workload.milliseconds, progress)));
  return timings;
}
