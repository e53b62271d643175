// The points beyond the domain at which code tends to break. An axis that the user gave is not left.

import { isWithin } from "../../../../measure/box.js";
import { lattice, sortedUnion, staggered } from "../../../../measure/lattice.js";
import { isOdd } from "../../../../numerics/methods/quantity.js";
import { pointsIn, type Row } from "../../../../routines/routine.js";
import { subsample } from "../../../../support/spacing.js";
import { holdsY } from "../../settings.js";
import type { Edge } from "../outcome.js";
import type { Survey } from "../survey.js";

export interface EdgeRows {
  edge: Edge;
  rows: Row[];
}

const LARGEST_X = 1e12;
const LARGEST_Y = 1e8;
/** Nearer to 0, the way to an edge is left to the search. */
const SMALLEST_X = 1e-3;
/** At this y, K is a Lorentzian to the last bit. */
const LORENTZIAN_Y = 2 ** 40;

/** These sizes with both signs, as far as the user allows. */
function allowedXs({ options, box }: Survey, sizes: number[]): number[] {
  return [...sizes, ...sizes.filter(Boolean).map((x) => -x)].filter((x) => !options.x || isWithin(box.x, x));
}

function allowedYs(survey: Survey, ys: number[]): number[] {
  return ys.filter((y) => !survey.options.y || holdsY(survey, y));
}

function ordinaryXs(survey: Survey): number[] {
  const xs = allowedXs(survey, [0, 0.5, 1, 2, 3, 5, 10, 20, 30]);
  return xs.length > 0 ? xs : subsample(survey.xs, 3);
}

function ordinaryYs(survey: Survey): number[] {
  const ys = allowedYs(survey, [1e-3, 0.1, 1, 10]);
  return ys.length > 0 ? ys : subsample(survey.ys, 3);
}

function gridRows(xs: number[], ys: number[]): Row[] {
  return ys.map((y) => ({ x: Float64Array.from(xs), y }));
}

/** For the edges that lie in another argument. */
export function ordinaryRows(survey: Survey): Row[] {
  return gridRows(ordinaryXs(survey), ordinaryYs(survey));
}

/** From the domain out to the edges, under 1 % apart along the axis that leaves it. */
function rowsOnTheWay(survey: Survey): Row[] {
  const { box, options, fullRows } = survey;
  const inner = sortedUnion(lattice(box.x, [SMALLEST_X, Infinity]), box.x, isWithin(box.x, 0) ? [0] : []);
  const outer = options.x ? new Float64Array(0) : lattice([-LARGEST_X, LARGEST_X], [box.x[1], Infinity]);
  const nearCenter = inner.filter((x) => Math.abs(x) < 100);
  const common = nearCenter.length > 0 ? nearCenter : inner;
  const below = options.y ? [] : lattice([0, box.y[0]]);
  const above = options.y ? [] : lattice([box.y[1], LARGEST_Y]);
  const all = sortedUnion(inner, outer);
  const fullYs = fullRows.map(({ y }) => y);
  const alongAxis = lattice(options.x ? box.x : [-LARGEST_X, LARGEST_X], [SMALLEST_X, Infinity]);
  return [
    ...staggered(outer, sortedUnion(fullYs, subsample(above, 16)), 8),
    ...staggered(all, above, all.length / 32),
    ...staggered(common, below, common.length / 3),
    ...allowedYs(survey, [0]).map((y) => ({ x: alongAxis, y })),
  ];
}

export function edgesOfK(survey: Survey): EdgeRows[] {
  const [xs, ys] = [ordinaryXs(survey), ordinaryYs(survey)];
  const tinyXs = [1e-3, 1e-5, 1e-8, 1e-12, 1e-30, ...(isOdd(survey.part) ? [] : [1e-160, 1e-300])];
  const farOnAxis = allowedXs(survey, [28, 40, 100, 1e4, LARGEST_X]);
  const edges: EdgeRows[] = [
    { edge: { kind: "x = 0" }, rows: gridRows(allowedXs(survey, [0]), ys) },
    { edge: { kind: "tiny x" }, rows: gridRows(allowedXs(survey, tinyXs), ys) },
    { edge: { kind: "large y" }, rows: gridRows(xs, allowedYs(survey, [30, 100, 1e3, 1e4, 1e6, LARGEST_Y])) },
    { edge: { kind: "large x" }, rows: gridRows(allowedXs(survey, [30, 100, 1e3, 1e5, 1e8, LARGEST_X]), ys) },
    { edge: { kind: "y = 0" }, rows: gridRows([...xs, ...farOnAxis], allowedYs(survey, [0])) },
    { edge: { kind: "tiny y" }, rows: gridRows(xs.filter(Boolean), allowedYs(survey, [1e-12, 1e-30, 1e-300])) },
    { edge: { kind: "way there" }, rows: rowsOnTheWay(survey) },
  ];
  return edges.filter(({ rows }) => pointsIn(rows) > 0);
}

/** A profile with a Gaussian width of 0 and a Lorentzian width of 1. A routine that pvoigt has wrapped cannot get that. */
export function zeroWidthEdge({ routine, part, options, xs }: Survey): EdgeRows[] {
  if (!routine.scales || !routine.call || part !== "real" || options.y) return [];
  const unit = routine.scales.lorentzian / LORENTZIAN_Y;
  const offsets = Float64Array.of(0, 0.5, -2).filter((offset) => xs.some((x) => Math.sign(x) === Math.sign(offset)));
  const row = { x: offsets.map((offset) => offset / unit), y: LORENTZIAN_Y, unit, isLorentzian: true };
  return [{ edge: { kind: "zero Gaussian width" }, rows: [row] }];
}
