// The value stops changing from some x or y on: that is held at a bound, or the value is, or its share of the peak.

import { type Border, seekBorder } from "../../../measure/border.js";
import { peakOf } from "../../../measure/comparison.js";
import { probe } from "../../../measure/sample.js";
import type { Axis } from "../../../measure/seams.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { partKernel } from "../../../numerics/methods/quantity.js";
import { thompsonParameters } from "../../../numerics/methods/thompson.js";
import { linear } from "../../../support/spacing.js";
import { type Candidate, type Model, pointwise } from "../findings/finding.js";
import type { ClampSubject } from "../findings/statement.js";
import type { Survey } from "../measure/survey.js";
import { printedLevel } from "./constant.js";
import type { LocalDetector, Site } from "./detector.js";
import { type Slice, stretchOf } from "./slices.js";

/** So many points must have the same value, though their right values differ. */
const FEWEST_POINTS = 5;
/** A held argument still goes through arithmetic, in single precision too. */
const FLAT = 2e-6;
/** The corner is sought in so many sections at a time, to this share of its place. */
const CORNER = { sections: 32, precision: 1e-6 };
const DIGITS = { argument: 4, value: 6 };

function isLevelWith({ value }: Point, other: Point): boolean {
  return Math.abs(other.value - value) <= FLAT * Math.abs(value);
}

function sectionsOf({ inside, outside }: Border, width: number): number[] {
  const isClose = Math.abs(outside - inside) <= CORNER.precision * width;
  return isClose ? [] : [...linear(inside, outside, CORNER.sections + 1).subarray(1, -1)];
}

/** The last point, from `held` toward `free`, that still has the held value. */
async function cornerBetween({ routine }: Survey, axis: Axis, held: Point, free: Point): Promise<Point> {
  if (routine.grid) return held;
  const pointsAt = (values: number[]): Promise<Point[]> =>
    probe(
      routine,
      values.map((at) => ({ x: held.x, y: held.y, [axis]: at })),
    );
  const width = Math.abs(free[axis] - held[axis]);
  const { inside } = await seekBorder(
    { inside: held[axis], outside: free[axis] },
    (border) => sectionsOf(border, Math.max(width, 1e-6 * Math.abs(held[axis]))),
    async (values) => (await pointsAt(values)).map((point) => isLevelWith(held, point)),
  );
  return (await pointsAt([inside]))[0];
}

/** Where the level stretch around the failing point ends, if there is one. */
async function cornerOf({ survey, point }: Site, slice: Slice): Promise<Point | undefined> {
  const { axis, points } = slice;
  const [first, last] = stretchOf(slice, (other) => isLevelWith(point, other));
  const leastChange = Math.max(survey.tolerance / 2, 10 * FLAT);
  const shouldDiffer = points
    .slice(first, last + 1)
    .filter(({ expected }) => Math.abs(expected / point.expected - 1) > leastChange);
  const [held, free] = first > 0 ? [points[first], points[first - 1]] : [points[last], points[last + 1]];
  if (shouldDiffer.length < FEWEST_POINTS || !free) return undefined;
  const corner = await cornerBetween(survey, axis, held, free);
  // A bound takes over where the line reaches it. Far from the line, the value has only run out of digits.
  return errorOf(corner) < 1 ? corner : undefined;
}

export function clampCandidate(subject: ClampSubject, isFloor: boolean, level: number, model: Model): Candidate {
  return { statement: { kind: "clamp", subject, isFloor, level }, diagnosis: "clamp", model };
}

function argumentClamps({ survey: { routine, part }, point }: Site, axis: Axis, corner: Point): Candidate[] {
  const kernel = partKernel(routine.comparison.method, part);
  const isFloor = Math.abs(point[axis]) < Math.abs(corner[axis]);
  const bound = isFloor ? Math.max : Math.min;
  const held = (at: number, level: number): number => (at < 0 ? -1 : 1) * bound(Math.abs(at), level);
  const clampAt = (subject: ClampSubject, unitAt: (y: number) => number): Candidate => {
    const level = Number((Math.abs(corner[axis]) / unitAt(corner.y)).toPrecision(DIGITS.argument));
    return clampCandidate(subject, isFloor, level, ({ x, y }) => {
      const values = new Float64Array(x.length);
      const reach = level * unitAt(y);
      if (axis === "x")
        kernel(
          x.map((at) => held(at, reach)),
          y,
          values,
        );
      else kernel(x, held(y, reach), values);
      return values;
    });
  };
  const halfWidthAt = (y: number): number => thompsonParameters(1, Math.abs(y)).halfWidth;
  return [clampAt(axis, () => 1), ...(axis === "x" ? [clampAt("x in half widths", halfWidthAt)] : [])];
}

function valueClamps({ survey, point }: Site): Candidate[] {
  const isFloor = point.value > point.expected;
  const bound = isFloor ? Math.max : Math.min;
  const { own, asK } = printedLevel(survey, point, point.value, DIGITS.value);
  const share = Number((point.value / peakOf(survey.part, point.y)).toPrecision(DIGITS.value));
  const atShareOfPeak: Model = ({ y, exact }) => {
    const level = share * peakOf(survey.part, y);
    return exact.map((expected) => bound(expected, level));
  };
  return [
    clampCandidate(
      "value",
      isFloor,
      own,
      pointwise((_x, _y, expected) => bound(expected, asK)),
    ),
    clampCandidate("share of the peak", isFloor, share, atShareOfPeak),
  ];
}

export const clamp: LocalDetector = async (site) => {
  if (site.point.value === 0 || !Number.isFinite(site.point.value)) return [];
  const candidates: Candidate[] = [];
  for (const slice of await site.slices()) {
    const corner = await cornerOf(site, slice);
    if (corner) candidates.push(...argumentClamps(site, slice.axis, corner));
  }
  return candidates.length > 0 ? [...candidates, ...valueClamps(site)] : [];
};
