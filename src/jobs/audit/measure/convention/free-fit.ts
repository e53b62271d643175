// Fits a line with a free center and free widths to each group of points, and finds the laws that those follow.

import type { Method } from "../../../../numerics/methods/method.js";
import { gives } from "../../../../numerics/methods/quantity.js";
import { registry } from "../../../../numerics/methods/registry.js";
import type { Routine } from "../../../../routines/routine.js";
import { dot, leastSquares } from "../../../../support/least-squares.js";
import { extent, maxBy } from "../../../../support/spacing.js";
import { bestFactor } from "../best-factor.js";
import { asDeclared, constant, lawAt, type PowerLaw } from "./argument-model.js";
import { nearestConstant } from "./constants.js";
import { type Group, predicted } from "./group.js";

export interface FreeFit {
  /** The shift in widths of the line, and the logarithms of the factors on the two widths. */
  parameters: number[];
  /** The same as a shift and two factors. */
  figures: number[];
  misfit: number;
}

/** The logarithms of the factors on a width from which a fit may start. A wrong unit makes them large. */
const START_SIZES = [0, 1, 2.3, 4.6, 6.9, 9.2].flatMap((size) => (size ? [-size, size] : 0));
/** From a mere guess, a faint width takes long to settle; cut short, the fit would leave it at a made-up value. */
const STEPS = { fromGuess: 300, fromFit: 25 };
/** Another formula's shape is tried if the misfit lies between rounding and hopeless. */
const OTHER_SHAPES_FOR = { above: 1e-8, below: 0.2 };
/** Another formula must fit this many times better than the declared one. */
const ADVANTAGE = 3;
/** Any mixture of two shapes can mimic another, given free widths; so widths that disagree count as this much misfit. */
const COST_OF_SPREAD = 0.01;
const POWERS = [0, 1, -1, 0.5, -0.5, 2, -2];
/** Among laws that fit alike, the one with the lower powers wins. */
const COST_OF_POWER = 1e-7;

function guessesFor({ points, values }: Group, width: number): number[][] {
  const top = points[values.findIndex((value) => Math.abs(value) > 0.999)].args[0] / width;
  return [...new Set([0, top])].flatMap((shift) =>
    START_SIZES.flatMap((size) => [
      [shift, size, size],
      [shift, 0, size],
      [shift, size, 0],
    ]),
  );
}

async function freeFit(routine: Routine, shape: Method, group: Group, start?: number[]): Promise<FreeFit> {
  const { points, values } = group;
  const width = points[0].unit * (1 + points[0].y);
  const figuresOf = ([shift, a, b]: number[]): number[] => [shift * width, Math.exp(a), Math.exp(b)];
  const residualsAt = (parameters: number[]): Float64Array => {
    const [shift, gaussian, lorentzian] = figuresOf(parameters).map(constant);
    const line = predicted(routine, { ...asDeclared(shape), shift, gaussian, lorentzian }, group);
    const height = bestFactor(values, line);
    return line.map((value, i) => (Number.isNaN(value) ? 0 : values[i] - height * value));
  };
  const guesses = start ? [start] : guessesFor(group, width);
  const [first = guesses[0]] = maxBy(guesses, (guess) => {
    const residuals = residualsAt(guess);
    return -dot(residuals, residuals);
  });
  const steps = start ? STEPS.fromFit : STEPS.fromGuess;
  const { parameters, residuals } = await leastSquares((sets) => sets.map(residualsAt), first, 1e-12, steps);
  return { parameters, figures: figuresOf(parameters), misfit: extent(residuals.map(Math.abs))[1] };
}

function worstMisfit(fits: FreeFit[]): number {
  return Math.max(...fits.map(({ misfit }) => misfit));
}

function costOf(fits: FreeFit[]): number {
  const spreads = [1, 2].map((k) => {
    const [least, greatest] = extent(fits.map(({ parameters }) => parameters[k]));
    return greatest - least;
  });
  return worstMisfit(fits) + COST_OF_SPREAD * Math.max(...spreads);
}

/** The method whose shape fits best once center and widths are free, and its fit to each group. */
export async function bestShape(routine: Routine, groups: Group[]): Promise<{ shape: Method; fits: FreeFit[] }> {
  const { method, quantity } = routine.comparison;
  const fitAll = (shape: Method, starts: FreeFit[] = []): Promise<FreeFit[]> =>
    Promise.all(groups.map((group, k) => freeFit(routine, shape, group, starts[k]?.parameters)));
  const declared = await fitAll(method);
  let best = { shape: method, fits: declared };
  const misfit = worstMisfit(declared);
  if (!(misfit > OTHER_SHAPES_FOR.above && misfit < OTHER_SHAPES_FOR.below)) return best;
  for (const shape of registry.filter((other) => other !== method && gives(other, quantity))) {
    const fits = await fitAll(shape, declared);
    if (costOf(fits) < costOf(best.fits) / (best.shape === method ? ADVANTAGE : 1)) best = { shape, fits };
  }
  return best;
}

/** The factor as it was fitted, as the nearest known constant, and as a round number if one is near. */
function roundingsOf(factor: number): number[] {
  const round = Number(factor.toPrecision(1));
  const isNearRound = Math.abs(round / factor - 1) < 0.01;
  return [...new Set([Number(factor.toPrecision(10)), nearestConstant(factor), ...(isNearRound ? [round] : [])])];
}

/** Laws that could give these figures, one figure for each group: a constant, and the best powers of the widths. */
export function lawsFor(figures: number[], groups: Group[], isProfile: boolean): PowerLaw[] {
  const fitted = (isProfile ? POWERS : [0]).flatMap((g) =>
    POWERS.map((l) => {
      const factors = figures.map((figure, k) => figure / lawAt({ factor: 1, g, l }, groups[k].points[0].args));
      const factor = factors.reduce((sum, value) => sum + value, 0) / factors.length;
      const [least, greatest] = extent(factors);
      return {
        factor,
        g,
        l,
        cost: (greatest - least) / Math.abs(factor) + COST_OF_POWER * (Math.abs(g) + Math.abs(l)),
      };
    }),
  );
  const [best = fitted[0]] = maxBy(fitted, ({ cost }) => -cost);
  return [...new Set([fitted[0], best])]
    .filter(({ factor }) => Number.isFinite(factor) && factor !== 0)
    .flatMap(({ factor, g, l }) => roundingsOf(factor).map((rounded) => ({ factor: rounded, g, l })));
}
