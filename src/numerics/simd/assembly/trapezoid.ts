import { Y } from "./sweep";
import { add, at, cubic, div, EXP_ROUNDER, EXP_UNSCALE, goertzel, LOG2_E, linear, mul, ONE, sub } from "./vector";

// The arithmetic of `upperHalfPlane`, for either part of w. `isReal` is a constant wherever these are inlined.

export const Y_SQUARED = slots(1);
export const PHASE_PER_X = slots(1);
export const DAMPING = slots(1);
export const POLE_SCALE = slots(1);
export const GAUSSIAN_REACH = slots(1);
export const TWELVE_TERMS_START = slots(1);
export const SIX_TERMS_START = slots(1);
export const FOUR = slots(1);
export const THREE = slots(1);
export const WHOLE_ROUNDER = slots(1);
export const LN2_HIGH = slots(1);
export const LN2_LOW = slots(1);
export const EXP_TAYLOR = slots(12);
export const COS_PI = slots(12);
export const SIN_PI = slots(12);
export const SERIES = slots(20);
/** For each of the four ways in which two lanes can choose their nodes: 14 vectors each of t, t² and the weight. */
export const NODES = slots(336);

const NODES_A_SET = 14;

function twelveTerms(slot: i32, u: v128): v128 {
  const u2 = mul(u, u);
  const u4 = mul(u2, u2);
  const tail = add(cubic(slot + 4, u, u2), mul(cubic(slot + 8, u, u2), u4));
  // The leading term comes last, so that it alone is rounded at full size.
  return add(at(slot), add(mul(at(slot + 1), u), add(mul(linear(slot + 2, u), u2), mul(tail, u4))));
}

/** exp(−x²) for x < 27.5, to an ulp. The high part of x is squared exactly. */
function gaussian(x: v128): v128 {
  const high = i64x2.shl(i64x2.shr_u(x, 27), 27);
  const square = mul(high, high);
  const rounded = sub(at(EXP_ROUNDER), mul(mul(x, x), at(LOG2_E)));
  const halvings = sub(at(EXP_ROUNDER), rounded);
  const low = sub(mul(halvings, at(LN2_LOW)), mul(sub(x, high), add(x, high)));
  const r = add(sub(mul(halvings, at(LN2_HIGH)), square), low);
  const value = add(at(ONE), add(r, mul(mul(r, r), twelveTerms(EXP_TAYLOR, r))));
  return mul(mul(value, i64x2.shl(rounded, 52)), at(EXP_UNSCALE));
}

/** `turn` is the distance of x from the nearest quarter, in quarters. */
function poleTerm(x: v128, turn: v128, isReal: bool): v128 {
  const turn2 = mul(turn, turn);
  const across = add(twelveTerms(COS_PI, turn2), at(DAMPING));
  const up = mul(turn, twelveTerms(SIN_PI, turn2));
  const phase = mul(x, at(PHASE_PER_X));
  const rounded = add(phase, at(WHOLE_ROUNDER));
  const rest = sub(phase, sub(rounded, at(WHOLE_ROUNDER)));
  const rest2 = mul(rest, rest);
  const cos = twelveTerms(COS_PI, rest2);
  const sin = mul(rest, twelveTerms(SIN_PI, rest2));
  const top = isReal ? add(mul(across, cos), mul(up, sin)) : sub(mul(up, cos), mul(across, sin));
  // An odd count of half turns flips the sign.
  const share = v128.xor(div(top, add(mul(across, across), mul(up, up))), i64x2.shl(rounded, 63));
  return mul(mul(at(POLE_SCALE), gaussian(x)), share);
}

/** The modified trapezoidal rule, for |z| < 8. Each lane takes the nodes that lie farther from its x. */
export function trapezoid(x: v128, isReal: bool): v128 {
  const quarters = mul(x, at(FOUR));
  const rounded = add(quarters, at(WHOLE_ROUNDER));
  const size = add(mul(x, x), at(Y_SQUARED));
  let address = ((NODES << 3) + i64x2.bitmask(i64x2.shl(rounded, 63)) * NODES_A_SET * 48) as usize;
  let sum = f64x2(0, 0);
  for (const end = address + NODES_A_SET * 48; address < end; address += 48) {
    const below = sub(x, v128.load(address));
    const above = add(x, v128.load(address));
    const bottom = mul(add(mul(below, below), at(Y_SQUARED)), add(mul(above, above), at(Y_SQUARED)));
    const top = isReal ? add(size, v128.load(address, 16)) : sub(size, v128.load(address, 16));
    sum = add(sum, div(mul(v128.load(address, 32), top), bottom));
  }
  sum = mul(sum, isReal ? at(Y) : x);
  if (load<f64>(POLE_SCALE * 8) === 0) return sum;
  return add(sum, poleTerm(x, sub(quarters, sub(rounded, at(WHOLE_ROUNDER))), isReal));
}

/** The asymptotic series with an even count of terms. */
function series(x: v128, terms: i32, isReal: bool): v128 {
  const x2 = mul(x, x);
  const inverse = div(at(ONE), add(x2, at(Y_SQUARED)));
  const modulus = mul(inverse, inverse);
  const difference = sub(x2, at(Y_SQUARED));
  const trace = mul(add(difference, difference), modulus);
  let older = at(SERIES + terms - 1);
  let newer = add(at(SERIES + terms - 2), mul(trace, older));
  for (let k = terms - 3; k > 1; k -= 2) {
    older = goertzel(SERIES + k, modulus, older, trace, newer);
    newer = goertzel(SERIES + k - 1, modulus, newer, trace, older);
  }
  const last = goertzel(SERIES + 1, modulus, older, trace, newer);
  const skew = isReal ? sub(mul(at(THREE), x2), at(Y_SQUARED)) : sub(x2, mul(at(THREE), at(Y_SQUARED)));
  const sum = add(at(SERIES), mul(modulus, sub(mul(last, skew), newer)));
  return mul(mul(isReal ? at(Y) : x, sum), inverse);
}

/** The shorter series from the x in `seam` on. A lane gets the same bits whatever its neighbour needs. */
function eitherSeries(x: v128, seam: i32, longer: i32, shorter: i32, isReal: bool): v128 {
  const isFar = f64x2.ge(x, at(seam));
  if (i64x2.all_true(isFar)) return series(x, shorter, isReal);
  const value = series(x, longer, isReal);
  return v128.any_true(isFar) ? v128.bitselect(series(x, shorter, isReal), value, isFar) : value;
}

export function nearSeries(x: v128, isReal: bool): v128 {
  return eitherSeries(x, TWELVE_TERMS_START, 20, 12, isReal);
}

export function farSeries(x: v128, isReal: bool): v128 {
  return eitherSeries(x, SIX_TERMS_START, 8, 6, isReal);
}

/** For the smallest y, the Gaussian still shows beyond |z| = 8. */
export function withGaussian(value: v128, x: v128): v128 {
  const isReached = f64x2.lt(x, at(GAUSSIAN_REACH));
  return v128.any_true(isReached) ? add(value, v128.and(gaussian(x), isReached)) : value;
}
