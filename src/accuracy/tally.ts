import { erfcx } from "../faddeeva/faddeeva.js";
import { SMALLEST_NORMAL } from "../support/constants.js";

/** The errors of one method along one y. Errors are fractions; null means undefined on this grid. */
export interface ErrorSummary {
  method: string;
  y: number;
  max_rel_error: number | null;
  x_at_max: number | null;
  center_rel_error: number | null;
  wing_rel_error: number | null;
  rms_rel_error: number | null;
  max_peak_error: number;
  /** The count of NaN and infinite values. */
  non_finite: number;
  /** The count of points where the reference underflows, so that relative error is undefined. */
  underflow: number;
}

/** Infinite for a value that is not finite, and NaN where the reference underflows. */
export function relativeError(value: number, exact: number): number {
  if (!Number.isFinite(value)) return Infinity;
  return exact < SMALLEST_NORMAL ? NaN : Math.abs(value - exact) / exact;
}

export function definedOrNull(error: number): number | null {
  return Number.isNaN(error) ? null : error;
}

/** Gathers the errors of a row, piece by piece. */
export class Tally {
  largest = -1;
  xAtLargest = NaN;
  yAtLargest = NaN;
  center = NaN;
  wing = NaN;
  farthest = -1;
  largestOfPeak = 0;
  nonFinite = 0;
  underflow = 0;
  count = 0;
  /** In units of the largest error squared, so that errors of 1e200 do not overflow it. */
  private squares = 0;

  add(x: Float64Array, y: number, values: Float64Array, exact: Float64Array): void {
    let largestDifference = 0;
    for (let i = 0; i < x.length; i++) {
      const error = relativeError(values[i], exact[i]);
      const distance = Math.abs(x[i]);
      if (distance === 0) this.center = error;
      if (distance > this.farthest || (distance === this.farthest && error > this.wing)) {
        this.farthest = distance;
        this.wing = error;
      }
      if (Number.isFinite(values[i])) largestDifference = Math.max(largestDifference, Math.abs(values[i] - exact[i]));
      else this.nonFinite++;
      if (Number.isNaN(error)) {
        this.underflow++;
        continue;
      }
      this.count++;
      if (error > this.largest) this.raise(error, x[i], y);
      if (error > 0 && this.largest < Infinity) {
        const share = error / this.largest;
        this.squares += share * share;
      }
    }
    this.largestOfPeak = this.nonFinite > 0 ? Infinity : Math.max(this.largestOfPeak, largestDifference / erfcx(y));
  }

  /** Takes in the maxima of a finer search, and leaves the grid's own statistics as they are. */
  takeMaxima(other: Tally): void {
    if (other.largest > this.largest) this.raise(other.largest, other.xAtLargest, other.yAtLargest);
    this.largestOfPeak = Math.max(this.largestOfPeak, other.largestOfPeak);
    if (this.nonFinite === 0) this.nonFinite = other.nonFinite;
  }

  /** Takes in another row. Center and wing become the worst of any row. */
  merge(other: Tally): void {
    const nonFinite = this.nonFinite + other.nonFinite;
    this.takeMaxima(other);
    if (other.largest > 0) this.squares += other.squares * (other.largest / this.largest) ** 2;
    if (other.center > this.center || Number.isNaN(this.center)) this.center = other.center;
    if (other.wing > this.wing || Number.isNaN(this.wing)) this.wing = other.wing;
    this.nonFinite = nonFinite;
    this.underflow += other.underflow;
    this.count += other.count;
  }

  get rms(): number {
    return this.largest === Infinity ? Infinity : this.largest * Math.sqrt(this.squares / this.count);
  }

  summary(method: string, y: number): ErrorSummary {
    const isDefined = this.count > 0;
    return {
      method,
      y,
      max_rel_error: isDefined ? this.largest : null,
      x_at_max: isDefined ? this.xAtLargest : null,
      center_rel_error: definedOrNull(this.center),
      wing_rel_error: definedOrNull(this.wing),
      rms_rel_error: isDefined ? this.rms : null,
      max_peak_error: this.largestOfPeak,
      non_finite: this.nonFinite,
      underflow: this.underflow,
    };
  }

  private raise(error: number, x: number, y: number): void {
    if (error > 0) this.squares *= (this.largest / error) ** 2;
    this.largest = error;
    this.xAtLargest = x;
    this.yAtLargest = y;
  }
}
