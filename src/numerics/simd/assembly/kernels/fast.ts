import { Y } from "../sweep";
import { twoPointWing } from "../two-point";
import { add, at, cubic, div, halfToThe, LOG2_E, linear, monicQuadratic, mul, ONE, sub } from "../vector";

// A pair of poles is (n₀ + n₁u) / (d₀ + d₁u + u²), with u = x².
export const MIDDLE_PAIRS = slots(8);
export const CORE_PAIR_COUNT = slots(1);
export const CORE_PAIRS = slots(24);
export const SLOPE_TOP = slots(9);
export const SLOPE_BOTTOM = slots(10);

/** The numerator of the sum of two pairs of poles, whose own numerators may lie elsewhere. */
export function twoPairsTop(slot: i32, u: v128, tops: i32 = slot): v128 {
  return add(mul(linear(tops, u), monicQuadratic(slot + 6, u)), mul(monicQuadratic(slot + 2, u), linear(tops + 4, u)));
}

/** Their denominator. */
export function twoPairsBottom(slot: i32, u: v128): v128 {
  return mul(monicQuadratic(slot + 2, u), monicQuadratic(slot + 6, u));
}

export function nearAxis(u: v128): v128 {
  const u2 = mul(u, u);
  const u4 = mul(u2, u2);
  const top = add(cubic(SLOPE_TOP, u, u2), mul(add(cubic(SLOPE_TOP + 4, u, u2), mul(at(SLOPE_TOP + 8), u4)), u4));
  const bottomHigh = add(cubic(SLOPE_BOTTOM + 4, u, u2), mul(add(at(SLOPE_BOTTOM + 8), u), u4));
  const bottom = add(cubic(SLOPE_BOTTOM, u, u2), mul(bottomHigh, u4));
  const curvature = add(at(ONE), mul(mul(at(Y), at(Y)), sub(at(ONE), add(u, u))));
  return add(mul(halfToThe(mul(u, at(LOG2_E))), curvature), div(mul(at(Y), top), bottom));
}

export class Kernel {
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
