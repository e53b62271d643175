// Engines differ in the last bit of Math.exp and Math.log10. A grid must not: where an error is itself rounding noise,
// that bit of x changes it, and a baseline recorded on x86 would fail on Arm. So these follow fdlibm's arithmetic step
// for step, as Node does on x86. Copyright (C) 1993, 2004 by Sun Microsystems, Inc.; its notice is in NOTICE.

const LN2 = { high: 0.6931471803691238, low: 1.9082149292705877e-10 };
const LOG10_2 = { high: 0.30102999566361177, low: 3.694239077158931e-13 };
const EXP_TERMS = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6, 4.1381367970572385e-8,
];
const LOG_ODD_TERMS = [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
const LOG_EVEN_TERMS = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];
/** Mantissas from which the logarithm halves its argument, and between which it takes its more careful form. */
const HALVED_FROM = 1 + 0x6a09c / 0x100000;
const CAREFUL = { from: 1 + 0x6147a / 0x100000, to: 1 + 0x6b852 / 0x100000 };

function horner(terms: number[], at: number): number {
  let sum = 0;
  for (let k = terms.length - 1; k >= 0; k--) sum = terms[k] + at * sum;
  return sum;
}

/** For 0 ≤ x ≤ ln 10. */
export function portableExp(x: number): number {
  if (x < 1 / 0x10000000) return 1 + x;
  const doublings = Math.floor(Math.LOG2E * x + 0.5);
  const high = x - doublings * LN2.high;
  const low = doublings * LN2.low;
  const rest = high - low;
  const bend = rest - rest * rest * horner(EXP_TERMS, rest * rest);
  return (1 - (low - (rest * bend) / (2 - bend) - high)) * (1 << doublings);
}

/** ln(mantissa · 2^power), for a mantissa from 1 to 2. */
function logarithm(mantissa: number, power: number): number {
  const isHalved = mantissa >= HALVED_FROM;
  const k = power + Number(isHalved);
  const excess = (isHalved ? mantissa / 2 : mantissa) - 1;
  const ratio = excess / (2 + excess);
  const square = ratio * ratio;
  const fourth = square * square;
  const tail = square * horner(LOG_ODD_TERMS, fourth) + fourth * horner(LOG_EVEN_TERMS, fourth);
  const half = 0.5 * excess * excess;
  const isCareful = mantissa >= CAREFUL.from && mantissa < CAREFUL.to;
  const shortfall = isCareful ? half - (ratio * (half + tail) + k * LN2.low) : ratio * (excess - tail) - k * LN2.low;
  return k * LN2.high - (shortfall - excess);
}

/** For a finite x above 0. */
export function portableLog10(x: number): number {
  let [mantissa, power] = [x, 0];
  for (; mantissa >= 2; power++) mantissa /= 2;
  for (; mantissa < 1; power--) mantissa *= 2;
  // Below 1, one halving stays with the mantissa, so that the two parts do not cancel.
  const kept = power < 0 ? -1 : 0;
  return (power - kept) * LOG10_2.low + Math.LOG10E * logarithm(mantissa, kept) + (power - kept) * LOG10_2.high;
}
