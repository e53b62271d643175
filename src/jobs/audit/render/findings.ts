// A finding in words: a statement about values, and where it was tested.

import { bounds, boxInWords } from "../../../measure/box.js";
import { rangesInWords } from "../../../numerics/methods/method.js";
import { isOdd, QUANTITY_NAMES } from "../../../numerics/methods/quantity.js";
import { otherStandard, type Routine } from "../../../routines/routine.js";
import { SQRT_PI } from "../../../support/constants.js";
import { counted, errorInWords, limitText, listed, place, plain } from "../../../support/numerals.js";
import type { Finding } from "../findings/finding.js";
import type {
  ClampSubject,
  Limit,
  MixtureDeparture,
  MixtureFigure,
  OtherPart,
  Rounding,
  Statement,
} from "../findings/statement.js";
import { DEPTH } from "../local-faults/hole.js";
import { SMALL_VALUE } from "../local-faults/rounding.js";
import { isSame } from "../measure/convention/constants.js";
import { modelInWords, UNIT_AREA, WIDTH_TITLES } from "./argument-model.js";
import { edgeFailureInWords, hangInWords } from "./evidence.js";
import { constantInWords, factorInWords, howWrong, jumpInWords, ownInput, ownValue, PART_NAMES } from "./values.js";

type Of<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

const OTHER_PARTS: Record<Exclude<OtherPart, "below the axis">, string> = {
  real: "K, the real part of w",
  imag: "Im w",
  modulus: "|w|",
  conjugate: "the conjugate of w, whose imaginary part has the opposite sign",
  exchanged: "w with its two parts exchanged",
};
const DIVISORS = { area: "its area", "largest value": "its largest value", sum: "the sum of its values" };
const LIMITS: Record<Limit, string> = {
  Lorentzian: "a pure Lorentzian",
  Gaussian: "a pure Gaussian",
  "first order": "the series of K to first order in y",
  "second order": "the series of K to second order in y",
};
const CLAMPS: Record<Exclude<ClampSubject, "Lorentzian share">, [subject: string, unit: string]> = {
  x: ["|x|", ""],
  "x in half widths": ["|x|", " half widths"],
  y: ["y", ""],
  value: ["the value", ""],
  "share of the peak": ["the value", " of the peak"],
};
const FIGURES: Record<MixtureFigure, string> = {
  width: "their half width in x",
  "gaussian width": "the Gaussian's half width in x",
  "lorentzian width": "the Lorentzian's half width in x",
  share: "the Lorentzian's share of the area",
  "gaussian area": "the Gaussian's area",
  "lorentzian area": "the Lorentzian's area",
};
/** Where exp(y²) leaves the range of each type. */
const OVERFLOWS = [
  { y: Math.sqrt(Math.log(Number.MAX_VALUE)), type: "double" },
  { y: Math.sqrt(128 * Math.LN2), type: "single" },
];
/** These say that the routine equals a formula, and so say how closely. */
const WITH_AGREEMENT: Statement["kind"][] = ["formula", "lacks Gaussian", "background", "clamp", "limit", "power of y"];
const FITTED: Statement["kind"][] = ["argument model", "other part", "other ratios"];
const MOST_HOLES_NAMED = 6;

function expectedLine({ comparison }: Routine): string {
  return otherStandard(comparison) ?? "the true line";
}

function ofFactor({ scales, comparison }: Routine, { factor }: Of<"factor">): string {
  if (factor.im === 0 && !scales && comparison.quantity === "real" && isSame(factor.re, 1 / SQRT_PI)) return UNIT_AREA;
  const isPlasma = factor.re === 0 && isSame(factor.im, SQRT_PI);
  return `the result is ${factorInWords(factor)} times the expected one${isPlasma ? ", as the plasma dispersion function is" : ""}`;
}

function ofOtherPart({ comparison }: Routine, { part, factor }: Of<"other part">): string {
  const name = part === "below the axis" ? `${QUANTITY_NAMES[comparison.quantity]} at −y` : OTHER_PARTS[part];
  return `it gives ${factor.re === 1 && factor.im === 0 ? "" : `${factorInWords(factor)} times `}${name}`;
}

function ofOtherRatios({ lost, flipped, isVoigt }: Of<"other ratios">): string {
  const ofLost = `${listed(lost)} ${lost.length > 1 ? "leave" : "leaves"} no trace${isVoigt ? ", so that it is a Voigt profile" : ""}`;
  const ofFlipped = `${listed(flipped)} ${flipped.length > 1 ? "have" : "has"} the opposite sign`;
  return [...(lost.length > 0 ? [ofLost] : []), ...(flipped.length > 0 ? [ofFlipped] : [])].join(", and ");
}

function ofOneSide({ comparison: { quantity } }: Routine, { goodSign }: Of<"one side">): string {
  const [bad, good, argument] = goodSign > 0 ? ["<", ">", "|x|"] : [">", "<", "−|x|"];
  const oddPart = isOdd(quantity) || quantity === "complex" ? ", and the sign of x for its odd part" : "";
  return `it is worse for x ${bad} 0 than for x ${good} 0, and needs ${argument}${oddPart}`;
}

function departureInWords(departure: MixtureDeparture): string {
  switch (departure.kind) {
    case "own widths":
      return "each keeps its own width, where Thompson's have the combined one";
    case "flipped share":
      return "η weights the Gaussian, where Thompson's weights the Lorentzian";
    case "share of height":
      return "η is the Lorentzian's share of the height, where Thompson's is that of the area";
    case "own width": {
      const width =
        departure.factor === 1 ? "keeps its own width" : `has ${constantInWords(departure.factor)} times its own width`;
      return `the ${WIDTH_TITLES[departure.of]} ${width}, where Thompson's has the combined one`;
    }
    case "factor":
      return `${FIGURES[departure.figure]} is ${constantInWords(departure.factor)} times Thompson's`;
    case "value":
      return `${FIGURES[departure.figure]} is ${plain(departure.value, 4)} at y = ${plain(departure.y)}, where Thompson's is ${plain(departure.expected, 4)}`;
  }
}

function ofMixture({ ys, halfWidths, departures }: Of<"mixture">): string {
  const how = departures.map(departureInWords).join("; ");
  return `for ${bounds("y", ys)}, out to ${halfWidths} half widths, it is a Gaussian plus a Lorentzian, but not Thompson's: ${how}`;
}

function ofClamp(routine: Routine, { subject, isFloor, level }: Of<"clamp">): string {
  const bound = `a ${isFloor ? "floor" : "cap"} of ${limitText(level)}`;
  if (subject === "Lorentzian share") return `it equals thompson with the Lorentzian's share held at ${bound}`;
  const [held, unit] = CLAMPS[subject];
  return `it equals ${expectedLine(routine)} with ${held} held at ${bound}${unit}`;
}

function roundingInWords(rounding: Rounding): string {
  if (rounding.kind === "single") return "the values are in single precision";
  if (rounding.kind === "multiples")
    return `every value below ${plain(SMALL_VALUE)} is a multiple of ${plain(rounding.step, 3)}`;
  return `the values have only ${counted(rounding.count, rounding.kind === "decimals" ? "decimal" : "digit")}`;
}

function ofGrowingScatter({ axis, from, to }: Of<"growing scatter">): string {
  const other = axis === "x" ? "y" : "x";
  const [start, end] = [from, to].map((point) => `${howWrong(point)} at ${axis} = ${plain(point[axis], 17)}`);
  return `at ${other} = ${plain(to[other], 17)}, the error scatters as rounding noise does, and grows from ${start} to ${end}`;
}

function ofTinyX(routine: Routine, { point, reach, largestDifference }: Of<"tiny x">): string {
  const [difference, largest] = [point, largestDifference].map((each) =>
    ownValue(routine, Math.abs(each.value - each.expected), each, 2),
  );
  return (
    `near x = 0 the right value is nearly 0, so at ${place(point.x, point.y, 17)} a difference of only ${difference} makes the relative error ${howWrong(point)}. ` +
    `Such errors were seen up to |x| = ${plain(reach, 2)}, with differences up to ${largest}`
  );
}

function ofTable({ point, axis, step, isLinear, followsWidth }: Of<"table">): string {
  const spacing = `${plain(step, 2)}${followsWidth ? " half widths" : ""} apart in ${axis}`;
  return `around ${place(point.x, point.y, 3)}, the values ${isLinear ? "run straight" : "stay level"} between points that are ${spacing}, as from a table`;
}

function ofPiece({ axis, from, to, worst }: Of<"piece">): string {
  const other = axis === "x" ? "y" : "x";
  const [least, greatest] = [from, to].map((end) => (end === undefined ? "" : limitText(Number(end.toPrecision(4)))));
  const start = `at ${other} = ${plain(worst[other], 17)}, the error reaches ${howWrong(worst)}`;
  if (least && greatest)
    return `${start} between the seams at ${axis} = ${least} and ${greatest}, and is under a tenth of that just outside`;
  const [inside, outside] = least ? ["above", "below"] : ["below", "above"];
  return `${start} ${inside} the seam at ${axis} = ${least || greatest}, and is under a tenth of that just ${outside} it`;
}

function ofSeam(routine: Routine, { step }: Of<"seam">): string {
  const [from, to] = [step.from, step.to].map((point) => ownValue(routine, point.value, point, 3));
  const size = jumpInWords("by", step) || ` from ${from} to ${to}`;
  return `the value jumps${size} along ${step.axis} near ${place(step.to.x, step.to.y, 6)}, and is smooth on both sides`;
}

function ofHole(routine: Routine, { borders, isWhole, example }: Of<"hole">): string {
  const lines = borders.map(({ border, values }) => {
    const name = border === "x" && values.some(Boolean) ? "|x|" : border;
    const named = values.slice(0, MOST_HOLES_NAMED).map(limitText);
    return `${name} = ${listed(values.length > MOST_HOLES_NAMED ? [...named, "others"] : named)}`;
  });
  const where = `${isWhole ? "exactly at" : "at some points with exactly"} ${lines.join(", and ")}`;
  return `${where} it is wrong, and ${DEPTH} times better just beside (it gives ${ownValue(routine, example.value, example)} at ${ownInput(routine, example)})`;
}

function ofWidthFloor(routine: Routine, { widths, level }: Of<"width floor">): string {
  const held = widths.length > 1 ? "both widths" : `the ${WIDTH_TITLES[widths[0]]} width`;
  return `at small widths it follows ${expectedLine(routine)} with ${held} held at a floor of ${limitText(level)}`;
}

function statementInWords(routine: Routine, statement: Statement): string {
  switch (statement.kind) {
    case "argument model":
      return modelInWords(routine, statement.model);
    case "factor":
      return ofFactor(routine, statement);
    case "fixed height":
      return "its height is the same at every width, where a profile keeps its area";
    case "normalized":
      return `it is ${statement.hasTrueShape ? "a true Voigt profile, " : ""}divided by ${DIVISORS[statement.divisor]} on the ${routine.scales ? "offsets" : "x"} given`;
    case "other ratios":
      return ofOtherRatios(statement);
    case "other part":
      return ofOtherPart(routine, statement);
    case "one side":
      return ofOneSide(routine, statement);
    case "formula":
      return `it equals the formula ${statement.method.name}`;
    case "mixture":
      return ofMixture(statement);
    case "not finite":
      return "the value is not finite";
    case "never finite":
      return "no value is finite; check the count, order and type of the arguments, and --convention";
    case "zero":
      return "it is 0";
    case "lacks Gaussian":
      return "it equals the true line without its Gaussian term, exp(−z²)";
    case "background":
      return `it equals ${expectedLine(routine)} ${statement.level < 0 ? "minus" : "plus"} ${plain(Math.abs(statement.level))}`;
    case "clamp":
      return ofClamp(routine, statement);
    case "limit":
      return `it equals ${LIMITS[statement.limit]}`;
    case "power of y":
      return `it grows in proportion to y${statement.power > 1 ? `^${statement.power}` : ""}`;
    case "rounding":
      return `${statement.isOfK ? "as K(x, y), " : ""}${roundingInWords(statement.rounding)}`;
    case "scatter":
      return `around ${place(statement.point.x, statement.point.y, 3)}, the error scatters from one point to the next, as rounding noise does`;
    case "growing scatter":
      return ofGrowingScatter(statement);
    case "tiny x":
      return ofTinyX(routine, statement);
    case "table":
      return ofTable(statement);
    case "piece":
      return ofPiece(statement);
    case "seam":
      return ofSeam(routine, statement);
    case "hole":
      return ofHole(routine, statement);
    case "depends on batch":
      return "a point's value depends on the other points in the call, or on earlier calls";
    case "needs ascending x":
      return "it needs ascending x, so sort them first; the other checks gave it ascending x";
    case "raises on arrays":
      return "it crashes on some arrays, though it takes their points one at a time";
    case "not finite at other widths":
      return "the value is not finite for some sizes of the widths";
    case "width floor":
      return ofWidthFloor(routine, statement);
    case "edge":
      return edgeFailureInWords(routine, statement.failure);
    case "correction divides by zero":
      return `the correction divides by the ${WIDTH_TITLES[statement.width]} width, so it has no value where that is 0`;
    case "hang":
      return hangInWords(statement);
  }
}

/** A fact that helps to read the statement. */
function remarkOn({ statement, place: where, agreement }: Finding): string {
  if (agreement && FITTED.includes(statement.kind)) return ` (this fits to ${errorInWords(agreement)})`;
  if (statement.kind === "formula") {
    const { name, domain } = statement.method;
    const ranges = domain && rangesInWords(domain);
    return domain
      ? ` (${name} is meant to stay within ${errorInWords(domain.error)}${ranges ? ` for ${ranges}` : ""})`
      : "";
  }
  const overflow =
    statement.kind === "not finite" && where && OVERFLOWS.find(({ y }) => Math.abs(where.y[0] / y - 1) < 0.01);
  return overflow ? ` (exp(y²) overflows in ${overflow.type} precision from y = ${plain(overflow.y, 4)} on)` : "";
}

/** A clause, without a capital or a full stop. `routine` is the one that the finding is about. */
export function findingInWords(routine: Routine, finding: Finding): string {
  const { statement, place: where, domain, agreement, holdsElsewhere, part } = finding;
  const placeText = where && boxInWords(where, domain);
  const closeness = agreement && WITH_AGREEMENT.includes(statement.kind) ? `, to ${errorInWords(agreement)}` : "";
  return [
    part === undefined ? "" : `in ${PART_NAMES[part]}, `,
    placeText ? `for ${placeText}, ` : "",
    statementInWords(routine, statement),
    closeness,
    remarkOn(finding),
    placeText && holdsElsewhere ? "; so too at some other points" : "",
  ].join("");
}
