import type { Point } from "../../../../measure/statistics.js";
import type { Kernel } from "../../../../numerics/faddeeva/kernel.js";
import type { Method } from "../../../../numerics/methods/method.js";
import { type Part, partKernel } from "../../../../numerics/methods/quantity.js";
import { toStandard, UNIT } from "../../../../routines/convention.js";
import type { Routine } from "../../../../routines/routine.js";
import { firstPart, userToStandard } from "../../../../routines/routine.js";

/** factor · Gᵍ · Lˡ, where G and L are the routine's own Gaussian and Lorentzian width. */
export interface Law {
  factor: number;
  g: number;
  l: number;
}

/**
 * One way to understand a routine: A · V(offset − δ; a · Gaussian width, b · Lorentzian width), with its arguments in
 * some order. K(x, y) counts as a profile of (x, 1, y) that is not divided by its width.
 */
export interface Reading {
  /** Which of the arguments serve as offset, Gaussian width and Lorentzian width. */
  order: readonly number[];
  shift: Law;
  gaussian: Law;
  lorentzian: Law;
  height: Law;
  /** Whether the height is that of the peak. */
  fixesPeak: boolean;
  shape: Method;
}

/** A point at which the routine was asked, with its own arguments. */
export interface Trial extends Point {
  unit: number;
  given: number[];
}

export const ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
];

/** The factor of a width that leaves no trace. It is not 0, since K is in units of the Gaussian width. */
export const NO_WIDTH: number = 2 ** -40;

export function constant(factor: number): Law {
  return { factor, g: 0, l: 0 };
}

export function isConstant({ g, l }: Law): boolean {
  return g === 0 && l === 0;
}

export function is(law: Law, factor: number): boolean {
  return isConstant(law) && law.factor === factor;
}

/** The shape that is left if one of the widths leaves no trace. */
export function pureShape({ gaussian, lorentzian }: Reading): "Gaussian" | "Lorentzian" | undefined {
  return is(gaussian, NO_WIDTH) ? "Lorentzian" : is(lorentzian, NO_WIDTH) ? "Gaussian" : undefined;
}

export function lawAt({ factor, g, l }: Law, given: number[]): number {
  return g === 0 && l === 0 ? factor : factor * given[1] ** g * given[2] ** l;
}

export function asDeclared(shape: Method): Reading {
  const one = constant(1);
  return { order: ORDERS[0], shift: constant(0), gaussian: one, lorentzian: one, height: one, fixesPeak: false, shape };
}

export function trialAt({ scales }: Routine, point: Point, unit: number = scales ? UNIT : 1): Trial {
  const given = [point.x * unit, unit / (scales?.gaussian ?? 1), (point.y * unit) / (scales?.lorentzian ?? 1)];
  return { ...point, unit, given };
}

const kernels = new WeakMap<Method, Partial<Record<Part, Kernel>>>();
const [at, out] = [new Float64Array(1), new Float64Array(1)];

/** What a routine with this reading would return, in terms of K. */
export function predictor(routine: Routine, reading: Reading): (trial: Trial) => number {
  const { scales, comparison, hasUnitPeak } = routine;
  const { order, shape, fixesPeak } = reading;
  const part = firstPart(comparison.quantity);
  const kernel = kernels.get(shape)?.[part] ?? partKernel(shape, part, "js");
  kernels.set(shape, { ...kernels.get(shape), [part]: kernel });
  const valueAt = (x: number, y: number): number => {
    at[0] = x;
    kernel(at, y, out);
    return out[0];
  };
  return ({ given, unit: dueUnit, y: dueY }) => {
    const unit = Math.abs(given[order[1]]) * (scales?.gaussian ?? 1) * lawAt(reading.gaussian, given);
    const y = is(reading.lorentzian, NO_WIDTH)
      ? 0
      : (Math.abs(given[order[2]]) * (scales?.lorentzian ?? 1) * lawAt(reading.lorentzian, given)) / unit;
    const value = lawAt(reading.height, given) * valueAt((given[order[0]] - lawAt(reading.shift, given)) / unit, y);
    if (hasUnitPeak) return (value / valueAt(0, y)) * userToStandard(routine, dueY);
    // K sinks with its Gaussian width, so a pure Lorentzian is given the height that it has in K's wing.
    if (!scales && !fixesPeak && is(reading.gaussian, NO_WIDTH)) return value / NO_WIDTH;
    if (fixesPeak) return (value / valueAt(0, y)) * toStandard(scales, part, dueUnit);
    return (value * toStandard(scales, part, dueUnit)) / toStandard(scales, part, unit);
  };
}
