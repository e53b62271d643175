import { peakOf } from "../../../../measure/comparison.js";
import { firstPart, type Routine } from "../../../../routines/routine.js";
import { extent } from "../../../../support/spacing.js";
import { type ArgumentModel, type FitPoint, predictor } from "./argument-model.js";

/** The points of one pair of widths, or of a whole table. Each weight makes a value a fraction of the highest. */
export interface Group {
  points: FitPoint[];
  weights: Float64Array;
  values: Float64Array;
}

export function groupOf(routine: Routine, points: FitPoint[]): Group {
  const perPeak = Float64Array.from(points, ({ y }) => 1 / peakOf(firstPart(routine.comparison.quantity), y));
  const [, highest] = extent(points.map(({ value }, i) => Math.abs(value) * perPeak[i]));
  const weights = perPeak.map((weight) => weight / highest);
  return { points, weights, values: weights.map((weight, i) => weight * points[i].value) };
}

/** A swap can put an offset in the place of a width. Where that is not positive, the routine may do anything: NaN. */
export function predicted(routine: Routine, model: ArgumentModel, { points, weights }: Group): Float64Array {
  const predict = predictor(routine, model);
  const isUndefinedAt = ({ args }: FitPoint): boolean => model.order[0] !== 0 && !(args[0] > 0);
  return weights.map((weight, i) => (isUndefinedAt(points[i]) ? NaN : weight * predict(points[i])));
}
