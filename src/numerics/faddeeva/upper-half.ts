import { INVERSE_SQRT_PI } from "../../support/constants.js";
import { ASYMPTOTIC_SERIES, NODE_WEIGHTS, SERIES_REACH } from "./coefficients.js";

const WEIGHTS = Float64Array.from(NODE_WEIGHTS);
const SERIES = Float64Array.from(ASYMPTOTIC_SERIES);
const REACH = Float64Array.from(SERIES_REACH);
/** The |z|² from which the asymptotic series serves. */
export const SERIES_START = 64;

/** Below this |z|², the rule's two parts of Im w would cancel tenfold, and the Maclaurin series serves. */
export const MACLAURIN_END = 0.25;
/** 1/Γ(1 + k/2), the coefficients of w in iz. */
export const MACLAURIN_SERIES: number[] = [1, 2 * INVERSE_SQRT_PI];
for (let k = 2; k < 28; k++) MACLAURIN_SERIES.push((2 * MACLAURIN_SERIES[k - 2]) / k);

/** Below this y the Gaussian shows beside the series, out to the x where it underflows. */
export const GAUSSIAN_Y = 1e-8;
export const GAUSSIAN_END = 27.5;

/** The |z|² from which w(z) is i/(√π z) to the last bit. */
export const LORENTZ_START = 1e18;

/** Re i/(√π z), scaled so that |z|² cannot overflow. With x and y exchanged it is the imaginary part. */
export function lorentzLimit(x: number, y: number): number {
  const size = Math.max(Math.abs(x), Math.abs(y));
  if (size === Infinity) return 0;
  const across = x / size;
  const up = y / size;
  return (INVERSE_SQRT_PI * up) / (across * across + up * up) / size;
}

/** exp(−x²). Rounding x² first would cost x² ulps, so its high part is squared exactly. */
export function gaussian(x: number): number {
  const high = Math.fround(x);
  const low = (x - high) * (x + high);
  const value = Math.exp(-high * high);
  return value - value * low * (1 - low * (0.5 - low / 6));
}

/** Im w over x, by Goertzel's recurrence. `size` is |z|². */
function imagNearOrigin(size: number, y: number): number {
  let current = 0;
  let previous = 0;
  for (let k = MACLAURIN_SERIES.length - 1; k > 0; k--) {
    const next = MACLAURIN_SERIES[k] - size * previous - 2 * y * current;
    previous = current;
    current = next;
  }
  return current;
}

/**
 * w(x + iy) for y ≥ 0, along a row. The imaginary part is computed only if `imag` is given.
 *
 * For |z| < 8, the modified trapezoidal rule (Al Azah & Chandler-Wilde 2021) with step ½, on whichever of two
 * interleaved sets of nodes lies farther from x. Beyond, the asymptotic series. Both give K as y times a
 * well-conditioned sum, plus a Gaussian, so K keeps its relative accuracy as y → 0.
 */
export function upperHalfPlane(xs: Float64Array, y: number, real: Float64Array, imag?: Float64Array): void {
  const y2 = y * y;
  const hasPole = y < 2 * Math.PI;
  const damping = hasPole ? Math.exp(-4 * Math.PI * y) : 0;
  const poleScale = hasPole ? 2 * Math.exp(y * (y - 4 * Math.PI)) : 0;
  const gaussianReach = y < GAUSSIAN_Y ? GAUSSIAN_END : 0;
  let order = 0;

  for (let i = 0; i < xs.length; i++) {
    const signedX = xs[i];
    const x = Math.abs(signedX);
    const x2 = x * x;
    const size = x2 + y2;

    if (size < SERIES_START) {
      const nearest = Math.floor(4 * x + 0.5);
      let realSum = 0;
      let imagSum = 0;
      // Small terms first, for the sake of rounding.
      for (let k = WEIGHTS.length - 1 - (nearest & 1); k >= 0; k -= 2) {
        const node = 0.25 * k;
        const term = WEIGHTS[k] / (((x - node) * (x - node) + y2) * ((x + node) * (x + node) + y2));
        realSum += term * (size + node * node);
        imagSum += term * (size - node * node);
      }
      realSum *= y;
      imagSum *= x;
      if (hasPole) {
        const angle = 4 * Math.PI * (x - 0.25 * nearest);
        const phase = 2 * x * y;
        const pole = (poleScale * gaussian(x)) / (1 + damping * (damping + 2 * Math.cos(angle)));
        realSum += pole * (Math.cos(angle - phase) + damping * Math.cos(phase));
        if (imag) imagSum += pole * (Math.sin(angle - phase) - damping * Math.sin(phase));
      }
      real[i] = realSum;
      if (imag) imag[i] = size < MACLAURIN_END ? signedX * imagNearOrigin(size, y) : Math.sign(signedX) * imagSum;
    } else if (size < LORENTZ_START) {
      // Neighbouring points mostly need the same order, so the search starts from the last one.
      while (size < REACH[order]) order++;
      while (order > 0 && size >= REACH[order - 1]) order--;
      const inverse = 1 / size;
      const modulus = inverse * inverse;
      const trace = 2 * (x2 - y2) * modulus;
      let current = SERIES[order + 1];
      let previous = 0;
      for (let k = order; k > 0; k--) {
        const next = SERIES[k] - modulus * previous + trace * current;
        previous = current;
        current = next;
      }
      const value = (y * (INVERSE_SQRT_PI + modulus * (current * (3 * x2 - y2) - previous))) / size;
      real[i] = x < gaussianReach ? value + gaussian(x) : value;
      if (imag) imag[i] = (signedX * (INVERSE_SQRT_PI + modulus * (current * (x2 - 3 * y2) - previous))) / size;
    } else {
      real[i] = lorentzLimit(x, y);
      if (imag) imag[i] = lorentzLimit(y, signedX);
    }
  }
}
