import {
  BUMP_DECAY,
  BUMP_HEIGHT,
  CORRECTION_BOTTOM,
  GAUSS_HEIGHT,
  GAUSS_TOP,
  INVERSE_WIDTH,
  LORENTZ_TOP,
  ONE,
} from "../layout";
import { add, at, div, halfToThe, mul, quadratic } from "./vector";

function squaredDistance(x: v128): v128 {
  const xi = mul(x, at(INVERSE_WIDTH));
  return mul(xi, xi);
}

/** The Lorentzian and the rational part of the correction, over one denominator. */
function rationalPart(u: v128): v128 {
  return div(quadratic(LORENTZ_TOP, u), mul(quadratic(CORRECTION_BOTTOM, u), add(at(ONE), u)));
}

export class Kielkopf {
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

export class Matveev {
  core(x: v128): v128 {
    const u = squaredDistance(x);
    const bump = mul(at(BUMP_HEIGHT), halfToThe(mul(u, at(BUMP_DECAY))));
    return add(rationalPart(u), add(mul(at(GAUSS_HEIGHT), halfToThe(u)), bump));
  }
  middle(x: v128): v128 {
    return x;
  }
  wing(x: v128): v128 {
    return rationalPart(squaredDistance(x));
  }
}
