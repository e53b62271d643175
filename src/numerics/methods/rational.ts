import { INVERSE_SQRT_PI } from "../../support/constants.js";
import type { Complex } from "../faddeeva/faddeeva.js";
import { LORENTZ_START, lorentzLimit } from "../faddeeva/upper-half.js";
import * as sweep from "../simd/generated/sweep.js";
import * as slot from "../simd/generated/two-point.js";

/** Far out, every rational method becomes a Lorentzian, of width y plus its own small `excess`. */
export function prepareLorentzLimit(y: number, excess: number, slots: Float64Array): void {
  slots[sweep.LIMIT_START] = Math.sqrt(LORENTZ_START - y * y);
  slots[sweep.LIMIT_SCALE] = INVERSE_SQRT_PI * (y + excess);
}

/** Re iz/(√π (z² − ½)), the two-point Gauss–Hermite rule, from |z|² and y. */
export function twoPointWing(size: number, y: number): number {
  const shifted = size - 0.5;
  return (INVERSE_SQRT_PI * y * (size + 0.5)) / (shifted * shifted + 2 * y * y);
}

/** Beyond where their powers of z overflow, the rational methods give this limit. */
export function complexLimit(x: number, y: number): Complex {
  return { re: lorentzLimit(x, y), im: lorentzLimit(y, x) };
}

/** Both parts of that rule. */
export function complexTwoPointWing(x: number, y: number): Complex {
  const size = x * x + y * y;
  if (size >= LORENTZ_START) return complexLimit(x, y);
  const shifted = size - 0.5;
  return { re: twoPointWing(size, y), im: (INVERSE_SQRT_PI * x * shifted) / (shifted * shifted + 2 * y * y) };
}

/** Its real part as a fraction in x², for the SIMD kernels. */
export function prepareTwoPointWing(y: number, slots: Float64Array): void {
  const y2 = y * y;
  slots[slot.WING_TOP] = INVERSE_SQRT_PI * y * (y2 + 0.5);
  slots[slot.WING_TOP + 1] = INVERSE_SQRT_PI * y;
  slots[slot.WING_BOTTOM] = (y2 + 0.5) * (y2 + 0.5);
  slots[slot.WING_BOTTOM + 1] = 2 * y2 - 1;
  prepareLorentzLimit(y, 0, slots);
}
