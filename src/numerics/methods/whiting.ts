import { SQRT_LN2 } from "../../support/constants.js";
import type { Kernel } from "../faddeeva/kernel.js";
import type { Method } from "./method.js";
import { exactPeakMixture, type Mixture, pseudoVoigt } from "./mixture.js";

export function whitingHalfWidth(y: number): number {
  return y / 2 + Math.hypot(y / 2, SQRT_LN2);
}

function mix(y: number): Mixture {
  const halfWidth = whitingHalfWidth(y);
  return exactPeakMixture(y, halfWidth, y / halfWidth);
}

/**
 * Whiting (1968). His correction measures distance in full widths and belongs inside the factor K(0, y); the
 * printed form does neither. Worst relative error for |x| ≤ 25: 6.4e-2 corrected, 0.47 plain, 0.37 printed.
 * The correction dies out faster than the Lorentzian, so far out all three approach 0.48.
 */
function corrected(asPrinted: boolean): Kernel {
  const distanceScale = asPrinted ? 1 : 0.5;
  return (x, y, out) => {
    const { halfWidth, weight, gauss, lorentz } = mix(y);
    const correction = 0.016 * weight * (1 - weight) * (asPrinted ? 1 : gauss + lorentz);
    for (let i = 0; i < x.length; i++) {
      const xi = Math.abs(x[i]) / halfWidth;
      const distance = xi * distanceScale;
      const power = distance * distance * Math.sqrt(Math.sqrt(distance));
      const shape = Math.exp(-0.4 * power) - 10 / (10 + power);
      out[i] = gauss * Math.exp(-Math.LN2 * xi * xi) + lorentz / (1 + xi * xi) + correction * shape;
    }
  };
}

const SOURCE = "Whiting 1968";

export const whitingMethods: Method[] = [
  pseudoVoigt("whiting", SOURCE, { x: [0, 25], error: 0.065 }, mix, corrected(false)),
  pseudoVoigt("whiting-plain", SOURCE, { error: 0.48 }, mix),
  pseudoVoigt("whiting-printed", SOURCE, null, mix, corrected(true)),
];
