import { InputError, quote } from "../../support/input-error.js";
import { pointsInWords } from "../../support/numerals.js";
import { extent, linear, logarithmic } from "../../support/spacing.js";
import type { ColumnSpec } from "./headings.js";
import { parseNumber } from "./number.js";

export interface Axis {
  values: Float64Array;
  /** The axis as typed, with default counts spelt out. */
  label: string;
  /** The least and the greatest value of each part that is a range, as opposed to a list. */
  ranges: [number, number][];
  /** The same with each file's values in place of its name, so that it stands alone. */
  standalone(): string;
}

export interface AxisRules {
  name: "x" | "y" | "nu";
  /** The count of a bare range such as `0:25`. */
  defaultCount: number;
  allowNegative?: boolean;
  /** How a file heads the column, if not by the name alone. */
  column?: ColumnSpec;
  /** Converts each part in place. A file's part comes with its heading. */
  convert?(values: Float64Array, file?: { path: string; heading: string }): void;
}

interface Part {
  label: string;
  count: number;
  fill(out: Float64Array<ArrayBuffer>): void;
  file?: { path: string; heading: string; values: Float64Array };
}

const MOST_AXIS_POINTS = 1e7;
const SYNTAX = "use a number, START:STOP, lin:START:STOP:COUNT, log:START:STOP:COUNT, step:START:STOP:STEP or @FILE";

function numberIn(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InputError(`${quote(text)} is not a number; ${SYNTAX}`);
  if (!Number.isFinite(value)) throw new InputError(`${quote(text)} is not finite; give a value up to 1e308`);
  return value;
}

function spaced(kind: string, startText: string, stopText: string, count: number): Part {
  const [start, stop] = [numberIn(startText), numberIn(stopText)];
  const label = `${kind}:${startText}:${stopText}:${count}`;
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`the count in ${label} must be a whole number above 0`);
  if (count === 1 && start !== stop) throw new InputError(`${label} cannot hold both ends; give a count of 2 or more`);
  if (kind === "log" && Math.sign(start) * Math.sign(stop) <= 0) {
    throw new InputError(`${label} reaches 0, which a log grid cannot; start above 0, or write 0,log:1e-8:...`);
  }
  return { label, count, fill: (out) => (kind === "log" ? logarithmic : linear)(start, stop, count, out) };
}

function stepped(label: string, start: number, stop: number, step: number): Part {
  const steps = (stop - start) / step;
  if (step === 0 || steps < 0) throw new InputError(`the step in ${label} does not lead from start to stop; change it`);
  // The ends are rounded to doubles, which moves the quotient by more than its own rounding.
  const slack = 1e-9 + (4e-16 * Math.max(Math.abs(start), Math.abs(stop))) / Math.abs(step);
  const whole = Math.floor(steps + Math.min(slack, 0.5));
  const last = whole > 0 && steps - whole <= slack ? stop : Number((start + whole * step).toPrecision(15));
  return { label, count: whole + 1, fill: (out) => linear(start, whole > 0 ? last : start, whole + 1, out) };
}

async function parsePart(text: string, rules: AxisRules): Promise<Part> {
  if (text === "") throw new InputError(`a value is missing; ${SYNTAX}`);
  if (text.startsWith("@")) {
    const { readAxisFile } = await import("./axis-file.js");
    const path = text.slice(1);
    const column = rules.column ?? { name: rules.name, heading: new RegExp(`^${rules.name}$`) };
    const { values, heading } = await readAxisFile(path, column, MOST_AXIS_POINTS);
    if (values.length === 0) throw new InputError(`${path} holds no values; put one on each line`);
    return { label: text, count: values.length, fill: (out) => out.set(values), file: { path, heading, values } };
  }
  const fields = text.split(":").map((field) => field.trim());
  const kind = fields[0].toLowerCase();
  if (kind === "lin" || kind === "log" || kind === "step") {
    const [, start, stop, last] = fields;
    if (fields.length !== 4) {
      throw new InputError(
        `${quote(text)} needs three numbers: ${kind}:START:STOP:${kind === "step" ? "STEP" : "COUNT"}`,
      );
    }
    if (kind === "step") return stepped(text, numberIn(start), numberIn(stop), numberIn(last));
    return spaced(kind, start, stop, numberIn(last));
  }
  const numbers = fields.map(numberIn);
  if (fields.length === 1) return { label: text, count: 1, fill: (out) => out.set(numbers) };
  if (fields.length === 2) {
    const isLog = rules.name === "y" && numbers[0] > 0 && numbers[1] > 0;
    return spaced(isLog ? "log" : "lin", fields[0], fields[1], rules.defaultCount);
  }
  if (fields.length > 3) throw new InputError(`${quote(text)} has too many colons; ${SYNTAX}`);
  const [first, second, third] = fields;
  const [stop, step] = numbers[2] >= numbers[1] ? [third, second] : [second, third];
  const count = Math.round((Number(stop) - numbers[0]) / Number(step)) + 1;
  throw new InputError(
    `${quote(text)} is start:step:stop in MATLAB but start:stop:step in NumPy; ` +
      `write step:${first}:${stop}:${step} or lin:${first}:${stop}:${count > 1 && count < Infinity ? count : "COUNT"}`,
  );
}

async function buildAxis(text: string, rules: AxisRules): Promise<Axis> {
  const parts: Part[] = [];
  // CSV puts a quote before a leading minus, cmd.exe hands quotes on, and PowerShell turns commas into blanks.
  const texts = text
    .replace(/^'|'$/g, "")
    .split(",")
    .flatMap((part) => (part.includes("@") ? part : part.trim().split(/(?<=[\d.])\s+(?=[-+\d.]|(?:lin|log|step):)/)));
  for (const part of texts) parts.push(await parsePart(part.trim(), rules));
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  if (count > MOST_AXIS_POINTS) {
    throw new InputError(`${pointsInWords(count)} exceed the limit of 1e7 for an axis; use fewer`);
  }
  const values = new Float64Array(count);
  const ranges: Axis["ranges"] = [];
  let filled = 0;
  for (const part of parts) {
    const own = values.subarray(filled, filled + part.count);
    part.fill(own);
    rules.convert?.(own, part.file);
    if (!part.file && own[0] !== own[part.count - 1]) ranges.push(extent([own[0], own[part.count - 1]]));
    filled += part.count;
  }
  const negative = rules.allowNegative ? undefined : values.find((value) => value < 0);
  if (negative !== undefined) {
    const remedy =
      rules.name === "y" ? " (negative y is for the accuracy of the reference or of your own routine)" : "";
    throw new InputError(`${negative} is negative; use 0 or more${remedy}`);
  }
  return {
    values,
    label: parts.map((part) => part.label).join(","),
    ranges,
    standalone: () => parts.map((part) => part.file?.values.join(",") ?? part.label).join(","),
  };
}

/** Reads the grid syntax of `--x`, `--y` and `--nu`. */
export async function parseAxis(text: string, rules: AxisRules): Promise<Axis> {
  try {
    return await buildAxis(text, rules);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--${rules.name}: ${error.message}`) : error;
  }
}
