import { add, at, div, goertzel, mul, sub } from "../vector";

export const HEIGHT = slots(1);
export const HEIGHT_SQUARED = slots(1);
export const ZPF_EVEN = slots(8);
export const ZPF_ODD = slots(8);
export const ZPF_DENOMINATOR = slots(9);

/** The arithmetic of `fractionAt`, in the same order. Its three recurrences hide each other's latency. */
function zpf16h(x: v128): v128 {
  const u = mul(x, x);
  const squareRe = sub(u, at(HEIGHT_SQUARED));
  const size = add(u, at(HEIGHT_SQUARED));
  const trace = add(squareRe, squareRe);
  const modulus = mul(size, size);
  let a2 = at(ZPF_EVEN + 7);
  let b2 = at(ZPF_ODD + 7);
  let d2 = add(at(ZPF_DENOMINATOR + 7), trace);
  let a1 = add(at(ZPF_EVEN + 6), mul(trace, a2));
  let b1 = add(at(ZPF_ODD + 6), mul(trace, b2));
  let d1 = add(sub(at(ZPF_DENOMINATOR + 6), modulus), mul(trace, d2));
  for (let k = 5; k > 0; k--) {
    const a = goertzel(ZPF_EVEN + k, modulus, a2, trace, a1);
    const b = goertzel(ZPF_ODD + k, modulus, b2, trace, b1);
    const d = goertzel(ZPF_DENOMINATOR + k, modulus, d2, trace, d1);
    a2 = a1;
    b2 = b1;
    d2 = d1;
    a1 = a;
    b1 = b;
    d1 = d;
  }
  const height = at(HEIGHT);
  const squareIm = mul(add(x, x), height);
  const bRe = goertzel(ZPF_ODD, modulus, b2, squareRe, b1);
  const bIm = mul(squareIm, b1);
  const topRe = sub(goertzel(ZPF_EVEN, modulus, a2, squareRe, a1), add(mul(height, bRe), mul(x, bIm)));
  const topIm = add(mul(squareIm, a1), sub(mul(x, bRe), mul(height, bIm)));
  const dRe = goertzel(ZPF_DENOMINATOR, modulus, d2, squareRe, d1);
  const dIm = mul(squareIm, d1);
  return div(add(mul(topRe, dRe), mul(topIm, dIm)), add(mul(dRe, dRe), mul(dIm, dIm)));
}

export class Kernel {
  core(x: v128): v128 {
    return zpf16h(x);
  }
  middle(x: v128): v128 {
    return x;
  }
  wing(x: v128): v128 {
    return x;
  }
}
