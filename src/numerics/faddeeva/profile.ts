import { SQRT_PI } from "../../support/constants.js";
import { faddeevaSlope, faddeevaStretch } from "./derivatives.js";
import type { Kernel } from "./kernel.js";
import { lorentzLimit } from "./upper-half.js";

/** From here on the Gaussian no longer shows in a double, and dividing by its width could overflow. */
export const LORENTZIAN_RATIO = 1e30;

/** The unit-area profile's derivatives by the offset, by `unit` (√2 σ) and by the Lorentzian half width. */
export function profileSlopes(offset: number, unit: number, halfWidth: number): [number, number, number] {
  const size = Math.hypot(offset, halfWidth);
  if (size === Infinity) return [0, 0, 0];
  if (size >= LORENTZIAN_RATIO * unit) {
    const [across, up] = [offset / size, halfWidth / size];
    const scale = 1 / Math.PI / size / size;
    return [-2 * across * up * scale, 0, (across * across - up * up) * scale];
  }
  const [x, y] = [offset / unit, halfWidth / unit];
  const { re, im } = faddeevaSlope(x, y);
  const scaled = (slope: number): number => slope / SQRT_PI / unit / unit;
  return [scaled(re), scaled(-faddeevaStretch(x, y).re), scaled(-im)];
}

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
