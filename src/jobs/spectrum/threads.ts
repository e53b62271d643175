import { pathToFileURL } from "node:url";
import { Tinypool } from "tinypool";
import { hasSimd } from "../../numerics/simd/loader.js";
import { freeAddressSpace } from "../../support/address-space.js";
import { pause } from "../../support/clean-up.js";
import { packagePath } from "../../support/package-files.js";
import { type BuiltIn, type Setup, sumLines, type Task } from "./sum.js";

export interface Threads {
  run(work: [Setup, BuiltIn, Task]): Promise<Float64Array>;
}

/** The address space that V8 reserves, and mostly never uses: for a thread, and for its WebAssembly memory. */
const [THREAD_BYTES, SIMD_BYTES] = [1e9, 1.1e10];

/** How many of these threads fit under `ulimit -v`. One more would abort the process. */
export function affordableThreads(wanted: number): number {
  if (freeAddressSpace() === Infinity) return wanted;
  const each = THREAD_BYTES + (hasSimd() ? SIMD_BYTES : 0);
  return Math.min(wanted, Math.floor((freeAddressSpace() - THREAD_BYTES) / each));
}

/** Two threads start at once, so that they can be ready by the time a list is read; more start if there is work. */
export async function withThreads<T>(wanted: number, work: (threads: Threads) => Promise<T>): Promise<T> {
  const most = affordableThreads(wanted);
  if (!(most >= 1)) return work({ run: (task) => pause().then(() => sumLines(...task)) });
  const filename = pathToFileURL(packagePath("dist/spectrum-worker.js")).href;
  const threads = new Tinypool({ filename, minThreads: Math.min(2, most), maxThreads: most, idleTimeout: 60_000 });
  try {
    return await work(threads);
  } finally {
    await threads.destroy();
  }
}
