import type { Complex } from "../faddeeva/faddeeva.js";
import { LORENTZ_START, lorentzLimit } from "../faddeeva/upper-half.js";
import * as sweep from "../simd/generated/sweep.js";
import * as slot from "../simd/generated/zpf16h.js";
import { ZPF_DENOMINATOR, ZPF_EVEN, ZPF_ODD, ZPF_SHIFT, ZPF_WING_OFFSET } from "./coefficients/zpf16h.js";
import type { Method } from "./method.js";
import { complexFraction, result } from "./polynomial.js";
import { complexLimit, prepareLorentzLimit } from "./rational.js";

const A = Float64Array.from(ZPF_EVEN);
const B = Float64Array.from(ZPF_ODD);
const D = Float64Array.from(ZPF_DENOMINATOR);

/**
 * Humlíček (1979) with 16 terms, as one fraction (Schreier 2018): w = (A(Z²) + iZ B(Z²)) / D(Z²). The
 * coefficients are real, so Horner's rule takes Goertzel's form. Worst relative error: 5.2e-6 for y ≥ 1e-4.
 */
function fractionAt(x: number, height: number): number {
  const squareRe = x * x - height * height;
  const squareIm = (x + x) * height;
  const size = x * x + height * height;
  const trace = squareRe + squareRe;
  const modulus = size * size;
  let a1 = A[7];
  let b1 = B[7];
  let d1 = D[7] + trace;
  let a2 = 0;
  let b2 = 0;
  let d2 = 1;
  for (let k = 6; k > 0; k--) {
    const a = A[k] - modulus * a2 + trace * a1;
    const b = B[k] - modulus * b2 + trace * b1;
    const d = D[k] - modulus * d2 + trace * d1;
    a2 = a1;
    b2 = b1;
    d2 = d1;
    a1 = a;
    b1 = b;
    d1 = d;
  }
  const bRe = B[0] - modulus * b2 + squareRe * b1;
  const bIm = squareIm * b1;
  const topRe = A[0] - modulus * a2 + squareRe * a1 - (height * bRe + x * bIm);
  const topIm = squareIm * a1 + (x * bRe - height * bIm);
  const dRe = D[0] - modulus * d2 + squareRe * d1;
  const dIm = squareIm * d1;
  return (topRe * dRe + topIm * dIm) / (dRe * dRe + dIm * dIm);
}

function complexAt(x: number, y: number): Complex {
  if (x * x + y * y >= LORENTZ_START) return complexLimit(x, y + ZPF_WING_OFFSET);
  const height = y + ZPF_SHIFT;
  const [squareRe, squareIm] = [x * x - height * height, 2 * x * height];
  complexFraction(B, D, squareRe, squareIm);
  const [oddRe, oddIm] = [result[0], result[1]];
  complexFraction(A, D, squareRe, squareIm);
  return { re: result[0] - (height * oddRe + x * oddIm), im: result[1] + (x * oddRe - height * oddIm) };
}

export const zpf16h: Method = {
  name: "zpf16h",
  family: "rational",
  source: "Humlíček 1979; Schreier 2018",
  domain: { y: [1e-4, Infinity], error: 1e-5 },
  kernel(x, y, out) {
    const height = y + ZPF_SHIFT;
    for (let i = 0; i < x.length; i++) {
      out[i] = x[i] * x[i] + y * y < LORENTZ_START ? fractionAt(x[i], height) : lorentzLimit(x[i], y + ZPF_WING_OFFSET);
    }
  },
  complex: complexAt,
  simd: {
    entry: "zpf16h",
    setUp(slots) {
      slots.set(ZPF_EVEN, slot.ZPF_EVEN);
      slots.set(ZPF_ODD, slot.ZPF_ODD);
      slots.set(ZPF_DENOMINATOR, slot.ZPF_DENOMINATOR);
    },
    prepare(y, slots) {
      const height = y + ZPF_SHIFT;
      slots[slot.HEIGHT] = height;
      slots[slot.HEIGHT_SQUARED] = height * height;
      prepareLorentzLimit(y, ZPF_WING_OFFSET, slots);
      slots[sweep.MIDDLE_START] = slots[sweep.WING_START] = slots[sweep.LIMIT_START];
    },
  },
};
