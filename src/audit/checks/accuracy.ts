import { type Sample, sizeAt, strictError } from "../../accuracy/tally.js";
import { counted, errorInWords, plain } from "../../support/numerals.js";
import { type Context, gotAndRight, type Outcome, worstPoint } from "../context.js";

export function errorIn(row: Sample, i: number): number {
  return strictError(row.out[i], row.exact[i], sizeAt(row, i));
}

/** The largest error among the values that are wrong by a finite amount. */
export function largestFinite({ samples }: Context): number {
  return worstPoint(samples, (row, i) => (errorIn(row, i) < Infinity ? errorIn(row, i) : NaN))[1];
}

export function checkAccuracy(context: Context): Outcome {
  const { routine, tolerance, samples, tally } = context;
  const [worst, error] = worstPoint(samples, errorIn);
  if (!worst) return { status: "skip", summary: "The right value underflows on the whole domain." };
  const measure = routine.yardstick.measure === "peak" ? "error, as a fraction of the peak," : "relative error";
  const passedOver =
    tally.underflow > 0
      ? ` At ${tally.underflow} more the right value underflows or is 0, and the routine's is negligible.`
      : "";
  const summary = `The largest ${measure} among ${counted(tally.count, "point")} is ${errorInWords(error)}, at ${gotAndRight(routine, worst)}.`;
  if (error <= tolerance) return { status: "pass", summary: summary + passedOver, worst };
  const others = error === Infinity ? largestFinite(context) : -1;
  const rest = others >= 0 ? ` Where it is finite, the error reaches ${errorInWords(others)}.` : "";
  return { status: "fail", summary: `${summary}${rest} The tolerance is ${plain(tolerance)}.`, worst };
}
