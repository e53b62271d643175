// Cuts a box down around one point, until it holds no counterexample.

import { type Box, holds, isWithin } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import type { Axis } from "../../../measure/seams.js";
import { roundedToward } from "../../../support/numerals.js";
import { extent, maxBy } from "../../../support/spacing.js";
import type { Position } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";

/** Nearer to 0 than this, a range says no more than "at 0" or "not at 0". */
const NEAR_ZERO = 1e-30;
/** One step of a double, so that a round counterexample is itself left out. */
const STEP = 1e-15;

/** Distances in which the core of the line, and each decade of x and y, count alike. */
const alongX = (x: number): number => Math.asinh(x / 0.1);
const alongY = (y: number): number => Math.asinh(y / 1e-9) / 2;

function areaOf({ x, y, isMirrored }: Box): number {
  return (isMirrored ? 2 : 1) * (alongX(x[1]) - alongX(x[0]) + 1e-3) * (alongY(y[1]) - alongY(y[0]) + 1e-3);
}

/** A round number that lies from `bad` toward `kept`, by the factor `margin` or a little more. */
function endBeside(bad: number, kept: number, margin: number): number {
  if (bad === 0) return Math.sign(kept) * NEAR_ZERO;
  if (kept === 0 && Math.abs(bad) <= 10 * NEAR_ZERO) return 0;
  const isTowardZero = Math.abs(bad) > Math.abs(kept) || bad * kept < 0;
  const moved = isTowardZero ? (bad * (1 - STEP)) / margin : bad * (1 + STEP) * margin;
  return Number.isFinite(moved) ? roundedToward(moved, kept, margin > 1.01 ? 3 : 4) : kept;
}

/** The part of a range that lies on the side of `kept`. There is none if the two values are the same. */
function sideWithout(range: Range, kept: number, bad: number, margin: number): Range[] {
  if (bad === kept) return [];
  const round = endBeside(bad, kept, margin);
  const passesKept = (round - kept) * (bad - kept) < 0;
  // A failing point often lies on a seam, and then rounding alone may pass it.
  const mayPass = margin === 1 && isWithin(range, round);
  const end = passesKept && !mayPass ? kept : round;
  return [bad < kept ? [end, range[1]] : [range[0], end]];
}

/** The largest of the boxes that leave a point out by one cut, along one of these axes. */
function cutOnce(box: Box, kept: Position, bad: Position, margin: number, axes: Axis[]): Box | undefined {
  const along = (position: Position, axis: Axis): number =>
    axis === "x" && box.isMirrored ? Math.abs(position.x) : position[axis];
  const choices = axes.flatMap((axis) =>
    sideWithout(box[axis], along(kept, axis), along(bad, axis), margin).map((range) => ({ ...box, [axis]: range })),
  );
  return maxBy(choices, areaOf)[0];
}

/** The largest box around `kept` that is found to hold no counterexample: on both sides of the center, or on its own. */
export function boxWithout(start: Box, kept: Position, counterexamples: Position[], margin: number): Box | undefined {
  const distanceOf = ({ x, y }: Position): number =>
    Math.hypot(alongX(Math.abs(x)) - alongX(Math.abs(kept.x)), alongY(y) - alongY(kept.y));
  const nearestFirst = counterexamples
    .map((bad) => ({ bad, distance: distanceOf(bad) }))
    .sort((a, b) => a.distance - b.distance);
  const cutAlong = (axes: Axis[], whole: Box): Box | undefined => {
    let box: Box | undefined = whole;
    for (const { bad } of nearestFirst) if (box && holds(box, bad)) box = cutOnce(box, kept, bad, margin, axes);
    return box;
  };
  const largestIn = (whole: Box): Box[] => {
    const first = cutAlong(["x", "y"], whole);
    if (!first) return [];
    // A cut along one axis may have been made needless by a later one along the other.
    const taller = cutAlong(["y"], { ...first, y: whole.y }) ?? first;
    return [cutAlong(["x"], { ...taller, x: whole.x }) ?? taller];
  };
  const ownSide: Box = { ...start, x: kept.x < 0 ? [-start.x[1], 0 - start.x[0]] : start.x, isMirrored: false };
  return maxBy((start.isMirrored ? [start, ownSide] : [start]).flatMap(largestIn), areaOf)[0];
}

/** The domain as a place: by the sizes of x, if it has both signs. */
export function wholeDomain({ box, routine, samples }: Survey): Box {
  const x = routine.grid ? extent(samples.flatMap((row) => extent(row.x))) : box.x;
  const y = routine.grid ? extent(routine.grid.ys) : box.y;
  return x[0] < 0 && x[1] > 0 ? { x: [0, Math.max(-x[0], x[1])], y, isMirrored: true } : { x, y };
}

/** The box, with each end moved outward by this factor. */
export function widened(box: Box, factor: number): Box {
  const wider = ([least, greatest]: Range): Range => [
    Math.min(least / factor, least * factor),
    Math.max(greatest / factor, greatest * factor),
  ];
  return { x: wider(box.x), y: wider(box.y), isMirrored: box.isMirrored };
}

/** The points within a factor of this one, on both sides of the center. */
export function boxAround({ x, y }: Position, factor: number): Box {
  return widened({ x: [Math.abs(x), Math.abs(x)], y: [y, y], isMirrored: true }, factor);
}
