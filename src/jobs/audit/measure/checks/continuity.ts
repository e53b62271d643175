import { jumpOf, type Step } from "../../../../measure/seams.js";
import { errorOf, pointAt, sizeAt } from "../../../../measure/statistics.js";
import { plain } from "../../../../support/numerals.js";
import { maxBy } from "../../../../support/spacing.js";
import { jumpInWords, ownInput, ownValue } from "../../render/values.js";
import { type Context, NEEDS_CALLS, type Outcome } from "../survey.js";
import { errorIn } from "../worst.js";

type Rise = Pick<Step, "from" | "to">;

/** The two points beyond the half width between which K rises most, going outward, and more than the comparison. */
function steepestRise({ fullRows }: Context): [Rise | undefined, number] {
  let found: [Rise | undefined, number] = [undefined, 0];
  for (const row of fullRows.filter(({ y }) => y >= 0)) {
    const { x, y, out, exact } = row;
    for (const side of [1, -1]) {
      let lowest = -1;
      for (let i = side > 0 ? 0 : x.length - 1; i >= 0 && i < x.length; i += side) {
        if (side * x[i] < 1 + y || !(errorIn(row, i) < Infinity)) continue;
        if (lowest < 0 || out[i] <= out[lowest]) lowest = i;
        const excess = out[i] - out[lowest] - Math.max(0, exact[i] - exact[lowest]);
        const share = excess / Math.max(Math.abs(out[i]), Math.abs(out[lowest]), sizeAt(row, i));
        if (share > 1.000001 * found[1]) found = [{ from: pointAt(row, lowest), to: pointAt(row, i) }, share];
      }
    }
  }
  return found;
}

export function checkContinuity(context: Context): Outcome {
  const { routine, fullRows, seams, tolerance, part, tally } = context;
  if (routine.grid) return NEEDS_CALLS;
  if (fullRows.length === 1 && fullRows[0].x.length === 1)
    return { status: "skip", summary: "The domain is one point." };
  if (tally.nonFinite === tally.count) return { status: "skip", summary: "No value is finite." };
  const jumps = seams.filter((step) => Number.isFinite(step.from.value + step.to.value) && jumpOf(step) > tolerance);
  // Of a seam and its mirror image, the one at positive x is named.
  const [seam] = maxBy(jumps, (step) => jumpOf(step) * (step.to.x >= 0 ? 1.001 : 1));
  const [rise, riseSize] = part === "real" ? steepestRise(context) : [];
  const fromTo = ({ from, to }: Rise): string =>
    `from ${ownValue(routine, from.value, from)} to ${ownValue(routine, to.value, to)}, where ${ownValue(routine, to.expected, to)} is right`;
  const rising =
    rise && Number(riseSize) > tolerance
      ? `The wing rises between x = ${plain(rise.from.x)} and ${ownInput(routine, rise.to)}: ${fromTo(rise)}.`
      : "";
  if (seam) {
    const where = `${ownInput(routine, seam.to)} (|x| + y = ${plain(Math.abs(seam.to.x) + seam.to.y)})`;
    const summary =
      `A jump${jumpInWords("of", seam)} along ${seam.axis} at ${where}: ${fromTo(seam)}. ${rising}`.trim();
    return { status: "fail", summary, worst: errorOf(seam.from) > errorOf(seam.to) ? seam.from : seam.to, seam };
  }
  if (rising) return { status: "fail", summary: rising, worst: rise?.to };
  const axes = context.yRanges.length > 0 ? "x or y" : "x";
  const among = tally.nonFinite > 0 ? " among the finite values" : "";
  return {
    status: "pass",
    summary: `No jump in ${axes}${part === "real" ? ", and no rise in the wing," : ""} exceeds the tolerance${among}.`,
  };
}
