import { type Point, pointAt, type Sample, sizeAt, strictError } from "../../../measure/statistics.js";

export function errorIn(row: Sample, i: number): number {
  return strictError(row.out[i], row.exact[i], sizeAt(row, i));
}

/** Scores this close are the same fault, mirrored. */
const TIE = 1 - 1e-6;

const known = new WeakMap<Sample, { errors: Float64Array; largest: number }>();

/** For rows that are looked at many times. */
export function errorsIn(row: Sample): { errors: Float64Array; largest: number } {
  let found = known.get(row);
  if (found) return found;
  found = { errors: new Float64Array(row.x.length), largest: -1 };
  for (let i = 0; i < row.x.length; i++) {
    found.errors[i] = errorIn(row, i);
    if (found.errors[i] > found.largest) found.largest = found.errors[i];
  }
  known.set(row, found);
  return found;
}

export function rowOf({ x, y, value, expected, size }: Point): Sample {
  return {
    x: Float64Array.of(x),
    y,
    out: Float64Array.of(value),
    exact: Float64Array.of(expected),
    size: Float64Array.of(size),
  };
}

/** The highest score among the samples, and a point that has it: at x = 0 if there is one, or else to the right. */
export function worstPoint(samples: Sample[], score: (row: Sample, i: number) => number): [Point | undefined, number] {
  const best = [0, 1, 2].map(() => ({ score: -Infinity, row: samples[0], place: -1 }));
  for (const row of samples) {
    for (let i = 0; i < row.x.length; i++) {
      const value = score(row, i);
      const side = best[row.x[i] === 0 ? 0 : row.x[i] > 0 ? 1 : 2];
      if (!(value > side.score)) continue;
      side.score = value;
      side.row = row;
      side.place = i;
    }
  }
  const highest = Math.max(...best.map((side) => side.score));
  const chosen = best.find((side) => side.place >= 0 && (side.score === highest || side.score >= TIE * highest));
  return [chosen && pointAt(chosen.row, chosen.place), highest];
}

/** The same for the error itself, which spares most rows a second look. */
export function worstError(samples: Sample[]): [Point | undefined, number] {
  const most = samples.reduce((largest, row) => Math.max(largest, errorsIn(row).largest), 0);
  return worstPoint(
    samples.filter((row) => errorsIn(row).largest >= TIE * most),
    errorIn,
  );
}
