// A miscoded pseudo-Voigt formula is still a Gaussian plus a Lorentzian. Their widths and areas say what went wrong.

import { isWithin } from "../../../measure/box.js";
import { sortedUnion } from "../../../measure/lattice.js";
import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import { thompsonParameters } from "../../../numerics/methods/thompson.js";
import { readExpression, replaceVariables } from "../../../routines/external/expression.js";
import { SQRT_LN2, SQRT_PI } from "../../../support/constants.js";
import { dot, leastSquares } from "../../../support/least-squares.js";
import { plain } from "../../../support/numerals.js";
import { extent, logarithmic, subsample } from "../../../support/spacing.js";
import type { Undo, WholeHypothesis } from "../finding.js";
import { formula } from "../local-faults/formula.js";
import { accountsFor } from "../local-faults/place.js";
import { checkConvention } from "../measure/checks/convention.js";
import { inWords, nearestConstant } from "../measure/convention/constants.js";
import { type Context, typicalYs } from "../measure/survey.js";

/** The half width and the area of the Gaussian and of the Lorentzian, at one y. A line's due area is 1. */
interface Parts {
  y: number;
  widths: number[];
  areas: number[];
}

const YS = [0.35, 0.12, 0.9, 2.1];
const FRESH_YS = [0.2, 0.55, 1.4];
/** In half widths. */
const OFFSETS = [0, ...logarithmic(0.02, 40, 48)];
/** Room for single precision; and for constants that were typed with five digits. */
const MISFIT = 3e-6;
const SAME = 3e-4;
const NAMES = ["Gaussian", "Lorentzian"];
const FLIPPED = "η weights the Gaussian, where it is the Lorentzian's share";

/** Each has the area √π, as K has. */
const SHAPES = [
  (x: number, width: number): number => (SQRT_LN2 / width) * Math.exp(-Math.LN2 * (x / width) ** 2),
  (x: number, width: number): number => width / SQRT_PI / (width * width + x * x),
];

async function fitRow({ x, y, out }: Sample): Promise<Parts | undefined> {
  const solve = (logarithms: number[]): { areas: number[]; residuals: Float64Array } => {
    const [g, l] = SHAPES.map((shape, k) => x.map((at, i) => shape(at, Math.exp(logarithms[k])) / out[i]));
    const ones = x.map(() => 1);
    const determinant = dot(g, g) * dot(l, l) - dot(g, l) ** 2;
    const areas = [
      dot(g, ones) * dot(l, l) - dot(l, ones) * dot(g, l),
      dot(l, ones) * dot(g, g) - dot(g, ones) * dot(g, l),
    ].map((top) => top / determinant);
    return { areas, residuals: x.map((_x, i) => areas[0] * g[i] + areas[1] * l[i] - 1) };
  };
  const { halfWidth } = thompsonParameters(1, y);
  for (const start of [
    [halfWidth, halfWidth],
    [SQRT_LN2, y],
    [halfWidth / 2, halfWidth],
    [2 * halfWidth, 2 * halfWidth],
  ]) {
    const { parameters, residuals } = await leastSquares(
      (sets) => sets.map((set) => solve(set).residuals),
      start.map(Math.log),
      1e-9,
      40,
    );
    if (residuals.every((residual) => Math.abs(residual) < MISFIT))
      return { y, widths: parameters.map(Math.exp), areas: solve(parameters).areas };
  }
  return undefined;
}

/** For each y, the parts that reproduce the line, if any do. */
async function partsAt({ routine, box, options }: Context, ys: number[]): Promise<(Parts | undefined)[]> {
  const sign = box.x[1] >= -box.x[0] ? 1 : -1;
  const rows = ys.map((y) => ({
    x: Float64Array.from(OFFSETS, (offset) => sign * offset * (1 + y) + 0).filter(
      (x) => options.x === undefined || isWithin(box.x, x),
    ),
    y,
  }));
  const fits: (Parts | undefined)[] = [];
  for (const row of await sample(routine, rows))
    fits.push(row.x.length >= OFFSETS.length / 2 && row.y > 0 ? await fitRow(row) : undefined);
  return fits;
}

async function fitsAt(context: Context, ys: number[]): Promise<Parts[] | undefined> {
  const fits = (await partsAt(context, ys)).flatMap((fit) =>
    // One part alone is a limit of the line, and no mixture.
    fit && Math.min(...fit.areas.map(Math.abs)) > 1e-9 ? fit : [],
  );
  if (ys.length === 0 || fits.length < ys.length) return undefined;
  return fits.map((fit) => {
    const total = context.routine.hasUnitPeak ? fit.areas[0] + fit.areas[1] : 1;
    return { ...fit, areas: fit.areas.map((area) => area / total) };
  });
}

/** Nothing if the routine is a mixture all over the domain; otherwise the run of y around these at which it is one. */
async function reachInWords(context: Context, ys: number[]): Promise<string> {
  const tried = Array.from(sortedUnion(subsample(context.ys, 25), ys));
  const fits = await partsAt(context, tried);
  const [least, greatest] = extent(ys);
  const first = fits.findLastIndex((fit, i) => !fit && tried[i] < least) + 1;
  const run = tried.slice(first).filter((y, i) => y <= greatest || fits.slice(first, first + i + 1).every(Boolean));
  return fits.every(Boolean)
    ? ""
    : `at each y tried from ${extent(run)
        .map((y) => plain(y))
        .join(" to ")}, `;
}

const overOwnWidth = ({ y, widths }: Parts, k: number): number => widths[k] / (k ? y : SQRT_LN2);

/** The ways in which the parts differ from Thompson's. Where no law fits, the figures of `example` are given. */
function departures(fits: Parts[], example: Parts, hasUnitPeak?: boolean): string[] {
  const due = ({ y }: Parts): ReturnType<typeof thompsonParameters> => thompsonParameters(1, y);
  const ratios = (of: (fit: Parts) => number): number[] => extent(fits.map(of));
  const isOne = (of: (fit: Parts) => number): boolean => ratios(of).every((ratio) => Math.abs(ratio - 1) < SAME);
  const constantOf = (ratio: (fit: Parts) => number): string | undefined => {
    const [least, greatest] = ratios(ratio);
    const named = nearestConstant(ratio(example));
    const factor = Math.abs(named / least - 1) < SAME ? named : Number(ratio(example).toPrecision(4));
    return Math.abs(greatest / least - 1) < SAME ? inWords(factor) : undefined;
  };
  const compared = (subject: string, got: (fit: Parts) => number, right: (fit: Parts) => number): string[] => {
    const ratio = (fit: Parts): number => got(fit) / right(fit);
    if (isOne(ratio)) return [];
    const factor = fits.length > 1 && constantOf(ratio);
    if (factor) return [`${subject} is ${factor} times Thompson's`];
    return [
      `${subject} is ${plain(got(example), 4)} at y = ${plain(example.y)}, where Thompson's is ${plain(right(example), 4)}`,
    ];
  };
  const keepsOwn = [0, 1].map((k) => isOne((fit) => overOwnWidth(fit, k)));
  const width = (subject: string, k: number): string[] => {
    const factor = fits.length > 1 && constantOf((fit) => overOwnWidth(fit, k));
    const own = keepsOwn[k] ? "keeps its own width" : factor && `has ${factor} times its own width`;
    return own
      ? [`the ${NAMES[k]} ${own}, where Thompson's has the combined one`]
      : compared(
          subject,
          (fit) => fit.widths[k],
          (fit) => due(fit).halfWidth,
        );
  };
  const widths = keepsOwn.every(Boolean)
    ? ["each keeps its own width, where Thompson's have the combined one"]
    : isOne((fit) => fit.widths[0] / fit.widths[1])
      ? width("their half width in x", 0)
      : NAMES.flatMap((name, k) => width(`the ${name}'s half width in x`, k));
  const share = (fit: Parts): number => fit.areas[1] / (fit.areas[0] + fit.areas[1]);
  const heightShare = (fit: Parts): number =>
    1 / (1 + (fit.areas[0] * SHAPES[0](0, fit.widths[0])) / (fit.areas[1] * SHAPES[1](0, fit.widths[1])));
  // A factor on the whole line is for another hypothesis.
  const total = (fit: Parts): number => fit.areas[0] + fit.areas[1];
  if (
    widths.length === 0 &&
    isOne((fit) => share(fit) / due(fit).areaShare) &&
    isOne((fit) => total(fit) / total(example))
  )
    return [];
  const isWhole = isOne(total);
  const flipped = (fit: Parts): number =>
    hasUnitPeak ? heightShare(fit) / (1 - due(fit).heightShare) : share(fit) / (1 - due(fit).areaShare);
  if (isWhole && isOne(flipped)) return [...widths, FLIPPED];
  if (isWhole && isOne((fit) => heightShare(fit) / due(fit).areaShare))
    return [...widths, "η is the Lorentzian's share of the height, where Thompson's is that of the area"];
  if (isWhole)
    return [...widths, ...compared("the Lorentzian's share of the area", share, (fit) => due(fit).areaShare)];
  return [
    ...widths,
    ...NAMES.flatMap((name, k) =>
      compared(
        `the ${name}'s area`,
        (fit) => fit.areas[k],
        (fit) => (k ? due(fit).areaShare : 1 - due(fit).areaShare),
      ),
    ),
  ];
}

const flipping: Undo = {
  call: (origin) =>
    readExpression(origin).names.includes("eta")
      ? replaceVariables(origin, (name) => (name === "eta" ? "(1 - eta)" : undefined))
      : undefined,
};

export const mixture: WholeHypothesis = async ({ parts: [context] }) => {
  const { whole, tally, tolerance } = context;
  if (
    whole.grid ||
    whole.method ||
    whole.comparison.quantity !== "real" ||
    whole.comparison.method.shape ||
    !tally.worst
  )
    return undefined;
  const ys = typicalYs(context, YS, 2);
  const fits = await fitsAt(context, ys);
  const found = fits && departures(fits, fits[0], whole.hasUnitPeak);
  // Another published formula, or a mix-up around one, says more.
  if (
    !found?.length ||
    (await formula(context, tally.worst)).length > 0 ||
    ((await checkConvention(context)).fit?.misfit ?? 1) < 1e-4
  )
    return undefined;
  return {
    diagnosis: "mixture",
    text: `${await reachInWords(context, ys)}it is a Gaussian plus a Lorentzian, but ${found.join("; and ")}`,
    async trial() {
      const fresh = await fitsAt(context, context.box.ys ? ys : typicalYs(context, FRESH_YS, 2));
      return !!fits && !!fresh && String(departures([...fits, ...fresh], fits[0], whole.hasUnitPeak)) === String(found);
    },
    async explains(point) {
      // A Lorentzian whose width goes with y has none at y = 0.
      const [least, greatest] = extent(fits?.map((fit) => overOwnWidth(fit, 1)) ?? []);
      if (point.y === 0) return !Number.isFinite(point.value) && ys.length > 1 && greatest / least - 1 < SAME;
      const [fit] = await partsAt(context, [point.y]);
      return (
        !!fit &&
        accountsFor(
          ({ x }) => [fit.areas[0] * SHAPES[0](x[0], fit.widths[0]) + fit.areas[1] * SHAPES[1](x[0], fit.widths[1])],
          point,
          tolerance,
        )
      );
    },
    undo: found.includes(FLIPPED) ? flipping : undefined,
  };
};
