import { pointsIn } from "../accuracy/sample.js";
import { type Context, gotAndRight, type Outcome, pointsOf, worstOf } from "./context.js";

export function checkSign({ routine, sweep }: Context): Outcome {
  const [worst, depth] = worstOf(pointsOf(sweep), ({ value }) => -value);
  if (!worst) return { status: "skip", summary: "No value is a number." };
  const total = pointsIn(sweep);
  if (depth <= 0) return { status: "pass", summary: `No value is negative, among ${total}.` };
  const negative = sweep.reduce((sum, { out }) => sum + out.filter((value) => value < 0).length, 0);
  return {
    status: "fail",
    summary: `Negative for ${negative} of ${total} points, most of all at ${gotAndRight(routine, worst)}.`,
    cause: "terms of both signs cancel where K is small, or the method is used outside its range of y",
    worst,
  };
}
