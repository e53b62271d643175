import type { Method } from "./method.js";

const T = [0.314240376, 0.947788391, 1.59768264, 2.27950708, 3.02063703, 3.8897249];
const U = [1.01172805, -0.75197147, 1.2557727e-2, 1.00220082e-2, -2.42068135e-4, 5.00848061e-7];
const S = [1.393237, 0.231152406, -0.155351466, 6.21836624e-3, 9.19082986e-5, -6.27525958e-7];

/** Humlíček (1979): twelve poles, and a second form near the axis. Worst relative error: 1.8e-6 at (8.07, 0.355). */
export const cpf12: Method = {
  name: "cpf12",
  family: "rational",
  source: "Humlíček 1979",
  domain: { x: [0, 1e8], y: [1e-8, 1e8], error: 2e-6 },
  kernel(x, y, out) {
    const v = y + 1.5;
    const seam = y > 0.85 ? Infinity : 18.1 * y + 1.65;
    for (let i = 0; i < x.length; i++) {
      const isInner = Math.abs(x[i]) < seam;
      let sum = 0;
      for (let k = 0; k < 6; k++) {
        for (let sign = -1; sign <= 1; sign += 2) {
          const r = x[i] - sign * T[k];
          const skew = sign * S[k] * r;
          sum += isInner
            ? (U[k] * v - skew) / (r * r + v * v)
            : (U[k] * (r * r - 1.5 * v) + skew * (y + 3)) / ((r * r + v * v) * (r * r + 2.25));
        }
      }
      out[i] = isInner ? sum : Math.exp(-x[i] * x[i]) + y * sum;
    }
  },
  // The second form mends only the real part.
  complex(x, y) {
    const real = Float64Array.of(x);
    cpf12.kernel(real, y, real);
    const v = y + 1.5;
    const term = (r: number, u: number, s: number): number => (u * r + s * v) / (r * r + v * v);
    let im = 0;
    for (let k = 0; k < 6; k++) im += term(x - T[k], U[k], S[k]) + term(x + T[k], U[k], -S[k]);
    return { re: real[0], im };
  },
};
