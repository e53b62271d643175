import { erfcx } from "../numerics/faddeeva/faddeeva.js";
import type { Row } from "../routines/routine.js";
import { SMALLEST_NORMAL } from "../support/constants.js";
import type { ErrorSummary } from "./summary.js";

/** A routine's values beside the right ones. */
export interface Values {
  out: Float64Array;
  exact: Float64Array;
  /** What each error is a fraction of, where that is not the right value itself. */
  size?: Float64Array;
}

export interface Sample extends Row, Values {
  /** Under the quantity `complex`, the imaginary part. A point's error is that of its worse part. */
  imag?: Values;
  /** The size of the quantity at the line's center, where that is not K(0, y). */
  peak?: number;
}

/** One point of a sample. */
export interface Point {
  x: number;
  y: number;
  value: number;
  expected: number;
  size: number;
}

/** What may stand where the right value underflows: room for a routine that clamps its exponent. */
export const NEGLIGIBLE = 1e-290;
/** Below the axis w overflows. From here on, a step on the way may overflow first. */
const NEAR_OVERFLOW = 1e300;

/** Infinite for a value that should be finite and is not. NaN where the right value underflows, or there is none. */
export function relativeError(value: number, exact: number, size: number = Math.abs(exact)): number {
  if (size < NEAR_OVERFLOW) {
    if (!Number.isFinite(value)) return Infinity;
    return size < SMALLEST_NORMAL ? NaN : Math.abs(value - exact) / size;
  }
  if (Number.isNaN(size)) return NaN;
  if (Number.isNaN(value)) return Infinity;
  if (Math.abs(exact) === Infinity) return Number.isFinite(value) ? Infinity : 0;
  if (Math.abs(value) === Infinity) return 0;
  return Math.abs(value - exact) / size;
}

/** Whether a value is far from 0 where the right one underflows. */
export function isStray(value: number, size: number): boolean {
  return size < SMALLEST_NORMAL && Math.abs(value) > NEGLIGIBLE;
}

/** The error for a verdict, in which a stray value is infinitely wrong. */
export function strictError(value: number, exact: number, size: number = Math.abs(exact)): number {
  return isStray(value, size) ? Infinity : relativeError(value, exact, size);
}

export function errorOf({ value, expected, size }: Point): number {
  return strictError(value, expected, size);
}

export function sizeAt({ exact, size }: Values, i: number): number {
  return size ? size[i] : Math.abs(exact[i]);
}

/** The part of a sample that errs more at a point. */
export function worsePart(sample: Sample, i: number): Values {
  const { imag } = sample;
  if (!imag) return sample;
  const [real, other] = [sample, imag].map((part) => strictError(part.out[i], part.exact[i], sizeAt(part, i)));
  return other > real || (Number.isNaN(real) && other >= 0) ? imag : sample;
}

export function pointAt(sample: Sample, i: number): Point {
  const part = worsePart(sample, i);
  return { x: sample.x[i], y: sample.y, value: part.out[i], expected: part.exact[i], size: sizeAt(part, i) };
}

export function errorAt(sample: Sample, i: number): number {
  const part = worsePart(sample, i);
  return relativeError(part.out[i], part.exact[i], sizeAt(part, i));
}

export function definedOrNull(error: number): number | null {
  return Number.isNaN(error) ? null : error;
}

/** Gathers the errors of a row, piece by piece. */
export class ErrorStatistics {
  largest = -1;
  worst?: Point;
  center = NaN;
  wing = NaN;
  farthest = -1;
  largestOfPeak = 0;
  nonFinite = 0;
  underflow = 0;

  count = 0;
  /** In units of the largest error squared, so that errors of 1e200 do not overflow it. */
  private squares = 0;

  /** If it is strict, a stray value is an infinite error. */
  constructor(private readonly isStrict: boolean = false) {}

  get xAtLargest(): number {
    return this.worst?.x ?? NaN;
  }

  get yAtLargest(): number {
    return this.worst?.y ?? NaN;
  }

  add(sample: Sample): void {
    const { x, y, out, exact } = sample;
    const isPlain = !sample.imag && !sample.size;
    // Locals, and no call for an ordinary point: a short run ends before this loop is optimized.
    let { largest, squares, farthest, wing } = this;
    let largestDifference = 0;
    let worstPlace = -1;
    this.count += x.length;
    for (let i = 0; i < x.length; i++) {
      const right = exact[i];
      let difference = out[i] - right;
      if (difference < 0) difference = -difference;
      let error = difference / right;
      if (!(isPlain && right >= SMALLEST_NORMAL && right < NEAR_OVERFLOW && difference < Infinity)) {
        const part = worsePart(sample, i);
        difference = Math.abs(part.out[i] - part.exact[i]);
        error = this.countedError(part, i);
      }
      const distance = x[i] < 0 ? -x[i] : x[i];
      if (distance === 0) this.center = error;
      if (distance > farthest || (distance === farthest && error > wing)) {
        farthest = distance;
        wing = error;
      }
      if (difference > largestDifference && difference < Infinity) largestDifference = difference;
      if (error > largest) {
        if (error > 0) squares *= (largest / error) ** 2;
        largest = error;
        worstPlace = i;
      }
      if (error > 0 && largest < Infinity) squares += (error / largest) * (error / largest);
    }
    this.largest = largest;
    this.squares = squares;
    this.farthest = farthest;
    this.wing = wing;
    if (worstPlace >= 0) this.worst = pointAt(sample, worstPlace);
    const ofPeak = largestDifference && largestDifference / (sample.peak ?? erfcx(y));
    this.largestOfPeak = this.nonFinite > 0 ? Infinity : Math.max(this.largestOfPeak, ofPeak);
  }

  /** The error of a point that may be one of the special kinds, which are counted. */
  private countedError(part: Values, i: number): number {
    const [value, size] = [part.out[i], sizeAt(part, i)];
    const error = relativeError(value, part.exact[i], size);
    if (error === Infinity && !Number.isFinite(value)) this.nonFinite++;
    if (!Number.isNaN(error)) return error;
    if (this.isStrict && isStray(value, size)) return Infinity;
    this.underflow++;
    this.count--;
    return NaN;
  }

  /** Takes in the maxima of a finer search, and leaves the grid's own statistics as they are. */
  takeMaxima(other: ErrorStatistics): void {
    if (other.largest > this.largest) {
      if (other.largest > 0) this.squares *= (this.largest / other.largest) ** 2;
      this.largest = other.largest;
      this.worst = other.worst;
    }
    this.largestOfPeak = Math.max(this.largestOfPeak, other.largestOfPeak);
    if (this.nonFinite === 0) this.nonFinite = other.nonFinite;
  }

  /** Takes in another row. Center and wing become the worst of any row. */
  merge(other: ErrorStatistics): void {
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
}
