// A hole is a line of no width on which the routine is wrong, while it is far better just beside it.

import { isWithin } from "../../../measure/box.js";
import { probe } from "../../../measure/sample.js";
import { errorOf, type Point, pointAt } from "../../../measure/statistics.js";
import { linear, subsample } from "../../../support/spacing.js";
import type { Coverage } from "../findings/finding.js";
import type { Border } from "../findings/statement.js";
import { askAgain } from "../measure/checks/batch.js";
import type { Position } from "../measure/points.js";
import type { RecordedRow } from "../measure/record.js";
import type { Survey } from "../measure/survey.js";
import { holdsY } from "../settings.js";
import type { LocalDetector } from "./detector.js";

interface BorderKind {
  border: Border;
  /** What stays the same along it. */
  valueAt(position: Position): number;
  across(position: Position, share: number): Position;
  /** Other positions on it: near this one, and from end to end. */
  near(position: Position): Position[];
  along(position: Position): Position[];
}

/** A point on a border, at which the routine was found to have a hole. */
interface Hole {
  kind: BorderKind;
  value: number;
  point: Point;
}

/** Beside a hole the error is this many times smaller. */
export const DEPTH = 100;
const BESIDE = 1e-6;
/** Rounding noise may spare a neighbour or two by chance, but not all of these. */
const FRESH_BESIDE = [3e-8, 7e-7, 3e-6, 1.1e-5, 4.3e-5, 1.7e-4];
/** A step beside 0, for each unit of the share. */
const BESIDE_ZERO = 1e-14;
/** A profile's width may move a border by a last bit of single precision. */
const ON_BORDER = 2e-7;
const SUSPECTS_OF_A_KIND = 40;
/** 1 and 3 times each power of ten that a domain usually holds. */
const LADDER = Array.from({ length: 28 }, (_size, i) => Number(`${i % 2 ? 3 : 1}e${(i >> 1) - 8}`));

const roundNeighbours = (value: number): number[] =>
  [0.7, 1.4].map((factor) => Number((factor * value).toPrecision(1)) || 1);
const stepped = (value: number, share: number): number => (value ? value * (1 + share) : Math.abs(share) * BESIDE_ZERO);
const toFourDigits = (value: number): number => Number(value.toPrecision(4));

/** Eighths are exact in binary, so that |x| + y is too. */
function onDiagonal({ x, y }: Position, ys: number[]): Position[] {
  const sum = toFourDigits(Math.abs(x) + y);
  return ys.map((other) => Math.round(8 * other) / 8).map((other) => ({ x: Math.sign(x) * (sum - other), y: other }));
}

const KINDS: BorderKind[] = [
  {
    border: "x",
    valueAt: ({ x }) => Math.abs(x),
    across: ({ x, y }, share) => ({ x: stepped(x, share), y }),
    near: ({ x, y }) => roundNeighbours(y).map((other) => ({ x, y: other })),
    along: ({ x }) => LADDER.flatMap((y) => [x, -x].map((at) => ({ x: at, y }))),
  },
  {
    border: "y",
    valueAt: ({ y }) => y,
    across: ({ x, y }, share) => ({ x, y: stepped(y, share) }),
    near: ({ x, y }) => roundNeighbours(x).map((other) => ({ x: other, y })),
    along: ({ y }) => LADDER.flatMap((x) => [x, -x].map((at) => ({ x: at, y }))),
  },
  {
    border: "|x| + y",
    valueAt: ({ x, y }) => Math.abs(x) + y,
    across: ({ x, y }, share) => ({ x: x * (1 + share), y: y * (1 + share) }),
    near: (position) => onDiagonal(position, [position.y - 0.125, position.y + 0.125]),
    along: (position) => onDiagonal(position, [...linear(0, Math.abs(position.x) + position.y, 12).subarray(1, -1)]),
  },
];

function isFarBetter(other: Point, point: Point): boolean {
  // Beside y = 0 in the wing, the right value itself is another, so a smaller error there shows nothing.
  const hasMoved = Math.abs(other.expected - point.expected) > Math.abs(point.value - point.expected) / 10;
  return errorOf(other) < Math.min(0.5, errorOf(point) / DEPTH) && !hasMoved;
}

/** Those at which the routine is wrong, and far better at each of these steps to both sides. */
async function confirmed({ routine, tolerance }: Survey, holes: Hole[], shares: number[]): Promise<Hole[]> {
  const steps = shares.flatMap((share) => [-share, share]);
  const wrong = holes.filter(({ point }) => errorOf(point) > tolerance);
  const beside = await probe(
    routine,
    wrong.flatMap(({ kind, point }) => steps.map((step) => kind.across(point, step))),
  );
  return wrong.filter(({ point }, k) =>
    beside.slice(k * steps.length, (k + 1) * steps.length).every((other) => isFarBetter(other, point)),
  );
}

/** The same borders at other positions in the domain. One that has none there stays as it is. */
async function moved(survey: Survey, holes: Hole[], how: "near" | "along"): Promise<Hole[]> {
  const others = holes.flatMap((hole) => {
    const isOther = ({ x, y }: Position): boolean => x !== hole.point.x || y !== hole.point.y;
    const held = hole.kind[how](hole.point).filter(
      (each) => isWithin(survey.box.x, each.x) && holdsY(survey, each.y) && isOther(each),
    );
    return (held.length > 0 ? held : [hole.point]).map((position) => ({ hole, position }));
  });
  const points = await probe(
    survey.routine,
    others.map(({ position }) => position),
  );
  return others.map(({ hole }, k) => ({ ...hole, point: points[k] }));
}

function liesOn({ kind, value }: Hole, position: Position): boolean {
  return Math.abs(kind.valueAt(position) - value) <= ON_BORDER * Math.abs(value);
}

/** One for each border that runs through some of these points at a number of four digits. */
async function holesThrough(survey: Survey, points: Point[]): Promise<Hole[]> {
  const guesses = points.flatMap((point) =>
    KINDS.map((kind) => ({ kind, point, value: toFourDigits(kind.valueAt(point)) })).filter(
      ({ kind, value }) => Math.abs(value - kind.valueAt(point)) <= 1e-15 * Math.abs(value),
    ),
  );
  const seen = await confirmed(survey, guesses, [BESIDE]);
  // The tip of a wrong region is no hole, so another point of the border must be one too.
  const holes = await confirmed(survey, await moved(survey, seen, "near"), [BESIDE]);
  // Each border once; and a diagonal through a point of another hole is only that hole again.
  const inOrder = holes.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  return inOrder.filter(({ point }, i) => !inOrder.slice(0, i).some((earlier) => liesOn(earlier, point)));
}

function spikesIn(row: RecordedRow, tolerance: number): Point[] {
  const { errors } = row;
  const spikes: Point[] = [];
  for (let i = 0; errors.length > 2 && i < errors.length; i++)
    if (errors[i] > tolerance && errors[i] > DEPTH * Math.max(errors[i - 1] ?? 0, errors[i + 1] ?? 0))
      spikes.push(pointAt(row, i));
  return spikes;
}

/** The points that are far worse than their neighbours in a row, or that a seam ends on. */
function suspectsIn({ record, seams, tolerance }: Survey): Point[] {
  const spikes = record.rows.flatMap((row) => spikesIn(row, tolerance));
  const sides = seams.flatMap(({ from, to }) => [from, to]).filter((point) => errorOf(point) > tolerance);
  const distinct = (points: Point[], { valueAt }: BorderKind): Point[] =>
    subsample([...new Map(points.toReversed().map((point) => [valueAt(point), point])).values()], SUSPECTS_OF_A_KIND);
  return [...distinct(spikes, KINDS[0]), ...distinct(sides, KINDS[0]), ...distinct(sides, KINDS[1])];
}

async function isWholeLine(survey: Survey, holes: Hole[]): Promise<boolean> {
  const along = await moved(survey, holes, "along");
  return (await confirmed(survey, along, [BESIDE])).length === along.length;
}

/** On an axis a routine often has a formula of its own. If that overflows only in part, its place says more than a hole. */
async function overflowsOnAxis(survey: Survey, hole: Hole): Promise<boolean> {
  if (hole.value !== 0 || Number.isFinite(hole.point.value)) return false;
  return (await moved(survey, [hole], "along")).some(({ point }) => errorOf(point) <= survey.tolerance);
}

function bordersOf(holes: Hole[]): { border: Border; values: number[] }[] {
  return KINDS.map((kind) => ({
    border: kind.border,
    values: holes.flatMap((hole) => (hole.kind === kind ? hole.value : [])).sort((a, b) => a - b),
  })).filter(({ values }) => values.length > 0);
}

export const hole: LocalDetector = async ({ survey, point }) => {
  if (survey.routine.grid) return [];
  const [own] = await holesThrough(survey, [point]);
  if (!own || (await overflowsOnAxis(survey, own))) return [];
  const holes = await holesThrough(survey, [point, ...suspectsIn(survey)]);
  const covers: Coverage =
    ({ x, y }) =>
    (i) =>
      holes.some((each) => liesOn(each, { x: x[i], y }));
  const retest = async (): Promise<boolean> => {
    // A value that depends on its batch is no hole.
    const [alone] = await askAgain(survey.routine, [own.point]);
    return (
      Object.is(alone.value, own.point.value) && (await confirmed(survey, holes, FRESH_BESIDE)).length === holes.length
    );
  };
  const isWhole = await isWholeLine(survey, holes);
  return [
    {
      statement: { kind: "hole", borders: bordersOf(holes), isWhole, example: own.point },
      diagnosis: "hole",
      retest,
      covers,
    },
  ];
};
