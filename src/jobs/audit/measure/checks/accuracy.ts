import { errorOf, type Point } from "../../../../measure/statistics.js";
import { type AccuracyEvidence, type Outcome, skipped } from "../outcome.js";
import { hasSameError, rowOf, withFewDigits } from "../points.js";
import type { Survey } from "../survey.js";
import { tinyErrorsIn } from "../tiny-x.js";

function isTiny({ part, tolerance }: Survey, point: Point): boolean {
  return errorOf(point) > tolerance && tinyErrorsIn(rowOf(point), part, tolerance)(0);
}

/** Judges all that the record holds by now, so it is run again when an audit ends. */
export async function checkAccuracy(survey: Survey): Promise<Outcome> {
  const { record, tolerance } = survey;
  const first = record.worst();
  if (!first) return skipped("all underflows");
  const firstBeyond = isTiny(survey, first) ? record.worstBeyondTinyX : undefined;
  const shortBeyond = firstBeyond && (await withFewDigits(survey, firstBeyond));
  const short = await withFewDigits(survey, first);
  // The points that were just tried may be worse still.
  const shortened = (point: Point, candidate?: Point): Point =>
    candidate && hasSameError(point, candidate, tolerance) ? candidate : point;
  const worst = record.worst() ?? first;
  const beyond = isTiny(survey, worst) ? record.worstBeyondTinyX : undefined;
  const { largest, largestFinite, count, underflow } = record;
  const evidence: AccuracyEvidence = {
    kind: "accuracy",
    error: largest,
    example: shortened(worst, short),
    count,
    underflow,
    largestFinite,
    beyondTinyX: beyond && shortened(beyond, shortBeyond),
  };
  return { status: largest <= tolerance ? "pass" : "fail", evidence, worst };
}
