import { SQRT_LN2 } from "../../support/constants.js";
import type { Method } from "./method.js";
import { areaMixture, type Mixture, pseudoVoigt } from "./mixture.js";
import { polynomial } from "./polynomial.js";

const LORENTZ_WEIGHT = [0.68188, 0.61293, -0.18384, -0.11568];
const GAUSS_WEIGHT = [0.3246, -0.61825, 0.17681, 0.12109];

/**
 * Liu et al. (2001), with the half width of Olivero & Longbothum (1977). Its Lorentz weight does not vanish with
 * y, so the relative error in the wing has no bound: 6.8 at y = 1e-4.
 */
function mix(y: number): Mixture {
  const d = (y - SQRT_LN2) / (y + SQRT_LN2);
  const beta = 0.023665 * Math.exp(0.6 * d) + 0.00418 * Math.exp(-1.9 * d);
  const halfWidth = (y + SQRT_LN2) * (1 - 0.18121 * (1 - d * d) - beta * Math.sin(Math.PI * d));
  return areaMixture(halfWidth, polynomial(LORENTZ_WEIGHT, d), polynomial(GAUSS_WEIGHT, d));
}

export const liu: Method = pseudoVoigt("liu", "Liu et al. 2001", { y: [0.01, Infinity], error: 0.34 }, mix);
