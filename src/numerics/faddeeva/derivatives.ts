import { INVERSE_SQRT_PI } from "../../support/constants.js";
import { ASYMPTOTIC_SERIES } from "./coefficients.js";
import { type Complex, faddeeva, twiceGaussian } from "./faddeeva.js";
import { GAUSSIAN_END, GAUSSIAN_Y, gaussian, SERIES_START } from "./upper-half.js";

// With u = 1/z², w = (i/z) Σ cₖuᵏ. Then w′ = −i Σ (2k + 1) cₖuᵏ⁺¹, and (zw)′ = −(i/z) Σ 2k cₖuᵏ.
const SLOPE_SERIES = [0, ...ASYMPTOTIC_SERIES.map((term, k) => (2 * k + 1) * term)];
const STRETCH_SERIES = ASYMPTOTIC_SERIES.map((term, k) => 2 * k * term);

/** A real series in 1/z². Every term of its imaginary part holds xy as a factor, so that part keeps its digits. */
function inInverseSquare(series: number[], x: number, y: number): Complex {
  const size = Math.max(Math.abs(x), y);
  if (size === Infinity) return { re: 0, im: 0 };
  const [across, up] = [x / size, y / size];
  const scale = 1 / (across * across + up * up) / size;
  const uRe = (across * across - up * up) * scale * scale;
  const uIm = -2 * across * up * scale * scale;
  let [re, im] = [0, 0];
  for (let k = series.length - 1; k >= 0; k--) {
    const next = re * uRe - im * uIm + series[k];
    im = re * uIm + im * uRe;
    re = next;
  }
  return { re, im };
}

function gaussianBesideSeries(x: number, y: number): number {
  return y < GAUSSIAN_Y && Math.abs(x) < GAUSSIAN_END ? gaussian(Math.abs(x)) : 0;
}

/** w′ = −2zw + 2i/√π. It loses a factor |z|² to cancellation. */
export function slopeFromValue(x: number, y: number, { re, im }: Complex): Complex {
  return { re: 2 * (y * im - x * re), im: 2 * (INVERSE_SQRT_PI - x * im - y * re) };
}

/** w′(x + iy): ∂K/∂x is its real part, and ∂K/∂y minus its imaginary part. Worst error for y ≥ 0: 6e-14, near |z| = 8. */
export function faddeevaSlope(x: number, y: number): Complex {
  if (x * x + y * y < SERIES_START) return slopeFromValue(x, y, faddeeva(x, y));
  if (y < 0) {
    const [mirrored, { re, im }] = [faddeevaSlope(-x, -y), twiceGaussian(x, y)];
    if (Math.abs(re) + Math.abs(im) === Infinity) return { re: x === 0 ? 0 : Infinity, im: Infinity };
    return { re: mirrored.re + 2 * (y * im - x * re), im: mirrored.im - 2 * (x * im + y * re) };
  }
  const { re, im } = inInverseSquare(SLOPE_SERIES, x, y);
  const bell = gaussianBesideSeries(x, y);
  return { re: bell ? im - 2 * x * bell : im, im: -re };
}

/** w + z w′, from w and w′. In the wing its terms cancel. */
export function stretchFrom(x: number, y: number, value: Complex, slope: Complex): Complex {
  return { re: value.re + x * slope.re - y * slope.im, im: value.im + x * slope.im + y * slope.re };
}

/** w + z w′. Its real part is what a change of the Gaussian width does to the profile. */
export function faddeevaStretch(x: number, y: number): Complex {
  const size = x * x + y * y;
  if (size < SERIES_START || y < 0) {
    const value = faddeeva(x, y);
    return stretchFrom(x, y, value, y < 0 ? faddeevaSlope(x, y) : slopeFromValue(x, y, value));
  }
  const { re, im } = inInverseSquare(STRETCH_SERIES, x, y);
  const bell = gaussianBesideSeries(x, y);
  return { re: (x * im - y * re) / size + (bell && (1 - 2 * x * x) * bell), im: -(x * re + y * im) / size };
}
