import { SQRT_LN2 } from "../../support/constants.js";
import { faddeevaSlope } from "./derivatives.js";
import { erfcx, faddeeva } from "./faddeeva.js";

/** From here on the Gaussian no longer shows in the half width. */
const LORENTZIAN_Y = 1e9;
/** The first guess is within 2 %, and each of Newton's steps doubles the digits. */
const STEPS = 5;

/** The profile's half width at half maximum. `unit` is √2 σ and `lorentzian` a half width; either may be zero. */
export function voigtHalfWidth(unit: number, lorentzian: number): number {
  const y = lorentzian / unit;
  if (y > LORENTZIAN_Y) return lorentzian;
  const level = erfcx(y) / 2;
  let x = y / 2 + Math.hypot(y / 2, SQRT_LN2);
  for (let step = 0; step < STEPS; step++) x -= (faddeeva(x, y).re - level) / faddeevaSlope(x, y).re;
  return x * unit;
}
