import { SQRT_PI } from "../support/constants.js";
import type { Kernel } from "./kernel.js";
import { lorentzLimit } from "./upper-half.js";

/** From here on the Gaussian no longer shows in a double, and dividing by its width could overflow. */
const LORENTZIAN_RATIO = 1e30;

/** Writes the unit-area profile at each offset. `unit` is √2 σ and `halfWidth` the Lorentzian's; either may be zero. */
export function unitAreaProfile(
  kernel: Kernel,
  offsets: Float64Array,
  unit: number,
  halfWidth: number,
  out: Float64Array,
): void {
  const lorentzianFrom = halfWidth < LORENTZIAN_RATIO * unit ? LORENTZIAN_RATIO * unit : 0;
  if (lorentzianFrom > 0) {
    for (let i = 0; i < offsets.length; i++) out[i] = offsets[i] / unit;
    kernel(out, halfWidth / unit, out);
  }
  for (let i = 0; i < offsets.length; i++) {
    out[i] = (Math.abs(offsets[i]) < lorentzianFrom ? out[i] / unit : lorentzLimit(offsets[i], halfWidth)) / SQRT_PI;
  }
}
