import { parentPort, workerData } from "node:worker_threads";
import type { Origin } from "../analysis/routine.js";
import { importFunction, moduleKernel } from "../external/module.js";
import { findMethod, kernelOf } from "../methods/registry.js";
import { stopwatch, type Workload } from "./stopwatch.js";

export interface TimingJob {
  origin: Extract<Origin, { kind: "method" | "module" }>;
  workload: Workload;
}

const { origin, workload }: TimingJob = workerData;
const kernel =
  origin.kind === "method"
    ? kernelOf(findMethod(origin.name), origin.backend)
    : moduleKernel(await importFunction(origin.specifier), origin.convention);
const time = stopwatch(kernel, workload);
parentPort?.on("message", (milliseconds: number) => parentPort?.postMessage(time(milliseconds)));
