import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import { sizeAt, strictError } from "../../../measure/statistics.js";
import { isSymmetric } from "../../../numerics/faddeeva/shape.js";
import { isOdd } from "../../../numerics/methods/quantity.js";
import { subsample } from "../../../support/spacing.js";
import type { Hypothesis, Undo, WholeHypothesis } from "../finding.js";
import { eachPair } from "../measure/checks/symmetry.js";
import { freshRows } from "../measure/fresh-rows.js";
import { errorIn, worstPoint } from "../measure/worst.js";
import { changedRows, spellingOf, withInput } from "./rewriting.js";

/** Of the pairs x and −x, this share must differ; and of those, this share must be far worse on the same side. */
const [DIFFERING, ONE_SIDED] = [0.1, 0.8];

/** The routine is written for one sign of x. */
export const side: WholeHypothesis = ({ parts }) => {
  if (!isSymmetric(parts[0].whole.comparison.method.shape)) return undefined;
  let [pairs, differing, worseLeft, worseRight] = [0, 0, 0, 0];
  for (const { fullRows, tolerance, part } of parts) {
    for (const row of subsample(fullRows, 13)) {
      // Both sides are judged against the line's own height, so that a factor does not flatter either.
      const center = row.x.indexOf(0);
      const height = row.out[center] / row.exact[center] || 1;
      const errorAt = (i: number): number => strictError(row.out[i] / height, row.exact[i], sizeAt(row, i));
      eachPair(row, (right, left) => {
        pairs += 1 / parts.length;
        if (Math.abs(row.out[right] - (isOdd(part) ? -1 : 1) * row.out[left]) <= tolerance * Math.abs(row.out[right]))
          return;
        differing++;
        if (errorAt(left) > 2 * errorAt(right)) worseLeft++;
        if (errorAt(right) > 2 * errorAt(left)) worseRight++;
      });
    }
  }
  if (differing <= DIFFERING * pairs || Math.max(worseLeft, worseRight) < ONE_SIDED * differing) return undefined;
  const sign = worseLeft > worseRight ? 1 : -1;
  const { quantity } = parts[0].whole.comparison;
  const mirrored = (value: number, x: number): number => (sign * x < 0 ? -value : value);
  const undo: Undo = {
    call: (origin) =>
      withInput(
        origin,
        (name) => `${sign < 0 ? "-" : ""}${spellingOf(origin).abs}(${name})`,
        (name) => name,
      ),
    around: (routine) =>
      changedRows(routine, routine, (row) => [
        { ...row, x: row.x.map((x) => sign * Math.abs(x)) },
        (re, im, x) => [isOdd(quantity) ? mirrored(re, x) : re, mirrored(im, x)],
      ]),
  };
  const rest = quantity === "real" || quantity === "dy" ? "" : ", and the sign of x for its odd part";
  return {
    diagnosis: "side",
    text: `it is written for x ${sign > 0 ? "≥" : "≤"} 0, and needs ${sign > 0 ? "" : "−"}|x|${rest}`,
    undo,
  };
};

/** All is well on the other side of the center, or of the real axis. */
export const oneSided: Hypothesis = (context, point) => {
  const { routine, samples, tolerance, tally, box } = context;
  const axis = (["y", "x"] as const).find((name) => {
    const isOpposite = (row: Sample, i: number): boolean =>
      (name === "x" ? row.x[i] : row.y) * Math.sign(point[name]) < 0;
    const [other, error] = worstPoint(samples, (row, i) => (isOpposite(row, i) ? errorIn(row, i) : NaN));
    return other && error <= tolerance && tally.largest > tolerance;
  });
  if (!axis) return [];
  const [own, opposite] = point[axis] < 0 ? ["<", ">"] : [">", "<"];
  const half = { ...box, [axis]: point[axis] < 0 ? [1e-30, box[axis][1]] : [box[axis][0], -1e-30] };
  const trial = async (): Promise<boolean> =>
    !!routine.grid || !(worstPoint(await sample(routine, freshRows(context, half, 0)), errorIn)[1] > tolerance);
  return [
    { text: `only ${axis} ${own} 0 is wrong; for ${axis} ${opposite} 0 the routine is within the tolerance`, trial },
  ];
};
