import { INVERSE_SQRT_PI, SQRT_PI } from "../../support/constants.js";
import type { Complex } from "../faddeeva/faddeeva.js";
import { LORENTZ_START, lorentzLimit } from "../faddeeva/upper-half.js";
import * as sweep from "../simd/generated/sweep.js";
import * as slot from "../simd/generated/weideman.js";
import { WEIDEMAN_LENGTH, WEIDEMAN_SERIES } from "./coefficients/weideman24.js";
import type { Method } from "./method.js";
import { complexPolynomial, polynomial, result } from "./polynomial.js";
import { complexLimit, prepareLorentzLimit } from "./rational.js";

const SERIES = Float64Array.from(WEIDEMAN_SERIES);
const WING_EXCESS = WEIDEMAN_LENGTH - 2 * SQRT_PI * polynomial(SERIES, -1);

/**
 * Weideman (1994), 24 terms. The even and odd terms run as two Goertzel recurrences in Z², which halves the
 * chain of dependent operations. Worst relative error: 2.6e-5 at y = 1e-4, growing as 1/y.
 */
export function weidemanAt(x: number, y: number): number {
  const height = WEIDEMAN_LENGTH + y;
  const inverse = 1 / (height * height + x * x);
  // a + ib = 1/(ℓ − iz), and Z = 2ℓ(a + ib) − 1.
  const a = height * inverse;
  const b = x * inverse;
  const zRe = 2 * WEIDEMAN_LENGTH * a - 1;
  const zIm = 2 * WEIDEMAN_LENGTH * b;
  const squareRe = zRe * zRe - zIm * zIm;
  const squareIm = (zRe + zRe) * zIm;
  const size = zRe * zRe + zIm * zIm;
  const trace = squareRe + squareRe;
  const modulus = size * size;
  let even1 = SERIES[20] + trace * SERIES[22];
  let odd1 = SERIES[21] + trace * SERIES[23];
  let even2 = SERIES[22];
  let odd2 = SERIES[23];
  for (let k = 18; k > 0; k -= 2) {
    const even = SERIES[k] - modulus * even2 + trace * even1;
    const odd = SERIES[k + 1] - modulus * odd2 + trace * odd1;
    even2 = even1;
    odd2 = odd1;
    even1 = even;
    odd1 = odd;
  }
  const oddRe = SERIES[1] - modulus * odd2 + squareRe * odd1;
  const oddIm = squareIm * odd1;
  const sumRe = SERIES[0] - modulus * even2 + squareRe * even1 + (zRe * oddRe - zIm * oddIm);
  const sumIm = squareIm * even1 + (zRe * oddIm + zIm * oddRe);
  const half = (a * a - b * b) * sumRe - (a + a) * b * sumIm;
  return INVERSE_SQRT_PI * a + (half + half);
}

/** w = v (1/√π + 2v P(Z)), with v = 1/(ℓ − iz). */
export function complexWeideman(x: number, y: number): Complex {
  if (x * x + y * y >= LORENTZ_START) return complexLimit(x, y + WING_EXCESS);
  const height = WEIDEMAN_LENGTH + y;
  const [a, b] = [height / (height * height + x * x), x / (height * height + x * x)];
  complexPolynomial(SERIES, 2 * WEIDEMAN_LENGTH * a - 1, 2 * WEIDEMAN_LENGTH * b);
  const re = INVERSE_SQRT_PI + 2 * (a * result[0] - b * result[1]);
  const im = 2 * (a * result[1] + b * result[0]);
  return { re: a * re - b * im, im: a * im + b * re };
}

export function setUpWeideman(slots: Float64Array): void {
  slots[slot.WEIDEMAN_DIAMETER] = 2 * WEIDEMAN_LENGTH;
  slots.set(WEIDEMAN_SERIES, slot.WEIDEMAN_SERIES);
}

export function prepareWeideman(y: number, slots: Float64Array): void {
  const height = WEIDEMAN_LENGTH + y;
  slots[slot.HEIGHT] = height;
  slots[slot.HEIGHT_SQUARED] = height * height;
}

export const weideman24: Method = {
  name: "weideman24",
  family: "rational",
  source: "Weideman 1994",
  domain: { y: [1e-4, Infinity], error: 1e-4 },
  kernel(x, y, out) {
    for (let i = 0; i < x.length; i++) {
      out[i] = x[i] * x[i] + y * y < LORENTZ_START ? weidemanAt(x[i], y) : lorentzLimit(x[i], y + WING_EXCESS);
    }
  },
  complex: complexWeideman,
  simd: {
    entry: "weideman",
    setUp: setUpWeideman,
    prepare(y, slots) {
      prepareWeideman(y, slots);
      prepareLorentzLimit(y, WING_EXCESS, slots);
      slots[sweep.MIDDLE_START] = slots[sweep.WING_START] = slots[sweep.LIMIT_START];
    },
  },
};
