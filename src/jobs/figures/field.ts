import { relativeErrors } from "../../measure/sample.js";
import type { Sample } from "../../measure/statistics.js";

/** Relative errors on a product grid, row after row. */
export interface Field {
  xs: number[];
  ys: number[];
  errors: Float64Array;
  /** 1 where the value is too high, −1 where it is too low. */
  signs: Int8Array;
}

export function errorsIn(rows: Sample[]): Float64Array {
  return Float64Array.from(rows.flatMap((row) => [...relativeErrors(row)]));
}

/** Undefined unless the rows share their x and span an area. */
export function fieldOf(rows: Sample[], errors: Float64Array): Field | undefined {
  const xs = rows[0].x;
  const isRegular = rows.every(({ x }) => x.length === xs.length && x.every((at, i) => at === xs[i]));
  if (!isRegular || rows.length < 2 || xs.length < 2) return undefined;
  const signs = rows.flatMap(({ out, exact }) => Array.from(out, (value, i) => (value < exact[i] ? -1 : 1)));
  return { xs: [...xs], ys: rows.map(({ y }) => y), errors, signs: Int8Array.from(signs) };
}

/** About how many vertices its contours have: one for each threshold between two neighbours. */
function vertexCount({ xs, errors, signs }: Field, thresholds: number[]): number {
  const bandOf = (error: number): number =>
    Math.min(thresholds.length, Math.max(0, Math.floor(Math.log10(error) - thresholds[0] + 1)));
  const bands = errors.map((error, i) => signs[i] * bandOf(error || 0));
  const step = (i: number, other: number): number => Math.abs(bands[i] - (bands[other] ?? bands[i]));
  return bands.reduce((sum, _band, i) => sum + (i % xs.length > 0 ? step(i, i - 1) : 0) + step(i, i - xs.length), 0);
}

/** Every `stride`-th point, each with the largest error around it. */
function worstAround({ xs, ys, errors }: Field, stride: number): Field {
  const kept = (values: number[]): number[] =>
    [...values.keys()].filter((i) => i % stride === 0 || i === values.length - 1);
  const around = (i: number, length: number): number[] =>
    Array.from({ length: 2 * (stride >> 1) + 1 }, (_near, k) => i - (stride >> 1) + k).filter(
      (k) => k >= 0 && k < length,
    );
  const [columns, rows] = [kept(xs), kept(ys)];
  const worst = rows.flatMap((row) =>
    columns.map((column) => {
      const near = around(row, ys.length).flatMap((k) =>
        around(column, xs.length).map((i) => errors[k * xs.length + i]),
      );
      return near.reduce((most, error) => (error > most || Number.isNaN(most) ? error : most));
    }),
  );
  const [keptXs, keptYs] = [columns.map((i) => xs[i]), rows.map((k) => ys[k])];
  return { xs: keptXs, ys: keptYs, errors: Float64Array.from(worst), signs: new Int8Array(worst.length).fill(1) };
}

/** Rounding noise would give megabytes of specks, so a field with too much detail shows its envelope instead. */
export function drawable(field: Field, thresholds: number[], mostVertices: number): Field {
  let shown = field;
  for (let stride = 2; vertexCount(shown, thresholds) > mostVertices; stride++) shown = worstAround(field, stride);
  return shown;
}
