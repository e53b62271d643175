// The routine is far worse for one sign of x.

import { type Sample, sizeAt, strictError } from "../../../measure/statistics.js";
import { isSymmetric } from "../../../numerics/faddeeva/shape.js";
import { isOdd, type Quantity } from "../../../numerics/methods/quantity.js";
import { subsample } from "../../../support/spacing.js";
import { eachPair } from "../measure/checks/symmetry.js";
import { FEW_ROWS, type Survey } from "../measure/survey.js";
import type { Fix, GlobalDetector } from "./detector.js";
import { spellingOf, withChangedRows, withInput } from "./fix.js";

/** Of the pairs x and −x, this share must differ; and of those, this share must be twice as wrong on the same side. */
const LEAST_SHARE = { differing: 0.1, oneSided: 0.8 };

interface PairCounts {
  pairs: number;
  differing: number;
  worseLeft: number;
  worseRight: number;
}

function countPairs(counts: PairCounts, row: Sample, { part, tolerance }: Survey): void {
  // Both sides are judged against the line's own height, so that a factor does not flatter either.
  const center = row.x.indexOf(0);
  const height = row.out[center] / row.exact[center] || 1;
  const errorAt = (i: number): number => strictError(row.out[i] / height, row.exact[i], sizeAt(row, i));
  const parity = isOdd(part) ? -1 : 1;
  eachPair(row, (right, left) => {
    counts.pairs++;
    if (Math.abs(row.out[right] - parity * row.out[left]) <= tolerance * Math.abs(row.out[right])) return;
    counts.differing++;
    if (errorAt(left) > 2 * errorAt(right)) counts.worseLeft++;
    if (errorAt(right) > 2 * errorAt(left)) counts.worseRight++;
  });
}

function mirroring(goodSign: number, quantity: Quantity): Fix {
  const oddValue = (value: number, x: number): number => (goodSign * x < 0 ? -value : value);
  return {
    call: (origin) =>
      withInput(origin, { x: (name) => `${goodSign < 0 ? "-" : ""}${spellingOf(origin).abs}(${name})` }),
    around: (routine) =>
      withChangedRows(routine, (row) => ({
        asked: { ...row, x: row.x.map((x) => goodSign * Math.abs(x)) },
        result: (re, im, x) => [isOdd(quantity) ? oddValue(re, x) : re, oddValue(im, x)],
      })),
  };
}

export const oneSide: GlobalDetector = {
  detect({ surveys }) {
    const { method, quantity } = surveys[0].whole.comparison;
    if (!isSymmetric(method.shape)) return undefined;
    const counts = { pairs: 0, differing: 0, worseLeft: 0, worseRight: 0 };
    for (const survey of surveys)
      for (const row of subsample(survey.fullRows, FEW_ROWS)) countPairs(counts, row, survey);
    const { pairs, differing, worseLeft, worseRight } = counts;
    // One part of a complex routine may be wrong alone.
    const differsEnough = differing > (LEAST_SHARE.differing * pairs) / surveys.length;
    if (!differsEnough || Math.max(worseLeft, worseRight) < LEAST_SHARE.oneSided * differing) return undefined;
    const goodSign = worseLeft > worseRight ? 1 : -1;
    return { statement: { kind: "one side", goodSign }, diagnosis: "side", fix: mirroring(goodSign, quantity) };
  },
};
