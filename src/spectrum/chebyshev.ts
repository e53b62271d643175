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

/** By Clenshaw's recurrence. */
export function valueAt({ low, high, terms }: Series, at: number): number {
  const t = high > low ? (at - low - (high - at)) / (high - low) : 0;
  let newer = 0;
  let older = 0;
  for (let k = NODES - 1; k > 0; k--) {
    const next = terms[k] - older + 2 * t * newer;
    older = newer;
    newer = next;
  }
  return terms[0] - older + t * newer;
}
