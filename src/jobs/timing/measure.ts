import { callFor } from "../../routines/convention.js";
import { type Caller, flagOf, type Routine } from "../../routines/routine.js";
import { freeAddressSpace } from "../../support/address-space.js";
import { InputError } from "../../support/input-error.js";
import { packagePath } from "../../support/package-files.js";
import { note, type Progress } from "../../support/progress.js";
import { summarize, type Timing } from "./statistics.js";
import type { Timer } from "./stopwatch.js";
import { threadTimer } from "./thread.js";
import { rowsIn, type Workload } from "./workload.js";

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

/** The routines take turns, so that a change in the machine's speed falls on all of them alike. */
const ROUNDS = 5;
/** The share of a command's passes that count as its warm-up. */
const WARM_UP_SHARE = 0.2;
/** Each routine's thread holds the grid twice, so with large grids fewer take turns at once. */
const MOST_POINTS_HELD = 2e7;
/** A row of its own takes as much memory as so many points. */
const POINTS_A_ROW_COSTS = 10;
/** The address space that a timing thread takes, with its heap. */
const THREAD_BYTES = 2e8;

/** A program times itself. */
function programTimer({ scales, origin, calling }: Routine, call: Caller, workload: Workload): Timer {
  const calls = rowsIn(workload).map((row) => callFor(row, scales));
  return {
    async time(milliseconds) {
      const { seconds } = await call(calls, milliseconds / 1000 / (1 - WARM_UP_SHARE));
      if (seconds.length === 0) throw noOwnTime();
      const warm = seconds.slice(Math.min(seconds.length - 1, Math.ceil(WARM_UP_SHARE * seconds.length)));
      if (summarize(warm).median_us === 0)
        throw new NoTiming(`--${flagOf(origin)}: the program's clock is too coarse; give it more points`);
      return warm.map((time) => 1e6 * time);
    },
    close: calling?.stop,
  };
}

export function timerFor(routine: Routine, workload: Workload): Timer {
  const { origin, call } = routine;
  if (origin.kind === "method") return threadTimer({ origin, workload });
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
    for (const timer of timers) if (timer.isThread) await timer.close?.();
  }
  return samples.map((rounds) => summarize(rounds.flat()));
}

/** Times each routine on the same workload. Progress counts routines. */
export async function measure(routines: Routine[], workload: Workload, progress?: Progress): Promise<Timing[]> {
  const timers = routines.map((routine) => timerFor(routine, workload));
  const affordable = Math.max(1, Math.floor(freeAddressSpace() / THREAD_BYTES) - 1);
  const atOnce = Math.min(
    Math.ceil(MOST_POINTS_HELD / (workload.x.length + POINTS_A_ROW_COSTS * workload.ys.length)),
    affordable,
  );
  if (affordable < timers.length)
    note("ulimit -v leaves room for few threads, so not all routines are timed in turns, and noise counts for more");
  const timings: Timing[] = [];
  while (timers.length > 0)
    timings.push(...(await takeTurns(timers.splice(0, atOnce), workload.milliseconds, progress)));
  return timings;
}
