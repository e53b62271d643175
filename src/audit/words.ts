import type { Range } from "../accuracy/lattice.js";
import type { Point } from "../accuracy/tally.js";
import { callFor } from "../routine/convention.js";
import { describeInput, readExpression } from "../routine/external/expression.js";
import { ownToStandard, type Routine, RoutineError } from "../routine/routine.js";
import { errorInWords, place, plain } from "../support/numerals.js";

/** The routine ran on the rest of the domain, so a crash elsewhere is a finding. */
export function crashText(error: unknown): string {
  if (!(error instanceof RoutineError)) throw error;
  const last = error.excerpt.filter((line) => line.startsWith("stderr: ")).slice(-1);
  return [error.message.replace(/^--\w+: |; try it.*/g, ""), ...last.map((line) => line.slice(8))].join(": ");
}

/** A value in the routine's own terms. A table's rows each have their own widths, so it stays K. */
export function ownValue(routine: Routine, value: number, { y, unit }: { y: number; unit?: number }): string {
  return plain(routine.grid ? value : value / ownToStandard(routine, y, unit), 9);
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

/** The end of a range, as in 3.2e-3, 0.047 and 1e4. */
export function limitText(value: number): string {
  const size = Math.abs(value);
  return size > 0 && (size < 0.01 || size >= 1e4) ? value.toExponential().replace("e+", "e") : String(value);
}

/** The bounds that a range adds to a wider one. */
export function bounds(name: string, [least, greatest]: Range, [first, last]: Range): string[] {
  if (least === greatest) return first === last ? [] : [`${name} = ${limitText(least)}`];
  const [below, above] = [least > first ? limitText(least) : "", greatest < last ? limitText(greatest) : ""];
  if (below && above) return [`${below} ≤ ${name} ≤ ${above}`];
  return below ? [`${name} ≥ ${below}`] : above ? [`${name} ≤ ${above}`] : [];
}

/** To four digits, unless it is an end of the wider range. */
export function roughly(range: Range, all: Range): Range {
  const [least, greatest] = range.map((end) => (all.includes(end) ? end : Number(end.toPrecision(4))));
  return [least, greatest];
}

/** A bare number is hard to read as a relative error once it is far above 1. */
export function sizeOfError(error: number): string {
  return `${error >= 10 && error < Infinity ? "a factor of " : ""}${errorInWords(error)}`;
}
