import { sortedUnion } from "../../../../measure/lattice.js";
import { sample } from "../../../../measure/sample.js";
import { errorOf, NEGLIGIBLE, pointAt, type Sample, sizeAt } from "../../../../measure/statistics.js";
import { isSymmetric } from "../../../../numerics/faddeeva/shape.js";
import { isOdd } from "../../../../numerics/methods/quantity.js";
import type { Row } from "../../../../routines/routine.js";
import { subsample } from "../../../../support/spacing.js";
import { type Outcome, skipped } from "../outcome.js";
import { errorIn } from "../points.js";
import type { Survey } from "../survey.js";

/** If one side of the domain is longer, this many of its rows are mirrored. */
const MIRRORED_ROWS = 25;
const WORST_POINTS = 8;

/** Calls `visit` with the indices of each positive x and of its opposite. */
export function eachPair({ x }: Sample, visit: (right: number, left: number) => void): void {
  const order = new Uint32Array(x.length).map((_index, i) => i);
  if (x.some((at, i) => at < x[i - 1])) order.sort((a, b) => x[a] - x[b]);
  for (let left = 0, right = x.length - 1; left < right && x[order[right]] > 0; ) {
    const sum = x[order[left]] + x[order[right]];
    if (sum === 0) visit(order[right], order[left]);
    if (sum <= 0) left++;
    if (sum >= 0) right--;
  }
}

/** The worst points are mirrored too, since a narrow fault may lie between the full rows. */
function mirroredRows({ record, box, fullRows }: Survey, reach: number): Row[] {
  const worstRows = record.rows.toSorted((a, b) => b.largest - a.largest || 0).slice(0, WORST_POINTS);
  const worst = worstRows.map(({ x, y, errors, largest }) => ({ x: Float64Array.of(x[errors.indexOf(largest)]), y }));
  const lopsided = -box.x[0] === box.x[1] ? [] : subsample(fullRows, MIRRORED_ROWS);
  // One ascending row for each y, so that a routine which cannot go back in x fails `batch` alone.
  const byY = new Map<number, Float64Array>();
  for (const { x, y } of [...worst, ...lopsided]) {
    const opposite = x.map((at) => -at);
    byY.set(y, sortedUnion(byY.get(y) ?? [], x, opposite));
  }
  return [...byY].map(([y, x]) => ({ x: x.filter((at) => Math.abs(at) <= reach), y }));
}

/** NaN if the two cannot be compared. */
function differenceOf(row: Sample, i: number, k: number, parity: number): number {
  const [right, left] = [row.out[i], parity * row.out[k]];
  if (!Number.isFinite(right) || !Number.isFinite(left)) {
    // Near a true overflow either side may be infinite, and be right.
    const areAlike = errorIn(row, i) < Infinity === errorIn(row, k) < Infinity;
    return areAlike ? NaN : Infinity;
  }
  // Against the larger value, so that rounding in a routine that is far too high does not count as asymmetry.
  const size = Math.max(Math.abs(right), Math.abs(left), sizeAt(row, i));
  return size < NEGLIGIBLE ? 0 : Math.abs(right - left) / size;
}

export async function checkSymmetry(survey: Survey): Promise<Outcome> {
  const { routine, fullRows, tolerance, part, box } = survey;
  if (!isSymmetric(routine.comparison.method.shape)) return skipped("asymmetric");
  const reach = Math.min(-box.x[0], box.x[1]);
  if (!routine.grid && reach <= 0) return skipped("one sign of x");
  const rows = routine.grid ? fullRows : [...fullRows, ...(await sample(routine, mirroredRows(survey, reach)))];
  const parity = isOdd(part) ? -1 : 1;
  let pairs = 0;
  let largest = { difference: -1, row: rows[0], indices: [0, 0] };
  for (const row of rows) {
    eachPair(row, (i, k) => {
      const difference = differenceOf(row, i, k, parity);
      if (difference >= 0) pairs++;
      if (difference > largest.difference) largest = { difference, row, indices: [i, k] };
    });
  }
  if (pairs === 0) return skipped(routine.grid ? "table" : "no finite value");
  const { difference, row, indices } = largest;
  const [right, left] = indices.map((i) => pointAt(row, i));
  const [worst, opposite] = errorOf(right) > errorOf(left) ? [right, left] : [left, right];
  const evidence = { kind: "symmetry", pairs, difference, opposite } as const;
  return difference > tolerance ? { status: "fail", evidence, worst } : { status: "pass", evidence };
}
