import { upperHalfPlane } from "./upper-half.js";

export interface Complex {
  re: number;
  im: number;
}

const point = new Float64Array(1);
const real = new Float64Array(1);
const imag = new Float64Array(1);

/** What rounding drops from a × b (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = Math.fround(a);
  const bHigh = Math.fround(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** 2 exp(−z²), each part overflowing to infinity on its own. */
export function twiceGaussian(x: number, y: number): Complex {
  // Farther out, one ulp of the input changes the result by more than the low parts could mend.
  const compensated = Math.abs(x) < 1e4 && Math.abs(y) < 1e4;
  const difference = Math.abs(y) - Math.abs(x);
  const exponent = compensated ? y * y - x * x : difference && difference * (Math.abs(y) + Math.abs(x));
  const root = Math.exp(exponent / 2);
  if (root === 0) return { re: 0, im: 0 };
  const scale = compensated ? 2 + 2 * (productError(y, y) - productError(x, x)) : 2;
  const phase = x === 0 ? 0 : -2 * x * y;
  // An overflowing phase says nothing of the direction; the size is still right.
  const [cos, sin] = Number.isFinite(phase) ? [Math.cos(phase), Math.sin(phase)] : [Math.SQRT1_2, Math.SQRT1_2];
  const phaseLow = compensated ? -2 * productError(x, y) : 0;
  const part = (direction: number): number => (direction === 0 ? 0 : scale * direction * root * root);
  return { re: part(cos - phaseLow * sin), im: part(sin + phaseLow * cos) };
}

/** The Faddeeva function w(z) = exp(−z²) erfc(−iz) at z = x + iy, over the whole plane. */
export function faddeeva(x: number, y: number): Complex {
  const hasNoLimit = Math.abs(x) === Infinity && y === -Infinity;
  if (Number.isNaN(x) || Number.isNaN(y) || hasNoLimit) return { re: NaN, im: NaN };
  point[0] = x;
  upperHalfPlane(point, Math.abs(y), real, imag);
  if (y >= 0) return { re: real[0], im: imag[0] };
  const gaussian = twiceGaussian(x, y);
  return { re: gaussian.re - real[0], im: gaussian.im + imag[0] };
}

/** The scaled complementary error function exp(x²) erfc(x). */
export function erfcx(x: number): number {
  if (!(x >= 0)) return faddeeva(0, x).re;
  point[0] = 0;
  upperHalfPlane(point, x, real);
  return real[0];
}
