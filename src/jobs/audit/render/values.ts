import { type Axis, jumpOf, type Step } from "../../../measure/seams.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { callFor } from "../../../routines/convention.js";
import { describeInput, readExpression } from "../../../routines/external/expression.js";
import { type Routine, RoutineError, TimeoutError, userToStandard } from "../../../routines/routine.js";
import { errorBeside, errorInWords, percent, place, plain } from "../../../support/numerals.js";

/** The routine ran elsewhere, so a crash is a finding. Running out of time is none. */
export function crashText(error: unknown): string {
  if (!(error instanceof RoutineError) || error instanceof TimeoutError) throw error;
  const printed = error.excerpt.filter(
    (line) => /^\S/.test(line) && !/, line \d+, in |^It was linked|^Program (received|aborted)/.test(line),
  );
  const last = printed
    .slice(-1)
    .map(
      (line) => `, after it printed "${line.replace(/^stderr: |^driver: |\S*pvoigt-\w+.(source-\w+.)?/g, "").trim()}"`,
    );
  return error.message.replace(/^--\w+: |; try it.*/g, "") + last;
}

/** A value in the routine's own terms. A table's rows each have their own widths, so it stays K. */
export function ownValue(routine: Routine, value: number, { y, unit }: { y: number; unit?: number }): string {
  return plain(routine.grid ? value : value / userToStandard(routine, y, unit), 9);
}

/** The routine's own arguments, with every digit unless fewer are asked for. */
export function ownArguments({ origin }: Routine, at: number, fixed: number[], digits: number = 17): string {
  if ("text" in origin) return describeInput(readExpression(origin), at, fixed, digits);
  return `arguments ${[at, ...fixed].map((value) => plain(value, digits)).join(", ")}`;
}

/** The input with every digit, so that the user can try it. */
export function ownInput(routine: Routine, { x, y }: { x: number; y: number }): string {
  if (!routine.scales || routine.grid) return place(x, y, 17);
  const { at, fixed } = callFor({ x: Float64Array.of(x), y }, routine.scales);
  return `${place(x, y, 17)} (${ownArguments(routine, at[0], fixed)})`;
}

export function gotAndRight(routine: Routine, point: Point): string {
  const [got, right] = [point.value, point.expected].map((value) => ownValue(routine, value, point));
  return `${ownInput(routine, point)}: got ${got}, right is ${right}`;
}

/** An error of ten or more reads better as a ratio of the two values. */
export function howWrong(point: Point, tolerance?: number): string {
  const { value, expected, size } = point;
  const error = errorOf(point);
  if (!(error >= 10 && error < Infinity)) return errorBeside(error, tolerance);
  return size === Math.abs(expected) ? `a factor of ${plain(Math.abs(value / expected), 3)}` : percent(error);
}

/** The size of a jump after a preposition. Nothing if it is large, or if both values are so low that a share would mislead. */
export function jumpInWords(preposition: string, step: Step): string {
  const isTelling = jumpOf(step) < 0.5 && [step.from, step.to].some(({ value, expected }) => value / expected > 0.9);
  return isTelling ? ` ${preposition} ${errorInWords(jumpOf(step))}` : "";
}

export function flagsText({ x, y, tolerance }: { x?: string; y?: string; tolerance?: number }): string {
  const flags = Object.entries({ x, y, tolerance: tolerance && plain(tolerance) });
  return flags.flatMap(([flag, text]) => (text ? `--${flag}${text.startsWith("-") ? "=" : " "}${text}` : [])).join(" ");
}

export interface Growth {
  axis: Axis;
  from: Point;
  to: Point;
}

export function growthInWords({ axis, from, to }: Growth): string {
  const other = axis === "x" ? "y" : "x";
  const [start, end] = [from, to].map((point) => `${howWrong(point)} at ${axis} = ${plain(point[axis], 17)}`);
  return `at ${other} = ${plain(to[other], 17)}, the error grows from ${start} to ${end}`;
}

/** What can be said of an error without a cause. */
export interface Sighting {
  growth?: Growth;
  near?: { method: string; apart: number };
}

export function sightingInWords({ growth, near }: Sighting): string {
  const grows = growth && `${growthInWords(growth).replace("at", "At")}.`;
  const resembles =
    near &&
    `It is near ${near.method}, but up to ${errorInWords(near.apart)} away from it; --against ${near.method} shows where.`;
  return [grows, resembles].filter(Boolean).join(" ");
}
