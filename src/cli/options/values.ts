import { InvalidArgumentError } from "commander";
import { parseNumber } from "../../io/input/number.js";
import { parseShape } from "../../io/input/shape.js";
import type { Shape } from "../../numerics/faddeeva/shape.js";
import { REFERENCE_ERROR } from "../../support/constants.js";

// Parsers for the values of options.

export function positiveNumber(text: string): number {
  const value = parseNumber(text);
  if (value === undefined || !(value > 0 && value < Infinity)) throw new InvalidArgumentError("Give a number above 0.");
  return value;
}

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text) ?? NaN;
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}

/** A repeated list flag adds to the list. */
export function joined(text: string, earlier?: string): string {
  return earlier === undefined ? text : `${earlier},${text}`;
}

export function onlyOnce(text: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError("Give this flag once.");
  return text;
}

/** A relative error that the reference is accurate enough to judge. */
export function tolerance(text: string): number {
  const value = positiveNumber(text);
  if (value < REFERENCE_ERROR)
    throw new InvalidArgumentError("The reference itself is good to 2e-15; give that or more.");
  return value;
}

export function collected(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function fraction(text: string): number {
  const value = parseNumber(text) ?? NaN;
  if (value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError("Give a fraction from 0 to 1, as in 0.02 for 2 %.");
}

export function positiveRange(text: string): [number, number] {
  const ends = text.split(":").map((end) => parseNumber(end) ?? NaN);
  if (ends.length === 2 && ends[0] >= 1e-100 && ends[0] <= ends[1] && ends[1] <= 1e100) return [ends[0], ends[1]];
  throw new InvalidArgumentError("Give two rising numbers from 1e-100 to 1e100, as in 1e-6:1e6.");
}

/** A repeated flag adds to the earlier one. */
export function shape(text: string, earlier?: Shape): Shape {
  const found = parseShape(text, earlier);
  if (typeof found === "string") throw new InvalidArgumentError(found);
  return found;
}
