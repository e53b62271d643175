import { add, at, div, mul, ONE, quadratic } from "./vector";

// What the pseudo-Voigt kernels share. Polynomials are in ξ², ascending.
export const INVERSE_WIDTH = slots(1);
export const CORRECTION_BOTTOM = slots(3);
export const LORENTZ_TOP = slots(3);

export function squaredDistance(x: v128): v128 {
  const xi = mul(x, at(INVERSE_WIDTH));
  return mul(xi, xi);
}

/** The Lorentzian and the rational part of the correction, over one denominator. */
export function rationalPart(u: v128): v128 {
  return div(quadratic(LORENTZ_TOP, u), mul(quadratic(CORRECTION_BOTTOM, u), add(at(ONE), u)));
}
