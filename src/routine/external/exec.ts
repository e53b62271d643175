import { spawn } from "node:child_process";
import { Readable } from "node:stream";
import { parseNumber } from "../../input/number.js";
import { whenInterrupted } from "../../support/cleanup.js";
import { quote } from "../../support/input-error.js";
import { RoutineError } from "../routine.js";

export interface Command {
  command: string;
  timeoutSeconds: number;
}

export interface Answer {
  values: Float64Array;
  /** The routine's own time for each pass over the input, if it was asked for and given. */
  seconds: number[];
}

const LINES_AT_ONCE = 2048;
const LONGEST_LINE = 4096;
const STDERR_KEPT = 4000;
const STDERR_LINES = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const ONE_VALUE_A_LINE = "print one value for each input line, and send other text to stderr";

function* inputText(columns: Float64Array[]): Generator<string> {
  const [first, ...others] = columns;
  for (let start = 0; start < first.length; start += LINES_AT_ONCE) {
    let text = "";
    for (let i = start; i < Math.min(first.length, start + LINES_AT_ONCE); i++) {
      text += first[i];
      for (const column of others) text += ` ${column[i]}`;
      text += "\n";
    }
    yield text;
  }
}

/** Collects a command's output. Each method returns what is wrong with it, if anything. */
class AnswerReader implements Answer {
  readonly values: Float64Array;
  readonly seconds: number[] = [];
  count = 0;
  private lineNumber = 0;
  private unfinished = "";

  constructor(expected: number) {
    this.values = new Float64Array(expected);
  }

  take(text: string): string | undefined {
    const lines = (this.unfinished + text).split("\n");
    this.unfinished = lines[lines.length - 1].length > LONGEST_LINE ? "" : (lines.pop() ?? "");
    for (const line of lines) {
      this.lineNumber++;
      const fault = this.takeLine(line.trim());
      if (fault) return fault;
    }
    return undefined;
  }

  private takeLine(line: string): string | undefined {
    if (line === "") return undefined;
    const isTime = line.startsWith("time ");
    const value = parseNumber(isTime ? line.slice(5) : line);
    if (value === undefined || (isTime && !(value >= 0 && value < Infinity))) {
      return `printed ${quote(line)} on line ${this.lineNumber}, which is not a number; ${ONE_VALUE_A_LINE}`;
    }
    if (isTime) this.seconds.push(value);
    else if (this.count < this.values.length) this.values[this.count++] = value;
    else return `printed more than ${this.count} values for ${this.count} points; ${ONE_VALUE_A_LINE}`;
    return undefined;
  }
}

/** Launches the command once, and feeds and reads it at the same time. Whatever it started ends with it. */
export function runCommand(
  { command, timeoutSeconds }: Command,
  columns: Float64Array[],
  timingSeconds?: number,
): Promise<Answer> {
  const expected = columns[0].length;
  const reader = new AnswerReader(expected);
  const hasGroups = process.platform !== "win32";
  const env = { ...process.env, PVOIGT_TIME: timingSeconds?.toString() };
  const child = spawn(command, { shell: true, detached: hasGroups, env });
  const killAll = (): void => {
    try {
      if (child.pid) process.kill(hasGroups ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // Nothing of it is left.
    }
  };
  const release = whenInterrupted(killAll);
  let fault: string | undefined;
  let stderr = "";
  const fail = (cause: string | undefined): void => {
    if (!cause || fault) return;
    fault = cause;
    // A moment's grace lets a program that is already failing finish its message.
    setTimeout(() => {
      killAll();
      child.stdout.destroy();
      child.stderr.destroy();
    }, 100).unref();
  };
  const timer = setTimeout(
    () =>
      fail(
        `did not finish in ${timeoutSeconds} s, with ${reader.count} of ${expected} values printed; ` +
          "make it stop at the end of its input, or raise --timeout",
      ),
    Math.min(LONGEST_TIMER_MS, 1000 * (timeoutSeconds + (timingSeconds ?? 0))),
  );

  // A command that stops reading is reported by its exit status or its count.
  child.stdin.on("error", () => {});
  Readable.from(inputText(columns)).pipe(child.stdin);
  child.stdout.setEncoding("utf8").on("data", (text: string) => fail(fault ?? reader.take(text)));
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr = (stderr + text).slice(-STDERR_KEPT);
  });
  child.on("error", (error) => fail(`could not start: ${error.message}`));
  child.on("exit", killAll);

  return new Promise((resolve, reject) => {
    child.on("close", (status, signal) => {
      clearTimeout(timer);
      release();
      const ending = signal ? `was ended by ${signal}` : `exited with status ${status}`;
      if (status !== 0) fault ??= `${ending} after ${reader.count} of ${expected} values; try it by hand on one line`;
      fault ??= reader.take("\n");
      if (reader.count < expected)
        fault ??= `printed ${reader.count} values for ${expected} points; ${ONE_VALUE_A_LINE}`;
      const excerpt = stderr.split(/\r?\n/).filter((line) => line.trim());
      if (fault) reject(new RoutineError(`--exec: the command ${fault}`, excerpt.slice(-STDERR_LINES)));
      else resolve(reader);
    });
  });
}
