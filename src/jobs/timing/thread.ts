import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { freeAddressSpace } from "../../support/address-space.js";
import { packagePath } from "../../support/package-files.js";
import type { Timer } from "./stopwatch.js";
import type { TimingJob } from "./worker.js";

/** Under `ulimit -v`, the room that V8 usually reserves for a thread's code would abort the process. */
const SMALL_RESERVE = { codeRangeSizeMb: 16 };

/** A thread has its own compiled code and type feedback, so what else runs cannot change the figure. */
export function threadTimer(workerData: TimingJob): Timer {
  let worker: Worker | undefined;
  return {
    isThread: true,
    async time(milliseconds) {
      // It starts on its first turn, so that its warm-up disturbs nobody.
      const resourceLimits = freeAddressSpace() < Infinity ? SMALL_RESERVE : undefined;
      worker ??= new Worker(packagePath("dist/timing-worker.js"), { resourceLimits, workerData });
      worker.postMessage(milliseconds);
      return (await once(worker, "message"))[0];
    },
    async close() {
      const ending = worker?.terminate();
      worker = undefined;
      await ending;
    },
  };
}
