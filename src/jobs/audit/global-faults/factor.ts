// The routine is a constant times the true line, or times a rough formula for it.

import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import type { CallOrigin } from "../../../routines/language.js";
import type { Routine } from "../../../routines/routine.js";
import type { GlobalDetector } from "./detector.js";
import { constantIn, product, spellingOf, withChangedRows, withResult } from "./fix.js";
import { distanceOf, expectedLine, multiplesOf, roundedFactor } from "./multiple.js";

const ONE = { re: 1, im: 0 };
/** The factor must remove this many times the error that it leaves. */
const GAIN = 8;

function dividedCall(origin: CallOrigin, { re, im }: Complex): string | undefined {
  if (im === 0) return withResult(origin, (result) => product(result, 1 / re, origin));
  const written = (value: number): string => `${value < 0 ? "-" : ""}${constantIn(origin, Math.abs(value))}`;
  const divisor = spellingOf(origin).complex(written(re), written(im)).replace("(0 + ", "(");
  return withResult(origin, (result) => `${result}/${divisor}`);
}

function dividedAround(routine: Routine, { re, im }: Complex): Routine {
  const square = re * re + im * im;
  // A real factor keeps the parts apart, so that one without a value does not spoil the other.
  const result = (a: number, b: number): number[] =>
    im === 0 ? [a / re, b / re] : [(a * re + b * im) / square, (b * re - a * im) / square];
  return withChangedRows(routine, () => ({ result }));
}

export const wrongFactor: GlobalDetector = {
  detect({ surveys }) {
    const multiples = multiplesOf(surveys, expectedLine(surveys[0]));
    const [best] = multiples;
    if (!best) return undefined;
    const effect = distanceOf(best.factor, ONE);
    const isRightForOtherY = multiples.some((other) => distanceOf(other.factor, ONE) < effect / 3);
    const factor = roundedFactor(best);
    if (
      effect < Math.max(GAIN * best.misfit, surveys[0].tolerance) ||
      isRightForOtherY ||
      distanceOf(factor, ONE) === 0
    )
      return undefined;
    return {
      statement: { kind: "factor", factor },
      diagnosis: "factor",
      fix: { call: (origin) => dividedCall(origin, factor), around: (routine) => dividedAround(routine, factor) },
    };
  },
};
