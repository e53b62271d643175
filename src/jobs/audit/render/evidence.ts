// What each check measured, in words.

import { type Point, relativeError } from "../../../measure/statistics.js";
import { shapeText } from "../../../numerics/faddeeva/shape.js";
import { isOdd, QUANTITY_NAMES } from "../../../numerics/methods/quantity.js";
import { UNIT } from "../../../routines/convention.js";
import { describeFailure, otherStandard, type Routine } from "../../../routines/routine.js";
import { SQRT_PI } from "../../../support/constants.js";
import { errorBeside, errorInWords, listed, plain, pointsInWords, withCommas } from "../../../support/numerals.js";
import { SMALL_Y } from "../measure/checks/edges.js";
import type {
  AccuracyEvidence,
  Arrangement,
  BatchEvidence,
  ContinuityEvidence,
  ConventionEvidence,
  Edge,
  EdgeFailure,
  EdgesEvidence,
  Hang,
  NormalizationEvidence,
  Outcome,
  ScaleEvidence,
  ShapeResult,
  SignEvidence,
  SkipReason,
  SymmetryEvidence,
} from "../measure/outcome.js";
import { MEASURES } from "../measure/shapes.js";
import type { Survey } from "../measure/survey.js";
import { modelAsFormula } from "./argument-model.js";
import { capitalized, gotAndRight, inputInWords, jumpInWords, ownInput, ownValue } from "./values.js";

const SKIP_REASONS: Record<Exclude<SkipReason, "takes both signs">, string> = {
  table: "It needs points that a table does not hold; give the routine itself.",
  "all underflows": "The right value underflows on the whole domain.",
  asymmetric: "delta2 and narrowing_im make a line asymmetric.",
  "below the axis": "The domain has only negative y, where w is no line shape.",
  "no finite value": "Too few values are finite.",
  "one sign of x": "The domain has only one sign of x.",
  "one point": "The domain is one point.",
  "no edge": "The domain holds no edge; widen --x or --y.",
  "not K": "Area, peak and half width belong to K.",
  "no peak or area": "The domain holds neither the peak nor an area; widen --x.",
  "no peak": "There are too few finite values near the peak to fit its height and widths.",
  "out of time": "The routine gave no answer in time, though no single point made it hang; raise --timeout.",
  "after a hang": "It was not run, since the routine hangs within the domain.",
};
const WRONG_SIGNS: Record<string, string> = {
  real: "negative",
  imag: "of the opposite sign to x",
  dx: "of the same sign as x",
};
const ARRANGEMENTS: Record<Arrangement, string> = {
  descending: "in descending order",
  shuffled: "in shuffled order",
  "y reordered": "with the y in another order",
  singly: "one at a time",
  "center only": "among points near the center only",
  "wings only": "among distant points only",
  "one y": "among points of the same y only",
  alone: "alone",
};
/** Under this misfit, a model is exact to the digits that are printed. */
const NINE_DIGITS = 1e-9;

function ofAccuracy(
  { routine, tolerance }: Survey,
  { error, example, count, underflow, largestFinite }: AccuracyEvidence,
): string {
  const measure = routine.comparison.measure === "peak" ? "error, as a fraction of the peak," : "relative error";
  const sentences = [
    `The largest ${measure} among ${pointsInWords(count)} is ${errorBeside(error, tolerance)}, at ${gotAndRight(routine, example)}.`,
  ];
  if (error <= tolerance && underflow > 0)
    sentences.push(`At ${withCommas(underflow)} more, the right value underflows or is 0, and so does the routine's.`);
  if (error === Infinity && largestFinite >= 0)
    sentences.push(`The largest finite error is ${errorInWords(largestFinite)}.`);
  return sentences.join(" ");
}

function ofSign({ routine, part }: Survey, { total, wrong, skipsNegativeY }: SignEvidence, worst?: Point): string {
  const standard = otherStandard(routine.comparison);
  const fault = [
    WRONG_SIGNS[part],
    routine.comparison.measure === "peak" ? " by more than the tolerance" : "",
    standard ? ` where ${standard} is not` : "",
  ].join("");
  const among = `${pointsInWords(total)}${skipsNegativeY ? " with y ≥ 0" : ""}`;
  if (!worst) return `No value is ${fault}, among ${among}.`;
  return `The value is ${fault} at ${withCommas(wrong)} of ${among}, most of all at ${gotAndRight(routine, worst)}.`;
}

function ofSymmetry(
  { routine, part }: Survey,
  { pairs, difference, opposite }: SymmetryEvidence,
  worst?: Point,
): string {
  const count = `${withCommas(pairs)} ${pairs === 1 ? "pair" : "pairs"}`;
  if (!worst) return `The values at x and −x ${isOdd(part) ? "are opposite" : "agree"}, in ${count}.`;
  const other = ownValue(routine, opposite.value, opposite);
  return `At ${gotAndRight(routine, worst)}, while the opposite x gives ${other}; the relative difference is ${errorInWords(difference)}.`;
}

function ofContinuity({ routine, part, yRanges }: Survey, { jump, rise, hasNonFinite }: ContinuityEvidence): string {
  const fromTo = ({ from, to }: { from: Point; to: Point }): string =>
    `from ${ownValue(routine, from.value, from)} to ${ownValue(routine, to.value, to)}, where ${ownValue(routine, to.expected, to)} is right`;
  const sentences: string[] = [];
  if (jump) {
    const where = `${ownInput(routine, jump.to)} (|x| + y = ${plain(Math.abs(jump.to.x) + jump.to.y)})`;
    sentences.push(`A jump${jumpInWords("of", jump)} along ${jump.axis} at ${where}: ${fromTo(jump)}.`);
  }
  if (rise)
    sentences.push(
      `The wing rises between x = ${plain(rise.from.x)} and ${ownInput(routine, rise.to)}: ${fromTo(rise)}.`,
    );
  if (sentences.length > 0) return sentences.join(" ");
  const faults = `No jump in ${yRanges.length > 0 ? "x or y" : "x"}${part === "real" ? ", and no rise in the wing," : ""}`;
  return `${faults} exceeds the tolerance${hasNonFinite ? " among the finite values" : ""}.`;
}

function edgeInWords(edge: Edge): string {
  return edge.kind === "ratio" ? `${edge.ratio} = ${plain(edge.shape[edge.ratio])}` : edge.kind;
}

/** As in `the edge "y = 0" fails at …`. */
export function edgeFailureInWords(routine: Routine, failure: EdgeFailure): string {
  const { edge } = failure;
  const subject = edge.kind === "way there" ? "between the domain and its edges it" : `the edge "${edgeInWords(edge)}"`;
  if ("crash" in failure) return `${subject} fails because ${describeFailure(failure.crash)}`;
  if (edge.kind !== "ratio") return `${subject} fails at ${gotAndRight(routine, failure.point)}`;
  const origin = routine.origin.kind === "call" ? { ...routine.origin, shape: edge.shape } : routine.origin;
  return `${subject} fails with --shape ${shapeText(edge.shape) || `${edge.ratio}=0`}, at ${gotAndRight({ ...routine, origin }, failure.point)}`;
}

function ofEdges({ routine }: Survey, { tried, limit, failures }: EdgesEvidence): string {
  if (failures.length > 0)
    return failures.map((failure) => `${capitalized(edgeFailureInWords(routine, failure))}.`).join(" ");
  const names = tried.filter(({ kind }) => kind !== "way there").map(edgeInWords);
  const hasSmallY = tried.some(({ kind }) => kind === "y = 0" || kind === "tiny y");
  const ofPeak = hasSmallY ? ` (below y = ${plain(SMALL_Y)}, as a fraction of the peak)` : "";
  return [
    ...(names.length > 0
      ? [`No crash, wrong sign or error above ${errorInWords(limit)}${ofPeak} was seen at ${listed(names)}.`]
      : []),
    ...(names.length < tried.length ? ["Every value on the way to the edges is finite."] : []),
  ].join(" ");
}

function ownMeasure(routine: Routine, { measure, y }: ShapeResult, value: number): string {
  const unit = routine.scales ? UNIT : 1;
  if (measure === "peak") return ownValue(routine, value, { y });
  if (measure === "half width") return plain(value * unit, 7);
  if (routine.hasUnitPeak) return ownValue(routine, value * unit, { y });
  return plain(routine.scales ? value / SQRT_PI : value, 7);
}

function ofNormalization({ routine }: Survey, { results, ys, isAreaPartial }: NormalizationEvidence): string {
  const sentences = results.map((result) => {
    const { measure, y, value, expected, error, isWrong } = result;
    const name = measure === "area" && isAreaPartial ? "area over the given x" : measure;
    if (!isWrong) return `The ${name} is right${error > 0 ? ` to ${plain(error, 2)}` : ""}.`;
    const [got, right] = [value, expected].map((figure) => ownMeasure(routine, result, figure));
    return `The ${name} is wrong at y = ${plain(y)}: got ${got}, right is ${right} (error ${errorInWords(error)}).`;
  });
  const unmeasured = MEASURES.filter((measure) => !results.some((result) => result.measure === measure));
  if (unmeasured.length > 0) sentences.push(`The given x do not show the ${listed(unmeasured)}.`);
  return [...sentences, `Measured at y = ${listed(ys.map((y) => plain(y, 3)))}.`].join(" ");
}

function ofConvention({ routine }: Survey, { model, before, misfit, point }: ConventionEvidence): string {
  const closeness = misfit < NINE_DIGITS ? "to nine digits" : `to ${errorInWords(misfit)} of the peak`;
  return `At ${gotAndRight(routine, point)}. As called, it is off by ${errorInWords(before)} of the peak, but this fits ${closeness}: ${modelAsFormula(routine, model)}.`;
}

function ofBatch({ routine }: Survey, evidence: BatchEvidence): string {
  if (evidence.kind === "array crash") return `${capitalized(describeFailure(evidence.crash))}.`;
  const how = ARRANGEMENTS[evidence.arrangement];
  if (evidence.kind === "batch crash") return `With its points ${how}, ${describeFailure(evidence.crash)}.`;
  const { before, after } = evidence;
  const [inGrid, apart, right] = [before.value, after.value, before.expected].map((value) =>
    ownValue(routine, value, before),
  );
  return `At ${ownInput(routine, before)}: got ${inGrid} in the whole grid but ${apart} ${how}; right is ${right}.`;
}

function ofScale({ routine }: Survey, { failingWidths, point, scaledValue, isHeightOnly }: ScaleEvidence): string {
  const fault = isHeightOnly
    ? "Its height does not follow the widths as it should"
    : "The shape changes with the units";
  const [least, greatest] = [failingWidths[0], failingWidths[failingWidths.length - 1]].map((width) => plain(width, 3));
  const isWrongAsItIs = relativeError(scaledValue, point.expected) > 1e-8;
  const own = isWrongAsItIs ? `, and its own value at usual widths gives ${ownValue(routine, scaledValue, point)}` : "";
  return `${fault}, for some Gaussian widths between ${least} and ${greatest}. At ${gotAndRight(routine, point)}${own}.`;
}

export function hangInWords({ routine, row, seconds }: Hang): string {
  return `it gives no answer within ${plain(seconds)} s at ${inputInWords(routine, row)}`;
}

export function outcomeInWords(survey: Survey, { evidence, worst }: Outcome): string {
  const atWorst = (): string => (worst ? gotAndRight(survey.routine, worst) : "");
  switch (evidence.kind) {
    case "skipped":
      return evidence.reason === "takes both signs"
        ? `${QUANTITY_NAMES[survey.part]} takes both signs.`
        : SKIP_REASONS[evidence.reason];
    case "accuracy":
      return ofAccuracy(survey, evidence);
    case "sign":
      return ofSign(survey, evidence, worst);
    case "symmetry":
      return ofSymmetry(survey, evidence, worst);
    case "continuity":
      return ofContinuity(survey, evidence);
    case "edges":
      return ofEdges(survey, evidence);
    case "table not finite":
      return `Not finite at ${atWorst()}.`;
    case "normalization":
      return ofNormalization(survey, evidence);
    case "table peak":
      return `The peak is wrong at ${atWorst()}. A table shows no area or half width.`;
    case "convention error":
      return ofConvention(survey, evidence);
    case "convention holds":
      return "No other factor, width, center or order of arguments fits far better than the declared ones.";
    case "global fault":
      return "Another factor, width, center or part of w fits far better.";
    case "nothing fits":
      return `No factor, width, center or order of arguments makes it fit; as called, it is off by ${errorInWords(evidence.before)} of the peak.`;
    case "batch holds":
      return "Values stay the same reversed, shuffled, in parts and alone.";
    case "array crash":
    case "batch crash":
    case "batch change":
      return ofBatch(survey, evidence);
    case "scale holds":
      return `The shape stays the same for Gaussian widths from ${evidence.widths.map((width) => plain(width)).join(" to ")}, at ${pointsInWords(evidence.count)}.`;
    case "scale crash":
      return `With Gaussian widths from ${evidence.widths.map((width) => plain(width)).join(" to ")}, ${describeFailure(evidence.crash)}.`;
    case "scale change":
      return ofScale(survey, evidence);
    case "hang":
      return `${capitalized(hangInWords(evidence))}.`;
  }
}
