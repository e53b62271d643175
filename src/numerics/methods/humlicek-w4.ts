import type { Method } from "./method.js";
import { complexFraction, result } from "./polynomial.js";

const TOP_1 = Float64Array.of(0.5641896);
const BOTTOM_1 = Float64Array.of(0.5, 1);
const TOP_2 = Float64Array.of(1.410474, 0.5641896);
const BOTTOM_2 = Float64Array.of(0.75, 3, 1);
const TOP_3 = Float64Array.of(16.4955, 20.20933, 11.96482, 3.778987, 0.5642236);
const BOTTOM_3 = Float64Array.of(16.4955, 38.82363, 39.27121, 21.69274, 6.699398, 1);
const TOP_4 = Float64Array.of(36183.31, 3321.9905, 1540.787, 219.0313, 35.76683, 1.320522, 0.56419);
const BOTTOM_4 = Float64Array.of(32066.6, 24322.84, 9022.228, 2186.181, 364.2191, 61.57037, 1.841439, 1);

function timesT(x: number, y: number, isReal: boolean): number {
  return isReal ? y * result[0] + x * result[1] : y * result[1] - x * result[0];
}

/** Humlíček (1982): four regions, with t = y − ix and u = t². Worst relative error: 4.0e-4 at (5.5, 1e-8). */
function valueAt(x: number, y: number, isReal: boolean): number {
  const uRe = y * y - x * x;
  const uIm = -2 * x * y;
  const distance = Math.abs(x) + y;
  if (distance >= 5.5) {
    const isOuter = distance >= 15;
    complexFraction(isOuter ? TOP_1 : TOP_2, isOuter ? BOTTOM_1 : BOTTOM_2, uRe, uIm);
    return timesT(x, y, isReal);
  }
  if (y >= 0.195 * Math.abs(x) - 0.176) {
    complexFraction(TOP_3, BOTTOM_3, y, -x);
    return result[isReal ? 0 : 1];
  }
  complexFraction(TOP_4, BOTTOM_4, -uRe, -uIm);
  return Math.exp(uRe) * (isReal ? Math.cos(uIm) : Math.sin(uIm)) - timesT(x, y, isReal);
}

export const humlicekW4: Method = {
  name: "humlicek-w4",
  family: "rational",
  source: "Humlíček 1982",
  domain: { x: [0, 1e12], y: [1e-4, 1e8], error: 1e-4 },
  kernel(x, y, out) {
    for (let i = 0; i < x.length; i++) out[i] = valueAt(x[i], y, true);
  },
  complex: (x, y) => ({ re: valueAt(x, y, true), im: valueAt(x, y, false) }),
};
