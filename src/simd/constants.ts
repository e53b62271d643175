import { SLOPE_DENOMINATOR, SLOPE_NUMERATOR } from "../methods/coefficients/fast.js";
import { WEIDEMAN_LENGTH, WEIDEMAN_SERIES } from "../methods/coefficients/weideman24.js";
import { ZPF_DENOMINATOR, ZPF_EVEN, ZPF_ODD } from "../methods/coefficients/zpf16h.js";
import { INVERSE_SQRT_PI } from "../support/constants.js";
import * as slot from "./layout.js";

/** The vector exp builds its power of two this much too large, so that subnormal results come out right. */
const EXP_HEADROOM = 100;

export function writeConstants(slots: Float64Array): void {
  slots[slot.ONE] = 1;
  slots[slot.INVERSE_SQRT_PI] = INVERSE_SQRT_PI;
  slots[slot.LOG2_E] = Math.LOG2E;
  slots[slot.EXP_FLOOR] = 1100;
  slots[slot.EXP_ROUNDER] = 1.5 * 2 ** 52 + 1023 + EXP_HEADROOM;
  slots[slot.EXP_UNSCALE] = 2 ** -EXP_HEADROOM;
  for (let k = 0, term = 1; k <= 12; k++, term *= Math.LN2 / k) slots[slot.EXP_SERIES + k] = term;
  slots[slot.WEIDEMAN_DIAMETER] = 2 * WEIDEMAN_LENGTH;
  slots.set(WEIDEMAN_SERIES, slot.WEIDEMAN_SERIES);
  slots.set(ZPF_EVEN, slot.ZPF_EVEN);
  slots.set(ZPF_ODD, slot.ZPF_ODD);
  slots.set(ZPF_DENOMINATOR, slot.ZPF_DENOMINATOR);
  slots.set(SLOPE_NUMERATOR, slot.SLOPE_TOP);
  slots.set(SLOPE_DENOMINATOR, slot.SLOPE_BOTTOM);
}
