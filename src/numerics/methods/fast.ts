import { INVERSE_SQRT_PI } from "../../support/constants.js";
import type { PairKernel } from "../faddeeva/kernel.js";
import { LORENTZ_START, lorentzLimit } from "../faddeeva/upper-half.js";
import * as slot from "../simd/generated/fast.js";
import * as both from "../simd/generated/fastPair.js";
import * as sweep from "../simd/generated/sweep.js";
import { type SimdPlan, simdPair } from "../simd/loader.js";
import {
  BROAD_POLES,
  MODERATE_Y,
  NARROW_POLES,
  SLOPE_DENOMINATOR,
  SLOPE_NUMERATOR,
  SMALL_Y,
  WING_POLES,
} from "./coefficients/fast.js";
import type { Method } from "./method.js";
import { polynomial } from "./polynomial.js";
import { prepareTwoPointWing, twoPointWing } from "./rational.js";

const NARROW = Float64Array.from(NARROW_POLES);
const BROAD = Float64Array.from(BROAD_POLES);
const FOUR_POINT = Float64Array.from(WING_POLES);
const SLOPE_TOP = Float64Array.from(SLOPE_NUMERATOR);
const SLOPE_BOTTOM = Float64Array.from(SLOPE_DENOMINATOR);

/** The |z|² from which the four-point and the two-point Gauss–Hermite rule are within 4e-7. */
export const FOUR_POINT_START = 81;
export const TWO_POINT_START = 2550;

/** Below this y the Gaussian outlasts |z| = 9. The core then ends at x² = margin − ln y, or where it underflows. */
export const LONG_CORE = { y: 1e-25, margin: 24, end: 750 };

/** Writes each mirrored pair of poles as (n₀ + n₁u) / (d₀ + d₁u + u²), with u = x². */
function preparePairs(poles: Float64Array, y: number, slots: Float64Array, first: number): void {
  for (let k = 0; k < poles.length; k += 4) {
    const position = poles[k];
    const height = y + poles[k + 1];
    const even = 2 * poles[k + 2] * height;
    const odd = 2 * poles[k + 3] * position;
    const size = position * position + height * height;
    slots[first + k] = size * (even - odd);
    slots[first + k + 1] = even + odd;
    slots[first + k + 2] = size * size;
    slots[first + k + 3] = 2 * (height * height - position * position);
  }
}

/** Writes the numerators of Im w over x for pairs that are prepared from `first` on. */
function prepareOdd(poles: Float64Array, y: number, slots: Float64Array, first: number, odd: number): void {
  for (let k = 0; k < poles.length; k += 4) {
    slots[odd + k] = poles[k + 2] * slots[first + k + 3] - 4 * poles[k + 3] * poles[k] * (y + poles[k + 1]);
    slots[odd + k + 1] = 2 * poles[k + 2];
  }
}

function prepareSeams(y: number, slots: Float64Array): number {
  const coreEnd = y < LONG_CORE.y ? Math.min(LONG_CORE.end, LONG_CORE.margin - Math.log(y)) : FOUR_POINT_START - y * y;
  const middleEnd = TWO_POINT_START - y * y;
  slots[sweep.MIDDLE_START] = coreEnd > 0 ? Math.sqrt(coreEnd) : 0;
  slots[sweep.WING_START] = middleEnd > 0 ? Math.sqrt(middleEnd) : 0;
  return coreEnd;
}

function prepare(y: number, slots: Float64Array): void {
  const hasCore = prepareSeams(y, slots) > 0;
  prepareTwoPointWing(y, slots);
  preparePairs(FOUR_POINT, y, slots, slot.MIDDLE_PAIRS);
  if (!hasCore || y < SMALL_Y) {
    slots[slot.CORE_PAIR_COUNT] = 0;
    return;
  }
  const poles = y < MODERATE_Y ? NARROW : BROAD;
  slots[slot.CORE_PAIR_COUNT] = poles.length / 4;
  preparePairs(poles, y, slots, slot.CORE_PAIRS);
}

/** Im w has no Gaussian to keep apart, so the six pairs serve it down to y = 0. */
function prepareBoth(y: number, slots: Float64Array): void {
  prepare(y, slots);
  const poles = y < MODERATE_Y ? NARROW : BROAD;
  slots[both.HAS_SIX_PAIRS] = Number(poles === NARROW);
  preparePairs(poles, y, slots, slot.CORE_PAIRS);
  prepareOdd(poles, y, slots, slot.CORE_PAIRS, both.ODD_CORE);
  prepareOdd(FOUR_POINT, y, slots, slot.MIDDLE_PAIRS, both.ODD_MIDDLE);
  slots[both.ODD_WING] = INVERSE_SQRT_PI * (y * y - 0.5);
  slots[both.ODD_WING + 1] = INVERSE_SQRT_PI;
}

/** The twin's own copy of the slots, which all lie below the points. */
const prepared = new Float64Array(sweep.POINTS);

/** The sum of the pairs over a common denominator, for one division in all. Two at a time, as in the SIMD twin. */
function sumOfPairs(first: number, count: number, u: number): number {
  let top = 0;
  let bottom = 1;
  for (let k = first; k < first + 4 * count; k += 8) {
    const oneBottom = prepared[k + 2] + (prepared[k + 3] + u) * u;
    const otherBottom = prepared[k + 6] + (prepared[k + 7] + u) * u;
    const bothTop =
      (prepared[k] + prepared[k + 1] * u) * otherBottom + oneBottom * (prepared[k + 4] + prepared[k + 5] * u);
    const bothBottom = oneBottom * otherBottom;
    top = top * bothBottom + bottom * bothTop;
    bottom *= bothBottom;
  }
  return top / bottom;
}

/** Im w over x in the core. As a case of the function above, it would cost K a quarter more time. */
function oddInCore(count: number, u: number): number {
  let top = 0;
  let bottom = 1;
  for (let k = 0; k < 4 * count; k += 4) {
    const own = prepared[slot.CORE_PAIRS + k + 2] + (prepared[slot.CORE_PAIRS + k + 3] + u) * u;
    top = top * own + bottom * (prepared[both.ODD_CORE + k] + prepared[both.ODD_CORE + k + 1] * u);
    bottom *= own;
  }
  return top / bottom;
}

function nearAxis(u: number, y: number): number {
  return Math.exp(-u) * (1 + y * y * (1 - 2 * u)) + (y * polynomial(SLOPE_TOP, u)) / polynomial(SLOPE_BOTTOM, u);
}

/** Both parts in one pass. K has the bits that it has alone. */
const pairTwin: PairKernel = (x, y, real, imag) => {
  prepareBoth(y, prepared);
  const coreEnd = prepared[sweep.MIDDLE_START];
  const wingStart = prepared[sweep.WING_START];
  const corePairs = y < MODERATE_Y ? 6 : 4;
  for (let i = 0; i < x.length; i++) {
    const at = x[i];
    const distance = Math.abs(at);
    const u = distance * distance;
    if (distance < coreEnd) {
      real[i] = y < SMALL_Y ? nearAxis(u, y) : sumOfPairs(slot.CORE_PAIRS, corePairs, u);
      imag[i] = at * oddInCore(corePairs, u);
    } else if (distance < wingStart) {
      const k = slot.MIDDLE_PAIRS;
      const one = prepared[k + 2] + (prepared[k + 3] + u) * u;
      const other = prepared[k + 6] + (prepared[k + 7] + u) * u;
      const top = (prepared[k] + prepared[k + 1] * u) * other + one * (prepared[k + 4] + prepared[k + 5] * u);
      const m = both.ODD_MIDDLE;
      const odd = (prepared[m] + prepared[m + 1] * u) * other + one * (prepared[m + 4] + prepared[m + 5] * u);
      real[i] = top / (one * other);
      imag[i] = at * (odd / (one * other));
    } else if (u + y * y < LORENTZ_START) {
      const shifted = u + y * y - 0.5;
      real[i] = twoPointWing(u + y * y, y);
      imag[i] = at * ((INVERSE_SQRT_PI * shifted) / (shifted * shifted + 2 * y * y));
    } else {
      real[i] = lorentzLimit(distance, y);
      imag[i] = lorentzLimit(y, at);
    }
  }
};

const PLAN: SimdPlan = {
  entry: "fast",
  setUp(slots) {
    slots.set(SLOPE_NUMERATOR, slot.SLOPE_TOP);
    slots.set(SLOPE_DENOMINATOR, slot.SLOPE_BOTTOM);
  },
  prepare,
};
const PAIR_PLAN: SimdPlan = { ...PLAN, entry: "fastPair", prepare: prepareBoth };
const [one, oneReal, oneImag] = [0, 1, 2].map(() => new Float64Array(1));

/**
 * pvoigt's own method. For fixed y, K is a real fraction in x² whose order falls with |z|: six or four fitted
 * pairs of poles in the core, then the four-point and the two-point Gauss–Hermite rule. For y < 2⁻¹¹ the core is
 * exp(−x²) plus y times a fitted slope. Im w is x times a fraction with the same denominator.
 * Worst relative error: 3.9e-7 for K, just outside the seams, and 6.4e-7 for Im w.
 */
export const fast: Method = {
  name: "fast",
  family: "rational",
  source: "pvoigt",
  domain: { error: 1e-6 },
  kernel(x, y, out) {
    prepare(y, prepared);
    const middleStart = prepared[sweep.MIDDLE_START];
    const wingStart = prepared[sweep.WING_START];
    const corePairs = prepared[slot.CORE_PAIR_COUNT] | 0;
    for (let i = 0; i < x.length; i++) {
      const distance = Math.abs(x[i]);
      const u = distance * distance;
      if (distance < middleStart) out[i] = corePairs ? sumOfPairs(slot.CORE_PAIRS, corePairs, u) : nearAxis(u, y);
      else if (distance < wingStart) out[i] = sumOfPairs(slot.MIDDLE_PAIRS, 2, u);
      else out[i] = u + y * y < LORENTZ_START ? twoPointWing(u + y * y, y) : lorentzLimit(distance, y);
    }
  },
  simd: PLAN,
  pair: (backend) => (backend === "simd" ? simdPair(PAIR_PLAN, pairTwin) : pairTwin),
  complex(x, y) {
    one[0] = x;
    pairTwin(one, y, oneReal, oneImag);
    return { re: oneReal[0], im: oneImag[0] };
  },
  slopeError: 1e-3,
};
