import { SQRT_LN2 } from "../../support/constants.js";
import type { Method } from "./method.js";
import { areaMixture, type Mixture, pseudoVoigt } from "./mixture.js";
import { polynomial } from "./polynomial.js";

const WIDTH = [1, 2.69269, 2.42843, 4.47163, 0.07842, 1];
const WIDTH_REVERSED = WIDTH.toReversed();
const WEIGHT = [0, 1.36603, -0.47719, 0.11116];

/** Thompson, Cox & Hastings (1987). Worst relative error: 0.36, in the wing for small y. */
function mix(y: number): Mixture {
  // The larger width is taken out of the root, so that y⁵ cannot overflow.
  const halfWidth =
    y < SQRT_LN2
      ? SQRT_LN2 * polynomial(WIDTH, y / SQRT_LN2) ** 0.2
      : y * polynomial(WIDTH_REVERSED, SQRT_LN2 / y) ** 0.2;
  return areaMixture(halfWidth, polynomial(WEIGHT, y / halfWidth));
}

/** The one half width, and the Lorentzian's share, for a line of this √2 σ and Lorentzian half width. */
export function thompsonParameters(
  unit: number,
  lorentzian: number,
): { halfWidth: number; areaShare: number; heightShare: number } {
  if (unit === 0) return { halfWidth: lorentzian, areaShare: 1, heightShare: 1 };
  const { halfWidth, weight, gauss, lorentz } = mix(lorentzian / unit);
  return { halfWidth: unit * halfWidth, areaShare: weight, heightShare: lorentz / (gauss + lorentz) };
}

export const thompson: Method = pseudoVoigt("thompson", "Thompson et al. 1987", { error: 0.37 }, mix);
