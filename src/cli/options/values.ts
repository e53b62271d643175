import { InvalidArgumentError } from "commander";
import { parseNumber } from "../../input/number.js";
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
