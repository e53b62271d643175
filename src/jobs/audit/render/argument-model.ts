// An argument model in words.

import { QUANTITY_NAMES } from "../../../numerics/methods/quantity.js";
import type { Routine } from "../../../routines/routine.js";
import { SQRT_PI } from "../../../support/constants.js";
import { plain } from "../../../support/numerals.js";
import {
  type ArgumentModel,
  equals,
  isConstant,
  NO_WIDTH,
  ORDERS,
  type PowerLaw,
  pureShape,
  WIDTH_KINDS,
  type WidthKind,
  type WidthMeasure,
  widthMeasureOf,
} from "../measure/convention/argument-model.js";
import { isSame } from "../measure/convention/constants.js";
import { constantInWords } from "./values.js";

export const WIDTH_TITLES: Record<WidthKind, string> = { gaussian: "Gaussian", lorentzian: "Lorentzian" };
const MEASURES: Record<WidthMeasure, { symbol: string; inFull: string }> = {
  sigma: { symbol: "σ", inFull: "σ (sigma, the standard deviation)" },
  doppler: { symbol: "√2σ", inFull: "√2σ (the half width at 1/e)" },
  hwhm: { symbol: "HWHM", inFull: "a HWHM" },
  fwhm: { symbol: "FWHM", inFull: "a FWHM" },
};
const ROLES = ["offset", "Gaussian width", "Lorentzian width"];
export const UNIT_AREA = "it has unit area, but K(x, y) has an area of √π";

function powerInWords(routine: Routine, kind: WidthKind, power: number): string {
  if (power === 0) return "";
  const measure = routine.scales && widthMeasureOf(routine, kind);
  const width = measure ? `the ${WIDTH_TITLES[kind]} ${MEASURES[measure].symbol}` : "y";
  const size = { 1: width, 2: `the square of ${width}` }[Math.abs(power)] ?? `the root of ${width}`;
  return `${power > 0 ? "times" : "over"} ${size}`;
}

function lawInWords(routine: Routine, { factor, g, l }: PowerLaw): string {
  const powers = [powerInWords(routine, "gaussian", g), powerInWords(routine, "lorentzian", l)];
  // A product after a quotient could be read in two ways.
  if (g < 0 && l > 0) powers.reverse();
  return [constantInWords(factor), ...powers.filter(Boolean)].join(" ");
}

function orderInWords({ scales }: Routine, { order }: ArgumentModel): string[] {
  if (order === ORDERS[0]) return [];
  if (!scales) return ["x and y are swapped"];
  if (order === ORDERS[2]) return ["the Gaussian and Lorentzian widths are swapped"];
  return [`the arguments are swapped, to the order ${[0, 1, 2].map((i) => ROLES[order.indexOf(i)]).join(", ")}`];
}

function widthInWords(routine: Routine, model: ArgumentModel, kind: WidthKind): string {
  const law = model[kind];
  const subject = `the ${WIDTH_TITLES[kind]} width${routine.scales || kind === "gaussian" ? "" : ", y,"}`;
  if (equals(law, NO_WIDTH)) return `${subject} leaves no trace near the peak: the line is a pure ${pureShape(model)}`;
  const [taken, given] = [widthMeasureOf(routine, kind, law), widthMeasureOf(routine, kind)];
  if (taken && given)
    return `${subject} is read as ${MEASURES[taken].inFull}, but the call gives ${MEASURES[given].inFull}`;
  return isConstant(law)
    ? `${subject} is ${constantInWords(law.factor)} times the expected one`
    : `${subject} is multiplied by ${lawInWords(routine, law)}`;
}

function widthsInWords(routine: Routine, model: ArgumentModel): string[] {
  const { gaussian, lorentzian } = model;
  const changed = WIDTH_KINDS.filter((kind) => !equals(model[kind], 1));
  const measures = changed.map((kind) => widthMeasureOf(routine, kind, model[kind]));
  if (!routine.scales && changed.length === 1 && changed[0] === "gaussian" && measures[0])
    return [`x and y are taken in units of ${MEASURES[measures[0]].inFull}, but K(x, y) has them in units of √2σ`];
  const haveOneFactor =
    changed.length === 2 &&
    isConstant(gaussian) &&
    isConstant(lorentzian) &&
    isSame(lorentzian.factor, gaussian.factor);
  if (!haveOneFactor || measures.every(Boolean)) return changed.map((kind) => widthInWords(routine, model, kind));
  const { factor } = gaussian;
  return [
    `both widths are ${constantInWords(Math.max(factor, 1 / factor))} times too ${factor > 1 ? "large" : "small"}`,
  ];
}

function constantHeightInWords({ scales, comparison }: Routine, { height, gaussian }: ArgumentModel): string {
  const area = height.factor * (equals(gaussian, NO_WIDTH) ? 1 : gaussian.factor) * SQRT_PI;
  if (!scales && comparison.quantity === "real" && isSame(area, 1)) return UNIT_AREA;
  if (height.factor === -1)
    return `${comparison.quantity === "imag" ? "the imaginary part" : "the result"} has the opposite sign`;
  return `the result is ${constantInWords(height.factor)} times the expected one`;
}

function heightInWords(routine: Routine, model: ArgumentModel): string[] {
  const { scales } = routine;
  const { height, fixesPeak, gaussian } = model;
  const peak = equals(height, 1) ? "unit peak" : `a peak of ${lawInWords(routine, height)}`;
  if (fixesPeak) return [`it has ${peak}, but ${scales ? "a profile has unit area" : "K(x, y) has an area of √π"}`];
  if (isConstant(height)) return height.factor === 1 ? [] : [constantHeightInWords(routine, model)];
  const isK =
    scales && height.g === 1 && height.l === 0 && isSame(height.factor, SQRT_PI * scales.gaussian * gaussian.factor);
  return [
    isK
      ? "the result is not divided by the Gaussian width: it is K(x, y), and no profile of unit area"
      : `the result is multiplied by ${lawInWords(routine, height)}`,
  ];
}

/** For a routine without a call, whose widths `--convention` declares. */
function fittingConvention(routine: Routine, model: ArgumentModel): string[] {
  const { order, shift, height, fixesPeak } = model;
  const isWidthsOnly = order === ORDERS[0] && equals(shift, 0) && equals(height, 1) && !fixesPeak;
  if (!routine.scales || routine.origin.kind === "call" || !isWidthsOnly) return [];
  const [gaussian, lorentzian] = WIDTH_KINDS.map((kind) => widthMeasureOf(routine, kind, model[kind]));
  const fits = gaussian && gaussian !== "doppler" && lorentzian === (gaussian === "fwhm" ? "fwhm" : "hwhm");
  return fits ? [`that is --convention ${gaussian}`] : [];
}

/** How a model departs from the declared call. */
export function modelInWords(routine: Routine, model: ArgumentModel): string {
  const center = `the center is at ${routine.scales ? "an offset of" : "x ="} ${lawInWords(routine, model.shift)}`;
  return [
    ...orderInWords(routine, model),
    ...widthsInWords(routine, model),
    ...(equals(model.shift, 0) ? [] : [center]),
    ...heightInWords(routine, model),
    ...fittingConvention(routine, model),
  ].join("; ");
}

/** The model as a formula, with its figures. */
export function modelAsFormula(routine: Routine, model: ArgumentModel): string {
  if (pureShape(model)) return `a pure ${pureShape(model)}`;
  const { height, shift, gaussian, lorentzian, shape, fixesPeak, order } = model;
  const figure = (law: PowerLaw): string => (isConstant(law) ? plain(law.factor) : lawInWords(routine, law));
  const line = routine.scales
    ? "V(offset − δ; a · Gaussian width, b · Lorentzian width)"
    : `${QUANTITY_NAMES[routine.comparison.quantity]}((x − δ)/a, b·y/a)`;
  return [
    `A · ${line}${fixesPeak ? " over its peak" : ""}`,
    `with A = ${figure(height)}, δ = ${figure(shift)}, a = ${figure(gaussian)} and b = ${figure(lorentzian)}`,
    ...(shape.family === "reference" ? [] : [`in the shape of ${shape.name}`]),
    ...(order === ORDERS[0] ? [] : [`if ${orderInWords(routine, model)}`]),
  ].join(", ");
}
