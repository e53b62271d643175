/** Twelve nodes hold a line to about 1e-8 of itself on a stretch that is clear of its center. */
export const NODES = 12;

const ANGLES = Array.from({ length: NODES }, (_angle, j) => (Math.PI * (NODES - j - 0.5)) / NODES);
/** How far along its stretch each node lies, ascending. */
const SHARES = Float64Array.from(ANGLES, (angle) => (1 + Math.cos(angle)) / 2);
const TO_SERIES = Float64Array.from({ length: NODES * NODES }, (_entry, i) => {
  const k = Math.floor(i / NODES);
  return ((k === 0 ? 1 : 2) * Math.cos(k * ANGLES[i % NODES])) / NODES;
});

/** A Chebyshev series on a stretch of wavenumbers. */
export interface Series {
  low: number;
  high: number;
  terms: Float64Array;
}

export function nodeAt(low: number, high: number, j: number): number {
  return low + (high - low) * SHARES[j];
}

/** The series through the values at the nodes, which start at `first`. */
export function seriesThrough(low: number, high: number, values: Float64Array, first: number): Series {
  const terms = new Float64Array(NODES);
  for (let k = 0; k < NODES; k++) {
    for (let j = 0; j < NODES; j++) terms[k] += TO_SERIES[k * NODES + j] * values[first + j];
  }
  return { low, high, terms };
}

/** Adds the series to the points' sums by Clenshaw's recurrence, two at a time, since each waits on itself. */
export function addSeries({ low, high, terms }: Series, points: Float64Array, sums: Float64Array): void {
  const scale = high > low ? 2 / (high - low) : 0;
  for (let i = 0; i < points.length; i += 2) {
    const j = Math.min(i + 1, points.length - 1);
    const s = (points[i] - low - (high - points[i])) * scale;
    const t = (points[j] - low - (high - points[j])) * scale;
    let sOdd = terms[NODES - 1];
    let tOdd = sOdd;
    let sEven = 0;
    let tEven = 0;
    for (let k = NODES - 2; k > 0; k -= 2) {
      sEven = terms[k] - sEven + s * sOdd;
      tEven = terms[k] - tEven + t * tOdd;
      sOdd = terms[k - 1] - sOdd + s * sEven;
      tOdd = terms[k - 1] - tOdd + t * tEven;
    }
    sums[i] += terms[0] - sEven + 0.5 * s * sOdd;
    if (j > i) sums[j] += terms[0] - tEven + 0.5 * t * tOdd;
  }
}
