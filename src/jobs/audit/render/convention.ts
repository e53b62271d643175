import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../../../numerics/faddeeva/widths.js";
import { QUANTITY_NAMES } from "../../../numerics/methods/quantity.js";
import type { Routine } from "../../../routines/routine.js";
import { SQRT_PI } from "../../../support/constants.js";
import { plain } from "../../../support/numerals.js";
import {
  is,
  isConstant,
  type Law,
  NO_WIDTH,
  ORDERS,
  pureShape,
  type Reading,
} from "../measure/convention/argument-model.js";
import { inWords, isSame } from "../measure/convention/constants.js";

type Departure = "swap" | "width" | "shift" | "factor";
type Kind = "gaussian" | "lorentzian";

const WIDTH_NAMES: Record<Kind, [value: number, name: string][]> = {
  gaussian: [
    [UNIT_PER_GAUSSIAN_WIDTH.sigma, "σ (sigma, the standard deviation)"],
    [1, "√2σ (the half width at 1/e)"],
    [UNIT_PER_GAUSSIAN_WIDTH.hwhm, "a HWHM"],
    [UNIT_PER_GAUSSIAN_WIDTH.fwhm, "a FWHM"],
  ],
  lorentzian: [
    [HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm, "a HWHM"],
    [HALF_WIDTH_PER_LORENTZIAN_WIDTH.fwhm, "a FWHM"],
  ],
};
const TITLES = { gaussian: "Gaussian", lorentzian: "Lorentzian" };
const ROLES = ["offset", "Gaussian width", "Lorentzian width"];

function nameOf(kind: Kind, scale: number): string | undefined {
  return WIDTH_NAMES[kind].find(([known]) => isSame(known, scale))?.[1];
}

/** The usual kind of width that the routine takes this one for, if it is one. */
export function widthName({ scales }: Routine, reading: Reading, kind: Kind): string | undefined {
  return isConstant(reading[kind]) ? nameOf(kind, (scales?.[kind] ?? 1) * reading[kind].factor) : undefined;
}

function lawInWords({ scales }: Routine, { factor, g, l }: Law): string {
  const term = (kind: Kind, power: number): string => {
    if (power === 0) return "";
    const own = scales && nameOf(kind, scales[kind])?.replace(/^a | \(.*/, "");
    const width = own ? `the ${TITLES[kind]} ${own}` : "y";
    const size = { 1: width, 2: `the square of ${width}` }[Math.abs(power)] ?? `the root of ${width}`;
    return ` ${power > 0 ? "times" : "over"} ${size}`;
  };
  // A product after a quotient could be read in two ways.
  const terms = [term("gaussian", g), term("lorentzian", l)];
  return (inWords(factor) + (g < 0 && l > 0 ? terms.reverse() : terms).join("")).replace(/^1 times /, "");
}

function describeOrder({ scales }: Routine, { order }: Reading): string[] {
  if (order === ORDERS[0]) return [];
  if (!scales) return ["x and y are swapped"];
  if (order === ORDERS[2]) return ["the Gaussian and Lorentzian widths are swapped"];
  return [`the arguments are swapped, to the order ${[0, 1, 2].map((i) => ROLES[order.indexOf(i)]).join(", ")}`];
}

function describeWidths(routine: Routine, reading: Reading): string[] {
  const { scales } = routine;
  const { gaussian, lorentzian } = reading;
  const changed = (["gaussian", "lorentzian"] as const).filter((kind) => !is(reading[kind], 1));
  const names = changed.map((kind) => widthName(routine, reading, kind));
  if (!scales && changed.length === 1 && changed[0] === "gaussian" && names[0]) {
    return [`x and y are taken in units of ${names[0]}, where √2σ is due`];
  }
  if (
    changed.length === 2 &&
    [gaussian, lorentzian].every(isConstant) &&
    isSame(lorentzian.factor / gaussian.factor, 1) &&
    !names.every(Boolean)
  ) {
    const { factor } = gaussian;
    return [`both widths are ${inWords(factor > 1 ? factor : 1 / factor)} times too ${factor > 1 ? "large" : "small"}`];
  }
  return changed.map((kind, i) => {
    const subject = `the ${TITLES[kind]} width${scales || kind === "gaussian" ? "" : ", y,"}`;
    if (is(reading[kind], NO_WIDTH))
      return `${subject} leaves no trace near the peak: the line is a pure ${pureShape(reading)}`;
    if (names[i]) return `${subject} is read as ${names[i]}, where ${nameOf(kind, scales?.[kind] ?? 1)} is due`;
    const factor = lawInWords(routine, reading[kind]);
    return isConstant(reading[kind])
      ? `${subject} is ${factor} times what is due`
      : `${subject} is multiplied by ${factor}`;
  });
}

function describeHeight(routine: Routine, { height, fixesPeak, gaussian }: Reading): string[] {
  const { scales } = routine;
  const due = scales ? "unit area" : "area √π";
  if (fixesPeak)
    return [`it has ${is(height, 1) ? "unit peak" : `a peak of ${lawInWords(routine, height)}`}, where ${due} is due`];
  if (is(height, 1)) return [];
  const isReal = routine.comparison.quantity === "real";
  if (
    !scales &&
    isReal &&
    isConstant(height) &&
    isSame(height.factor * (is(gaussian, NO_WIDTH) ? 1 : gaussian.factor), 1 / SQRT_PI)
  )
    return [`it has unit area, where ${due} is due`];
  const isBare =
    scales && height.g === 1 && height.l === 0 && isSame(height.factor, SQRT_PI * scales.gaussian * gaussian.factor);
  if (isBare) return ["the result is not divided by the Gaussian width, as K is not"];
  const factor = lawInWords(routine, height);
  if (is(height, -1))
    return [`${routine.comparison.quantity === "imag" ? "the imaginary part" : "the result"} has the opposite sign`];
  return [isConstant(height) ? `the result is ${factor} times what is due` : `the result is multiplied by ${factor}`];
}

function otherConvention({ scales, origin }: Routine, reading: Reading): string[] {
  const { order, shift, height, fixesPeak, gaussian, lorentzian } = reading;
  const isWidthsOnly =
    order === ORDERS[0] &&
    is(shift, 0) &&
    is(height, 1) &&
    !fixesPeak &&
    isConstant(gaussian) &&
    isConstant(lorentzian);
  if (!scales || "text" in origin || !isWidthsOnly) return [];
  return (["sigma", "hwhm", "fwhm"] as const)
    .filter((name) => isSame(UNIT_PER_GAUSSIAN_WIDTH[name], scales.gaussian * gaussian.factor))
    .filter((name) => isSame(HALF_WIDTH_PER_LORENTZIAN_WIDTH[name], scales.lorentzian * lorentzian.factor))
    .map((name) => `that is --convention ${name}`);
}

/** In words, how a reading departs from the declared one. */
export function describeReading(routine: Routine, reading: Reading): { text: string; diagnosis: Departure } {
  const center = `the center is at ${routine.scales ? "an offset of" : "x ="} ${lawInWords(routine, reading.shift)}`;
  const parts: [Departure, string[]][] = [
    ["swap", describeOrder(routine, reading)],
    ["width", describeWidths(routine, reading)],
    ["shift", is(reading.shift, 0) ? [] : [center]],
    ["factor", describeHeight(routine, reading)],
  ];
  const phrases = [...parts.flatMap(([, some]) => some), ...otherConvention(routine, reading)];
  return { text: phrases.join("; "), diagnosis: parts.find(([, some]) => some.length > 0)?.[0] ?? "factor" };
}

/** The fitted model, with its figures. */
export function describeFit(routine: Routine, reading: Reading): string {
  if (pureShape(reading)) return `a pure ${pureShape(reading)}`;
  const { height, shift, gaussian, lorentzian, shape, fixesPeak } = reading;
  const figure = (law: Law): string => (isConstant(law) ? plain(law.factor) : lawInWords(routine, law));
  const model = routine.scales
    ? "V(offset − δ; a · Gaussian width, b · Lorentzian width)"
    : `${QUANTITY_NAMES[routine.comparison.quantity]}((x − δ)/a, b·y/a)`;
  const figures = `A = ${figure(height)}, δ = ${figure(shift)}, a = ${figure(gaussian)} and b = ${figure(lorentzian)}`;
  return `A · ${model}${fixesPeak ? " over its peak" : ""}, with ${figures}${shape === routine.comparison.method && shape.family === "reference" ? "" : `, in the shape of ${shape.name}`}`;
}
