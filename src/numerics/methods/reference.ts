import { REFERENCE_ERROR } from "../../support/constants.js";
import {
  ASYMPTOTIC_SERIES,
  COS_PI_SERIES,
  NODE_WEIGHTS,
  SERIES_REACH,
  SIN_PI_SERIES,
} from "../faddeeva/coefficients.js";
import { faddeevaSlope, faddeevaStretch } from "../faddeeva/derivatives.js";
import { faddeeva } from "../faddeeva/faddeeva.js";
import type { Kernel } from "../faddeeva/kernel.js";
import {
  GAUSSIAN_END,
  GAUSSIAN_Y,
  LORENTZ_START,
  MACLAURIN_END,
  MACLAURIN_SERIES,
  SERIES_START,
  upperHalfPlane,
} from "../faddeeva/upper-half.js";
import * as imaginary from "../simd/generated/imaginary.js";
import * as sweep from "../simd/generated/sweep.js";
import * as slot from "../simd/generated/trapezoid.js";
import { simdKernel } from "../simd/loader.js";
import type { Backend, Method } from "./method.js";
import { prepareLorentzLimit } from "./rational.js";

/** ln 2 in two parts. The first has so few bits that its multiples are exact. */
const LN2_HIGH = Math.round(Math.LN2 * 2 ** 32) / 2 ** 32;
const LN2_LOW = Math.LN2 - LN2_HIGH + 2.3190468138462996e-17;

function setUp(slots: Float64Array): void {
  slots[slot.THREE] = 3;
  slots[slot.FOUR] = 4;
  slots[slot.WHOLE_ROUNDER] = 1.5 * 2 ** 52;
  slots[slot.LN2_HIGH] = LN2_HIGH;
  slots[slot.LN2_LOW] = LN2_LOW;
  slots.set(ASYMPTOTIC_SERIES, slot.SERIES);
  for (let k = 0, term = 0.5; k < 12; k++, term /= k + 2) slots[slot.EXP_TAYLOR + k] = term;
  slots.set(COS_PI_SERIES, slot.COS_PI);
  slots.set(SIN_PI_SERIES, slot.SIN_PI);
  slots[imaginary.MACLAURIN_END] = MACLAURIN_END;
  slots.set(MACLAURIN_SERIES, imaginary.MACLAURIN);
  let next = slot.NODES;
  for (let parities = 0; parities < 4; parities++) {
    // Small terms first, for the sake of rounding.
    for (let k = NODE_WEIGHTS.length - 1; k > 0; k -= 2, next += 6) {
      for (const [lane, node] of [k - (parities & 1), k - (parities >> 1)].entries()) {
        slots[next + lane] = node / 4;
        slots[next + lane + 2] = (node * node) / 16;
        slots[next + lane + 4] = NODE_WEIGHTS[node];
      }
    }
  }
}

/** Where |z|² reaches `size`. */
function xAtSize(size: number, y2: number): number {
  return size > y2 ? Math.sqrt(size - y2) : 0;
}

function prepare(y: number, slots: Float64Array): void {
  const y2 = y * y;
  const hasPole = y < 2 * Math.PI;
  slots[slot.Y_SQUARED] = y2;
  slots[slot.PHASE_PER_X] = (2 * y) / Math.PI;
  slots[slot.DAMPING] = hasPole ? Math.exp(-4 * Math.PI * y) : 0;
  slots[slot.POLE_SCALE] = hasPole ? 2 * Math.exp(y * (y - 4 * Math.PI)) : 0;
  slots[slot.GAUSSIAN_REACH] = y < GAUSSIAN_Y ? GAUSSIAN_END : 0;
  slots[sweep.MIDDLE_START] = xAtSize(SERIES_START, y2);
  slots[slot.TWELVE_TERMS_START] = xAtSize(SERIES_REACH[12 - 2], y2);
  slots[sweep.WING_START] = y < GAUSSIAN_Y ? GAUSSIAN_END : xAtSize(SERIES_REACH[8 - 2], y2);
  slots[slot.SIX_TERMS_START] = xAtSize(SERIES_REACH[6 - 2], y2);
  prepareLorentzLimit(y, 0, slots);
}

export const reference: Method = {
  name: "reference",
  family: "reference",
  source: "Al Azah & Chandler-Wilde 2021",
  domain: { error: REFERENCE_ERROR },
  kernel: (x, y, out) => upperHalfPlane(x, y, out),
  simd: { entry: "reference", setUp, prepare },
  complex: faddeeva,
  pair(backend) {
    if (backend === "js") return upperHalfPlane;
    const [even, odd] = [
      simdKernel({ entry: "reference", setUp, prepare }, reference.kernel),
      imaginaryKernel(backend),
    ];
    return (x, y, real, imag) => {
      even(x, y, real);
      odd(x, y, imag);
    };
  },
  slope: faddeevaSlope,
  stretch: faddeevaStretch,
  slopeError: 1e-12,
};

const imaginaryTwin: Kernel = (x, y, out) => {
  for (let i = 0; i < x.length; i++) out[i] = faddeeva(x[i], y).im;
};

/** Im w for y ≥ 0. Unlike other kernels, it cannot write over its input. */
export function imaginaryKernel(backend: Backend): Kernel {
  if (backend === "js") return imaginaryTwin;
  const atDistance = simdKernel({ entry: "imaginary", setUp, prepare }, imaginaryTwin);
  return (x, y, out) => {
    atDistance(x, y, out);
    // The sweep knows neither the sign of x nor this part's limit far out.
    for (let i = 0; i < x.length; i++) {
      out[i] = x[i] * x[i] + y * y < LORENTZ_START / 2 ? Math.sign(x[i]) * Math.abs(out[i]) : faddeeva(x[i], y).im;
    }
  };
}
