import { SQRT_PI } from "../../support/constants.js";
import type { Method } from "./method.js";

/**
 * Tepper-García (2006): first order in y, evaluated as written. It is NaN at x = 0 and ruined by cancellation
 * close by, as in the software that ships it. Worst relative error for x ≥ 0.01: 2.0e4 at (0.01, 100).
 */
export const tepperGarcia: Method = {
  name: "tepper-garcia",
  family: "series",
  source: "Tepper-García 2006",
  domain: { x: [0.01, 1e12], y: [0, 1e-4], error: 0.021 },
  kernel(x, y, out) {
    for (let i = 0; i < x.length; i++) {
      const p = x[i] * x[i];
      const gauss = Math.exp(-p);
      const q = 1.5 / p;
      out[i] = gauss - (y / (SQRT_PI * p)) * (gauss * gauss * (4 * p * p + 7 * p + 4 + q) - q - 1);
    }
  },
};
