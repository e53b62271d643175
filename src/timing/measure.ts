import { callFor } from "../routine/convention.js";
import { Thread } from "../routine/external/thread.js";
import type { Caller, Routine } from "../routine/routine.js";
import { InputError } from "../support/input-error.js";
import { packagePath } from "../support/package-files.js";
import type { Progress } from "../support/progress.js";
import { summarize, type Timing } from "./statistics.js";
import type { Workload } from "./stopwatch.js";
import type { TimingJob } from "./worker.js";

/** The routine cannot be timed, though it may be sound. */
export class NoTiming extends InputError {}

export const TABLE_CANNOT_BE_TIMED = "--values: a table cannot be timed; give the routine itself";

export function noOwnTime(): NoTiming {
  return new NoTiming(
    "--exec: the command gave no time of its own, and the pipe would swamp ours. When PVOIGT_TIME is set, have " +
      'it repeat its evaluation for that many seconds and print "time SECONDS" after each pass, as the ' +
      `programs in ${packagePath("adapters")} do; or use --python, --c or --fortran`,
  );
}

/** Times one routine for a while, and gives the µs of each pass. */
interface Timer {
  time(milliseconds: number): Promise<number[]>;
  close?(): void;
}

/** The routines take turns, so that a change in the machine's speed falls on all of them alike. */
const ROUNDS = 5;
/** The share of a command's passes that count as its warm-up. */
const WARM_UP_SHARE = 0.2;
/** Each routine's thread holds the grid twice, so with large grids fewer take turns at once. */
const MOST_POINTS_HELD = 2e7;

/** A thread has its own compiled code and type feedback, so what else runs cannot change the figure. */
function threadTimer(job: TimingJob): Timer {
  // It starts on its first turn, so that its warm-up disturbs nobody.
  const thread = new Thread<number[]>("dist/timing-worker.js", job);
  return { time: (milliseconds) => thread.ask(milliseconds, milliseconds / 1000), close: () => thread.close() };
}

/** A program times itself. */
function programTimer({ scales, origin }: Routine, call: Caller, { x, ys }: Workload): Timer {
  const calls = ys.map((y) => callFor({ x, y }, scales));
  return {
    async time(milliseconds) {
      const { seconds } = await call(calls, milliseconds / 1000 / (1 - WARM_UP_SHARE));
      if (seconds.length === 0) throw noOwnTime();
      const warm = seconds.slice(Math.min(seconds.length - 1, Math.ceil(WARM_UP_SHARE * seconds.length)));
      if (summarize(warm).median_us === 0)
        throw new NoTiming(`--${origin.kind}: the program's clock is too coarse; give --x more points`);
      return warm.map((time) => 1e6 * time);
    },
  };
}

function timerFor(routine: Routine, workload: Workload): Timer {
  const { origin, call } = routine;
  if (origin.kind === "method" || origin.kind === "module" || origin.kind === "js")
    return threadTimer({ origin, workload });
  if (!call) throw new NoTiming(TABLE_CANNOT_BE_TIMED);
  return programTimer(routine, call, workload);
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
    for (const timer of timers) timer.close?.();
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
