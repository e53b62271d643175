// Seeks the simplest argument model that removes nearly all of a routine's error.

import type { Method } from "../../../../numerics/methods/method.js";
import { gives } from "../../../../numerics/methods/quantity.js";
import { registry } from "../../../../numerics/methods/registry.js";
import type { Routine } from "../../../../routines/routine.js";
import { isPauseDue, pause } from "../../../../support/clean-up.js";
import { extent, maxBy } from "../../../../support/spacing.js";
import { bestFactor, misfitOf } from "../best-factor.js";
import {
  type ArgumentModel,
  asDeclared,
  constant,
  equals,
  type FitPoint,
  isConstant,
  lawAt,
  NO_WIDTH,
  ORDERS,
  type PowerLaw,
  WIDTH_KINDS,
  widthMeasureOf,
} from "./argument-model.js";
import { knownConstant, WIDTH_CONSTANTS } from "./constants.js";
import { bestShape, type FreeFit, lawsFor } from "./free-fit.js";
import { type Group, groupOf, predicted } from "./group.js";

export interface ModelFit {
  model: ArgumentModel;
  /** The largest difference from the routine, as a fraction of the peak. */
  misfit: number;
}

/** Everything of a model but its height and shape. */
type Geometry = Pick<ArgumentModel, "order" | "shift" | "gaussian" | "lorentzian">;

/** A fit of known constants must leave under this share of the error. One with free numbers must do far better. */
const SHARE_LEFT = { named: 1 / 15, free: 1 / 200 };
const WORST_MISFIT = 0.03;
/** A misfit under this is rounding. */
const EXACT = 1e-9;
/** A routine this near to a built-in formula is that formula. */
const SAME_FORMULA = 1e-6;
/** A simpler model wins if its misfit is within this factor of the least. */
const SIMPLICITY = 5;
/** Constants are often typed with four digits, so this share of the error may stay. */
const TYPED_CONSTANT = 3e-4;
/** How far-fetched each departure from the declared call is. */
const COSTS = { swap: 1, fixedPeak: 1, usualWidth: 1, knownFactor: 1.3, otherFactor: 2.2, shift: 2, power: 0.6 };
const USUAL_FACTORS = [1, ...WIDTH_CONSTANTS.map(({ value }) => value)].map(constant);

function isNamed(law: PowerLaw): boolean {
  return knownConstant(law.factor) !== undefined;
}

function costOfFactor(law: PowerLaw): number {
  if (equals(law, 1)) return 0;
  return (isNamed(law) ? COSTS.knownFactor : COSTS.otherFactor) + (isConstant(law) ? 0 : COSTS.power);
}

function costOf(routine: Routine, model: ArgumentModel): number {
  const { order, fixesPeak, shift, height } = model;
  const [gaussian, lorentzian] = WIDTH_KINDS.map((kind) =>
    !equals(model[kind], 1) && widthMeasureOf(routine, kind, model[kind])
      ? COSTS.usualWidth
      : costOfFactor(model[kind]),
  );
  const shiftCost = COSTS.shift + (isConstant(shift) ? 0 : COSTS.power);
  return (
    (order === ORDERS[0] ? 0 : COSTS.swap) +
    (fixesPeak ? COSTS.fixedPeak : 0) +
    (equals(shift, 0) ? 0 : shiftCost) +
    gaussian +
    lorentzian +
    costOfFactor(height)
  );
}

/** Every height that could go with a model's other parts, with its misfit. */
function withHeights(routine: Routine, model: ArgumentModel, groups: Group[]): ModelFit[] {
  const lines: Float64Array[] = [];
  const heights: number[] = [];
  for (const group of groups) {
    const line = predicted(routine, model, group);
    const height = bestFactor(group.values, line);
    if (!(misfitOf(group.values, line, height) < WORST_MISFIT)) return [];
    lines.push(line);
    heights.push(height);
  }
  return [constant(1), ...lawsFor(heights, groups, routine.scales !== undefined)].map((height) => ({
    model: { ...model, height },
    misfit: Math.max(
      ...groups.map(({ values, points }, k) => misfitOf(values, lines[k], lawAt(height, points[0].args))),
    ),
  }));
}

/** The shifts and the factors on each width that the free fits suggest. */
function fittedLaws(routine: Routine, groups: Group[], fits: FreeFit[]): PowerLaw[][] {
  // Without a flank in view, a constant would pass for a very wide line, and a spike for a very narrow one.
  const showsFlank = groups.some(({ values }) => values.some((value) => Math.abs(Math.abs(value) - 0.5) < 0.48));
  return [0, 1, 2].map((k) => {
    const figures = fits.map((fit) => fit.figures[k]);
    return showsFlank ? lawsFor(figures, groups, routine.scales !== undefined) : [];
  });
}

/** The usual slips in every order of the arguments; what was fitted freely goes with the declared order. */
function geometriesFor(
  order: number[],
  isProfile: boolean,
  [shifts, gaussians, lorentzians]: PowerLaw[][],
): Geometry[] {
  const isDeclared = order === ORDERS[0];
  const mayShift = isDeclared || (isProfile && order[0] === 0);
  return [constant(0), ...(mayShift ? shifts : [])].flatMap((shift) => {
    const usual = equals(shift, 0) ? USUAL_FACTORS : [constant(1)];
    const factorsAmong = (fitted: PowerLaw[]): PowerLaw[] => (isDeclared ? [...usual, ...fitted] : usual);
    return factorsAmong(gaussians).flatMap((gaussian) =>
      factorsAmong(lorentzians).map((lorentzian) => ({ order, shift, gaussian, lorentzian })),
    );
  });
}

async function candidateFits(
  routine: Routine,
  groups: Group[],
  shapes: Method[],
  laws: PowerLaw[][],
): Promise<ModelFit[]> {
  const isProfile = routine.scales !== undefined;
  const orders = isProfile ? ORDERS : ORDERS.slice(0, 2);
  const peakChoices = routine.comparison.quantity === "real" ? [false, true] : [false];
  const bases = shapes.flatMap((shape) => peakChoices.map((fixesPeak) => ({ ...asDeclared(shape), fixesPeak })));
  const fits: ModelFit[] = [];
  for (const geometry of orders.flatMap((order) => geometriesFor(order, isProfile, laws))) {
    fits.push(...bases.flatMap((base) => withHeights(routine, { ...base, ...geometry }, groups)));
    if (isPauseDue()) await pause();
  }
  return fits;
}

/** How far the routine, as it is called, lies from a method. */
function misfitAsCalled(routine: Routine, groups: Group[], method: Method): number {
  const misfits = groups.map((group) => {
    const line = predicted(routine, asDeclared(method), group);
    return misfitOf(group.values, line, 1) / Math.max(1, extent(line.map(Math.abs))[1]);
  });
  return Math.max(...misfits);
}

/** The top of any line is like that of a Voigt profile of some width, unless its height says which. */
function restsOnTopAlone(routine: Routine, groups: Group[], { model, misfit }: ModelFit): boolean {
  const showsHalf = groups.some(({ values }) => values.some((value) => Math.abs(value) < 0.6));
  const hasFreeHeight = model.fixesPeak || routine.hasUnitPeak === true || !equals(model.height, 1);
  const changesWidths = model.order !== ORDERS[0] || WIDTH_KINDS.some((kind) => !equals(model[kind], 1));
  return !showsHalf && misfit > EXACT && hasFreeHeight && changesWidths;
}

/** The fits that are too good to be chance. `before` is the misfit that they have to remove. */
function convincing(routine: Routine, groups: Group[], fits: ModelFit[], before: number): ModelFit[] {
  const [lowest, highest] = extent(groups.flatMap(({ points }) => points.map(({ y }) => y)));
  return fits.filter((fit) => {
    const { shift, gaussian, lorentzian, height, shape } = fit.model;
    const hasNamedWidths = [gaussian, lorentzian].every((law) => isConstant(law) && isNamed(law));
    const isAllNamed = equals(shift, 0) && hasNamedWidths && isNamed(height);
    // At one y, free widths turn any mixture of two shapes into any other.
    const mayMimic = !isAllNamed && highest < 4 * lowest && shape.family === "pseudo-voigt";
    const limit = Math.min(WORST_MISFIT, before * SHARE_LEFT[isAllNamed ? "named" : "free"]);
    return fit.misfit < limit && !mayMimic && !restsOnTopAlone(routine, groups, fit);
  });
}

function simplestOf(routine: Routine, groups: Group[], fits: ModelFit[], before: number): ModelFit | undefined {
  const [closest] = maxBy(fits, ({ misfit }) => -misfit);
  if (!closest) return undefined;
  const { args } = groups[0].points[0];
  // A faint width hardly shows in the misfit, and must not be made up.
  const hasSameWidths = (model: ArgumentModel): boolean =>
    model.order !== closest.model.order ||
    WIDTH_KINDS.every((kind) => Math.abs(lawAt(model[kind], args) / lawAt(closest.model[kind], args) - 1) < 0.01);
  const asGood = fits.filter(
    ({ model, misfit }) =>
      misfit <= Math.max(SIMPLICITY * closest.misfit, EXACT) ||
      (misfit <= TYPED_CONSTANT * before && hasSameWidths(model)),
  );
  return maxBy(asGood, ({ model, misfit }) => -costOf(routine, model) - misfit)[0];
}

/** A fit drives an ignored width toward 0 and stops anywhere. Its factor counts only if 0 fits worse. */
function withoutIdleWidth(routine: Routine, groups: Group[], fit: ModelFit): ModelFit {
  const rivals = WIDTH_KINDS.filter((kind) => !equals(fit.model[kind], 1)).flatMap((kind) =>
    withHeights(routine, { ...fit.model, height: constant(1), [kind]: constant(NO_WIDTH) }, groups),
  );
  const asGood = rivals.filter(({ misfit }) => misfit <= Math.max(1.1 * fit.misfit, EXACT));
  return maxBy(asGood, ({ model }) => -costOf(routine, model))[0] ?? fit;
}

/** How far the routine is off as it is called, as a fraction of the peak; and the model that fits far better, if any. */
export async function findConventionError(
  routine: Routine,
  points: FitPoint[][],
): Promise<{ before: number; fit?: ModelFit }> {
  const { method, quantity } = routine.comparison;
  const groups = points.map((some) => groupOf(routine, some));
  const { shape, fits } = await bestShape(routine, groups);
  const shapes = [...new Set([method, shape])];
  const offBy = (other: Method): number => misfitAsCalled(routine, groups, other);
  // A routine that is one of the built-in formulas as it stands has no convention error, whatever else would fit.
  const ofFormulas = registry.filter((other) => gives(other, quantity)).map(offBy);
  const toRemove = Math.min(...shapes.map(offBy), ...ofFormulas.filter((misfit) => misfit < SAME_FORMULA));
  const candidates = await candidateFits(routine, groups, shapes, fittedLaws(routine, groups, fits));
  const simplest = simplestOf(routine, groups, convincing(routine, groups, candidates, toRemove), toRemove);
  const departs = simplest && costOf(routine, simplest.model) > 0;
  return { before: offBy(method), fit: departs ? withoutIdleWidth(routine, groups, simplest) : undefined };
}
