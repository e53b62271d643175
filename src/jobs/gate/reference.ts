import { SHAPE_ERROR } from "../../numerics/faddeeva/hartmann-tran.js";
import type { Kernel } from "../../numerics/faddeeva/kernel.js";
import type { Backend } from "../../numerics/methods/method.js";
import { type Part, partKernel } from "../../numerics/methods/quantity.js";
import { reference } from "../../numerics/methods/reference.js";
import { referenceFor } from "../../numerics/methods/shaped.js";
import { REFERENCE_ERROR, SMALLEST_NORMAL } from "../../support/constants.js";
import { InputError } from "../../support/input-error.js";
import { judged, type LimitCheck } from "./limit-check.js";

/** The reference's value of a part at one point. */
export type Evaluate = (part: Part, x: number, y: number) => number;

const LIMITS = {
  "max error of K": REFERENCE_ERROR,
  "max error of Im w": 1e-14,
  "max error of w for y < 0, divided by the condition number": 2e-15,
  "max error of ∂K/∂x": 1e-12,
  "max error of ∂K/∂y, over |w′|": 1e-12,
};
type Measure = keyof typeof LIMITS;

const MISSING = "the shipped mpmath values are missing; reinstall pvoigt";
const COMMON = { method: reference.name, region: "mpmath", kind: "max", was: null, passed_over: 0 } as const;

export function referenceOn(backend: Backend): Evaluate {
  const kernels = new Map<Part, Kernel>();
  return (part, x, y) => {
    const kernel = kernels.get(part) ?? partKernel(reference, part, backend);
    kernels.set(part, kernel);
    const out = new Float64Array(1);
    kernel(Float64Array.of(x), y, out);
    return out[0];
  };
}

function rowsIn(text: string): number[][] {
  return text
    .split("\n")
    .flatMap((line) => (line.trim() === "" || line.startsWith("#") ? [] : [line.split(" ").map(Number)]));
}

/** The reference against mpmath: lines of "x y Re(w) Im(w)", and of "x y ∂K/∂x ∂K/∂y". */
export function compareReference(
  exact: { values: string; slopes: string },
  backend: Backend,
  evaluate: Evaluate = referenceOn(backend),
): LimitCheck[] {
  const found = new Map<Measure, { x: number; y: number; now: number; points: number }>();
  const take = (measure: Measure, x: number, y: number, difference: number, size: number): void => {
    const share = Math.abs(difference) / Math.max(Math.abs(size), SMALLEST_NORMAL);
    const now = Number.isNaN(share) ? Infinity : share;
    const worst = found.get(measure) ?? { x, y, now, points: 0 };
    found.set(measure, { ...(now > worst.now ? { x, y, now } : worst), points: worst.points + 1 });
  };
  // Below the axis, and for the derivatives, there is only the one back end.
  const isWhole = backend === "js";
  for (const [x, y, re, im] of rowsIn(exact.values)) {
    const [offRe, offIm] = [evaluate("real", x, y) - re, evaluate("imag", x, y) - im];
    if (y >= 0) {
      take("max error of K", x, y, offRe, re);
      take("max error of Im w", x, y, offIm, im);
    } else if (isWhole) {
      take(
        "max error of w for y < 0, divided by the condition number",
        x,
        y,
        Math.hypot(offRe, offIm),
        Math.hypot(re, im) * (1 + x * x + y * y),
      );
    }
  }
  for (const [x, y, dx, dy] of isWhole ? rowsIn(exact.slopes) : []) {
    take("max error of ∂K/∂x", x, y, evaluate("dx", x, y) - dx, dx);
    take("max error of ∂K/∂y, over |w′|", x, y, evaluate("dy", x, y) - dy, Math.hypot(dx, dy));
  }
  if (found.size < (isWhole ? 5 : 2)) throw new InputError(MISSING);
  return [...found].map(([measure, worst]) =>
    judged({ ...COMMON, backend, ...worst, measure, limit: LIMITS[measure] }),
  );
}

/** The reference beyond Voigt against mpmath: lines of x, y, the four ratios, Re W and Im W. */
export function compareShapes(text: string): LimitCheck[] {
  const points = rowsIn(text).map(([x, y, gamma2, delta2, narrowing, narrowing_im, re, im]) => {
    const found = referenceFor({ gamma2, delta2, narrowing, narrowing_im }).complex?.(x, y) ?? { re: NaN, im: NaN };
    const errors = [Math.abs(found.re / re - 1), Math.abs(found.im - im) / Math.hypot(re, im)];
    return { x, y, errors: errors.map((error) => (Number.isNaN(error) ? Infinity : error)) };
  });
  if (points.length === 0) throw new InputError(MISSING);
  return ["max error of Re W beyond Voigt", "max error of Im W beyond Voigt, over |W|"].map((measure, part) => {
    const { x, y, errors } = points.reduce((worst, point) => (point.errors[part] > worst.errors[part] ? point : worst));
    return judged({
      ...COMMON,
      backend: "js",
      x,
      y,
      measure,
      now: errors[part],
      limit: SHAPE_ERROR,
      points: points.length,
    });
  });
}
