import { parentPort, workerData } from "node:worker_threads";
import { kernelToTime } from "../../numerics/methods/quantity.js";
import { findMethod } from "../../numerics/methods/registry.js";
import { referenceFor } from "../../numerics/methods/shaped.js";
import type { Origin } from "../../routines/routine.js";
import { stopwatch } from "./stopwatch.js";
import type { Workload } from "./workload.js";

export interface TimingJob {
  origin: Extract<Origin, { kind: "method" }>;
  workload: Workload;
}

const { origin, workload }: TimingJob = workerData;
const method = origin.shape ? referenceFor(origin.shape) : findMethod(origin.name);
const time = stopwatch(kernelToTime(method, origin.quantity ?? "real", origin.backend), workload);
parentPort?.on("message", (milliseconds: number) => parentPort?.postMessage(time(milliseconds)));
