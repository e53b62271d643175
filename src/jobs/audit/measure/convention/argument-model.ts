import type { Point } from "../../../../measure/statistics.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../../../../numerics/faddeeva/widths.js";
import type { Method } from "../../../../numerics/methods/method.js";
import { partKernel } from "../../../../numerics/methods/quantity.js";
import { toStandard, UNIT } from "../../../../routines/convention.js";
import type { Routine } from "../../../../routines/routine.js";
import { firstPart, userToStandard } from "../../../../routines/routine.js";
import { isSame } from "./constants.js";

/** factor · Gᵍ · Lˡ, where G and L are the routine's own Gaussian and Lorentzian width. */
export interface PowerLaw {
  factor: number;
  g: number;
  l: number;
}

/**
 * One way to understand a routine: A · V(offset − δ; a · Gaussian width, b · Lorentzian width), with its arguments in
 * some order. K(x, y) counts as a profile of (x, 1, y) that is not divided by its width.
 */
export interface ArgumentModel {
  /** Which of the arguments serve as offset, Gaussian width and Lorentzian width. */
  order: readonly number[];
  shift: PowerLaw;
  gaussian: PowerLaw;
  lorentzian: PowerLaw;
  height: PowerLaw;
  /** Whether the height is that of the peak. */
  fixesPeak: boolean;
  shape: Method;
}

/** A point at which the routine was asked, with its own arguments. */
export interface FitPoint extends Point {
  /** The √2 σ that its arguments stand for. */
  unit: number;
  /** Offset, Gaussian width and Lorentzian width. */
  args: number[];
}

/** The declared order first, and then the only other that K(x, y) has. */
export const ORDERS: number[][] = [
  [0, 1, 2],
  [2, 1, 0],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
];

/** The factor of a width that leaves no trace. It is not 0, since K is in units of the Gaussian width. */
export const NO_WIDTH: number = 2 ** -40;

export function constant(factor: number): PowerLaw {
  return { factor, g: 0, l: 0 };
}

export function isConstant({ g, l }: PowerLaw): boolean {
  return g === 0 && l === 0;
}

export function equals(law: PowerLaw, factor: number): boolean {
  return isConstant(law) && law.factor === factor;
}

/** The shape that is left if one of the widths leaves no trace. */
export function pureShape({ gaussian, lorentzian }: ArgumentModel): "Gaussian" | "Lorentzian" | undefined {
  if (equals(gaussian, NO_WIDTH)) return "Lorentzian";
  return equals(lorentzian, NO_WIDTH) ? "Gaussian" : undefined;
}

export function lawAt({ factor, g, l }: PowerLaw, args: number[]): number {
  return g === 0 && l === 0 ? factor : factor * args[1] ** g * args[2] ** l;
}

export function asDeclared(shape: Method): ArgumentModel {
  const one = constant(1);
  return { order: ORDERS[0], shift: constant(0), gaussian: one, lorentzian: one, height: one, fixesPeak: false, shape };
}

export function fitPointAt({ scales }: Routine, point: Point, unit: number = scales ? UNIT : 1): FitPoint {
  const args = [point.x * unit, unit / (scales?.gaussian ?? 1), (point.y * unit) / (scales?.lorentzian ?? 1)];
  return { ...point, unit, args };
}

export const WIDTH_KINDS = ["gaussian", "lorentzian"] as const;
export type WidthKind = (typeof WIDTH_KINDS)[number];
export type WidthMeasure = "sigma" | "doppler" | "hwhm" | "fwhm";

const WIDTH_MEASURES: Record<WidthKind, [scale: number, measure: WidthMeasure][]> = {
  gaussian: [
    [UNIT_PER_GAUSSIAN_WIDTH.sigma, "sigma"],
    [1, "doppler"],
    [UNIT_PER_GAUSSIAN_WIDTH.hwhm, "hwhm"],
    [UNIT_PER_GAUSSIAN_WIDTH.fwhm, "fwhm"],
  ],
  lorentzian: [
    [HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm, "hwhm"],
    [HALF_WIDTH_PER_LORENTZIAN_WIDTH.fwhm, "fwhm"],
  ],
};

/** The usual measure of width that the routine's argument is, after this factor on it; if it is one. */
export function widthMeasureOf(
  { scales }: Routine,
  kind: WidthKind,
  law: PowerLaw = constant(1),
): WidthMeasure | undefined {
  const scale = (scales?.[kind] ?? 1) * law.factor;
  return isConstant(law) ? WIDTH_MEASURES[kind].find(([known]) => isSame(known, scale))?.[1] : undefined;
}

/** What a routine that follows this model would return, in terms of K. */
export function predictor(routine: Routine, model: ArgumentModel): (point: FitPoint) => number {
  const { scales, comparison, hasUnitPeak } = routine;
  const { order, fixesPeak } = model;
  const part = firstPart(comparison.quantity);
  const kernel = partKernel(model.shape, part, "js");
  const buffer = new Float64Array(1);
  const valueAt = (x: number, y: number): number => {
    buffer[0] = x;
    kernel(buffer, y, buffer);
    return buffer[0];
  };
  const widthIn = (args: number[], kind: WidthKind, role: number): number =>
    Math.abs(args[order[role]]) * (scales?.[kind] ?? 1) * lawAt(model[kind], args);
  const pure = pureShape(model);
  return ({ args, unit: declaredUnit, y: declaredY }) => {
    const unit = widthIn(args, "gaussian", 1);
    const y = equals(model.lorentzian, NO_WIDTH) ? 0 : widthIn(args, "lorentzian", 2) / unit;
    const value = lawAt(model.height, args) * valueAt((args[order[0]] - lawAt(model.shift, args)) / unit, y);
    if (hasUnitPeak) return (value / valueAt(0, y)) * userToStandard(routine, declaredY);
    if (fixesPeak) return (value / valueAt(0, y)) * toStandard(scales, part, declaredUnit);
    // K sinks with its Gaussian width, so a pure Lorentzian is given the height that it has in K's wing.
    if (!scales && pure === "Lorentzian") return value / NO_WIDTH;
    return (value * toStandard(scales, part, declaredUnit)) / toStandard(scales, part, unit);
  };
}
