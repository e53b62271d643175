import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import type { CallOrigin } from "../../../routines/language.js";
import { SQRT_PI } from "../../../support/constants.js";
import type { Undo, WholeHypothesis } from "../finding.js";
import { inWords, isSame, knownConstant, nearestConstant } from "../measure/convention/constants.js";
import { times } from "./convention.js";
import type { Multiple } from "./multiple.js";
import { distanceOf, multiplesOf, trueLine } from "./multiple.js";
import { changedRows, complexOf, literal, withResult } from "./rewriting.js";

const ONE = { re: 1, im: 0 };

/** The factor with a known constant in its place, if one lies within what the fit can tell. */
export function snapped({ factor, misfit }: Multiple): Complex {
  const play = Math.max(3 * misfit, 2e-4) * Math.hypot(factor.re, factor.im);
  const snap = (value: number): number => {
    if (Math.abs(value) < play) return 0;
    return Math.abs(nearestConstant(value) - value) < play
      ? nearestConstant(value)
      : Number(value.toPrecision(misfit < 1e-7 ? 7 : 4));
  };
  return { re: snap(factor.re), im: snap(factor.im) };
}

export function factorInWords({ re, im }: Complex): string {
  const imaginary = `${im < 0 ? "−" : ""}i${inWords(Math.abs(im))
    .replace(/^1(?=\/|$)/, "")
    .replace(/^\d/, "·$&")}`;
  return im === 0 ? inWords(re) : re === 0 ? imaginary : `(${inWords(re)} + ${imaginary})`;
}

function dividedCall(origin: CallOrigin, { re, im }: Complex): string | undefined {
  const written = (value: number): string =>
    `${value < 0 ? "-" : ""}${knownConstant(value)?.code ?? literal(Math.abs(value), origin)}`;
  if (im === 0) return withResult(origin, (result) => times(result, 1 / re, origin).slice(1, -1));
  return withResult(
    origin,
    (result) => `${result}/${complexOf(origin, written(re), written(im)).replace("(0 + ", "(")}`,
  );
}

/** The routine is a constant times the true line, or times a rough formula for it. */
export const factor: WholeHypothesis = ({ parts }) => {
  const multiples = multiplesOf(parts, trueLine(parts[0]));
  const [best] = multiples;
  const effect = best && distanceOf(best.factor, ONE);
  // Where it is right as it stands for other y, no factor is missing.
  if (
    !best ||
    effect < Math.max(8 * best.misfit, parts[0].tolerance) ||
    multiples.some((other) => distanceOf(other.factor, ONE) < effect / 3)
  )
    return undefined;
  const { re, im } = snapped(best);
  const square = re * re + im * im;
  if (re === 1 && im === 0) return undefined;
  const isUnitArea = im === 0 && !parts[0].routine.scales && isSame(re, 1 / SQRT_PI);
  const note = isUnitArea
    ? ": it has unit area, where area √π is due"
    : re === 0 && isSame(im, SQRT_PI)
      ? ", as in the plasma dispersion function"
      : "";
  const undo: Undo = {
    call: (origin) => dividedCall(origin, { re, im }),
    around: (routine) =>
      changedRows(routine, routine, (row) => [
        row,
        (a, b) => (im === 0 ? [a / re, b / re] : [(a * re + b * im) / square, (b * re - a * im) / square]),
      ]),
  };
  return { diagnosis: "factor", text: `the result is ${factorInWords({ re, im })} times what is due${note}`, undo };
};
