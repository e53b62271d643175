// Numbers and points in the routine's own terms.

import { jumpOf, type Step } from "../../../measure/seams.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import { callFor } from "../../../routines/convention.js";
import { describeInput, readExpression } from "../../../routines/external/expression.js";
import { type Routine, type Row, userToStandard } from "../../../routines/routine.js";
import { errorBeside, errorInWords, percent, place, plain } from "../../../support/numerals.js";
import { knownConstant } from "../measure/convention/constants.js";
import type { CalledPoint } from "../measure/outcome.js";

export const PART_NAMES: string[] = ["Re w", "Im w"];
const EVERY_DIGIT = 17;

export function capitalized(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}`;
}

/** By its name, if it is a known constant. */
export function constantInWords(value: number): string {
  const known = knownConstant(value);
  return known ? `${value < 0 ? "−" : ""}${known.name}` : plain(value);
}

export function factorInWords({ re, im }: Complex): string {
  if (im === 0) return constantInWords(re);
  const size = Math.abs(im) === 1 ? "" : constantInWords(Math.abs(im));
  const imaginary = `${im < 0 ? "−" : ""}i${/^\d/.test(size) ? "·" : ""}${size}`;
  return re === 0 ? imaginary : `(${constantInWords(re)} + ${imaginary})`;
}

/** A table's rows each have their own widths, so its values stay K. */
export function ownValue(
  routine: Routine,
  value: number,
  { y, unit }: { y: number; unit?: number },
  digits: number = 9,
): string {
  return plain(routine.grid ? value : value / userToStandard(routine, y, unit), digits);
}

function ownArguments({ origin, scales }: Routine, row: Row, digits: number): string {
  const { at, fixed } = callFor(row, scales);
  if (origin.kind === "call") return describeInput(readExpression(origin), at[0], fixed, digits);
  return `arguments ${[at[0], ...fixed].map((value) => plain(value, digits)).join(", ")}`;
}

/** The first point of a row, with every digit, so that the user can try it. At other widths, x and y would not do. */
export function inputInWords(routine: Routine, row: Row): string {
  const position = place(row.x[0], row.y, EVERY_DIGIT);
  if (!routine.scales || routine.grid) return position;
  return row.unit === undefined
    ? `${position} (${ownArguments(routine, row, EVERY_DIGIT)})`
    : ownArguments(routine, row, 12);
}

export function ownInput(routine: Routine, { x, y, unit, isLorentzian }: CalledPoint): string {
  return inputInWords(routine, { x: Float64Array.of(x), y, unit, isLorentzian });
}

export function gotAndRight(routine: Routine, point: CalledPoint): string {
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
  const isMeaningful = jumpOf(step) < 0.5 && [step.from, step.to].some(({ value, expected }) => value / expected > 0.9);
  return isMeaningful ? ` ${preposition} ${errorInWords(jumpOf(step))}` : "";
}

export function flagsText({ x, y }: { x?: string; y?: string }): string {
  return Object.entries({ x, y })
    .flatMap(([flag, text]) => (text ? `--${flag}${text.startsWith("-") ? "=" : " "}${text}` : []))
    .join(" ");
}
