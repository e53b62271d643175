import { isRatio } from "../../../numerics/faddeeva/shape.js";
import { UNIT } from "../../../routines/convention.js";
import {
  GAUSSIAN_NAMES,
  LORENTZIAN_NAMES,
  readExpression,
  replaceVariables,
} from "../../../routines/external/expression.js";
import type { CallOrigin } from "../../../routines/language.js";
import type { Routine } from "../../../routines/routine.js";
import { userToStandard } from "../../../routines/routine.js";
import type { Undo, WholeHypothesis } from "../finding.js";
import { pointwise } from "../local-faults/slices.js";
import { checkConvention } from "../measure/checks/convention.js";
import {
  is,
  isConstant,
  lawAt,
  predictor,
  pureShape,
  type Reading,
  trialAt,
} from "../measure/convention/argument-model.js";
import { isSame, knownConstant } from "../measure/convention/constants.js";
import { describeReading } from "../render/convention.js";
import { changedRows, complexOf, literal, spellingOf, withResult } from "./rewriting.js";

/** `term` times a factor, by whichever of the factor and its inverse reads better. */
export function times(term: string, factor: number, origin: CallOrigin): string {
  if (factor < 0) return `(-${times(term, -factor, origin)})`;
  if (isSame(factor, 1)) return term;
  const digits = (value: number): number =>
    knownConstant(value)?.code ? 0 : String(Number(value.toPrecision(14))).length;
  const [sign, value] = digits(1 / factor) < digits(factor) ? ["/", 1 / factor] : ["*", factor];
  return `(${term}${sign}${knownConstant(value)?.code ?? literal(value, origin)})`;
}

/** The expression with the reading undone, where that can be written as one. */
function corrected(origin: CallOrigin, reading: Reading): string | undefined {
  const { along, scalars, scales, form } = readExpression(origin);
  const { order, shift, gaussian, lorentzian, height } = reading;
  const changesRow = order[0] !== 0 || !is(shift, 0) || (!scales && !is(gaussian, 1));
  if (form === "row" && changesRow && !spellingOf(origin).hasArrayArithmetic) return undefined;

  /** What the routine must get, times `factor`, for its offset, its Gaussian width or its Lorentzian width. */
  const due = (role: number, factor: number = 1): string => {
    if (role === 0) {
      const stretched = times(along, scales ? 1 : gaussian.factor, origin);
      const moved = `(${stretched} ${shift.factor < 0 ? "-" : "+"} ${literal(Math.abs(shift.factor), origin)})`;
      return times(is(shift, 0) ? stretched : moved, factor, origin);
    }
    if (!scales) return times("y", gaussian.factor / lorentzian.factor, origin);
    const [names, scale] =
      role === 1
        ? [GAUSSIAN_NAMES, scales.gaussian * gaussian.factor]
        : [LORENTZIAN_NAMES, scales.lorentzian * lorentzian.factor];
    const own = scalars.find(({ name, place }) => place === role - 1 && !isRatio(name))?.name ?? Object.keys(names)[0];
    const fitting = [own, ...Object.keys(names)].find((name) => isSame(names[name], scale / factor));
    return fitting ?? times(own, (factor * names[own]) / scale, origin);
  };
  const inPlace = (place: number, factor?: number): string => due(order.indexOf(place), factor);

  const text = replaceVariables(origin, (name) => {
    if (name === along) return inPlace(0);
    if (isRatio(name)) return times(name, (scales ? 1 : gaussian.factor) / lorentzian.factor, origin);
    if (name === "z") {
      const isStretch =
        order[0] === 0 && is(shift, 0) && is(lorentzian, 1) && (spellingOf(origin).conjugate || is(gaussian, 1));
      return isStretch ? times("z", gaussian.factor, origin) : complexOf(origin, inPlace(0), inPlace(2));
    }
    const scalar = scalars.find((known) => known.name === name);
    // A pseudo-Voigt's one width follows both of the line's, so it can undo only what they share.
    if (scalar?.derive)
      return name === "eta"
        ? undefined
        : is(gaussian, 2) && name === "fwhm"
          ? "hwhm"
          : is(gaussian, 0.5) && name === "hwhm"
            ? "fwhm"
            : times(name, 1 / gaussian.factor, origin);
    return scalar && inPlace(scales ? scalar.place + 1 : 2, scalar.factor);
  });
  if (is(height, 1)) return text;
  const widths = [height.g, height.l].map((power, i) => {
    const width = Math.abs(power) === 0.5 ? `sqrt(${inPlace(i + 1)})` : inPlace(i + 1);
    return `${power > 0 ? "/" : "*"}${width}`.repeat(Math.ceil(Math.abs(power)));
  });
  return withResult({ ...origin, text }, (result) => {
    const scaled = times(result, 1 / height.factor, origin);
    return (scaled === result ? result : scaled.slice(1, -1)) + widths.join("");
  });
}

/** The routine with the reading undone around it. An offset that stands in a width's place cannot be, row by row. */
function undoneAround(routine: Routine, { order, shift, gaussian, lorentzian, height, fixesPeak }: Reading): Routine {
  const { scales } = routine;
  const mended = { ...routine, hasUnitPeak: routine.hasUnitPeak || fixesPeak };
  return changedRows(mended, routine, ({ x, y, unit = scales ? UNIT : 1 }) => {
    const due = [
      unit / (scales?.gaussian ?? 1) / gaussian.factor,
      (y * unit) / (scales?.lorentzian ?? 1) / lorentzian.factor,
    ];
    const given = [0, ...(order[1] === 1 ? due : due.reverse())];
    // K has no Gaussian width to change, so x and y are stretched instead.
    const own = given[1] * (scales?.gaussian ?? 1);
    const asked = {
      x: x.map((at) => (at * unit + shift.factor * (scales ? 1 : own)) / own),
      y: (given[2] * (scales?.lorentzian ?? 1)) / own,
      unit: own,
    };
    const isSameRow = own === unit && is(shift, 0);
    const factor = userToStandard(mended, y, unit) / userToStandard(routine, asked.y, own) / lawAt(height, given);
    return [{ ...asked, x: isSameRow ? x : asked.x }, (re, im) => [re * factor, im * factor]];
  });
}

function undoOf(reading: Reading): Undo | undefined {
  const { order, shift, gaussian, lorentzian, fixesPeak } = reading;
  if (pureShape(reading) || ![shift, gaussian, lorentzian].every(isConstant)) return undefined;
  return {
    call: (origin) => corrected(origin, reading),
    around: order[0] === 0 ? (routine) => undoneAround(routine, reading) : undefined,
    flags: fixesPeak ? { unitPeak: true } : undefined,
  };
}

/** The reading of the arguments that `convention` has fitted. */
export const mixUp: WholeHypothesis = async ({ parts: [context] }) => {
  const { routine } = context;
  const reading = (await checkConvention(context)).fit?.reading;
  if (!reading) return undefined;
  const predict = predictor(routine, reading);
  const model = pointwise((x, y, expected, value) => predict(trialAt(routine, { x, y, expected, value, size: 1 })));
  return { ...describeReading(routine, reading), undo: undoOf(reading), model };
};
