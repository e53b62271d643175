// One process serves a whole run. Doubles travel in two files, so nothing that the user's code prints can spoil them:
//   request: seconds to time, rows, points, scalars a row; each row's count and scalars; the points
//   answer:  1 if complex; the values; their imaginary parts if complex; the seconds of each timed pass
// A line on stdin asks for an answer. The driver prints DONE when it is ready and after each answer.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../support/input-error.js";
import { type Call, pointsInCalls } from "../convention.js";
import { type Answer, type Caller, type ExpressionOrigin, RoutineError } from "../routine.js";
import { buildC } from "./c.js";
import { describeInput, type Expression } from "./expression.js";
import { buildFortran } from "./fortran.js";
import { afterSeconds, describeEnding, type Launched, launch, missingTool, nonEmptyLines } from "./process.js";
import { buildPython } from "./python.js";
import { type Program, temporaryFolder } from "./toolchain.js";

/** The Python driver survives an exception, and reports it in the second form. */
const REPLY = /\npvoigt-(?:done|failed (.*))\r?\n/;
const POINTS_A_REQUEST = 1 << 16;

/** The routine failed on some input. */
class Crash extends RoutineError {}

class Driver {
  private running?: Launched;

  constructor(
    private readonly program: Program,
    private readonly folder: string,
    private readonly origin: ExpressionOrigin,
  ) {}

  /** Starts the process, unless it runs. */
  async start(): Promise<Launched> {
    if (this.running) return this.running;
    const [command, ...args] = this.program.words;
    const running = launch(command, [...args, this.folder], this.program.variables);
    this.running = running;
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

  private reply({ child, killAll, excerpt, forgetStderr }: Launched, extraSeconds: number): Promise<void> {
    const { kind, timeoutSeconds } = this.origin;
    forgetStderr();
    return new Promise((resolve, reject) => {
      let printed = "";
      const settle = (error?: Error): void => {
        clearTimeout(timer);
        child.off("close", onClose).off("error", onError).stdout.off("data", onData);
        if (error) reject(error);
        else resolve();
      };
      const onData = (chunk: Buffer): void => {
        printed = printed.slice(-8000) + chunk.toString("latin1");
        const found = REPLY.exec(printed);
        if (!found) return;
        const [message, ...lines]: string[] = found[1] ? JSON.parse(found[1]) : [];
        settle(message ? new Crash(message, lines) : undefined);
      };
      const onClose = (status: number | null, signal: string | null): void => {
        const lines = [
          ...nonEmptyLines(printed).slice(-3),
          ...excerpt().filter((line) => !/^#\d|^Backtrace/.test(line)),
        ];
        settle(new Crash(`the program ${describeEnding(status, signal)}`, lines));
      };
      const onError = (): void => settle(missingTool(`--${kind}`, this.program.words[0], "PYTHON"));
      const timer = afterSeconds(timeoutSeconds + extraSeconds, () => {
        killAll();
        this.running = undefined;
        settle(
          new RoutineError(
            `--${kind}: the routine gave no answer in ${timeoutSeconds} s; raise --timeout if it is slow`,
            excerpt(),
          ),
        );
      });
      child.on("close", onClose).on("error", onError).stdout.on("data", onData);
    });
  }

  async ask(request: Float64Array): Promise<Answer> {
    const [seconds, , points] = request;
    const running = await this.start();
    writeFileSync(join(this.folder, "request"), request);
    running.child.stdin.write("\n");
    await this.reply(running, seconds);
    const all = new Float64Array(new Uint8Array(readFileSync(join(this.folder, "answer"))).buffer);
    const end = 1 + (all[0] ? 2 : 1) * points;
    const imag = all[0] ? all.subarray(1 + points, end) : undefined;
    return { values: all.subarray(1, 1 + points), imag, seconds: [...all.subarray(end)] };
  }
}

function requestFor(calls: Call[], { scalars }: Expression, seconds: number = 0): Float64Array {
  const points = pointsInCalls(calls);
  const request = new Float64Array(4 + calls.length * (1 + scalars.length) + points);
  request.set([seconds, calls.length, points, scalars.length]);
  let [head, body] = [4, request.length - points];
  for (const { at, fixed } of calls) {
    request[head++] = at.length;
    for (const { place, factor } of scalars) request[head++] = factor * fixed[place];
    request.set(at, body);
    body += at.length;
  }
  return request;
}

function halves(calls: Call[]): Call[][] {
  if (calls.length > 1) return [calls.slice(0, calls.length >> 1), calls.slice(calls.length >> 1)];
  const [{ at, fixed }] = calls;
  return at.length > 1
    ? [at.subarray(0, at.length >> 1), at.subarray(at.length >> 1)].map((half) => [{ at: half, fixed }])
    : [];
}

/** Builds the driver for an expression, and starts it. */
export async function driverCaller(origin: ExpressionOrigin, expression: Expression): Promise<Caller> {
  const folder = temporaryFolder();
  const build = origin.kind === "python" ? buildPython : origin.kind === "c" ? buildC : buildFortran;
  const driver = new Driver(await build(origin, expression, folder), folder, origin);
  await driver.start();

  /** Halves the input for as long as one half still crashes. */
  async function located(calls: Call[], crash: Crash): Promise<RoutineError> {
    for (const half of halves(calls)) {
      const again = await driver.ask(requestFor(half, expression)).catch((error: unknown) => error);
      if (again instanceof Crash) return located(half, again);
    }
    const count = pointsInCalls(calls);
    const input = describeInput(expression, calls[0].at[0], calls[0].fixed);
    const where =
      count > 1 ? `on the ${count} points that start with ${input}, though on neither half alone` : `at ${input}`;
    return new RoutineError(`--${origin.kind}: the routine crashed ${where}: ${crash.message}`, crash.excerpt);
  }

  const ask: Caller = (calls, seconds) =>
    driver.ask(requestFor(calls, expression, seconds)).catch(async (error: unknown) => {
      throw error instanceof Crash ? await located(calls, error) : error;
    });

  return async (all, seconds) => {
    const calls = all.filter(({ at }) => at.length > 0);
    if (seconds) return ask(calls, seconds);
    // In lots, so that the timeout tells a slow routine from one that hangs.
    const whole: Answer = { values: new Float64Array(pointsInCalls(calls)), seconds: [] };
    for (let first = 0, end = 0, filled = 0; first < calls.length; first = end) {
      for (let size = 0; end < calls.length && size < POINTS_A_REQUEST; ) size += calls[end++].at.length;
      const { values, imag } = await ask(calls.slice(first, end));
      whole.values.set(values, filled);
      if (imag) whole.imag ??= new Float64Array(whole.values.length);
      if (imag) whole.imag?.set(imag, filled);
      filled += values.length;
    }
    return whole;
  };
}
