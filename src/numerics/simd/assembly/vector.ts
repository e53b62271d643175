// Constants lie in memory, since a load is cheaper than the way V8 builds a vector literal.
export const ONE = slots(1);
export const INVERSE_SQRT_PI = slots(1);
export const LOG2_E = slots(1);
export const EXP_FLOOR = slots(1);
export const EXP_ROUNDER = slots(1);
export const EXP_UNSCALE = slots(1);
export const EXP_SERIES = slots(13);

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** The double in a slot, in both lanes. */
export function at(slot: i32): v128 {
  return v128.load64_splat((slot as usize) << 3);
}

export function linear(slot: i32, u: v128): v128 {
  return add(at(slot), mul(at(slot + 1), u));
}

export function quadratic(slot: i32, u: v128): v128 {
  return add(at(slot), mul(linear(slot + 1, u), u));
}

export function monicQuadratic(slot: i32, u: v128): v128 {
  return add(at(slot), mul(add(at(slot + 1), u), u));
}

/** Four terms by Estrin's scheme, given u². */
export function cubic(slot: i32, u: v128, u2: v128): v128 {
  return add(linear(slot, u), mul(linear(slot + 2, u), u2));
}

/** One step of Goertzel's recurrence for a real polynomial at a complex point. */
export function goertzel(slot: i32, modulus: v128, older: v128, trace: v128, newer: v128): v128 {
  return add(sub(at(slot), mul(modulus, older)), mul(trace, newer));
}

/** 2⁻ᵘ for u ≥ 0, within 3 ulps, underflowing gradually. */
export function halfToThe(u: v128): v128 {
  const power = f64x2.pmin(u, at(EXP_FLOOR));
  // Rounding to a whole number leaves the biased exponent in the low bits.
  const rounded = sub(at(EXP_ROUNDER), power);
  const f = sub(sub(at(EXP_ROUNDER), rounded), power);
  const f2 = mul(f, f);
  const f4 = mul(f2, f2);
  const high = add(cubic(EXP_SERIES + 8, f, f2), mul(at(EXP_SERIES + 12), f4));
  const series = add(cubic(EXP_SERIES, f, f2), mul(add(cubic(EXP_SERIES + 4, f, f2), mul(high, f4)), f4));
  return mul(mul(series, i64x2.shl(rounded, 52)), at(EXP_UNSCALE));
}
