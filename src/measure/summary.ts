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
