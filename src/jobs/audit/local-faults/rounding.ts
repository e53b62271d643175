// The values themselves show a rounding. Any such value within one step of the right one is what that would give.

import { toStandard } from "../../../routines/convention.js";
import { subsample } from "../../../support/spacing.js";
import { type Model, pointwise } from "../findings/finding.js";
import type { Rounding } from "../findings/statement.js";
import type { LocalDetector } from "./detector.js";

interface Rule {
  rounding: Rounding;
  keeps(value: number): boolean;
  /** The error that it can bring to a value of this size. */
  stepAt(size: number): number;
}

const MOST_DIGITS = 13;
/** The last bits that scaling a profile to K and back may cost. */
const LAST_BITS = 2e-15;
const FEWEST_DISTINCT = 6;
/** A difference of two numbers near 1 shows its last bit in values below this. */
export const SMALL_VALUE = 1e-3;

function isSame(value: number, rounded: number): boolean {
  return Math.abs(rounded - value) <= LAST_BITS * Math.abs(value);
}

function rulesFor(count: number): Rule[] {
  return [
    {
      rounding: { kind: "decimals", count },
      keeps: (value) => isSame(value, Number(value.toFixed(count))),
      stepAt: () => 10 ** -count,
    },
    {
      rounding: { kind: "digits", count },
      keeps: (value) => isSame(value, Number(value.toPrecision(count))),
      stepAt: (size) => 10 ** (1 - count) * size,
    },
  ];
}

/** Some ulps are lost on the way, and a square in an exponent multiplies them. */
const SINGLE_PRECISION: Rule = {
  rounding: { kind: "single" },
  keeps: (value) => isSame(value, Math.fround(value)),
  stepAt: (size) => Math.max(1e-5 * size, 2 ** -126),
};

/** From the coarsest to the finest. Single precision lies between six digits and seven. */
const RULES = Array.from({ length: MOST_DIGITS }, (_rules, i) => [
  ...rulesFor(i + 1),
  ...(i === 5 ? [SINGLE_PRECISION] : []),
]).flat();

/** A difference of two numbers is a multiple of their last bit, however small it is. */
function multiplesRule(values: number[]): Rule | undefined {
  const rules = Array.from({ length: 50 }, (_rule, i): Rule & { step: number } => {
    const step = 2 ** -(i + 10);
    const keeps = (value: number): boolean =>
      Math.abs(value) >= SMALL_VALUE || isSame(value, step * Math.round(value / step));
    return { rounding: { kind: "multiples", step }, step, keeps, stepAt: () => 8 * step };
  });
  const rule = rules.find(({ keeps }) => values.every(keeps));
  // Any double is a multiple of its own last bit, so some value must have lost seven digits or more.
  const hasLostDigits = (value: number): boolean =>
    value !== 0 && Math.abs(value) < Math.min(SMALL_VALUE, 1e9 * (rule?.step ?? 0));
  return values.some(hasLostDigits) ? rule : undefined;
}

/** It gives a rounded value itself if that is near enough, and no number for a value that is not rounded. */
function modelOf({ keeps, stepAt }: Rule, scale: number): Model {
  return pointwise((_x, _y, expected, value) => {
    if (Number.isFinite(value) && !keeps(value / scale)) return NaN;
    return Math.abs(value - expected) <= scale * stepAt(Math.abs(expected) / scale) ? value : expected;
  });
}

export const roundedValues: LocalDetector = ({ survey: { routine, fullRows } }) => {
  const asK = subsample(fullRows, 12)
    .flatMap(({ out }) => subsample(out, 40))
    .filter(Number.isFinite);
  if (new Set(asK).size < FEWEST_DISTINCT) return [];
  // A profile may round its result, or the K that it is made from.
  for (const scale of [toStandard(routine.scales, routine.comparison.quantity), 1]) {
    const values = asK.map((value) => value / scale);
    const rule = RULES.find(({ keeps }) => values.every(keeps)) ?? multiplesRule(values);
    if (!rule) continue;
    const model = modelOf(rule, scale);
    const isOfK = routine.scales !== undefined && scale === 1;
    return [{ statement: { kind: "rounding", rounding: rule.rounding, isOfK }, diagnosis: "precision", model }];
  }
  return [];
};
