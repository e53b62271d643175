import { whitingHalfWidth } from "../methods/whiting.js";
import { countBelow, sortedDistinct } from "../support/spacing.js";
import type { Level } from "./atmosphere.js";
import { dopplerUnit, lorentzHalfWidth } from "./line-shape.js";
import { type LineList, lineAt } from "./lines.js";

export interface Unresolved {
  levels: number;
  /** Of the line that is worst off, in cm⁻¹. */
  halfWidth: number;
  step: number;
}

/** Whether any line on the grid is narrower than the grid's step there, so that its peak can be missed. */
export function findUnresolved(lines: LineList, wavenumbers: Float64Array, levels: Level[]): Unresolved | undefined {
  const sorted = sortedDistinct(wavenumbers);
  const affected = new Set<Level>();
  let worst = { halfWidth: 1, step: 1 };
  for (let index = 0; index < lines.count; index++) {
    const line = lineAt(lines, index);
    const above = countBelow(sorted, line.position);
    if (above === 0 || above === sorted.length) continue;
    // The least of three steps, so that a gap between two parts of a grid does not count.
    const step = Math.min(...[-1, 0, 1].map((k) => sorted[above + k] - sorted[above + k - 1] || Infinity));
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
