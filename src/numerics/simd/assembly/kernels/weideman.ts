import { twoPointWing } from "../two-point";
import { add, at, div, goertzel, INVERSE_SQRT_PI, mul, ONE, sub } from "../vector";

export const HEIGHT = slots(1);
export const HEIGHT_SQUARED = slots(1);
export const WEIDEMAN_DIAMETER = slots(1);
export const WEIDEMAN_SERIES = slots(24);

// The arithmetic of `weidemanAt`, in the same order: a + ib = 1/(ℓ − iz), and Z = 2ℓ(a + ib) − 1.

function inverseSize(x: v128): v128 {
  return div(at(ONE), add(at(HEIGHT_SQUARED), mul(x, x)));
}

function realOfZ(inverse: v128): v128 {
  return sub(mul(at(WEIDEMAN_DIAMETER), mul(at(HEIGHT), inverse)), at(ONE));
}

function imagOfZ(x: v128, inverse: v128): v128 {
  return mul(at(WEIDEMAN_DIAMETER), mul(x, inverse));
}

function traceOfSquare(zRe: v128, zIm: v128): v128 {
  const squareRe = sub(mul(zRe, zRe), mul(zIm, zIm));
  return add(squareRe, squareRe);
}

function modulusOfSquare(zRe: v128, zIm: v128): v128 {
  const size = add(mul(zRe, zRe), mul(zIm, zIm));
  return mul(size, size);
}

/** K from the last two states of the even and the odd recurrence. */
function finish(x: v128, inverse: v128, zRe: v128, zIm: v128, even1: v128, even2: v128, odd1: v128, odd2: v128): v128 {
  const a = mul(at(HEIGHT), inverse);
  const b = mul(x, inverse);
  const modulus = modulusOfSquare(zRe, zIm);
  const squareRe = sub(mul(zRe, zRe), mul(zIm, zIm));
  const squareIm = mul(add(zRe, zRe), zIm);
  const oddRe = goertzel(WEIDEMAN_SERIES + 1, modulus, odd2, squareRe, odd1);
  const oddIm = mul(squareIm, odd1);
  const evenRe = goertzel(WEIDEMAN_SERIES, modulus, even2, squareRe, even1);
  const sumRe = add(evenRe, sub(mul(zRe, oddRe), mul(zIm, oddIm)));
  const sumIm = add(mul(squareIm, even1), add(mul(zRe, oddIm), mul(zIm, oddRe)));
  const half = sub(mul(sub(mul(a, a), mul(b, b)), sumRe), mul(mul(add(a, a), b), sumIm));
  return add(mul(at(INVERSE_SQRT_PI), a), add(half, half));
}

/** The result of `weideman` for its second vector: AssemblyScript returns one value only. */
let second: v128 = f64x2(0, 0);

/** Two vectors at once: one alone would wait on the latency of its recurrences. */
function weideman(x: v128, xNext: v128): v128 {
  const inverse = inverseSize(x);
  const inverseNext = inverseSize(xNext);
  const zRe = realOfZ(inverse);
  const zIm = imagOfZ(x, inverse);
  const zReNext = realOfZ(inverseNext);
  const zImNext = imagOfZ(xNext, inverseNext);
  const trace = traceOfSquare(zRe, zIm);
  const modulus = modulusOfSquare(zRe, zIm);
  const traceNext = traceOfSquare(zReNext, zImNext);
  const modulusNext = modulusOfSquare(zReNext, zImNext);
  let even2 = at(WEIDEMAN_SERIES + 22);
  let odd2 = at(WEIDEMAN_SERIES + 23);
  let even2Next = even2;
  let odd2Next = odd2;
  let even1 = add(at(WEIDEMAN_SERIES + 20), mul(trace, even2));
  let odd1 = add(at(WEIDEMAN_SERIES + 21), mul(trace, odd2));
  let even1Next = add(at(WEIDEMAN_SERIES + 20), mul(traceNext, even2));
  let odd1Next = add(at(WEIDEMAN_SERIES + 21), mul(traceNext, odd2));
  for (let k = WEIDEMAN_SERIES + 18; k > WEIDEMAN_SERIES; k -= 2) {
    const even = goertzel(k, modulus, even2, trace, even1);
    const evenNext = goertzel(k, modulusNext, even2Next, traceNext, even1Next);
    const odd = goertzel(k + 1, modulus, odd2, trace, odd1);
    const oddNext = goertzel(k + 1, modulusNext, odd2Next, traceNext, odd1Next);
    even2 = even1;
    odd2 = odd1;
    even1 = even;
    odd1 = odd;
    even2Next = even1Next;
    odd2Next = odd1Next;
    even1Next = evenNext;
    odd1Next = oddNext;
  }
  second = finish(xNext, inverseNext, zReNext, zImNext, even1Next, even2Next, odd1Next, odd2Next);
  return finish(x, inverse, zRe, zIm, even1, even2, odd1, odd2);
}

/** hum1wei24, and also weideman24, whose plan leaves the wing empty. */
export class Kernel {
  core(x: v128): v128 {
    return weideman(x, x);
  }
  coreOfTwo<Mode>(address: usize, x: v128, xNext: v128): void {
    changetype<Mode>(0).write(address, weideman(x, xNext));
    changetype<Mode>(0).write(address + 16, second);
  }
  middle(x: v128): v128 {
    return x;
  }
  wing(x: v128): v128 {
    return twoPointWing(x);
  }
}
