import { probe } from "../../../../measure/sample.js";
import type { Point } from "../../../../measure/statistics.js";
import { errorOf } from "../../../../measure/statistics.js";
import { counted, errorBeside, errorInWords } from "../../../../support/numerals.js";
import { gotAndRight } from "../../render/values.js";
import { type Context, holdsY, type Outcome, within } from "../survey.js";
import { errorsIn, worstError } from "../worst.js";

/** The largest error among the values that are wrong by a finite amount. */
export function largestFinite({ samples }: Context): number {
  let largest = -Infinity;
  for (const row of samples) {
    const { errors } = errorsIn(row);
    for (let i = 0; i < errors.length; i++) if (errors[i] > largest && errors[i] < Infinity) largest = errors[i];
  }
  return largest;
}

/** A point beside this one, with as few digits as still show its error. */
export async function simplified(context: Context, point: Point): Promise<Point> {
  if (context.routine.grid) return point;
  const choices = (value: number, digits: number): number[] =>
    [0, -1, 1].map((side) => Number((value * (1 + side * 5 * 10 ** -digits)).toPrecision(digits)));
  const places = [3, 4, 5, 6, 8, 10]
    .flatMap((digits) => choices(point.y, digits).flatMap((y) => choices(point.x, digits).map((x) => ({ x, y }))))
    .filter(({ x, y }) => within(context.xs, x) && holdsY(context, y));
  const words = (at: Point): string => errorBeside(errorOf(at), context.tolerance);
  return (await probe(context.routine, places)).find((other) => words(other) === words(point)) ?? point;
}

export async function checkAccuracy(context: Context): Promise<Outcome> {
  const { routine, tolerance, samples, tally } = context;
  const [worst, error] = worstError(samples);
  if (!worst) return { status: "skip", summary: "The right value underflows on the whole domain." };
  const measure = routine.comparison.measure === "peak" ? "error, as a fraction of the peak," : "relative error";
  const skipped =
    tally.underflow > 0
      ? ` At ${tally.underflow} more the right value underflows or is 0, and the routine's is negligible.`
      : "";
  const summary = `The largest ${measure} among ${counted(tally.count, "point")} is ${errorBeside(error, tolerance)}, at ${gotAndRight(routine, await simplified(context, worst))}.`;
  if (error <= tolerance) return { status: "pass", summary: summary + skipped, worst };
  const others = error === Infinity ? largestFinite(context) : -1;
  const rest = others >= 0 ? ` Where it is finite, the error reaches ${errorInWords(others)}.` : "";
  return { status: "fail", summary: summary + rest, worst };
}
