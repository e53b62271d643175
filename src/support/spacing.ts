import { portableExp, portableLog10 } from "./portable-math.js";

/** Evenly spaced values, with both ends exact. */
export function linear(start: number, stop: number, count: number, out = new Float64Array(count)): Float64Array {
  const span = stop - start;
  const canMultiply = Number.isFinite(span * count);
  for (let i = 0; i < count; i++) {
    const share = i / (count - 1);
    // Dividing last makes 7 steps of 0.01 the double that "0.07" names.
    out[i] = canMultiply ? start + (span * i) / (count - 1) : start * (1 - share) + stop * share;
  }
  out[0] = start;
  out[count - 1] = stop;
  return out;
}

/** Values in even ratios, with both ends and whole powers of ten exact. The ends share a sign. */
export function logarithmic(start: number, stop: number, count: number, out = new Float64Array(count)): Float64Array {
  linear(portableLog10(Math.abs(start)), portableLog10(Math.abs(stop)), count, out);
  let decade = NaN;
  let power = NaN;
  for (let i = 0; i < count; i++) {
    if (Math.floor(out[i] + 1e-13) !== decade) {
      decade = Math.floor(out[i] + 1e-13);
      power = Math.sign(start) * Number(`1e${decade}`);
    }
    const fraction = out[i] - decade;
    out[i] = fraction < 1e-13 ? power : power * portableExp(fraction * Math.LN10);
  }
  out[0] = start;
  out[count - 1] = stop;
  return out;
}

/** The distinct values, ascending. */
export function sortedDistinct(values: ArrayLike<number>): Float64Array {
  const sorted = new Float64Array(values);
  let isSorted = true;
  for (let i = 1; i < sorted.length && isSorted; i++) isSorted = sorted[i] >= sorted[i - 1];
  if (!isSorted) sorted.sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++)
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  return count < sorted.length ? sorted.slice(0, count) : sorted;
}

/** The least and the greatest value. */
export function extent(values: Iterable<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** At most `count` of the items, evenly spread, with both ends. */
export function subsample<T>(items: ArrayLike<T>, count: number): T[] {
  if (items.length <= count) return Array.from(items);
  return Array.from(linear(0, items.length - 1, count), (place) => items[Math.round(place)]);
}

/** How many of the ascending values lie below `limit`. */
export function countBelow(sorted: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The value at a fractional index, linear between its two neighbours. */
export function interpolated(values: ArrayLike<number>, index: number): number {
  return values[Math.floor(index)] + (index % 1) * (values[Math.ceil(index)] - values[Math.floor(index)]);
}

/** The item with the highest score, and that score. Items that score NaN are skipped. */
export function maxBy<T>(items: Iterable<T>, score: (item: T) => number): [T, number] | [undefined, number] {
  let worst: [T, number] | [undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const value = score(item);
    if (value > worst[1]) worst = [item, value];
  }
  return worst;
}
