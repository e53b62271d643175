import { sortedUnion } from "../../../../measure/lattice.js";
import { sample } from "../../../../measure/sample.js";
import { errorOf, NEGLIGIBLE, type Point, pointAt, type Sample, sizeAt } from "../../../../measure/statistics.js";
import { isSymmetric } from "../../../../numerics/faddeeva/shape.js";
import { isOdd } from "../../../../numerics/methods/quantity.js";
import { counted, errorInWords } from "../../../../support/numerals.js";
import { subsample } from "../../../../support/spacing.js";
import { gotAndRight, ownValue } from "../../render/values.js";
import { type Context, NEEDS_CALLS, type Outcome } from "../survey.js";
import { errorIn } from "../worst.js";

/** If one side of the domain is longer, this many of its rows are mirrored. */
const MIRRORED_ROWS = 25;

type Pair = [Point, Point];

/** Calls `visit` with the places of each positive x and its opposite. */
export function eachPair({ x }: Sample, visit: (right: number, left: number) => void): void {
  const order = new Uint32Array(x.length).map((_place, i) => i);
  if (x.some((at, i) => at < x[i - 1])) order.sort((a, b) => x[a] - x[b]);
  for (let left = 0, right = x.length - 1; left < right && x[order[right]] > 0; ) {
    const sum = x[order[left]] + x[order[right]];
    if (sum === 0) visit(order[right], order[left]);
    if (sum <= 0) left++;
    if (sum >= 0) right--;
  }
}

export async function checkSymmetry(context: Context): Promise<Outcome> {
  const { routine, fullRows, tolerance, part, xs, tally } = context;
  if (!isSymmetric(routine.comparison.method.shape))
    return { status: "skip", summary: "delta2 and narrowing_im make a line asymmetric." };
  const reach = Math.min(-xs[0], xs[xs.length - 1]);
  if (!routine.grid && reach <= 0) return { status: "skip", summary: "The domain has only one sign of x." };
  // The worst point is mirrored too, since a narrow fault may lie between the rows.
  const worstRow = tally.worst ? [{ x: Float64Array.of(tally.worst.x), y: tally.worst.y }] : [];
  const mirrored = [...worstRow, ...(-xs[0] === xs[xs.length - 1] ? [] : subsample(fullRows, MIRRORED_ROWS))].map(
    ({ x, y }) => ({
      x: sortedUnion(
        x,
        x.map((at) => -at),
      ).filter((at) => Math.abs(at) <= reach),
      y,
    }),
  );
  const rows = routine.grid ? fullRows : [...fullRows, ...(await sample(routine, mirrored))];
  const parity = isOdd(part) ? -1 : 1;
  let [count, largest] = [0, -1];
  let pair: Pair | undefined;
  for (const row of rows) {
    eachPair(row, (i, k) => {
      const [right, left] = [row.out[i], parity * row.out[k]];
      const hasBoth = Number.isFinite(right) && Number.isFinite(left);
      // Near overflow either side may be infinite; two values that are not finite cannot be compared.
      if (!hasBoth && errorIn(row, i) < Infinity === errorIn(row, k) < Infinity) return;
      // Against the larger value, so that rounding in a routine that is far too high does not count as asymmetry.
      const size = Math.max(Math.abs(right), Math.abs(left), sizeAt(row, i));
      const difference = !hasBoth ? Infinity : size < NEGLIGIBLE ? 0 : Math.abs(right - left) / size;
      count++;
      if (difference > largest) [largest, pair] = [difference, [pointAt(row, i), pointAt(row, k)]];
    });
  }
  if (!pair) return routine.grid ? NEEDS_CALLS : { status: "skip", summary: "No x but 0 has a finite value." };
  if (largest <= tolerance) {
    return {
      status: "pass",
      summary: `The values at x and −x ${parity < 0 ? "are opposite" : "agree"}, in ${counted(count, "pair")}.`,
    };
  }
  const [better, worst] = errorOf(pair[0]) > errorOf(pair[1]) ? [pair[1], pair[0]] : pair;
  const summary =
    `At ${gotAndRight(routine, worst)}, while the opposite x gives ${ownValue(routine, better.value, better)}; ` +
    `the relative difference is ${errorInWords(largest)}.`;
  return { status: "fail", summary, worst };
}
