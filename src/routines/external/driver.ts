// One process serves a whole run, and its standard streams are left to the user's code. A byte on descriptor 3 asks
// it to read the file `request`; it writes `answer`, or the lines of an exception to `failure`, and sends a byte back.
// It also sends one when it is ready. request.ts describes the numbers. A driver that can tell keeps the file `loaded`
// up to date, as JSON.

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import { InputError } from "../../support/input-error.js";
import { type Call, pointsInCalls } from "../convention.js";
import type { CallOrigin, Expression, Program } from "../language.js";
import { type Answer, RoutineError, TimeoutError } from "../routine.js";
import {
  afterSeconds,
  describeEnding,
  type Launched,
  lastWords,
  launch,
  missingTool,
  nonEmptyLines,
  sharedLibrariesOf,
  toolFrom,
} from "./process.js";
import { answerIn, type RequestOptions, requestFor } from "./request.js";

/** The routine failed on some input. */
export class Crash extends RoutineError {}

/** What a routine's process has loaded. */
export interface Loaded {
  files: string[];
  frameworks: string[];
}

export class Driver {
  private running?: Launched;

  constructor(
    readonly program: Program,
    readonly origin: CallOrigin,
    readonly expression: Expression,
    private readonly folder: string,
  ) {}

  /** Starts the process, unless it runs. */
  async start(): Promise<Launched> {
    if (this.running) return this.running;
    const { language, folders } = this.origin;
    const { path, args, cwd = folders[0] } = this.program;
    const [command, ...own] = path ? [path] : toolFrom(language.program);
    const variables = { ...this.origin.revision?.variables, ...this.program.variables, PVOIGT_FOLDER: this.folder };
    const running = launch(command, [...own, ...args], { variables, cwd, hasChannel: true });
    this.running = running;
    running.child.stdin.end();
    running.child.on("close", () => {
      if (this.running === running) this.running = undefined;
    });
    try {
      await this.reply(running, 0);
      this.refuseTodaysCode(running);
    } catch (error) {
      throw error instanceof Crash ? new InputError(`--${language.flag}: ${error.message}`, error.excerpt) : error;
    }
    return running;
  }

  stop(): void {
    this.running?.killAll();
    this.running = undefined;
  }

  loaded(): Loaded {
    const path = join(this.folder, "loaded");
    return { files: [], frameworks: [], ...(existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {}) };
  }

  private refuseTodaysCode({ child }: Launched): void {
    this.origin.revision?.refuseTodaysCode([...this.loaded().files, ...sharedLibrariesOf(child.pid)]);
  }

  /** Reads a file of the driver's and removes it, so that it cannot pass for the next one. */
  private taken(name: string): Buffer | undefined {
    const path = join(this.folder, name);
    const bytes = existsSync(path) ? readFileSync(path) : undefined;
    rmSync(path, { force: true });
    return bytes;
  }

  private reply({ child, excerpt, forgetPrinted }: Launched, extraSeconds: number): Promise<void> {
    const { language, timeoutSeconds } = this.origin;
    const channel = child.stdio[3] as Duplex;
    forgetPrinted();
    return new Promise((resolve, reject) => {
      const settle = (error?: Error): void => {
        clearTimeout(timer);
        child.off("close", onClose).off("error", onError);
        channel.off("data", onData);
        if (error) reject(error);
        else resolve();
      };
      const onData = (): void => {
        const [message, ...lines] = nonEmptyLines(this.taken("failure")?.toString() ?? "");
        settle(message ? new Crash(message, lines.slice(0, 12)) : undefined);
      };
      const onClose = (status: number | null, signal: string | null): void => {
        const event = `the program ${describeEnding(status, signal)}`;
        settle(new Crash(event, excerpt(), { event, printed: lastWords(excerpt()) }));
      };
      const onError = (): void => settle(missingTool(language.flag, language.program));
      const timer = afterSeconds(timeoutSeconds + extraSeconds, () => {
        this.stop();
        const fault = `the routine gave no answer in ${timeoutSeconds} s; raise --timeout if it is slow`;
        settle(new TimeoutError(`--${language.flag}: ${fault}`, excerpt()));
      });
      child.on("close", onClose).on("error", onError);
      channel.on("data", onData);
    });
  }

  async ask(calls: Call[], options: RequestOptions = {}): Promise<Answer> {
    const running = await this.start();
    // Some file systems flush a file that is written over, which a new one spares.
    rmSync(join(this.folder, "request"), { force: true });
    writeFileSync(join(this.folder, "request"), requestFor(calls, this.expression.scalars, options));
    (running.child.stdio[3] as Duplex).write("\n");
    await this.reply(running, options.seconds ?? 0);
    this.refuseTodaysCode(running);
    const answer = answerIn(this.taken("answer") ?? new Uint8Array(), pointsInCalls(calls));
    if (answer) return answer;
    this.stop();
    throw new Crash("its answer is damaged, as when a routine writes beyond an array");
  }

  /** The answer, or the crash in its place. */
  attempt(calls: Call[], options?: RequestOptions): Promise<Answer | Crash> {
    return this.ask(calls, options).catch((error: unknown) => (error instanceof Crash ? error : Promise.reject(error)));
  }
}
