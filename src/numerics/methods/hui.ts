import type { Method } from "./method.js";
import { complexFraction, result } from "./polynomial.js";

const TOP = Float64Array.from([
  122.60793177710433, 214.38238869470644, 181.92853309218154, 93.15558045813845, 30.18014219621059, 5.912626209773153,
  0.564189583562615,
]);
const BOTTOM = Float64Array.from([
  122.60793177387535, 352.73062511096356, 457.33447878389774, 348.7039177194958, 170.35400182109146, 53.99290691294021,
  10.4798571142604, 1,
]);

/** Hui, Armstrong & Wray (1978): one fraction in t = y − ix. Worst relative error: 6.4e2 at (4.85, 1e-8). */
export const hui: Method = {
  name: "hui",
  family: "rational",
  source: "Hui, Armstrong & Wray 1978",
  domain: { x: [0, 1e12], y: [0.1, 1e8], error: 2.1e-4 },
  kernel(x, y, out) {
    for (let i = 0; i < x.length; i++) {
      complexFraction(TOP, BOTTOM, y, -x[i]);
      out[i] = result[0];
    }
  },
  complex(x, y) {
    complexFraction(TOP, BOTTOM, y, -x);
    return { re: result[0], im: result[1] };
  },
};
