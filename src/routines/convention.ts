import {
  HALF_WIDTH_PER_LORENTZIAN_WIDTH,
  UNIT_PER_GAUSSIAN_WIDTH,
  type WidthName,
} from "../numerics/faddeeva/widths.js";
import { isSlope, type Quantity } from "../numerics/methods/quantity.js";
import { SQRT_PI } from "../support/constants.js";
import type { Row } from "./grid.js";

/** What a routine takes and returns: K(x, y), or a unit-area profile of an offset and two named widths. */
export type Convention = "k" | WidthName;

/** √2 σ and the Lorentzian half width of a profile whose own widths are both 1. */
export interface Scales {
  gaussian: number;
  lorentzian: number;
}

/** A routine's own arguments: an array of x or of offsets, and y or the two widths. */
export interface Call {
  at: Float64Array;
  fixed: number[];
  staysWhole?: boolean;
}

/** The √2 σ with which a profile is called. Not 1, so that a missing width shows; a power of two, so x stays exact. */
export const UNIT = 4;

export function scalesOf(convention: Convention): Scales | undefined {
  if (convention === "k") return undefined;
  return { gaussian: UNIT_PER_GAUSSIAN_WIDTH[convention], lorentzian: HALF_WIDTH_PER_LORENTZIAN_WIDTH[convention] };
}

function ownWidths(y: number, { gaussian, lorentzian }: Scales, unit: number = UNIT): number[] {
  return [unit / gaussian, y * (unit / lorentzian)];
}

export function callFor({ x, y, unit = UNIT, isLorentzian, staysWhole }: Row, scales?: Scales): Call {
  if (!scales) return { at: x, fixed: [y], staysWhole };
  const [gaussian, lorentzian] = ownWidths(y, scales, unit);
  return { at: x.map((at) => at * unit), fixed: [isLorentzian ? 0 : gaussian, lorentzian], staysWhole };
}

/** What turns a routine's own value into K, or into the other quantity. */
export function toStandard(scales: Scales | undefined, quantity: Quantity, unit: number = UNIT): number {
  if (!scales) return 1;
  if (!isSlope(quantity)) return unit * SQRT_PI;
  // x and y count in units of √2 σ, and σ in units of itself.
  return unit * SQRT_PI * (quantity === "dsigma" ? unit * Math.SQRT1_2 : unit);
}

/** Rows that share their x share their offsets too. */
export function callsFor(rows: Row[], scales?: Scales): Call[] {
  const offsets = new Map<Float64Array, Float64Array>();
  return rows.map((row) => {
    if (!scales || row.unit !== undefined) return callFor(row, scales);
    const at = offsets.get(row.x) ?? callFor(row, scales).at;
    offsets.set(row.x, at);
    return { at, fixed: ownWidths(row.y, scales), staysWhole: row.staysWhole };
  });
}

export function pointsInCalls(calls: Call[]): number {
  return calls.reduce((sum, { at }) => sum + at.length, 0);
}

/** The x and y of calls that hold just one point. */
export function placeOf(calls: Call[], scales?: Scales): { x: number; y: number } | undefined {
  if (pointsInCalls(calls) !== 1) return undefined;
  const [{ at, fixed }] = calls;
  const unit = scales ? fixed[0] * scales.gaussian : 1;
  return { x: at[0] / unit, y: scales ? (fixed[1] * scales.lorentzian) / unit : fixed[0] };
}
