import { leaveOdd } from "../sweep";
import { WING_BOTTOM, WING_TOP } from "../two-point";
import { add, div, linear, monicQuadratic, mul } from "../vector";
import { CORE_PAIR_COUNT, CORE_PAIRS, MIDDLE_PAIRS, nearAxis, twoPairsBottom, twoPairsTop } from "./fast";

// The numerators of Im w over x, each in the place that its pair has among those of K.
export const ODD_WING = slots(2);
export const ODD_MIDDLE = slots(8);
export const ODD_CORE = slots(24);
export const HAS_SIX_PAIRS = slots(1);

/** Both parts of `fast`, over the same denominators. */
export class Kernel {
  hasOddPart(): void {}
  core(x: v128): v128 {
    const u = mul(x, x);
    const first = twoPairsBottom(CORE_PAIRS, u);
    const second = twoPairsBottom(CORE_PAIRS + 8, u);
    let top = add(mul(twoPairsTop(CORE_PAIRS, u), second), mul(first, twoPairsTop(CORE_PAIRS + 8, u)));
    let odd = add(
      mul(twoPairsTop(CORE_PAIRS, u, ODD_CORE), second),
      mul(first, twoPairsTop(CORE_PAIRS + 8, u, ODD_CORE + 8)),
    );
    let bottom = mul(first, second);
    if (load<f64>(HAS_SIX_PAIRS * 8) > 0) {
      const third = twoPairsBottom(CORE_PAIRS + 16, u);
      top = add(mul(top, third), mul(bottom, twoPairsTop(CORE_PAIRS + 16, u)));
      odd = add(mul(odd, third), mul(bottom, twoPairsTop(CORE_PAIRS + 16, u, ODD_CORE + 16)));
      bottom = mul(bottom, third);
    }
    leaveOdd(div(odd, bottom));
    return load<f64>(CORE_PAIR_COUNT * 8) === 0 ? nearAxis(u) : div(top, bottom);
  }
  middle(x: v128): v128 {
    const u = mul(x, x);
    const one = monicQuadratic(MIDDLE_PAIRS + 2, u);
    const other = monicQuadratic(MIDDLE_PAIRS + 6, u);
    const bottom = mul(one, other);
    leaveOdd(div(add(mul(linear(ODD_MIDDLE, u), other), mul(one, linear(ODD_MIDDLE + 4, u))), bottom));
    return div(add(mul(linear(MIDDLE_PAIRS, u), other), mul(one, linear(MIDDLE_PAIRS + 4, u))), bottom);
  }
  wing(x: v128): v128 {
    const u = mul(x, x);
    const bottom = monicQuadratic(WING_BOTTOM, u);
    leaveOdd(div(linear(ODD_WING, u), bottom));
    return div(linear(WING_TOP, u), bottom);
  }
}
