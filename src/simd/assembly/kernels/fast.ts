import {
  CORE_PAIR_COUNT,
  CORE_PAIRS,
  LOG2_E,
  MIDDLE_PAIRS,
  ONE,
  SLOPE_BOTTOM,
  SLOPE_TOP,
  WING_BOTTOM,
  WING_TOP,
  Y,
} from "../../layout";
import { add, at, cubic, div, halfToThe, linear, monicQuadratic, mul, sub } from "../vector";
import { second, weideman } from "./weideman";
import { zpf16h } from "./zpf16h";

function twoPointWing(x: v128): v128 {
  const u = mul(x, x);
  return div(linear(WING_TOP, u), monicQuadratic(WING_BOTTOM, u));
}

/** hum1wei24, and also weideman24, whose plan leaves the wing empty. */
export class Weideman {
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

export class Zpf16h {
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

/** The numerator of the sum of two pairs of poles. */
function twoPairsTop(slot: i32, u: v128): v128 {
  return add(mul(linear(slot, u), monicQuadratic(slot + 6, u)), mul(monicQuadratic(slot + 2, u), linear(slot + 4, u)));
}

/** Their denominator. */
function twoPairsBottom(slot: i32, u: v128): v128 {
  return mul(monicQuadratic(slot + 2, u), monicQuadratic(slot + 6, u));
}

function nearAxis(u: v128): v128 {
  const u2 = mul(u, u);
  const u4 = mul(u2, u2);
  const top = add(cubic(SLOPE_TOP, u, u2), mul(add(cubic(SLOPE_TOP + 4, u, u2), mul(at(SLOPE_TOP + 8), u4)), u4));
  const bottomHigh = add(cubic(SLOPE_BOTTOM + 4, u, u2), mul(add(at(SLOPE_BOTTOM + 8), u), u4));
  const bottom = add(cubic(SLOPE_BOTTOM, u, u2), mul(bottomHigh, u4));
  const curvature = add(at(ONE), mul(mul(at(Y), at(Y)), sub(at(ONE), add(u, u))));
  return add(mul(halfToThe(mul(u, at(LOG2_E))), curvature), div(mul(at(Y), top), bottom));
}

export class Fast {
  core(x: v128): v128 {
    const u = mul(x, x);
    const pairs = load<f64>(CORE_PAIR_COUNT * 8);
    if (pairs === 0) return nearAxis(u);
    const first = twoPairsBottom(CORE_PAIRS, u);
    const second = twoPairsBottom(CORE_PAIRS + 8, u);
    const top = add(mul(twoPairsTop(CORE_PAIRS, u), second), mul(first, twoPairsTop(CORE_PAIRS + 8, u)));
    const bottom = mul(first, second);
    if (pairs === 4) return div(top, bottom);
    const third = twoPairsBottom(CORE_PAIRS + 16, u);
    return div(add(mul(top, third), mul(bottom, twoPairsTop(CORE_PAIRS + 16, u))), mul(bottom, third));
  }
  middle(x: v128): v128 {
    const u = mul(x, x);
    return div(twoPairsTop(MIDDLE_PAIRS, u), twoPairsBottom(MIDDLE_PAIRS, u));
  }
  wing(x: v128): v128 {
    return twoPointWing(x);
  }
}
