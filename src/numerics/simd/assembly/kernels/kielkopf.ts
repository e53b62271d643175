import { CORRECTION_BOTTOM, LORENTZ_TOP, rationalPart, squaredDistance } from "../mixture";
import { add, at, div, halfToThe, mul, ONE, quadratic } from "../vector";

export const GAUSS_TOP = slots(3);

export class Kernel {
  core(x: v128): v128 {
    const u = squaredDistance(x);
    const lorentzBottom = add(at(ONE), u);
    const gaussTop = mul(mul(quadratic(GAUSS_TOP, u), lorentzBottom), halfToThe(u));
    return div(add(quadratic(LORENTZ_TOP, u), gaussTop), mul(quadratic(CORRECTION_BOTTOM, u), lorentzBottom));
  }
  middle(x: v128): v128 {
    return x;
  }
  wing(x: v128): v128 {
    return rationalPart(squaredDistance(x));
  }
}
