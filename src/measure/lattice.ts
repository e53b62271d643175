import type { Row } from "../routines/routine.js";
import { POWERS_OF_TEN } from "../support/numerals.js";
import { logarithmic, sortedDistinct } from "../support/spacing.js";

export type Range = [least: number, greatest: number];

/** No band that is 1 % wide fits between two neighbours in this ratio. */
const RATIO = 1.009;
const TINIEST = 1e-300;
const GOLDEN_SHARE = 0.382;

/** Where a power of ten is exact, one division does what takes long through text. */
function toFiveDigits(size: number): number {
  const scale = POWERS_OF_TEN[4 - Math.floor(Math.log10(size))];
  return scale ? Math.round(size * scale) / scale : Number(size.toPrecision(5));
}

/** The values of a range whose size lies within `sizes`, under 1 % apart on each side of 0, and `fewest` or more. */
export function lattice(
  [least, greatest]: Range,
  [floor, ceiling]: Range = [0, Infinity],
  fewest: number = 2,
): Float64Array {
  const side = (from: number, to: number): Float64Array => {
    const [low, high] = [Math.max(from, floor, TINIEST), Math.min(to, ceiling)];
    if (low > high) return new Float64Array(0);
    const count = Math.ceil((Math.log(high) - Math.log(low)) / Math.log(RATIO)) + 1;
    const sizes = logarithmic(low, high, Math.max(fewest, count));
    // Short numbers are quicker to send as text, and to try by hand. It would not pay for hundreds of decades.
    const isRounded = count >= fewest && count < 1e4;
    return isRounded ? sizes.map((size, i) => (i === 0 || i === sizes.length - 1 ? size : toFiveDigits(size))) : sizes;
  };
  return sortedUnion(
    side(-greatest, -least)
      .reverse()
      .map((size) => -size),
    side(least, greatest),
  );
}

/** The numbers of so many digits within a range, whose size lies between two powers of ten. Code puts its borders there. */
export function roundNumbers([least, greatest]: Range, digits: number, [lowest, highest]: Range): number[] {
  const found: number[] = [];
  for (let power = lowest - digits + 1; power <= highest - digits; power++) {
    for (let figure = 10 ** (digits - 1); figure < 10 ** digits; figure++) {
      const size = power < 0 ? figure / POWERS_OF_TEN[-power] : figure * POWERS_OF_TEN[power];
      for (const value of [size, -size]) if (value >= least && value <= greatest) found.push(value);
    }
  }
  return found;
}

/** The distinct values of several arrays, ascending. */
export function sortedUnion(...arrays: ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(arrays.reduce((sum, array) => sum + array.length, 0));
  let filled = 0;
  for (const array of arrays) {
    all.set(array, filled);
    filled += array.length;
  }
  return sortedDistinct(all);
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** A row for each y that takes every `stride`-th x. Any `stride` rows in turn take every x between them. */
export function staggered(xs: Float64Array, ys: ArrayLike<number>, wantedStride: number): Row[] {
  const stride = Math.min(xs.length, Math.ceil(wantedStride));
  if (stride === 0) return [];
  // Neighbouring rows then start far apart, so that a few rows together are already an even cover.
  let step = Math.ceil(GOLDEN_SHARE * stride);
  while (greatestDivisor(step, stride) > 1) step++;
  const shares = Array.from({ length: Math.min(stride, ys.length) }, (_share, row) => {
    const first = (row * step) % stride;
    return new Float64Array(Math.ceil((xs.length - first) / stride)).map((_x, i) => xs[first + i * stride]);
  });
  return Array.from(ys, (y, row) => ({ x: shares[row % stride], y }));
}
