import { SQRT_LN2, SQRT_PI } from "../../support/constants.js";
import { erfcx } from "../faddeeva/faddeeva.js";
import type { Kernel } from "../faddeeva/kernel.js";
import * as slot from "../simd/generated/mixture.js";
import * as sweep from "../simd/generated/sweep.js";
import type { Method } from "./method.js";

/** What a pseudo-Voigt method works out from y: K = gauss·G(ξ) + lorentz·L(ξ) + correction·(its own shape). */
export interface Mixture {
  halfWidth: number;
  /** The Lorentzian's weight as the method's author defines it. */
  weight: number;
  gauss: number;
  lorentz: number;
  correction: number;
}

/** Fills the shared scratch record and returns it. */
export type Mixer = (y: number) => Mixture;

const scratch: Mixture = { halfWidth: 0.5, weight: 0.5, gauss: 0.5, lorentz: 0.5, correction: 0.5 };

function mixture(halfWidth: number, weight: number, gauss: number, lorentz: number): Mixture {
  scratch.halfWidth = halfWidth;
  scratch.weight = weight;
  scratch.gauss = gauss;
  scratch.lorentz = lorentz;
  scratch.correction = 0;
  return scratch;
}

/** A mixture with the true peak K(0, y). */
export function exactPeakMixture(y: number, halfWidth: number, weight: number): Mixture {
  const peak = erfcx(y);
  return mixture(halfWidth, weight, peak * (1 - weight), peak * weight);
}

/** A mixture of two shapes that each have the true area √π. */
export function areaMixture(halfWidth: number, weight: number, gaussWeight: number = 1 - weight): Mixture {
  return mixture(halfWidth, weight, (gaussWeight * SQRT_LN2) / halfWidth, weight / SQRT_PI / halfWidth);
}

/** The ξ² beyond which the Gaussian is under 1e-17 of the Lorentzian, or underflows, and need not be computed. */
export function gaussianReach({ gauss, lorentz }: Mixture): number {
  return Math.min(1080, 67 + Math.log2(1 + Math.abs(gauss / lorentz)));
}

function plainKernel(mix: Mixer): Kernel {
  return (x, y, out) => {
    const mixed = mix(y);
    const { gauss, lorentz } = mixed;
    const inverseWidth = 1 / mixed.halfWidth;
    const reach = gaussianReach(mixed);
    for (let i = 0; i < x.length; i++) {
      const xi = x[i] * inverseWidth;
      const u = xi * xi;
      out[i] = lorentz / (1 + u) + (u < reach ? gauss * Math.exp(-Math.LN2 * u) : 0);
    }
  };
}

export function pseudoVoigt(
  name: string,
  source: string,
  domain: Method["domain"],
  mix: Mixer,
  kernel?: Kernel,
): Method {
  const lorentzWeight = (y: number): number => mix(y).weight;
  return { name, family: "pseudo-voigt", source, domain, kernel: kernel ?? plainKernel(mix), lorentzWeight };
}

/** The slots that the SIMD kernels of all mixtures share. `reach` is the ξ² at which exponentials are dropped. */
export function prepareMixture({ halfWidth, lorentz }: Mixture, reach: number, slots: Float64Array): void {
  slots[sweep.MIDDLE_START] = slots[sweep.WING_START] = halfWidth * Math.sqrt(reach);
  slots[sweep.LIMIT_START] = 1e30;
  slots[sweep.LIMIT_SCALE] = lorentz * halfWidth * halfWidth;
  slots[slot.INVERSE_WIDTH] = 1 / halfWidth;
}
