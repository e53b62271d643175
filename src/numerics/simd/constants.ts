import { INVERSE_SQRT_PI } from "../../support/constants.js";
import * as slot from "./generated/vector.js";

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
}
