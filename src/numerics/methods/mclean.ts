import type { Method } from "./method.js";

const A = [-1.215, -1.3509, -1.215, -1.3509];
const B = [1.2359, 0.3786, -1.2359, -0.3786];
const C = [-0.3085, 0.5906, -0.3085, 0.5906];
const D = [0.021, -1.1858, -0.021, 1.1858];

/** McLean, Mitchell & Swanston (1994): four Lorentzians. Worst relative error: 3.4e5 at (4.94, 1e-8). */
export const mclean: Method = {
  name: "mclean",
  family: "rational",
  source: "McLean et al. 1994",
  domain: { x: [0, 1e12], y: [0.01, 1e8], error: 0.85 },
  kernel(x, y, out) {
    for (let i = 0; i < x.length; i++) {
      let sum = 0;
      for (let j = 0; j < 4; j++) {
        const up = y - A[j];
        const across = x[i] - B[j];
        sum += (C[j] * up + D[j] * across) / (up * up + across * across);
      }
      out[i] = sum;
    }
  },
};
