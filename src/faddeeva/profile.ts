import { SQRT_PI } from "../constants.js";
import type { Kernel } from "../methods/method.js";
import { lorentzLimit } from "./upper-half.js";

/** From here on the Gaussian no longer shows in a double, and dividing by its width could overflow. */
const LORENTZIAN_RATIO = 1e30;

/** The unit-area profile at each offset. `unit` is √2 σ and `halfWidth` the Lorentzian's; either may be zero. */
export function unitAreaProfile(kernel: Kernel, offsets: Float64Array, unit: number, halfWidth: number): Float64Array {
  const lorentzian = (offset: number): number => lorentzLimit(offset, halfWidth) / SQRT_PI;
  if (halfWidth >= LORENTZIAN_RATIO * unit) return offsets.map(lorentzian);
  const values = new Float64Array(offsets.length);
  kernel(
    offsets.map((offset) => offset / unit),
    halfWidth / unit,
    values,
  );
  return values.map((value, i) =>
    Math.abs(offsets[i]) >= LORENTZIAN_RATIO * unit ? lorentzian(offsets[i]) : value / (SQRT_PI * unit),
  );
}
