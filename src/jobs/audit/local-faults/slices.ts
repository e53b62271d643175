// The routine along x and along y through a wrong point, from which the hypotheses take their figures.

import { isWithin } from "../../../measure/box.js";
import { type Range, sortedUnion } from "../../../measure/lattice.js";
import { pointsOf, sample } from "../../../measure/sample.js";
import type { Axis } from "../../../measure/seams.js";
import { errorOf, type Point, pointAt } from "../../../measure/statistics.js";
import { linear, subsample } from "../../../support/spacing.js";
import type { Model } from "../finding.js";
import { type Context, holdsY } from "../measure/survey.js";

/** Ascending points along one axis, and the seed's place among them. */
export interface Line {
  axis: Axis;
  points: Point[];
  place: number;
}

/** Numbers of three digits: 4 % apart from 1e-10 to 1e13, and a few below. */
const SIZES = [
  ...Array.from({ length: 290 }, (_size, i) => Number(`1e${i - 300}`)),
  ...Array.from({ length: 23 * 60 }, (_size, i) => Number((10 ** (i / 60 - 10)).toPrecision(3))),
];
const BESIDE = [0.003, 0.01, 0.02];

const crosses = new WeakMap<Point, Promise<Line[]>>();

function placesThrough(at: number, range: Range, smallest: number): Float64Array {
  const sizes = SIZES.filter((size, i) => size >= smallest || (size > 1e-31 && size < 1e-10) || i % 20 === 0);
  const even = Array.from(linear(...range, 40), (value) => Number(value.toPrecision(3)));
  const beside = BESIDE.flatMap((share) =>
    [1 - share, 1 + share].map((factor) => Number((at * factor).toPrecision(4))),
  );
  return sortedUnion(
    [0, at],
    range,
    even,
    beside,
    sizes,
    sizes.map((size) => -size),
  ).filter((value) => isWithin(range, value));
}

async function sampledCross(context: Context, { x, y }: Point): Promise<Line[]> {
  const { routine, fullRows, box, ys } = context;
  const heights = sortedUnion(
    placesThrough(y, box.y, 0).filter((at) => holdsY(context, at)),
    box.ys ? subsample(ys, 200) : [],
    [y],
  );
  const rows = [
    { x: placesThrough(x, box.x, 1e-3), y },
    ...Array.from(heights, (at) => ({ x: Float64Array.of(x), y: at })),
  ];
  const found = routine.grid ? [] : await sample(routine, rows);
  const row = pointsOf(routine.grid ? fullRows.filter((other) => other.y === y) : found.slice(0, 1)).sort(
    (a, b) => a.x - b.x,
  );
  const column = routine.grid
    ? fullRows.flatMap((other) => (other.x.includes(x) ? pointAt(other, other.x.indexOf(x)) : []))
    : pointsOf(found.slice(1));
  return [
    { axis: "x", points: row, place: row.findIndex((point) => point.x === x) },
    { axis: "y", points: column, place: column.findIndex((point) => point.y === y) },
  ];
}

export function crossThrough(context: Context, seed: Point): Promise<Line[]> {
  const cross = crosses.get(seed) ?? sampledCross(context, seed);
  crosses.set(seed, cross);
  return cross;
}

/** The first and last place of the unbroken stretch around the seed on which something is true. */
export function stretchOf({ points, place }: Line, isTrue: (point: Point) => boolean): Range {
  const after = points.findIndex((point, i) => i > place && !isTrue(point));
  return [points.findLastIndex((point, i) => i < place && !isTrue(point)) + 1, (after < 0 ? points.length : after) - 1];
}

/** The ways along the cross from the nearest point that is better than `good` to the seed, the shortest first. */
export async function approachesTo(
  context: Context,
  seed: Point,
  good: number,
): Promise<{ axis: Axis; points: Point[] }[]> {
  const ways = (await crossThrough(context, seed)).flatMap((line) => {
    const { axis, points, place } = line;
    const [first, last] = stretchOf(line, (point) => !(errorOf(point) < good));
    const rising = first > 0 ? [points.slice(first - 1, place + 1)] : [];
    const falling = last + 1 < points.length ? [points.slice(place, last + 2).reverse()] : [];
    return [...rising, ...falling].map((some) => ({ axis, points: some }));
  });
  return ways.sort((a, b) => a.points.length - b.points.length);
}

export function pointwise(valueAt: (x: number, y: number, expected: number, value: number) => number): Model {
  return ({ x, y, exact, out }) => x.map((at, i) => valueAt(at, y, exact[i], out[i]));
}
