import { refineDomain } from "../accuracy/refine.js";
import { relativeError } from "../accuracy/tally.js";
import { errorInWords, plain } from "../support/numerals.js";
import { type Context, gotAndRight, type Outcome, type Point, pointsOf, probe, worstOf } from "./context.js";

export function errorAt({ value, expected }: Point): number {
  return relativeError(value, expected);
}

function likelyCause({ sweep }: Context, { x, y, value }: Point, error: number): string {
  if (sweep.every(({ out }) => out.every(Number.isNaN))) {
    return "every value is NaN; a routine that takes an offset and two widths needs --convention";
  }
  if (!Number.isFinite(value)) return "an overflow, or 0/0; see edges";
  if (sweep.every(({ out }) => out.every((got) => Math.fround(got) === got || !got)) && error < 1e-5) {
    return "single precision";
  }
  if (y < 0.01 && Math.abs(x) > 2) {
    return "for small y the wing is tiny beside the peak, and the method bounds only its absolute error";
  }
  return error > 1e-3
    ? "an approximation too coarse for this domain, or a wrong coefficient"
    : "too few terms, or too few digits in the coefficients or the output";
}

/** `mixUp` is the reading of the arguments that would explain the error, if one does. */
export async function checkAccuracy(context: Context, mixUp?: string): Promise<Outcome> {
  const { routine, tolerance } = context;
  const found = routine.grid ? undefined : await refineDomain(routine, context.xs, context.ys);
  const refined = found?.count ? await probe(routine, [{ x: found.xAtLargest, y: found.yAtLargest }]) : [];
  // The sweep counts too: a routine that depends on its batch may not repeat its worst value alone.
  const [swept] = worstOf(pointsOf(context.sweep), errorAt);
  const [worst, error] = worstOf(swept ? [swept, ...refined] : refined, errorAt);
  if (!worst) return { status: "skip", summary: "K underflows on the whole domain; widen --x or --y." };
  const summary = `The largest relative error is ${errorInWords(error)}, at ${gotAndRight(routine, worst)}.`;
  if (error <= tolerance) return { status: "pass", summary, worst };
  const cause = mixUp ?? likelyCause(context, worst, error);
  return { status: "fail", summary: `${summary} The tolerance is ${plain(tolerance)}.`, cause, worst };
}
