import { Y } from "../sweep";
import { farSeries, nearSeries, trapezoid, Y_SQUARED } from "../trapezoid";
import { add, at, goertzel, mul } from "../vector";

export const MACLAURIN_END = slots(1);
export const MACLAURIN = slots(28);

/** `size` is |z|². */
function nearOrigin(x: v128, size: v128): v128 {
  const trace = f64x2.neg(add(at(Y), at(Y)));
  let older = f64x2(0, 0);
  let newer = at(MACLAURIN + 27);
  for (let k = 26; k > 0; k -= 2) {
    older = goertzel(MACLAURIN + k, size, older, trace, newer);
    newer = goertzel(MACLAURIN + k - 1, size, newer, trace, older);
  }
  return mul(x, newer);
}

/** Im w of the reference, at |x|. */
export class Kernel {
  isLong(): void {}
  core(x: v128): v128 {
    const size = add(mul(x, x), at(Y_SQUARED));
    const isNear = f64x2.lt(size, at(MACLAURIN_END));
    const value = trapezoid(x, false);
    return v128.any_true(isNear) ? v128.bitselect(nearOrigin(x, size), value, isNear) : value;
  }
  middle(x: v128): v128 {
    return nearSeries(x, false);
  }
  wing(x: v128): v128 {
    return farSeries(x, false);
  }
}
