import { parentPort, workerData } from "node:worker_threads";
import { kernelToTime } from "../methods/quantity.js";
import { findMethod } from "../methods/registry.js";
import { referenceFor } from "../methods/shaped.js";
import { functionKernel, importFunction } from "../routine/external/module.js";
import type { ExpressionOrigin, Origin } from "../routine/routine.js";
import { stopwatch, type Workload } from "./stopwatch.js";

export interface TimingJob {
  origin: Extract<Origin, { kind: "method" | "module" }> | ExpressionOrigin;
  workload: Workload;
}

const { origin, workload }: TimingJob = workerData;
const kernel =
  origin.kind === "method"
    ? kernelToTime(
        origin.shape ? referenceFor(origin.shape) : findMethod(origin.name),
        origin.quantity ?? "real",
        origin.backend,
      )
    : functionKernel(await importFunction(origin));
const time = stopwatch(kernel, workload);
parentPort?.on("message", (milliseconds: number) => parentPort?.postMessage({ value: time(milliseconds) }));
