// The routine equals one of the built-in methods, so that its error is the formula's own.

import { comparedWith } from "../../../measure/comparison.js";
import { NEGLIGIBLE, type Sample, sizeAt } from "../../../measure/statistics.js";
import type { Method } from "../../../numerics/methods/method.js";
import { gives } from "../../../numerics/methods/quantity.js";
import { reference } from "../../../numerics/methods/reference.js";
import { registry } from "../../../numerics/methods/registry.js";
import { pointsIn } from "../../../routines/routine.js";
import { maxBy, subsample } from "../../../support/spacing.js";
import { type Coverage, coveredByNone, type Finding, type Model } from "../findings/finding.js";
import { FEW_ROWS, type Survey } from "../measure/survey.js";
import type { LocalDetector } from "./detector.js";

interface Distance {
  /** The largest relative difference among the points that are within the limit. */
  largest: number;
  outliers: number;
  /** The points at which the formula is clearly not the true line, and the routine is on the formula's side. */
  discriminating: number;
}

/** Room for single precision, and none for a wrong digit that matters. */
const SAME = 2e-5;
/** A routine resembles a formula within this, and within a quarter of its own error. */
const SIMILAR = 0.2;
/** Two codings of one rational formula round differently, on the scale of |w|. */
const ROUNDING = 3e-14;
export const FEWEST_DISCRIMINATING = 8;
/** A hole may spoil this share of the points. */
const OUTLIERS = 0.002;
const ROWS = { toRank: 40, toConfirm: 600 };

export const NEAR_CENTER = 0.01;

/** Where a formula cancels near x = 0, its result is its rounding, which no two codings share. */
function isRoundingOnly({ domain }: Method, x: number): boolean {
  return Math.abs(x) < Math.min(NEAR_CENTER, domain?.x?.[0] ?? 0);
}

function addRow(
  distance: Distance,
  row: Sample,
  theirs: Sample,
  method: Method,
  limit: number,
  counts: (i: number) => boolean,
): void {
  const { x, y, out, exact } = row;
  for (let i = 0; i < x.length; i++) {
    const value = theirs.exact[i];
    if (isRoundingOnly(method, x[i]) || (!Number.isFinite(value) && !Number.isFinite(out[i]))) continue;
    const size = Math.max(Math.abs(value), sizeAt(theirs, i), Math.abs(exact[i]), NEGLIGIBLE);
    const rounding = method.family === "rational" ? ROUNDING / (1 + Math.abs(x[i]) + Math.abs(y)) : 0;
    const difference = (Math.abs(out[i] - value) - rounding) / size;
    if (difference <= limit) distance.largest = Math.max(distance.largest, difference);
    else distance.outliers += Number(counts(i));
    distance.discriminating += Number(x[i] !== 0 && Math.abs(value - exact[i]) > 4 * Math.abs(value - out[i]));
  }
}

/** Undefined if too many of the points that count lie beyond the limit. */
function distanceFrom(
  { part }: Survey,
  method: Method,
  rows: Sample[],
  limit: number,
  counting: Coverage,
): Distance | undefined {
  const distance = { largest: 0, outliers: 0, discriminating: 0 };
  const mostOutliers = OUTLIERS * pointsIn(rows);
  for (const row of rows) {
    if (row.y < 0 && method !== reference) return undefined;
    addRow(distance, row, comparedWith(method, part, row), method, limit, counting(row));
    if (distance.outliers > mostOutliers) return undefined;
  }
  return distance;
}

/** The built-in method nearest to the routine, if that stays within `limit` of it wherever no known finding covers it. */
function nearestMethod(survey: Survey, limit: number, known: Finding[]): Method | undefined {
  const { routine, samples, fullRows, record, part } = survey;
  if (record.nonFinite === record.count) return undefined;
  const counting = coveredByNone(known);
  const rivals = (routine.method ? [routine.method] : registry).filter(
    (method) => method !== routine.comparison.method && gives(method, part),
  );
  const few = subsample(samples, ROWS.toRank);
  const many = [...subsample(fullRows, FEW_ROWS), ...subsample(samples, ROWS.toConfirm)];
  const matches = rivals
    .filter((method) => distanceFrom(survey, method, few, limit, counting))
    .map((method) => ({ method, distance: distanceFrom(survey, method, [...new Set(many)], limit, counting) }));
  const [best] = maxBy(matches, ({ distance }) =>
    distance && distance.discriminating >= FEWEST_DISCRIMINATING ? -distance.outliers - distance.largest : NaN,
  );
  return best?.method;
}

export function matchingFormula(survey: Survey, known: Finding[] = []): Method | undefined {
  const error = survey.record.largest;
  return error > survey.tolerance ? nearestMethod(survey, Math.min(SAME, error / 8), known) : undefined;
}

/** A hint where nothing was found: a formula that the routine nearly is. */
export function similarFormula(survey: Survey): Method | undefined {
  return nearestMethod(survey, Math.min(SIMILAR, survey.record.largest / 4), []);
}

export const formula: LocalDetector = ({ survey, known, point }) => {
  const method = matchingFormula(survey, known);
  if (!method || isRoundingOnly(method, point.x)) return [];
  const model: Model = (row) => (row.y < 0 ? row.exact : comparedWith(method, survey.part, row).exact);
  return [{ statement: { kind: "formula", method }, diagnosis: "formula", model }];
};
