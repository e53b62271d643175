import { LORENTZ_START, lorentzLimit } from "../faddeeva/upper-half.js";
import * as sweep from "../simd/generated/sweep.js";
import type { Method } from "./method.js";
import { complexTwoPointWing, prepareTwoPointWing, twoPointWing } from "./rational.js";
import { complexWeideman, prepareWeideman, setUpWeideman, weidemanAt } from "./weideman24.js";

export const SEAM = 15;

/**
 * Schreier (2011): Weideman's series inside |x| + y = 15, Humlíček's first region outside. Worst relative error:
 * 8.4e-5 at the seam for y ≥ 1e-4; 0.26 at (12.57, 1e-8); negative at y = 0.
 */
export const hum1wei24: Method = {
  name: "hum1wei24",
  family: "rational",
  source: "Schreier 2011",
  domain: { y: [1e-4, Infinity], error: 1e-4 },
  kernel(x, y, out) {
    for (let i = 0; i < x.length; i++) {
      const size = x[i] * x[i] + y * y;
      if (Math.abs(x[i]) + y < SEAM) out[i] = weidemanAt(x[i], y);
      else out[i] = size < LORENTZ_START ? twoPointWing(size, y) : lorentzLimit(x[i], y);
    }
  },
  complex: (x, y) => (Math.abs(x) + y < SEAM ? complexWeideman(x, y) : complexTwoPointWing(x, y)),
  simd: {
    entry: "weideman",
    setUp: setUpWeideman,
    prepare(y, slots) {
      prepareWeideman(y, slots);
      prepareTwoPointWing(y, slots);
      slots[sweep.SEAM_SHIFT] = y;
      slots[sweep.MIDDLE_START] = slots[sweep.WING_START] = SEAM;
    },
  },
};
