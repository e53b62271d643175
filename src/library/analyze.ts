import { ErrorStatistics, relativeError } from "../measure/statistics.js";
import type { ErrorSummary } from "../measure/summary.js";
import type { Kernel } from "../numerics/faddeeva/kernel.js";
import { toArray } from "./arguments.js";
import { getMethod, kernelFor } from "./methods.js";
import { voigt } from "./voigt.js";

/** The errors of a registry method, or of your own K(x, y), against the reference: one summary for each y. */
export function analyzeErrors(
  routine: string | ((x: number, y: number) => number),
  grid: { x: ArrayLike<number>; y: number | ArrayLike<number> },
): ErrorSummary[] {
  const isNamed = typeof routine === "string";
  const name = isNamed ? getMethod(routine).name : routine.name || "function";
  const kernel: Kernel = isNamed
    ? kernelFor({ method: routine })
    : (x, y, out) => out.set(x.map((at) => routine(at, y)));
  const [xs, ys] = [toArray(grid.x), toArray(grid.y)];
  if (xs.length === 0 || !xs.every(Number.isFinite) || !ys.every(Number.isFinite)) {
    throw new RangeError("the grid must hold at least one x, and finite numbers only");
  }
  const values = new Float64Array(xs.length);
  return Array.from(ys, (y) => {
    const tally = new ErrorStatistics();
    const exact = voigt(xs, y);
    kernel(xs, y, values);
    tally.add({ x: xs, y, out: values, exact });
    if (isNamed && Number.isNaN(tally.center)) tally.center = relativeError(voigt(0, y, routine), voigt(0, y));
    return tally.summary(name, y);
  });
}
