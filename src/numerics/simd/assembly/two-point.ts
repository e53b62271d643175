import { div, linear, monicQuadratic, mul } from "./vector";

// Polynomials in x², ascending; a leading 1 is left out.
export const WING_TOP = slots(2);
export const WING_BOTTOM = slots(2);

/** The two-point Gauss–Hermite rule. */
export function twoPointWing(x: v128): v128 {
  const u = mul(x, x);
  return div(linear(WING_TOP, u), monicQuadratic(WING_BOTTOM, u));
}
