import { INVERSE_SQRT_PI } from "../../support/constants.js";
import { countBelow } from "../../support/spacing.js";
import type { Level } from "./atmosphere.js";
import { centerOf, dopplerUnit, intensityAt, lorentzHalfWidth } from "./line-shape.js";
import { type LineList, lineAt } from "./lines.js";

/** Lines at one level: each adds height · K((ν − center) · scale, y). */
export interface Shapes {
  count: number;
  center: Float64Array;
  scale: Float64Array;
  y: Float64Array;
  height: Float64Array;
}

/** Some lines that are to be added on some places, and what takes their sums. */
export interface Batch {
  /** Ascending. */
  places: Float64Array;
  lines: Uint32Array;
  take(sums: Float64Array): void;
}

/** A way to sum. Whoever carries it out needs only to add lines on places. */
export interface Plan {
  batches: Iterable<Batch>;
  /** The spectrum on the ascending wavenumbers, once every batch has been taken. */
  finish(): Float64Array;
}

/** Some of the lines, at one level. */
export interface Share {
  level: Level;
  /** Q(296 K) / Q(T), by place in SPECIES. */
  partitionRatios: Record<number, number>;
  lines: [first: number, end: number];
}

/** Those of the lines whose center lies between `least` and `greatest`. */
export function shapesOf(
  list: LineList,
  { level, partitionRatios, lines }: Share,
  least: number,
  greatest: number,
): Shapes {
  const [center, scale, y, height] = Array.from({ length: 4 }, () => new Float64Array(lines[1] - lines[0]));
  let count = 0;
  for (let index = lines[0]; index < lines[1]; index++) {
    const line = lineAt(list, index);
    center[count] = centerOf(line, level);
    if (center[count] < least || center[count] > greatest) continue;
    scale[count] = 1 / dopplerUnit(line, level);
    y[count] = lorentzHalfWidth(line, level) * scale[count];
    height[count] = intensityAt(line, level, partitionRatios[line.species]) * scale[count] * INVERSE_SQRT_PI;
    count++;
  }
  return { count, center, scale, y, height };
}

/** The first of the places that a line counts at. */
export function windowStart(places: Float64Array, center: number, cutoff: number): number {
  return cutoff < Infinity ? countBelow(places, center - cutoff) : 0;
}

/** One past the last. */
export function windowEnd(places: Float64Array, center: number, cutoff: number): number {
  if (cutoff === Infinity) return places.length;
  let end = countBelow(places, center + cutoff);
  while (end < places.length && places[end] === center + cutoff) end++;
  return end;
}
