import { add, at, div, mul, sub } from "./vector";

// By |x| + SEAM_SHIFT, a point lies in the core, the middle, the wing or the Lorentzian limit.
export const Y = slots(1);
export const SEAM_SHIFT = slots(1);
export const MIDDLE_START = slots(1);
export const WING_START = slots(1);
export const LIMIT_START = slots(1);
export const LIMIT_SCALE = slots(1);
export const MET_LIMIT = slots(1);

// The line being added to a spectrum.
export const LINE_CENTER = slots(1);
export const LINE_SCALE = slots(1);
export const LINE_HEIGHT = slots(1);

// 16384 points and a gap, which keeps a point and its sum from sharing the low address bits: that stalls loads.
export const POINTS = slots(16640);
export const SUMS = slots(16640);

// A kernel is a class with `core`, `middle` and `wing`, each from |x| to K; a region that it leaves empty is
// never used. It may add `coreOfTwo` to interleave two vectors, or `isLong`, so that its core and middle are not
// unrolled: a short run would wait for their compilation. A mode is a class with `read` and `write`.
// Neither has state: they are classes so that generics can inline them into one sweep.

/** Replaces each x with K. */
export class Evaluate {
  read(address: usize): v128 {
    return f64x2.abs(v128.load(address, POINTS * 8));
  }
  write(address: usize, value: v128): void {
    v128.store(address, value, POINTS * 8);
  }
}

/** A kernel with `hasOddPart` leaves Im w over x here, each time that it gives K. */
let odd: v128 = f64x2(0, 0);

export function leaveOdd(value: v128): void {
  odd = value;
}

/** Replaces each x with K, and puts Im w among the sums. */
export class EvaluateBoth {
  read(address: usize): v128 {
    return f64x2.abs(v128.load(address, POINTS * 8));
  }
  write(address: usize, value: v128): void {
    v128.store(address, mul(odd, v128.load(address, POINTS * 8)), SUMS * 8);
    v128.store(address, value, POINTS * 8);
  }
}

/** Reads wavenumbers, and adds one line to their sums. */
export class Accumulate {
  read(address: usize): v128 {
    return f64x2.abs(mul(sub(v128.load(address, POINTS * 8), at(LINE_CENTER)), at(LINE_SCALE)));
  }
  write(address: usize, value: v128): void {
    v128.store(address, add(v128.load(address, SUMS * 8), mul(value, at(LINE_HEIGHT))), SUMS * 8);
  }
}

function allBelow(distance: v128, slot: i32): bool {
  return i64x2.all_true(f64x2.lt(distance, at(slot)));
}

function allWithin(nearest: v128, farthest: v128, from: i32, to: i32): bool {
  return i64x2.all_true(v128.and(f64x2.ge(nearest, at(from)), f64x2.lt(farthest, at(to))));
}

/** Lanes that may lie in different regions. Each gets the bits it would get among its own kind. */
function mixed<Kernel>(x: v128): v128 {
  const kernel = changetype<Kernel>(0);
  const distance = add(x, at(SEAM_SHIFT));
  const inCore = f64x2.lt(distance, at(MIDDLE_START));
  const beforeWing = f64x2.lt(distance, at(WING_START));
  const inMiddle = v128.andnot(beforeWing, inCore);
  const inLimit = f64x2.ge(distance, at(LIMIT_START));
  let value = kernel.wing(x);
  let other = odd;
  if (v128.any_true(inCore)) {
    value = v128.bitselect(kernel.core(x), value, inCore);
    other = v128.bitselect(odd, other, inCore);
  }
  if (v128.any_true(inMiddle)) {
    value = v128.bitselect(kernel.middle(x), value, inMiddle);
    other = v128.bitselect(odd, other, inMiddle);
  }
  odd = other;
  if (v128.any_true(inLimit)) {
    store<f64>(MET_LIMIT * 8, 1);
    const lorentzian = div(div(at(LIMIT_SCALE), x), add(x, div(mul(at(Y), at(Y)), x)));
    value = v128.bitselect(lorentzian, value, inLimit);
  }
  return value;
}

const CORE = 0;
const MIDDLE = 1;
const WING = 2;

function valueIn<Kernel>(region: i32, x: v128): v128 {
  const kernel = changetype<Kernel>(0);
  return region === CORE ? kernel.core(x) : region === MIDDLE ? kernel.middle(x) : kernel.wing(x);
}

/** Eight points of one region, which is a constant wherever this is inlined. */
function eightIn<Kernel, Mode>(region: i32, address: usize, a: v128, b: v128, c: v128, d: v128): void {
  const mode = changetype<Mode>(0);
  if (isDefined(changetype<Kernel>(0).isLong) && region !== WING) {
    for (let next = address; next < address + 64; next += 16)
      mode.write(next, valueIn<Kernel>(region, mode.read(next)));
    return;
  }
  mode.write(address, valueIn<Kernel>(region, a));
  mode.write(address + 16, valueIn<Kernel>(region, b));
  mode.write(address + 32, valueIn<Kernel>(region, c));
  mode.write(address + 48, valueIn<Kernel>(region, d));
}

/** Runs a kernel over points, eight at a time: one test finds the region of all, and their work overlaps. */
export function sweep<Kernel, Mode>(start: i32, end: i32): void {
  const kernel = changetype<Kernel>(0);
  const mode = changetype<Mode>(0);
  const stop = (end as usize) << 3;
  let address = (start as usize) << 3;
  while (address < stop) {
    for (; address + 64 <= stop; address += 64) {
      const a = mode.read(address);
      const b = mode.read(address + 16);
      const c = mode.read(address + 32);
      const d = mode.read(address + 48);
      const nearest = add(f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)), at(SEAM_SHIFT));
      const farthest = add(f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)), at(SEAM_SHIFT));
      if (allWithin(nearest, farthest, WING_START, LIMIT_START)) {
        eightIn<Kernel, Mode>(WING, address, a, b, c, d);
      } else if (allBelow(farthest, MIDDLE_START)) {
        if (isDefined(kernel.coreOfTwo)) {
          kernel.coreOfTwo<Mode>(address, a, b);
          kernel.coreOfTwo<Mode>(address + 32, c, d);
        } else eightIn<Kernel, Mode>(CORE, address, a, b, c, d);
      } else if (allWithin(nearest, farthest, MIDDLE_START, WING_START)) {
        eightIn<Kernel, Mode>(MIDDLE, address, a, b, c, d);
      } else break;
    }
    const groupEnd = min(stop, address + 64);
    for (; address < groupEnd; address += 16) {
      const x = mode.read(address);
      // An odd last point fills both lanes, and the lane beyond the end adds nothing.
      const isLast = address + 8 === stop;
      const value = mixed<Kernel>(isLast ? f64x2.splat(f64x2.extract_lane(x, 0)) : x);
      mode.write(address, isLast ? f64x2.replace_lane(value, 1, 0) : value);
    }
  }
}
