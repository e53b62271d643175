import { whitingHalfWidth } from "../../numerics/methods/whiting.js";
import { countBelow, sortedDistinct } from "../../support/spacing.js";
import type { Level } from "./atmosphere.js";
import { dopplerUnit, lorentzHalfWidth } from "./line-shape.js";
import { type LineList, lineAt } from "./lines.js";

export interface Unresolved {
  levels: number;
  /** Of the line that is worst off, in cm⁻¹. */
  halfWidth: number;
  step: number;
}

const MOST_TRIED = 5e4;

/** Whether any line lies within `reach` of some point of the grid. */
export function hasLineNear(lines: LineList, wavenumbers: Float64Array, reach: number): boolean {
  const sorted = wavenumbers.toSorted();
  for (let index = 0; index < lines.count; index++) {
    const { position } = lineAt(lines, index);
    if (sorted[countBelow(sorted, position - reach)] <= position + reach) return true;
  }
  return false;
}

/** Whether lines on the grid are narrower than the grid's step there, so that peaks can be missed. */
export function findUnresolved(lines: LineList, wavenumbers: Float64Array, levels: Level[]): Unresolved | undefined {
  const sorted = sortedDistinct(wavenumbers);
  const affected = new Set<Level>();
  let worst = { halfWidth: 1, step: 1 };
  const stepTo = (i: number): number => (i > 0 && i < sorted.length ? sorted[i] - sorted[i - 1] : Infinity);
  // A sample shows as well as a long list whether lines are lost between the points.
  const stride = Math.ceil((lines.count * levels.length) / MOST_TRIED);
  for (let index = 0; index < lines.count; index += stride) {
    const line = lineAt(lines, index);
    const above = countBelow(sorted, line.position);
    if (above === 0 || above === sorted.length) continue;
    // The least of three steps, so that a gap between two parts of a grid does not count.
    const step = Math.min(stepTo(above - 1), stepTo(above), stepTo(above + 1));
    for (const level of levels) {
      const lorentz = lorentzHalfWidth(line, level);
      if (lorentz >= step) continue;
      const unit = dopplerUnit(line, level);
      const halfWidth = unit * whitingHalfWidth(lorentz / unit);
      if (halfWidth < step) affected.add(level);
      if (halfWidth / step < worst.halfWidth / worst.step) worst = { halfWidth, step };
    }
  }
  return affected.size > 0 ? { levels: affected.size, ...worst } : undefined;
}
