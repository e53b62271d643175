// The routine along x and along y through a failing point, from which the detectors take their figures.

import { isWithin } from "../../../measure/box.js";
import { type Range, sortedUnion } from "../../../measure/lattice.js";
import { pointsOf, sample } from "../../../measure/sample.js";
import type { Axis } from "../../../measure/seams.js";
import { type Point, pointAt } from "../../../measure/statistics.js";
import { linear, subsample } from "../../../support/spacing.js";
import type { Survey } from "../measure/survey.js";
import { holdsY } from "../settings.js";

/** Ascending points along one axis, and the index of the failing point among them. */
export interface Slice {
  axis: Axis;
  points: Point[];
  index: number;
}

/** Numbers of three digits: 4 % apart from 1e-10 to 1e13, and a decade apart below. */
const SIZES = [
  ...Array.from({ length: 290 }, (_size, i) => Number(`1e${i - 300}`)),
  ...Array.from({ length: 23 * 60 }, (_size, i) => Number((10 ** (i / 60 - 10)).toPrecision(3))),
];
const BESIDE = [0.003, 0.01, 0.02];
/** Along x, only a few sizes below this are taken. */
const DENSE_X_FROM = 1e-3;
const MOST_LISTED_YS = 200;

function valuesThrough(at: number, range: Range, denseFrom: number): Float64Array {
  const sizes = SIZES.filter((size, i) => size >= denseFrom || (size > 1e-31 && size < 1e-10) || i % 20 === 0);
  const even = Array.from(linear(...range, 40), (value) => Number(value.toPrecision(3)));
  const beside = BESIDE.flatMap((share) =>
    [1 - share, 1 + share].map((factor) => Number((at * factor).toPrecision(4))),
  );
  const negative = sizes.map((size) => -size);
  return sortedUnion([0, at], range, even, beside, sizes, negative).filter((value) => isWithin(range, value));
}

function pointsOfTable({ fullRows }: Survey, { x, y }: Point): Point[][] {
  const alongX = pointsOf(fullRows.filter((row) => row.y === y)).sort((a, b) => a.x - b.x);
  return [alongX, fullRows.flatMap((row) => (row.x.includes(x) ? pointAt(row, row.x.indexOf(x)) : []))];
}

async function sampledPoints(survey: Survey, { x, y }: Point): Promise<Point[][]> {
  const { routine, box } = survey;
  const inRanges = valuesThrough(y, box.y, 0).filter((at) => holdsY(survey, at));
  const ys = sortedUnion(inRanges, box.ys ? subsample(survey.ys, MOST_LISTED_YS) : [], [y]);
  const column = Array.from(ys, (at) => ({ x: Float64Array.of(x), y: at }));
  const [row, ...others] = await sample(routine, [{ x: valuesThrough(x, box.x, DENSE_X_FROM), y }, ...column]);
  return [pointsOf([row]), pointsOf(others)];
}

export async function slicesThrough(survey: Survey, point: Point): Promise<[alongX: Slice, alongY: Slice]> {
  const [alongX, alongY] = survey.routine.grid ? pointsOfTable(survey, point) : await sampledPoints(survey, point);
  return [
    { axis: "x", points: alongX, index: alongX.findIndex(({ x }) => x === point.x) },
    { axis: "y", points: alongY, index: alongY.findIndex(({ y }) => y === point.y) },
  ];
}

/** The first and last index of the unbroken stretch around the failing point on which something is true. */
export function stretchOf({ points, index }: Slice, isTrue: (point: Point) => boolean): Range {
  const before = points.findLastIndex((point, i) => i < index && !isTrue(point));
  const after = points.findIndex((point, i) => i > index && !isTrue(point));
  return [before + 1, (after < 0 ? points.length : after) - 1];
}
