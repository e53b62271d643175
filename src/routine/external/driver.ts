// One process serves a whole run, and its standard streams are left to the user's code. A byte on descriptor 3 asks
// it to read the file `request`; it writes `answer`, or the lines of an exception to `failure`, and sends a byte back.
// It also sends one when it is ready. request.ts describes the numbers.

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import { InputError } from "../../support/input-error.js";
import { type Answer, type ExpressionOrigin, noAnswerInTime, RoutineError } from "../routine.js";
import { afterSeconds, describeEnding, type Launched, launch, missingTool, nonEmptyLines } from "./process.js";
import { answerIn } from "./request.js";
import type { Program } from "./workspace.js";

/** The routine failed on some input. */
export class Crash extends RoutineError {}

export class Driver {
  private running?: Launched;

  constructor(
    readonly program: Program,
    private readonly folder: string,
    private readonly origin: ExpressionOrigin,
  ) {}

  /** Starts the process, unless it runs. */
  async start(): Promise<Launched> {
    if (this.running) return this.running;
    const [command, ...args] = this.program.words;
    const variables = { ...this.program.variables, PVOIGT_FOLDER: this.folder };
    const running = launch(command, args, { variables, cwd: this.program.cwd, hasChannel: true });
    this.running = running;
    running.child.stdin.end();
    running.child.on("close", () => {
      if (this.running === running) this.running = undefined;
    });
    try {
      await this.reply(running, 0);
    } catch (error) {
      throw error instanceof Crash ? new InputError(`--${this.origin.kind}: ${error.message}`, error.excerpt) : error;
    }
    return running;
  }

  stop(): void {
    this.running?.killAll();
    this.running = undefined;
  }

  /** Reads a file of the driver's and removes it, so that it cannot pass for the next one. */
  private taken(name: string): Buffer | undefined {
    const path = join(this.folder, name);
    const bytes = existsSync(path) ? readFileSync(path) : undefined;
    rmSync(path, { force: true });
    return bytes;
  }

  private reply({ child, excerpt, forgetPrinted }: Launched, extraSeconds: number): Promise<void> {
    const { kind, timeoutSeconds } = this.origin;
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
      const onClose = (status: number | null, signal: string | null): void =>
        settle(new Crash(`the program ${describeEnding(status, signal)}`, excerpt()));
      const onError = (): void => settle(missingTool(`--${kind}`, this.program.words[0], kind.toUpperCase()));
      const timer = afterSeconds(timeoutSeconds + extraSeconds, () => {
        this.stop();
        settle(noAnswerInTime(this.origin, excerpt()));
      });
      child.on("close", onClose).on("error", onError);
      channel.on("data", onData);
    });
  }

  async ask(request: Float64Array): Promise<Answer> {
    const [, seconds, , points] = request;
    const running = await this.start();
    writeFileSync(join(this.folder, "request"), request);
    (running.child.stdio[3] as Duplex).write("\n");
    await this.reply(running, seconds);
    const answer = answerIn(this.taken("answer") ?? new Uint8Array(), points);
    if (answer) return answer;
    this.stop();
    throw new Crash("its answer is damaged, as when a routine writes beyond an array");
  }
}
