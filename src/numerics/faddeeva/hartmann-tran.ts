import { INVERSE_SQRT_PI, SQRT_PI } from "../../support/constants.js";
import { type Complex, faddeeva } from "./faddeeva.js";
import type { Shape } from "./shape.js";
import { GAUSSIAN_END, GAUSSIAN_Y, gaussian, lorentzLimit, upperHalfPlane } from "./upper-half.js";

/** Of Re W itself, and of |W| for Im W. */
export const SHAPE_ERROR = 1e-10;

const MOMENTS = 32;
const LAST_TERM = 5e-14;
/** From this |c| on, the two w of the closed form lie so close that their difference is summed as a series. */
const CLOSE_PAIR = 8;
/** From this y on, the Gaussian no longer shows, and the line only grows wider. */
const WIDEST = 1e20;

/** The midpoint rule for erfcx. From this real part on, the pole that it leaves out is below 1e-15. */
const [STEP, POLE_FREE] = [0.4, 2.7];
const NODES = Float64Array.from({ length: 15 }, (_node, k) => (STEP * (14.5 - k)) ** 2);
const WEIGHTS = NODES.map((square) => (2 * STEP * Math.exp(-square)) / Math.PI);

const complex = (re: number, im: number): Complex => ({ re, im });
const plus = (a: Complex, b: Complex, share: number): Complex => complex(a.re + share * b.re, a.im + share * b.im);
const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
const [ZERO, ONE] = [complex(0, 0), complex(1, 0)];

// The work on each point goes through these, since objects there would take most of the time.
const at = new Float64Array(1);
const resultRe = new Float64Array(1);
const resultIm = new Float64Array(1);
const pair = new Float64Array(4);

/** The result becomes erfcx(z) = w(iz), for the z at this place of `pair`. */
function erfcxOf(place: number): void {
  const re = pair[place];
  const im = pair[place + 1];
  if (re < POLE_FREE) {
    at[0] = -im;
    upperHalfPlane(at, Math.max(re, 0), resultRe, resultIm);
    return;
  }
  const squareRe = re * re - im * im;
  const squareIm = 2 * re * im;
  let sumRe = 0;
  let sum = 0;
  for (let k = 0; k < NODES.length; k++) {
    const shifted = squareRe + NODES[k];
    const term = WEIGHTS[k] / (shifted * shifted + squareIm * squareIm);
    sumRe += term * shifted;
    sum += term;
  }
  resultRe[0] = re * sumRe + im * squareIm * sum;
  resultIm[0] = im * sumRe - re * squareIm * sum;
}

/** The result becomes erfcx(z − h) − erfcx(z + h), by Taylor's series around z. */
function closeDifference(z: Complex, h: Complex): void {
  const [step, square] = [times(z, h), times(h, h)];
  let even = faddeeva(-z.im, z.re);
  let odd = plus(plus(ZERO, times(step, even), 2), h, -2 * INVERSE_SQRT_PI);
  let sum = plus(ZERO, odd, -2);
  for (let n = 2; n < 24; n += 2) {
    even = plus(ZERO, plus(times(step, odd), times(square, even), 1), 2 / n);
    odd = plus(ZERO, plus(times(step, even), times(square, odd), 1), 2 / (n + 1));
    sum = plus(sum, odd, -2);
  }
  resultRe[0] = sum.re;
  resultIm[0] = sum.im;
}

/** The result becomes A/√π = w(iz₁) − w(iz₂), with z₁ = 2a/(r + 1), which does not cancel for small c. */
function closedForm(aRe: number, aIm: number, c: Complex): void {
  const squareRe = 1 + 4 * (aRe * c.re - aIm * c.im);
  const squareIm = 4 * (aRe * c.im + aIm * c.re);
  const larger = Math.sqrt((Math.sqrt(squareRe * squareRe + squareIm * squareIm) + Math.abs(squareRe)) / 2);
  const smaller = squareIm / (2 * larger);
  const rootRe = squareRe >= 0 ? larger : Math.abs(smaller);
  const rootIm = squareRe >= 0 ? smaller : squareIm < 0 ? -larger : larger;
  const size = c.re * c.re + c.im * c.im;
  if (size >= CLOSE_PAIR ** 2) {
    const h = complex(c.re / size / 2, -c.im / size / 2);
    closeDifference(times(complex(rootRe, rootIm), h), h);
    return;
  }
  const meanRe = (rootRe + 1) / 2;
  const meanIm = rootIm / 2;
  const inverse = 1 / (meanRe * meanRe + meanIm * meanIm);
  pair[0] = (aRe * meanRe + aIm * meanIm) * inverse;
  pair[1] = (aIm * meanRe - aRe * meanIm) * inverse;
  pair[2] = (meanRe * c.re + meanIm * c.im) / size;
  pair[3] = (meanIm * c.re - meanRe * c.im) / size;
  // For a small c, z₂ could overflow, and its w is (q − q³/2)/√π with q = 1/z₂.
  const qRe = (c.re * meanRe + c.im * meanIm) * inverse;
  const qIm = (c.im * meanRe - c.re * meanIm) * inverse;
  let secondRe = INVERSE_SQRT_PI * qRe * (1 - 0.5 * (qRe * qRe - 3 * qIm * qIm));
  let secondIm = INVERSE_SQRT_PI * qIm * (1 - 0.5 * (3 * qRe * qRe - qIm * qIm));
  if (size > 1e-7) {
    erfcxOf(2);
    secondRe = resultRe[0];
    secondIm = resultIm[0];
  }
  erfcxOf(0);
  resultRe[0] -= secondRe;
  resultIm[0] -= secondIm;
}

/** Over the molecules' velocities, the kth moment of their departure from the mean width and shift, over reachᵏ. */
function momentsOf(c: Complex, reach: number): { re: Float64Array; im: Float64Array; enough: Float64Array } {
  const p = plus(ZERO, c, -1 / reach);
  const [square, doppler] = [times(p, p), 0.5 / reach / reach];
  const third = times(p, plus(complex(doppler / 2, 0), square, -1.5));
  const all = [ONE, ZERO];
  for (let k = 1; k <= MOMENTS; k++) {
    const second = plus(complex(-doppler, 0), square, 2.5 - k);
    const sum = plus(plus(ZERO, times(p, all[k]), 2 * k), times(second, all[k - 1]), k);
    all.push(plus(sum, times(third, all[k - 2] ?? ZERO), k * (k - 1)));
  }
  const sizes = all.map(({ re, im }) => Math.abs(re) + Math.abs(im));
  return {
    re: Float64Array.from(all, ({ re }) => re),
    im: Float64Array.from(all, ({ im }) => im),
    // The |b|² from which the series may end after each term. Where c is small, every other moment is too.
    enough: Float64Array.from(sizes, (size, k) => reach ** 2 * ((size + (sizes[k + 1] ?? 0)) / LAST_TERM) ** (2 / k)),
  };
}

let kept: { c: Complex; moments: ReturnType<typeof momentsOf> } | undefined;

/**
 * W(x, y) for y ≥ 0 along a row: the Hartmann–Tran profile without correlation (Ngo et al. 2013), scaled like w.
 *
 * With c = y (gamma2 + i delta2), ν = y (narrowing + i narrowing_im) and b = y + ν − ix, it is the closed form for
 * |b| < 8 + 44 |c|. Beyond, its two w would cancel, and the asymptotic series S in 1/b serves, as
 * W = 1 / (√π (y − ix − b S/(1 + S))), in which ν is never subtracted.
 */
export function hartmannTran(
  xs: Float64Array,
  givenY: number,
  shape: Shape,
  real: Float64Array,
  imag?: Float64Array,
): void {
  const shrink = givenY > WIDEST ? WIDEST / givenY : 1;
  const y = Math.min(givenY, WIDEST);
  const c = complex(y * shape.gamma2, y * shape.delta2);
  const nu = complex(y * shape.narrowing, y * shape.narrowing_im);
  const reach = 8 + 44 * Math.hypot(c.re, c.im);
  // A fit asks for one point at a time.
  if (kept?.c.re !== c.re || kept.c.im !== c.im) kept = { c, moments: momentsOf(c, reach) };
  const { re: momentRe, im: momentIm, enough } = kept.moments;

  const bRe = y + nu.re;
  let order = 2;

  for (let i = 0; i < xs.length; i++) {
    const x = xs[i] * shrink;
    const bIm = nu.im - x;
    const square = bRe * bRe + bIm * bIm;
    if (!(square < 1e100)) {
      real[i] = lorentzLimit(x, y) * shrink;
      if (imag) imag[i] = lorentzLimit(y, x) * shrink;
      continue;
    }
    // W is top over bottom.
    let topRe: number;
    let topIm: number;
    let bottomRe: number;
    let bottomIm: number;
    let gaussianPart = 0;
    if (square < reach * reach) {
      closedForm(bRe - 1.5 * c.re, bIm - 1.5 * c.im, c);
      topRe = resultRe[0];
      topIm = resultIm[0];
      bottomRe = 1 - SQRT_PI * (nu.re * topRe - nu.im * topIm);
      bottomIm = -SQRT_PI * (nu.re * topIm + nu.im * topRe);
    } else {
      // Neighbouring points mostly need the same order, so the search starts from the last one.
      while (order < MOMENTS && square < enough[order]) order++;
      while (order > 2 && square >= enough[order - 1]) order--;
      const inverse = reach / square;
      const tRe = bRe * inverse;
      const tIm = -bIm * inverse;
      // Goertzel's recurrence halves the work of Horner's, which is in t = reach/b.
      const trace = 2 * tRe;
      const modulus = reach * inverse;
      let newRe = 0;
      let newIm = 0;
      let oldRe = 0;
      let oldIm = 0;
      for (let k = order + 1; k >= 2; k--) {
        const nextRe = momentRe[k] - modulus * oldRe + trace * newRe;
        const nextIm = momentIm[k] - modulus * oldIm + trace * newIm;
        oldRe = newRe;
        oldIm = newIm;
        newRe = nextRe;
        newIm = nextIm;
      }
      // This is S/t, and b S is `reach` times that.
      const lowerRe = newRe * tRe - newIm * tIm - modulus * oldRe;
      const lowerIm = newRe * tIm + newIm * tRe - modulus * oldIm;
      const wholeRe = 1 + lowerRe * tRe - lowerIm * tIm;
      const wholeIm = lowerRe * tIm + lowerIm * tRe;
      const norm = wholeRe * wholeRe + wholeIm * wholeIm;
      topRe = INVERSE_SQRT_PI * norm;
      topIm = 0;
      bottomRe = y * norm - reach * (lowerRe * wholeRe + lowerIm * wholeIm);
      bottomIm = -x * norm - reach * (lowerIm * wholeRe - lowerRe * wholeIm);
      if (y < GAUSSIAN_Y && Math.abs(x) < GAUSSIAN_END) gaussianPart = gaussian(x);
    }
    const scale = shrink / (bottomRe * bottomRe + bottomIm * bottomIm);
    real[i] = (topRe * bottomRe + topIm * bottomIm) * scale + gaussianPart;
    if (imag) imag[i] = (topIm * bottomRe - topRe * bottomIm) * scale;
  }
}
