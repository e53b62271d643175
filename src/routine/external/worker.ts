import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../support/input-error.js";
import { type Answer, RoutineError } from "../routine.js";
import { answerOf, importFunction, type LoadedFunction } from "./module.js";
import type { Reply } from "./thread.js";

let loaded: LoadedFunction | undefined;
parentPort?.on("message", async (request: Float64Array) => {
  try {
    loaded ??= await importFunction(workerData.origin);
    const value = answerOf(loaded, request, `--${workerData.origin.kind}`);
    parentPort?.postMessage({ value } satisfies Reply<Answer>, [value.values.buffer as ArrayBuffer]);
  } catch (error) {
    parentPort?.postMessage({ failure: messageOf(error), isFatal: !(error instanceof RoutineError) });
  }
});
