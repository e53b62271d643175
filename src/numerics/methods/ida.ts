import { SQRT_LN2, SQRT_PI } from "../../support/constants.js";
import type { Method } from "./method.js";
import { polynomial } from "./polynomial.js";

const GAUSS_WIDTH = [0.66, 0.15021, -1.24984, 4.74052, -9.48291, 8.48252, -2.95553];
const LORENTZ_WIDTH = [-0.42179, -1.25693, 10.30003, -23.45651, 29.14158, -16.50453, 3.19974];
const IRRATIONAL_WIDTH = [1.19913, 1.43021, -15.36331, 47.06071, -73.61822, 57.92559, -17.80614];
const HYPERBOLIC_WIDTH = [1.10186, -0.47745, -0.68688, 2.76622, -4.55466, 4.05475, -1.26571];
const LORENTZ_WEIGHT = [-0.30165, -1.38927, 9.3155, -24.10743, 34.96491, -21.18862, 3.7029];
const IRRATIONAL_WEIGHT = [0.25437, -0.14107, 3.23653, -11.09215, 22.10544, -24.12407, 9.76947];
const HYPERBOLIC_WEIGHT = [1.01579, 1.50429, -9.21815, 23.59717, -39.71134, 32.83023, -10.02142];

/** Ida, Ando & Toraya (2000): a mixture of four shapes. Worst relative error: 5.2e-2, far out at y = 0.11. */
export const ida: Method = {
  name: "ida",
  family: "pseudo-voigt",
  source: "Ida, Ando & Toraya 2000",
  domain: { error: 0.053 },
  kernel(x, y, out) {
    const total = SQRT_LN2 + y;
    const rho = y / total;
    const a = (total * (1 - rho * polynomial(GAUSS_WIDTH, rho))) / SQRT_LN2;
    const b = total * (1 - (1 - rho) * polynomial(LORENTZ_WIDTH, rho));
    const c = (total * polynomial(IRRATIONAL_WIDTH, rho)) / Math.sqrt(Math.cbrt(4) - 1);
    const d = (total * polynomial(HYPERBOLIC_WIDTH, rho)) / Math.asinh(1);
    const lorentz = rho * (1 + (1 - rho) * polynomial(LORENTZ_WEIGHT, rho));
    const irrational = rho * (1 - rho) * polynomial(IRRATIONAL_WEIGHT, rho);
    const hyperbolic = rho * (1 - rho) * polynomial(HYPERBOLIC_WEIGHT, rho);
    const gauss = 1 - lorentz - irrational - hyperbolic;
    for (let i = 0; i < x.length; i++) {
      const base = 1 + (x[i] / c) ** 2;
      out[i] =
        (gauss / a) * Math.exp(-((x[i] / a) ** 2)) +
        lorentz / (SQRT_PI * b * (1 + (x[i] / b) ** 2)) +
        (SQRT_PI / 2) * (irrational / (c * base * Math.sqrt(base)) + hyperbolic / (d * Math.cosh(x[i] / d) ** 2));
    }
  },
};
