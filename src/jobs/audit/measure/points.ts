// Single points among rows of samples: the worst, and a short one to print.

import { isWithin } from "../../../measure/box.js";
import { probe } from "../../../measure/sample.js";
import { errorOf, type Point, pointAt, type Sample, sizeAt, strictError } from "../../../measure/statistics.js";
import { type Routine, unlessItCrashes } from "../../../routines/routine.js";
import { holdsY, type Settings } from "../settings.js";
import type { CalledPoint } from "./outcome.js";

export interface Position {
  x: number;
  y: number;
}

/** Scores this close are the same fault, mirrored. */
export const TIE: number = 1 - 1e-6;
const DIGITS_TRIED = [3, 4, 5, 6, 8, 10];

export function errorIn(row: Sample, i: number): number {
  return strictError(row.out[i], row.exact[i], sizeAt(row, i));
}

export function rowOf({ x, y, value, expected, size, unit, isLorentzian }: CalledPoint): Sample {
  const row = {
    x: Float64Array.of(x),
    y,
    unit,
    isLorentzian,
    out: Float64Array.of(value),
    exact: Float64Array.of(expected),
  };
  return size === Math.abs(expected) ? row : { ...row, size: Float64Array.of(size) };
}

/** 0 at the center, 1 to the right and 2 to the left: the order in which ties are broken. */
function sideOf(x: number): number {
  if (x === 0) return 0;
  return x > 0 ? 1 : 2;
}

/** The highest score among the rows, and a point that has it: at x = 0 if there is one, or else to the right. */
export function worstPoint<Row extends Sample>(
  rows: Row[],
  score: (row: Row, i: number) => number,
): [Point | undefined, number] {
  const best = [0, 1, 2].map(() => ({ score: -Infinity, row: rows[0], index: -1 }));
  for (const row of rows) {
    for (let i = 0; i < row.x.length; i++) {
      const value = score(row, i);
      const side = best[sideOf(row.x[i])];
      if (!(value > side.score)) continue;
      side.score = value;
      side.row = row;
      side.index = i;
    }
  }
  const highest = Math.max(...best.map((side) => side.score));
  const chosen = best.find((side) => side.index >= 0 && (side.score === highest || side.score >= TIE * highest));
  return [chosen && pointAt(chosen.row, chosen.index), highest];
}

/** Whether two points show the same fault to three digits, on the same side of the tolerance. */
export function hasSameError(point: Point, other: Point, tolerance: number): boolean {
  const [error, otherError] = [errorOf(point), errorOf(other)];
  return (
    error.toPrecision(3) === otherError.toPrecision(3) &&
    error > tolerance === otherError > tolerance &&
    Number.isFinite(point.value) === Number.isFinite(other.value) &&
    (point.value === 0) === (other.value === 0)
  );
}

function roundingsOf(value: number, digits: number): number[] {
  return [0, -1, 1].map((side) => Number((value * (1 + side * 5 * 10 ** -digits)).toPrecision(digits)));
}

/** A point beside this one, with as few digits as still show its error. */
export async function withFewDigits(survey: Settings & { routine: Routine }, point: Point): Promise<Point> {
  if (survey.routine.grid) return point;
  const positions = DIGITS_TRIED.flatMap((digits) =>
    roundingsOf(point.y, digits).flatMap((y) => roundingsOf(point.x, digits).map((x) => ({ x, y }))),
  );
  const held = positions.filter(({ x, y }) => isWithin(survey.box.x, x) && holdsY(survey, y));
  const beside = await unlessItCrashes(() => probe(survey.routine, held));
  return beside?.find((other) => hasSameError(point, other, survey.tolerance)) ?? point;
}
