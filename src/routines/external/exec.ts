import { Readable } from "node:stream";
import { parseNumber } from "../../io/input/number.js";
import { quote } from "../../support/input-error.js";
import { counted } from "../../support/numerals.js";
import { type Call, pointsInCalls } from "../convention.js";
import type { Revision } from "../language.js";
import { type Answer, type Caller, RoutineError, TimeoutError } from "../routine.js";
import { afterSeconds, describeEnding, filesNamedBy, lastWords, launch } from "./process.js";

interface Command {
  command: string;
  folder?: string;
  timeoutSeconds: number;
  revision?: Revision;
}

const TEXT_AT_ONCE = 1 << 16;
const LINES_AT_ONCE = 1 << 14;
const LONGEST_LINE = 4096;

function* inputText(calls: Call[]): Generator<string> {
  let text = "";
  // Rows often share their x, and writing a number costs more than most routines do.
  const written = new Map<Float64Array, string[]>();
  for (const { at, fixed } of calls) {
    const rest = ` ${fixed.join(" ")}\n`;
    for (let first = 0; first < at.length; first += LINES_AT_ONCE) {
      const words = written.get(at) ?? Array.from(at.subarray(first, first + LINES_AT_ONCE), String);
      if (at.length <= LINES_AT_ONCE) written.set(at, words);
      text += words.join(rest) + rest;
      if (text.length < TEXT_AT_ONCE) continue;
      yield text;
      text = "";
    }
  }
  yield text;
}

/** Two numbers apart, or as Fortran and C++ print a complex one. */
function parsePair(line: string): [number, number] | undefined {
  const parts = line
    .replace(/^\((.*)\)$/, "$1")
    .trim()
    .split(/[\s,]+/);
  const [re, im] = parts.map(parseNumber);
  return parts.length === 2 && re !== undefined && im !== undefined ? [re, im] : undefined;
}

/** Collects a command's output. Each method returns what is wrong with it, if anything. */
class AnswerReader implements Answer {
  readonly values: Float64Array;
  readonly imag?: Float64Array;
  readonly seconds: number[] = [];
  readonly remedy: string;
  count = 0;
  private lineNumber = 0;
  private unfinished = "";

  constructor(expected: number, isComplex: boolean) {
    this.values = new Float64Array(expected);
    if (isComplex) this.imag = new Float64Array(expected);
    this.remedy = `print ${isComplex ? "Re w and Im w" : "one value"} for each input line, and send other text to stderr`;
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
    const pair = this.imag && !isTime ? parsePair(line) : undefined;
    const value = isTime ? parseNumber(line.slice(5)) : this.imag ? pair?.[0] : parseNumber(line);
    if (value === undefined || (isTime && !(value >= 0 && value < Infinity))) {
      const remedy = !this.imag && parsePair(line) ? "for both parts of w, add --quantity complex" : this.remedy;
      const expected = this.imag ? "two numbers" : "a number";
      return `printed ${quote(line)} on line ${this.lineNumber}, which is not ${expected}; ${remedy}`;
    }
    if (isTime) this.seconds.push(value);
    else if (this.count < this.values.length) {
      if (this.imag && pair) this.imag[this.count] = pair[1];
      this.values[this.count++] = value;
    } else
      return `printed more than ${counted(this.count, "value")} for ${counted(this.count, "point")}; ${this.remedy}`;
    return undefined;
  }
}

/** Each call launches the command once, and feeds and reads it at the same time. */
function launching({ command, folder, timeoutSeconds, revision }: Command, isComplex: boolean): Caller {
  return (calls, timingSeconds) => {
    const expected = pointsInCalls(calls);
    const reader = new AnswerReader(expected, isComplex);
    const { child, killAll, excerpt } = launch(command, undefined, {
      variables: { ...revision?.variables, PVOIGT_TIME: timingSeconds?.toString() },
      cwd: folder,
    });
    let fault: string | undefined;
    let Kind = RoutineError;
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
    const timer = afterSeconds(timeoutSeconds + (timingSeconds ?? 0), () => {
      if (!fault) Kind = TimeoutError;
      fail(
        `did not finish in ${timeoutSeconds} s, with ${reader.count} of ${expected} values printed; ` +
          "make it stop at the end of its input, or raise --timeout",
      );
    });
    Readable.from(inputText(calls)).pipe(child.stdin);
    child.stdout.setEncoding("utf8").on("data", (text: string) => fail(fault ?? reader.take(text)));
    child.on("error", (error) => fail(`could not start: ${error.message}`));
    return new Promise((resolve, reject) => {
      child.on("close", (status, signal) => {
        clearTimeout(timer);
        const ending = describeEnding(status, signal);
        const isCrash = status !== 0 && !fault;
        if (isCrash) fault = `${ending} after ${reader.count} of ${expected} values`;
        fault ??= reader.take("\n");
        if (reader.count < expected)
          fault ??= `printed ${counted(reader.count, "value")} for ${counted(expected, "point")}; ${reader.remedy}`;
        const lines = excerpt().map((line) => `stderr: ${line}`);
        const failure = { event: `the command ${fault}`, printed: lastWords(excerpt()) };
        const remedy = isCrash ? "; try it by hand on one line" : "";
        if (fault) reject(new Kind(`--exec: ${failure.event}${remedy}`, lines, failure));
        else resolve(reader);
      });
    });
  };
}

export function commandCaller(given: Command, isComplex: boolean): Caller {
  const { command, folder = ".", revision } = given;
  const call = launching(given, isComplex);
  return async (calls, timingSeconds) => {
    const answer = await call(calls, timingSeconds);
    revision?.refuseTodaysCode(filesNamedBy(command, folder, revision.variables.PATH));
    return answer;
  };
}
