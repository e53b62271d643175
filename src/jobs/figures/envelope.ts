/** More points than this along a curve cannot be told apart. */
const BUCKETS = 500;

/** The points of a long curve that show: in each stretch the lowest, the highest and the first gap. */
export function envelope(points: [number, number][], buckets: number = BUCKETS): [number, number][] {
  const size = Math.ceil(points.length / buckets);
  if (size <= 2) return points;
  const kept = new Set([0, points.length - 1]);
  for (let first = 0; first < points.length; first += size) {
    const places = Array.from({ length: Math.min(size, points.length - first) }, (_place, i) => first + i);
    const defined = places.filter((i) => !Number.isNaN(points[i][1])).sort((a, b) => points[a][1] - points[b][1]);
    const gap = places.find((i) => Number.isNaN(points[i][1]));
    for (const place of [defined[0], defined.at(-1), gap]) if (place !== undefined) kept.add(place);
  }
  return [...kept].sort((a, b) => a - b).map((place) => points[place]);
}
