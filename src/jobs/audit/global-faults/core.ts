// The core of the line, where a global fault must show.

import type { Sample } from "../../../measure/statistics.js";
import { subsample } from "../../../support/spacing.js";
import { errorIn } from "../measure/points.js";
import { FEW_ROWS, type Survey } from "../measure/survey.js";

/** From just beside the center, where an odd part vanishes, out to so many half widths. */
const CORE = { least: 0.05, halfWidths: 6, points: 40 };
/** Errors beyond these say no more than that a value is right, or wrong. */
const ERRORS = { least: 1e-9, greatest: 1e3 };

export function coreIndices({ x, y }: Sample): number[] {
  const isInCore = (i: number): boolean => Math.abs(x[i]) > CORE.least && Math.abs(x[i]) < CORE.halfWidths * (1 + y);
  return subsample([...x.keys()].filter(isInCore), CORE.points);
}

/** The mean size of the error there, in decades. */
export function coreError(surveys: Survey[]): number {
  const rows = surveys.flatMap(({ fullRows }) => subsample(fullRows, FEW_ROWS));
  const errors = rows.flatMap((row) => coreIndices(row).map((i) => errorIn(row, i))).filter((error) => error >= 0);
  const decades = errors.map((error) => Math.log10(Math.min(ERRORS.greatest, Math.max(ERRORS.least, error))));
  return decades.reduce((sum, value) => sum + value, 0) / decades.length;
}
