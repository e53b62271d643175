import { once } from "node:events";
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { freeAddressSpace } from "../../support/address-space.js";
import { InputError, messageOf } from "../../support/input-error.js";
import { packagePath } from "../../support/package-files.js";
import { noAnswerInTime, type Origin, RoutineError } from "../routine.js";
import { afterSeconds } from "./process.js";

/** Under `ulimit -v`, the room that V8 usually reserves for a thread's code would abort the process. */
const SMALL_RESERVE = { codeRangeSizeMb: 16 };

/** What a thread sends back. Without a value, the routine failed; `isFatal` if it cannot even be loaded. */
export type Reply<Value> = { value: Value } | { failure: string; isFatal: boolean };

/** A thread that runs JavaScript, so that ours stays free to hear a signal and to keep the time limit. */
export class Thread<Value> {
  private worker?: Worker;

  constructor(
    private readonly file: string,
    private readonly job: { origin: Origin },
  ) {}

  private start(): Worker {
    // Only this flag lets it find a package from the working folder; but any flag slows its start.
    const { origin } = this.job;
    const mayImport = "sources" in origin && (origin.setup.length > 0 || !origin.sources.every(existsSync));
    const execArgv = mayImport ? ["--experimental-import-meta-resolve"] : undefined;
    const worker = new Worker(packagePath(this.file), {
      resourceLimits: freeAddressSpace() < Infinity ? SMALL_RESERVE : undefined,
      workerData: this.job,
      execArgv,
      stdout: true,
    });
    // What the routine prints must not end up among the data.
    worker.stdout.on("data", (text) => process.stderr.write(text));
    worker
      .on("error", () => {})
      .on("exit", () => {
        if (this.worker === worker) this.worker = undefined;
      });
    return worker;
  }

  async ask(message: Float64Array<ArrayBuffer> | number, extraSeconds: number = 0): Promise<Value> {
    const { origin } = this.job;
    this.worker ??= this.start();
    const worker = this.worker;
    worker.postMessage(message, typeof message === "number" ? [] : [message.buffer]);
    const ended = new AbortController();
    const timer = afterSeconds(("timeoutSeconds" in origin ? origin.timeoutSeconds : Infinity) + extraSeconds, () =>
      ended.abort("timeoutSeconds" in origin ? noAnswerInTime(origin) : undefined),
    );
    const onExit = (): void =>
      ended.abort(new RoutineError(`--${origin.kind}: it ended the process; let it only export a function`));
    // An uncaught error ends the thread too, and tells more.
    const onError = (error: unknown): void =>
      ended.abort(new InputError(`--${origin.kind}: ${messageOf(error).replace(/^--\w+: /, "")}`));
    worker.on("error", onError).on("exit", onExit);
    const [reply]: Reply<Value>[] = await once(worker, "message", ended)
      .catch((error: unknown) => {
        this.close();
        throw ended.signal.reason ?? error;
      })
      .finally(() => {
        clearTimeout(timer);
        worker.off("error", onError).off("exit", onExit);
      });
    if ("value" in reply) return reply.value;
    throw reply.isFatal ? new InputError(reply.failure) : new RoutineError(reply.failure);
  }

  close(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
