import { merged } from "../../accuracy/lattice.js";
import { sample } from "../../accuracy/sample.js";
import { errorOf, NEGLIGIBLE, type Point, pointAt, type Sample, sizeAt } from "../../accuracy/tally.js";
import { isOdd } from "../../methods/quantity.js";
import type { Row } from "../../routine/routine.js";
import { counted, errorInWords } from "../../support/numerals.js";
import { thinned } from "../../support/spacing.js";
import { type Context, crashText, gotAndRight, NEEDS_CALLS, type Outcome, ownValue } from "../context.js";
import { errorIn } from "./accuracy.js";

/** If the domain has one side only, this many of its rows are mirrored. */
const MIRRORED_ROWS = 25;

type Pair = [Point, Point];

/** Calls `visit` with the places of each positive x and its opposite. */
function eachPair({ x }: Sample, visit: (right: number, left: number) => void): void {
  const order = new Uint32Array(x.length).map((_place, i) => i);
  if (x.some((at, i) => at < x[i - 1])) order.sort((a, b) => x[a] - x[b]);
  for (let left = 0, right = x.length - 1; left < right && x[order[right]] > 0; ) {
    const sum = x[order[left]] + x[order[right]];
    if (sum === 0) visit(order[right], order[left]);
    if (sum <= 0) left++;
    if (sum >= 0) right--;
  }
}

/** The worst point is mirrored too, since a narrow fault may lie between the rows. */
function rowsToMirror({ fullRows, xs, tally }: Context): Row[] {
  const isTwoSided = xs[0] === -xs[xs.length - 1];
  const worst = tally.worst ? [{ x: Float64Array.of(tally.worst.x), y: tally.worst.y }] : [];
  return [...worst, ...(isTwoSided ? [] : thinned(fullRows, MIRRORED_ROWS))];
}

export async function checkSymmetry(context: Context): Promise<Outcome> {
  const { routine, fullRows, tolerance, part } = context;
  let rows = fullRows;
  if (!routine.grid) {
    try {
      const both = rowsToMirror(context).map(({ x, y }) => ({
        x: merged(
          x,
          x.map((at) => -at),
        ),
        y,
      }));
      rows = [...rows, ...(await sample(routine, both))];
    } catch (error) {
      return {
        status: "skip",
        summary: `It could not be checked, since −x lies outside the domain and ${crashText(error)}.`,
      };
    }
  }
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
    `At ${gotAndRight(routine, worst)}, while the opposite x gives ${ownValue(routine, better.value)}; ` +
    `the relative difference is ${errorInWords(largest)}.`;
  return { status: "fail", summary, worst };
}
