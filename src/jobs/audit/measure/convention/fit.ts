import { peakOf } from "../../../../measure/comparison.js";
import type { Method } from "../../../../numerics/methods/method.js";
import { gives } from "../../../../numerics/methods/quantity.js";
import { registry } from "../../../../numerics/methods/registry.js";
import { firstPart, type Routine } from "../../../../routines/routine.js";
import { isPauseDue, pause } from "../../../../support/clean-up.js";
import { dot, leastSquares } from "../../../../support/least-squares.js";
import { extent, maxBy } from "../../../../support/spacing.js";
import { widthName } from "../../render/convention.js";
import {
  asDeclared,
  constant,
  is,
  isConstant,
  type Law,
  lawAt,
  NO_WIDTH,
  ORDERS,
  predictor,
  type Reading,
  type Trial,
} from "./argument-model.js";
import { knownConstant, nearestConstant, WIDTH_CONSTANTS } from "./constants.js";

export interface MixUp {
  reading: Reading;
  /** The largest difference from the routine, as a fraction of the peak: before the fit, and after it. */
  before: number;
  misfit: number;
}

/** The trials of one pair of widths, or of a whole table. Each weight makes a value a fraction of its peak. */
interface Group {
  trials: Trial[];
  weights: Float64Array;
  values: Float64Array;
}

/** A fit of known constants must leave under this share of the error. One with free numbers must do far better. */
const SHARE_LEFT = { named: 1 / 15, free: 1 / 200 };
const WORST_MISFIT = 0.03;
/** A misfit under this is rounding. */
const EXACT = 1e-9;
/** A simpler reading wins if its misfit is within this factor of the least. */
const SIMPLICITY = 5;
/** The logarithms of the factors on a width from which a fit may start. A wrong unit makes them large. */
const START_SIZES = [0, 1, 2.3, 4.6, 6.9, 9.2].flatMap((size) => (size ? [-size, size] : 0));
const KINDS = ["gaussian", "lorentzian"] as const;
const POWERS = [0, 1, -1, 0.5, -0.5, 2, -2];

function groupOf(routine: Routine, trials: Trial[]): Group {
  const bare = Float64Array.from(trials, ({ y }) => 1 / peakOf(firstPart(routine.comparison.quantity), y));
  const [, highest] = extent(trials.map(({ value }, i) => Math.abs(value) * bare[i]));
  const weights = bare.map((weight) => weight / highest);
  return { trials, weights, values: weights.map((weight, i) => weight * trials[i].value) };
}

/** A swap can put an offset in the place of a width. Where that is not positive, the routine may do anything. */
function predicted(routine: Routine, reading: Reading, { trials, weights }: Group): Float64Array {
  const predict = predictor(routine, reading);
  const isOpen = ({ given }: Trial): boolean => reading.order[0] !== 0 && !(given[0] > 0);
  return weights.map((weight, i) => (isOpen(trials[i]) ? NaN : weight * predict(trials[i])));
}

function bestHeight({ values }: Group, model: Float64Array): number {
  let [top, bottom] = [0, 0];
  for (let i = 0; i < model.length; i++) {
    if (Number.isNaN(model[i])) continue;
    top += values[i] * model[i];
    bottom += model[i] * model[i];
  }
  return top / bottom;
}

/** As a fraction of the highest value that the model speaks of: one that leaves out the peak must not fit for that alone. */
function misfitOf({ values }: Group, model: Float64Array, height: number): number {
  let [largest, highest, count] = [0, 0, 0];
  for (let i = 0; i < model.length; i++) {
    if (Number.isNaN(model[i])) continue;
    largest = Math.max(largest, Math.abs(values[i] - height * model[i]));
    highest = Math.max(highest, Math.abs(values[i]));
    count++;
  }
  return 3 * count >= model.length && largest / highest >= 0 ? largest / highest : Infinity;
}

/** δ in units of the line's width, ln a and ln b of one group, and the misfit that they leave. */
async function freeFit(
  routine: Routine,
  shape: Method,
  group: Group,
  start?: number[],
): Promise<{ parameters: number[]; laws: number[]; misfit: number }> {
  const { trials, values } = group;
  const width = trials[0].unit * (1 + trials[0].y);
  const lawsOf = ([shift, a, b]: number[]): number[] => [shift * width, Math.exp(a), Math.exp(b)];
  const residualsAt = (parameters: number[]): Float64Array => {
    const [shift, gaussian, lorentzian] = lawsOf(parameters).map(constant);
    const model = predicted(routine, { ...asDeclared(shape), shift, gaussian, lorentzian }, group);
    const height = bestHeight(group, model);
    return model.map((value, i) => (Number.isNaN(value) ? 0 : values[i] - height * value));
  };
  const bestGuess = (): number[] => {
    const top = trials[values.findIndex((value) => Math.abs(value) > 0.999)].given[0] / width;
    const guesses = [...new Set([0, top])].flatMap((shift) =>
      START_SIZES.flatMap((size) => [
        [shift, size, size],
        [shift, 0, size],
        [shift, size, 0],
      ]),
    );
    const [best = guesses[0]] = maxBy(guesses, (guess) => {
      const residuals = residualsAt(guess);
      return -dot(residuals, residuals);
    });
    return best;
  };
  const first = start ?? bestGuess();
  // From a mere guess, a faint width takes long to settle; cut short, the fit would leave it at a made-up value.
  const { parameters, residuals } = await leastSquares((sets) => sets.map(residualsAt), first, 1e-12, start ? 25 : 300);
  return { parameters, laws: lawsOf(parameters), misfit: extent(residuals.map(Math.abs))[1] };
}

/** Laws that could give these values, one for each group: a constant, or powers of the widths, each also rounded to a known constant. */
function lawsFor(values: number[], groups: Group[], isProfile: boolean): Law[] {
  const fitted = (isProfile ? POWERS : [0]).flatMap((g) =>
    POWERS.map((l) => {
      const factors = values.map((value, k) => value / lawAt({ factor: 1, g, l }, groups[k].trials[0].given));
      const factor = factors.reduce((sum, value) => sum + value, 0) / factors.length;
      const [least, greatest] = extent(factors);
      return { factor, g, l, spread: (greatest - least) / Math.abs(factor) + 1e-7 * (Math.abs(g) + Math.abs(l)) };
    }),
  );
  const [best = fitted[0]] = maxBy(fitted, ({ spread }) => -spread);
  return [...new Set([fitted[0], best])]
    .filter(({ factor }) => Number.isFinite(factor) && factor !== 0)
    .flatMap(({ factor, g, l }) => {
      const factors = new Set([Number(factor.toPrecision(10)), nearestConstant(factor)]);
      const round = Number(factor.toPrecision(1));
      if (Math.abs(round / factor - 1) < 0.01) factors.add(round);
      return Array.from(factors, (value) => ({ factor: value, g, l }));
    });
}

function isNamed(law: Law): boolean {
  return knownConstant(law.factor) !== undefined;
}

/** How far-fetched a reading is: one for each departure, and more for one that has no name. */
function departures(routine: Routine, reading: Reading): number {
  const cost = (law: Law, due: number, isCommon: boolean = false): number => {
    if (is(law, due)) return 0;
    return isCommon ? 1 : (isNamed(law) ? 1.3 : 2.2) + (isConstant(law) ? 0 : 0.6);
  };
  const widths = KINDS.map((kind) => cost(reading[kind], 1, widthName(routine, reading, kind) !== undefined));
  const shift = is(reading.shift, 0) ? 0 : isConstant(reading.shift) ? 2 : 2.6;
  return (
    Number(reading.order !== ORDERS[0]) +
    Number(reading.fixesPeak) +
    shift +
    widths[0] +
    widths[1] +
    cost(reading.height, 1)
  );
}

/** Every height that could go with a reading's other parts, with its misfit. */
function withHeights(routine: Routine, reading: Reading, groups: Group[]): MixUp[] {
  const models: Float64Array[] = [];
  for (const group of groups) {
    const model = predicted(routine, reading, group);
    if (!(misfitOf(group, model, bestHeight(group, model)) < WORST_MISFIT)) return [];
    models.push(model);
  }
  const heights = groups.map((group, k) => bestHeight(group, models[k]));
  return [constant(1), ...lawsFor(heights, groups, routine.scales !== undefined)].map((height) => ({
    reading: { ...reading, height },
    before: NaN,
    misfit: Math.max(...groups.map((group, k) => misfitOf(group, models[k], lawAt(height, group.trials[0].given)))),
  }));
}

/** The method whose shape fits best once shift and widths are free, and those parameters for each group. */
async function bestShape(routine: Routine, groups: Group[]): Promise<[Method, number[][]]> {
  const { method, quantity } = routine.comparison;
  const fitAll = (shape: Method, starts: number[][]) =>
    Promise.all(groups.map((group, k) => freeFit(routine, shape, group, starts[k])));
  const worst = (fits: { misfit: number }[]): number => Math.max(...fits.map(({ misfit }) => misfit));
  const plainFits = await fitAll(method, []);
  let [shape, fits] = [method, plainFits];
  for (const other of worst(fits) > 1e-8 && worst(fits) < 0.2 ? registry : []) {
    if (other === method || !gives(other, quantity)) continue;
    const found = await fitAll(
      other,
      plainFits.map(({ parameters }) => parameters),
    );
    // Any mixture of two shapes can mimic another, given free widths; so a tie goes to the one whose widths agree.
    const score = (all: typeof fits): number =>
      worst(all) +
      0.01 *
        Math.max(
          ...[1, 2]
            .map((j) => extent(all.map(({ parameters }) => parameters[j])))
            .map(([least, greatest]) => greatest - least),
        );
    if (score(found) < score(fits) / (shape === method ? 3 : 1)) [shape, fits] = [other, found];
  }
  return [shape, fits.map(({ laws }) => laws)];
}

/** A fit drives an ignored width toward 0 and stops anywhere. Its factor counts only if 0 fits worse. */
function withoutIdleWidth(routine: Routine, found: MixUp, groups: Group[]): MixUp {
  const { reading } = found;
  const rivals = KINDS.filter((kind) => !is(reading[kind], 1)).flatMap((kind) =>
    withHeights(routine, { ...reading, height: constant(1), [kind]: constant(NO_WIDTH) }, groups),
  );
  const equals = rivals.filter(({ misfit }) => misfit <= Math.max(1.1 * found.misfit, EXACT));
  return maxBy(equals, (rival) => -departures(routine, rival.reading))[0] ?? found;
}

/** The simplest reading that removes nearly all of the error, or else how far the declared one is off. */
export async function findMixUp(routine: Routine, trials: Trial[][]): Promise<MixUp | { before: number }> {
  const groups = trials.map((some) => groupOf(routine, some));
  const isProfile = routine.scales !== undefined;
  const [shape, fitted] = await bestShape(routine, groups);
  const shapes = [...new Set([routine.comparison.method, shape])];
  const offBy = (method: Method): number =>
    Math.max(
      ...groups.map((group) => {
        const model = predicted(routine, asDeclared(method), group);
        return misfitOf(group, model, 1) / Math.max(1, extent(model.map(Math.abs))[1]);
      }),
    );
  // A routine that is one of the registry's formulas as it stands has no mix-up, whatever else would fit.
  const offBys = registry.filter((method) => gives(method, routine.comparison.quantity)).map(offBy);
  const before = Math.min(...shapes.map(offBy), ...offBys.filter((off) => off < 1e-6));
  const declared = offBy(routine.comparison.method);
  // At one y, free widths turn any mixture of two shapes into any other.
  const [lowest, highest] = extent(trials.flat().map(({ y }) => y));
  const isNarrow = highest < 4 * lowest;
  // Without a flank in view, a constant would pass for a very wide line, and a spike for a very narrow one.
  const showsFlank = groups.some(({ values }) => values.some((value) => Math.abs(Math.abs(value) - 0.5) < 0.48));
  const [shifts, gaussians, lorentzians] = [0, 1, 2].map((j) => {
    const figures = fitted.map((laws) => laws[j]);
    return showsFlank ? lawsFor(figures, groups, isProfile) : [];
  });
  const usual = [1, ...WIDTH_CONSTANTS.map(({ value }) => value)].map(constant);

  const candidates: MixUp[] = [];
  for (const order of isProfile ? ORDERS : ORDERS.slice(0, 2)) {
    const ifInOrder = (laws: Law[]): Law[] => (order === ORDERS[0] ? laws : []);
    for (const shift of [constant(0), ...(isProfile && order[0] === 0 ? shifts : ifInOrder(shifts))]) {
      for (const gaussian of [...(is(shift, 0) ? usual : [usual[0]]), ...ifInOrder(gaussians)]) {
        for (const lorentzian of [...(is(shift, 0) ? usual : [usual[0]]), ...ifInOrder(lorentzians)]) {
          const readings = shapes.flatMap((method) =>
            [false, ...(routine.comparison.quantity === "real" ? [true] : [])].map((fixesPeak) => ({
              ...asDeclared(method),
              order,
              shift,
              gaussian,
              lorentzian,
              fixesPeak,
            })),
          );
          candidates.push(...readings.flatMap((reading) => withHeights(routine, reading, groups)));
        }
      }
      if (isPauseDue()) await pause();
    }
  }
  // The top of any line is like that of a Voigt profile of some width, unless its height says which.
  const showsHalf = groups.some(({ values }) => values.some((value) => Math.abs(value) < 0.6));
  const isGuess = (reading: Reading, misfit: number): boolean =>
    !showsHalf &&
    misfit > EXACT &&
    (reading.fixesPeak || !!routine.hasUnitPeak || !is(reading.height, 1)) &&
    (reading.order !== ORDERS[0] || KINDS.some((kind) => !is(reading[kind], 1)));
  const explaining = candidates.filter(({ reading, misfit }) => {
    const { shift, gaussian, lorentzian, height } = reading;
    const hasNames =
      is(shift, 0) && [gaussian, lorentzian].every((law) => isConstant(law) && isNamed(law)) && isNamed(height);
    if (isGuess(reading, misfit) || (!hasNames && isNarrow && reading.shape.family === "pseudo-voigt")) return false;
    return misfit < WORST_MISFIT && misfit < before * SHARE_LEFT[hasNames ? "named" : "free"];
  });
  const [closest] = maxBy(explaining, ({ misfit }) => -misfit);
  if (!closest) return { before: declared };
  // Constants are often typed with four digits, so a trace of the error may stay; but a faint width must not be made up.
  const { given } = groups[0].trials[0];
  const agrees = (reading: Reading): boolean =>
    reading.order !== closest.reading.order ||
    KINDS.every((kind) => Math.abs(lawAt(reading[kind], given) / lawAt(closest.reading[kind], given) - 1) < 0.01);
  const equals = explaining.filter(
    ({ reading, misfit }) =>
      misfit <= Math.max(SIMPLICITY * closest.misfit, EXACT) || (misfit <= 3e-4 * before && agrees(reading)),
  );
  const [simplest] = maxBy(equals, ({ reading, misfit }) => -departures(routine, reading) - misfit);
  return simplest && departures(routine, simplest.reading) > 0
    ? { ...withoutIdleWidth(routine, simplest, groups), before: declared }
    : { before: declared };
}
