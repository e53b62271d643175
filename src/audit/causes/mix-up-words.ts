import { faddeeva } from "../faddeeva/faddeeva.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../faddeeva/widths.js";
import type { Convention } from "../routine/routine.js";
import { SQRT_LN2, SQRT_PI } from "../support/constants.js";
import { plain } from "../support/numerals.js";

/** One way to understand the arguments (offset, Gaussian width, Lorentzian width). K(x, y) is (x, 1, y). */
export interface Reading {
  /** Which of the arguments serve as offset, Gaussian width and Lorentzian width. */
  order: readonly number[];
  /** √2 σ for a Gaussian width of 1. */
  unit: number;
  /** The Lorentzian half width for a Lorentzian width of 1. */
  halfWidth: number;
  /** What is scaled to a constant: the area, the peak, or nothing, as in K itself. */
  height: "area" | "peak" | "bare";
}

type Named = [value: number, name: string][];

const GAUSSIAN_NAMES: Named = [
  [UNIT_PER_GAUSSIAN_WIDTH.sigma, "σ (sigma, the standard deviation)"],
  [1, "√2σ (the half width at 1/e)"],
  [UNIT_PER_GAUSSIAN_WIDTH.hwhm, "a HWHM"],
  [UNIT_PER_GAUSSIAN_WIDTH.fwhm, "a FWHM"],
];
const LORENTZIAN_NAMES: Named = [
  [HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm, "a HWHM"],
  [HALF_WIDTH_PER_LORENTZIAN_WIDTH.fwhm, "a FWHM"],
];

function withInverses(factors: Named): Named {
  return factors.flatMap(
    ([value, name]): Named => [
      [value, name],
      [1 / value, `1/${name}`],
    ],
  );
}

/** What a conversion leaves when it is forgotten, doubled or applied the wrong way. */
const WIDTH_FACTORS = withInverses([
  [2, "2"],
  [Math.SQRT2, "√2"],
  [SQRT_LN2, "√(ln 2)"],
  [Math.SQRT2 * SQRT_LN2, "√(2 ln 2)"],
  [2 * SQRT_LN2, "√(4 ln 2)"],
  [2 * Math.SQRT2 * SQRT_LN2, "√(8 ln 2)"],
]);
const HEIGHT_FACTORS = [
  ...WIDTH_FACTORS,
  ...withInverses([
    [SQRT_PI, "√π"],
    [Math.PI, "π"],
    [Math.SQRT2 * SQRT_PI, "√(2π)"],
    [SQRT_PI / SQRT_LN2, "√(π/ln 2)"],
  ]),
];

const ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
];
const ROLES = ["offset", "Gaussian width", "Lorentzian width"];

function nameOf(names: Named, value: number, slack: number = 1e-9): string | undefined {
  return names.find(([known]) => Math.abs(value / known - 1) <= slack)?.[1];
}

export function declaredReading(convention: Convention): Reading {
  if (convention === "k") return { order: ORDERS[0], unit: 1, halfWidth: 1, height: "bare" };
  const [unit, halfWidth] = [UNIT_PER_GAUSSIAN_WIDTH[convention], HALF_WIDTH_PER_LORENTZIAN_WIDTH[convention]];
  return { order: ORDERS[0], unit, halfWidth, height: "area" };
}

/** The declared reading first, then every other. */
export function* allReadings(convention: Convention): Generator<Reading> {
  const declared = declaredReading(convention);
  const choices = (own: number, names: Named): number[] =>
    [own, ...names.map(([value]) => value), ...WIDTH_FACTORS.map(([factor]) => own * factor)].filter(
      (value, i, all) => all.findIndex((other) => Math.abs(other / value - 1) < 1e-9) === i,
    );
  const isK = convention === "k";
  for (const order of isK ? ORDERS.slice(0, 2) : ORDERS) {
    for (const height of isK ? (["bare", "peak"] as const) : (["area", "peak", "bare"] as const)) {
      for (const unit of choices(declared.unit, GAUSSIAN_NAMES)) {
        for (const halfWidth of choices(declared.halfWidth, LORENTZIAN_NAMES)) yield { order, unit, halfWidth, height };
      }
    }
  }
}

/** What a routine with this reading would return, and its peak for the same widths. */
export function predict({ order, unit, halfWidth, height }: Reading, given: number[]): [value: number, peak: number] {
  const scale = Math.abs(given[order[1]]) * unit;
  const y = (Math.abs(given[order[2]]) * halfWidth) / scale;
  const [value, peak] = [faddeeva(given[order[0]] / scale, y).re, faddeeva(0, y).re];
  const divisor = { area: scale * SQRT_PI, peak, bare: 1 }[height];
  return [value / divisor, peak / divisor];
}

/** How far-fetched a reading is: one for each departure, and more for one that has no name. */
export function departures(reading: Reading, declared: Reading): number {
  const widthCost = (value: number, own: number, names: Named): number =>
    value === own ? 0 : nameOf(names, value) ? 1 : 1.4;
  return (
    Number(reading.order !== declared.order) +
    Number(reading.height !== declared.height) +
    widthCost(reading.unit, declared.unit, GAUSSIAN_NAMES) +
    widthCost(reading.halfWidth, declared.halfWidth, LORENTZIAN_NAMES)
  );
}

function describeWidth(kind: string, value: number, own: number, names: Named): string[] {
  if (value === own) return [];
  const name = nameOf(names, value);
  if (name) return [`the ${kind} width is read as ${name}, where ${nameOf(names, own)} is due`];
  return [`the ${kind} width is ${nameOf(WIDTH_FACTORS, value / own)} times what is due`];
}

function describeOrder({ order }: Reading, convention: Convention): string[] {
  if (order === ORDERS[0]) return [];
  if (convention === "k") return ["x and y are swapped"];
  if (order === ORDERS[2]) return ["the Gaussian and Lorentzian widths are swapped"];
  return [`the arguments are swapped, to the order ${[0, 1, 2].map((i) => ROLES[order.indexOf(i)]).join(", ")}`];
}

function describeHeight(reading: Reading, convention: Convention, factor: number, slack: number): string[] {
  const due = convention === "k" ? "area √π" : "unit area";
  const isOne = (value: number): boolean => Math.abs(value - 1) <= slack;
  if (convention === "k" && reading.height === "bare" && isOne(factor * reading.unit * SQRT_PI)) {
    return [`it has unit area, where ${due} is due`];
  }
  const name = isOne(factor) ? undefined : nameOf(HEIGHT_FACTORS, factor, slack);
  const scaled = name ? [`the result is ${name} times what is due`] : [];
  if (reading.height === declaredReading(convention).height) return scaled;
  if (reading.height === "bare") return ["the result is not divided by the Gaussian width, as K is not", ...scaled];
  return [`it has ${isOne(factor) ? "unit peak" : `a fixed peak of ${plain(factor, 4)}`}, where ${due} is due`];
}

/** In words, how the reading departs from the declared one. `factor` scales its values, give or take `slack`. */
export function describeReading(reading: Reading, convention: Convention, factor: number, slack: number): string[] {
  const declared = declaredReading(convention);
  const phrases = [
    ...describeOrder(reading, convention),
    ...(convention === "k" && reading.unit !== 1
      ? [
          `x and y are taken in units of ${nameOf(GAUSSIAN_NAMES, reading.unit) ?? `${plain(1 / reading.unit, 4)} √2σ`}, where √2σ is due`,
        ]
      : describeWidth("Gaussian", reading.unit, declared.unit, GAUSSIAN_NAMES)),
    ...describeWidth("Lorentzian", reading.halfWidth, declared.halfWidth, LORENTZIAN_NAMES),
    ...describeHeight(reading, convention, factor, slack),
  ];
  const fitting = (["sigma", "hwhm", "fwhm"] as const).find(
    (other) => departures(reading, declaredReading(other)) === 0,
  );
  const isOtherConvention = fitting && fitting !== convention && Math.abs(factor - 1) <= slack;
  return isOtherConvention ? [...phrases, `that is --convention ${fitting}`] : phrases;
}
