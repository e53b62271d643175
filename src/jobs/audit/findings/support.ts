// How a model bears on the values that a routine gave.

import { type Box, holds, isWithin } from "../../../measure/box.js";
import { type Point, type Sample, sizeAt } from "../../../measure/statistics.js";
import { SMALLEST_NORMAL } from "../../../support/constants.js";
import { errorIn, type Position, rowOf } from "../measure/points.js";
import type { Coverage, Model } from "./finding.js";

export interface ModelTest {
  model: Model;
  tolerance: number;
  isExact?: boolean;
}

export interface Support {
  /** The count of wrong values that the model gives. */
  supporting: number;
  /** Those among them that it gives closely. */
  close: number;
  /** In each row, the contradicting points that lie nearest to the failing one. */
  counterexamples: Position[];
  /** The largest relative difference from the model, among the other points. */
  difference: number;
}

/** A model must leave a tenth of the error at most. It is held to less, for the points that were not tried. */
export const SHARE_LEFT = 0.07;
/** What is left may be the error of a formula that is good enough, and then a larger share will do. */
const SHARE_WITHIN_TOLERANCE = 1 / 3;
/** Two curves that merely cross are this close on a small part of the stretch on which they are near. */
const CLOSE = 0.01;

/** Subnormal numbers have few digits, so only a model of 0 is held to them. */
function distanceBetween(value: number, modelled: number): number {
  const distance = Math.abs(value - modelled);
  return distance < SMALLEST_NORMAL && modelled !== 0 ? 0 : distance;
}

function relativeDifference({ out, size }: Sample, i: number, modelled: number): number {
  return distanceBetween(out[i], modelled) / Math.max(Math.abs(out[i]), Math.abs(modelled), size?.[i] ?? 0) || 0;
}

/** A point is neutral if the model is within the tolerance of it, but has no error there to account for. */
function classify(
  row: Sample,
  i: number,
  modelled: number,
  { tolerance, isExact }: ModelTest,
): "supports" | "contradicts" | "neutral" {
  const value = row.out[i];
  const error = errorIn(row, i);
  if (!Number.isFinite(value)) {
    if (error < Infinity) return "neutral";
    return Number.isFinite(modelled) ? "contradicts" : "supports";
  }
  const distance = distanceBetween(value, modelled);
  if (isExact && distance !== 0) return "contradicts";
  const isWithinTolerance = distance <= tolerance * sizeAt(row, i) || distance === 0;
  const share = isWithinTolerance ? SHARE_WITHIN_TOLERANCE : SHARE_LEFT;
  // Against the value too, or any small model would pass for a value that is far too low.
  if (error > tolerance && distance <= Math.min(share * Math.abs(value - row.exact[i]), SHARE_LEFT * Math.abs(value)))
    return "supports";
  return isWithinTolerance ? "neutral" : "contradicts";
}

export function accountsFor(test: ModelTest, point: Point): boolean {
  const row = rowOf(point);
  return classify(row, 0, test.model(row)[0], test) === "supports";
}

/** The wrong values that a model gives to within `agreement`. It says nothing of a profile at other widths. */
export function coverageOf(test: ModelTest, agreement: number): Coverage {
  return (row) => {
    if (row.unit !== undefined) return () => false;
    const modelled = test.model(row);
    return (i) =>
      classify(row, i, modelled[i], test) !== "contradicts" && relativeDifference(row, i, modelled[i]) <= agreement;
  };
}

/** Keeps, for each sign of x, the nearest x on either side of the failing point's size. */
function keepIfNearest(nearest: number[], x: number, size: number): void {
  const slot = 2 * Number(x < 0) + Number(Math.abs(x) > size);
  if (!(Math.abs(Math.abs(nearest[slot]) - size) <= Math.abs(Math.abs(x) - size))) nearest[slot] = x;
}

function addRow(support: Support, test: ModelTest, row: Sample, box: Box, failing: Position): void {
  const modelled = test.model(row);
  const nearest: number[] = [];
  for (let i = 0; i < row.x.length; i++) {
    if (!isWithin(box.x, box.isMirrored ? Math.abs(row.x[i]) : row.x[i])) continue;
    const bearing = classify(row, i, modelled[i], test);
    if (bearing === "contradicts") {
      keepIfNearest(nearest, row.x[i], Math.abs(failing.x));
      continue;
    }
    const difference = relativeDifference(row, i, modelled[i]);
    support.difference = Math.max(support.difference, difference);
    if (bearing === "neutral") continue;
    support.supporting++;
    if (difference <= CLOSE) support.close++;
  }
  for (const x of nearest) if (x !== undefined) support.counterexamples.push({ x, y: row.y });
}

export function countSupport(test: ModelTest, rows: Sample[], box: Box, failing: Position): Support {
  const support: Support = { supporting: 0, close: 0, counterexamples: [], difference: 0 };
  for (const row of rows) if (holds(box, { x: box.x[0], y: row.y })) addRow(support, test, row, box, failing);
  return support;
}
