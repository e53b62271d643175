import {
  GAUSSIAN_NAMES,
  LORENTZIAN_NAMES,
  readExpression,
  replaceVariables,
} from "../../routine/external/expression.js";
import type { ExpressionOrigin, Language } from "../../routine/routine.js";
import { isSame, knownConstant } from "./constants.js";
import { is, isConstant, pureShape, type Reading } from "./reading.js";

const COMPLEX: Record<Language, (re: string, im: string) => string> = {
  python: (re, im) => `(${re} + 1j*${im})`,
  c: (re, im) => `(${re} + I*${im})`,
  fortran: (re, im) => `cmplx(${re}, ${im}, kind(1d0))`,
  octave: (re, im) => `complex(${re}, ${im})`,
  js: (re, im) => `({ re: ${re}, im: ${im} })`,
};

function literal(value: number, language: Language): string {
  // A rounding in the last bit must not bring a tail of nines.
  const short = Number(value.toPrecision(12));
  const text = String(Math.abs(short - value) < 1e-15 * Math.abs(value) ? short : Number(value.toPrecision(16)));
  return language === "fortran" ? (text.includes("e") ? text.replace("e", "d") : `${text}d0`) : text;
}

/** `term` times a factor, by whichever of the factor and its inverse reads better. */
function times(term: string, factor: number, language: Language): string {
  if (factor < 0) return `(-${times(term, -factor, language)})`;
  if (isSame(factor, 1)) return term;
  const digits = (value: number): number =>
    knownConstant(value)?.code ? 0 : String(Number(value.toPrecision(14))).length;
  const [sign, value] = digits(1 / factor) < digits(factor) ? ["/", 1 / factor] : ["*", factor];
  return `(${term}${sign}${knownConstant(value)?.code ?? literal(value, language)})`;
}

/** The expression with the reading undone, where that can be written as one. */
export function corrected(origin: ExpressionOrigin, reading: Reading): string | undefined {
  const { along, scalars, scales, form } = readExpression(origin);
  const { order, shift, gaussian, lorentzian, height, fixesPeak } = reading;
  const { kind } = origin;
  const changesRow = order[0] !== 0 || !is(shift, 0) || (!scales && !is(gaussian, 1));
  if (fixesPeak || pureShape(reading) || ![shift, gaussian, lorentzian].every(isConstant)) return undefined;
  if ((form !== "value" && !is(height, 1)) || (form === "row" && changesRow)) return undefined;

  /** What the routine must get, times `factor`, for its offset, its Gaussian width or its Lorentzian width. */
  const due = (role: number, factor: number = 1): string => {
    if (role === 0) {
      const stretched = times(along, scales ? 1 : gaussian.factor, kind);
      const moved = `(${stretched} ${shift.factor < 0 ? "-" : "+"} ${literal(Math.abs(shift.factor), kind)})`;
      return times(is(shift, 0) ? stretched : moved, factor, kind);
    }
    if (!scales) return times("y", gaussian.factor / lorentzian.factor, kind);
    const [names, scale] =
      role === 1
        ? [GAUSSIAN_NAMES, scales.gaussian * gaussian.factor]
        : [LORENTZIAN_NAMES, scales.lorentzian * lorentzian.factor];
    const own = scalars.find(({ place }) => place === role - 1)?.name ?? Object.keys(names)[0];
    const fitting = [own, ...Object.keys(names)].find((name) => isSame(names[name], scale / factor));
    return fitting ?? times(own, (factor * names[own]) / scale, kind);
  };
  const inPlace = (place: number, factor?: number): string => due(order.indexOf(place), factor);

  let text = replaceVariables(origin, (name) => {
    if (name === along) return inPlace(0);
    if (name === "z") {
      const isStretch = order[0] === 0 && is(shift, 0) && is(lorentzian, 1) && (kind !== "js" || is(gaussian, 1));
      return isStretch ? times("z", gaussian.factor, kind) : COMPLEX[kind](inPlace(0), inPlace(2));
    }
    const scalar = scalars.find((known) => known.name === name);
    return scalar && inPlace(scales ? scalar.place + 1 : 2, scalar.factor);
  });
  if (is(height, 1)) return text;
  let outer = text;
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, "");
  if (/[^\w.*/:]/.test(outer.replaceAll(" ", "_").replace(/_(if|and|or)_/, "?"))) text = `(${text})`;
  text = times(text, 1 / height.factor, kind).replace(/^\((.*)\)$/s, (all, inner) =>
    isSame(height.factor, 1) ? all : inner,
  );
  for (const [place, power] of [
    [1, height.g],
    [2, height.l],
  ]) {
    const width = Math.abs(power) === 0.5 ? `sqrt(${inPlace(place)})` : inPlace(place);
    if (power !== 0) text += `${power > 0 ? "/" : "*"}${width}`.repeat(Math.ceil(Math.abs(power)));
  }
  return text;
}
