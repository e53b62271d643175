import type { Kernel, PairKernel } from "../faddeeva/kernel.js";
import { writeConstants } from "./constants.js";
import { BINARY_BASE64 } from "./generated/binary.js";
import * as slot from "./generated/sweep.js";

/** How a method runs in WebAssembly. */
export interface SimdPlan {
  /** The name of its file in assembly/kernels. */
  entry: string;
  /** Fills the slots that never change. */
  setUp?(slots: Float64Array): void;
  /** The y-only work. */
  prepare(y: number, slots: Float64Array): void;
}

/** Adds height · K((ν − center) · scale, y) to the sums of the points from `start` up to `end`. */
export type LineAdder = (center: number, scale: number, y: number, height: number, start: number, end: number) => void;

type Sweep = (start: number, end: number) => void;

interface Machine {
  exports: WebAssembly.Exports;
  slots: Float64Array;
  points: Float64Array;
  sums: Float64Array;
}

/** The most points that a kernel takes at once. */
export const CAPACITY = 16384;

/** The vector kernels leave out the scaling that guards against overflow; beyond this y the twin runs. */
const LARGEST_Y = 1e8;

/** So few that the points and both parts stay in the first cache. */
const PAIR_POINTS = 2048;
/** Up to here a loop copies faster than `set`. */
const SHORT_ROW = 12;

let machine: Machine | null | undefined;
let obstacle = "this JavaScript engine has no WebAssembly SIMD";
const ready = new WeakSet<SimdPlan>();

function decoded(base64: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder saves several milliseconds of every start.
  if (typeof Buffer !== "undefined") return Buffer.from(base64, "base64");
  return Uint8Array.from(atob(base64), (mark) => mark.charCodeAt(0));
}

function start(): Machine | null {
  if (typeof WebAssembly === "undefined") return null;
  let exports: WebAssembly.Exports;
  try {
    exports = new WebAssembly.Instance(new WebAssembly.Module(decoded(BINARY_BASE64))).exports;
  } catch (error) {
    // Otherwise there is no SIMD in this engine, or a page's security policy forbids WebAssembly.
    if (error instanceof RangeError) obstacle = "WebAssembly got no memory, as under ulimit -v";
    return null;
  }
  const slots = new Float64Array((exports.memory as WebAssembly.Memory).buffer);
  writeConstants(slots);
  const buffer = (first: number): Float64Array => slots.subarray(first, first + CAPACITY);
  return { exports, slots, points: buffer(slot.POINTS), sums: buffer(slot.SUMS) };
}

export function hasSimd(): boolean {
  if (machine === undefined) machine = start();
  return machine !== null;
}

export function whyNoSimd(): string | undefined {
  return hasSimd() ? undefined : obstacle;
}

function running(plan: SimdPlan): Machine {
  if (!hasSimd() || !machine) throw new Error("WebAssembly SIMD is not available here");
  if (!ready.has(plan)) plan.setUp?.(machine.slots);
  ready.add(plan);
  return machine;
}

function prepare(plan: SimdPlan, y: number, slots: Float64Array): void {
  slots[slot.Y] = y;
  slots[slot.SEAM_SHIFT] = 0;
  plan.prepare(y, slots);
}

export function simdKernel(plan: SimdPlan, twin: Kernel): Kernel {
  const { exports, slots, points } = running(plan);
  const sweep = exports[plan.entry] as Sweep;
  let results = points;
  return (x, y, out) => {
    if (!(y <= LARGEST_Y)) return twin(x, y, out);
    prepare(plan, y, slots);
    if (x.length <= SHORT_ROW) {
      for (let i = 0; i < x.length; i++) points[i] = x[i];
      sweep(0, x.length);
      for (let i = 0; i < x.length; i++) out[i] = points[i];
      return;
    }
    for (let first = 0; first < x.length; first += CAPACITY) {
      const count = Math.min(CAPACITY, x.length - first);
      points.set(count === x.length ? x : x.subarray(first, first + count));
      sweep(0, count);
      if (results.length !== count) results = points.subarray(0, count);
      out.set(results, first);
    }
  };
}

/** Both parts of w. The twin takes a row that reaches the Lorentzian limit, where Im w over x may underflow. */
export function simdPair(plan: SimdPlan, twin: PairKernel): PairKernel {
  const { exports, slots, points, sums } = running(plan);
  const sweep = exports[plan.entry] as Sweep;
  return (x, y, real, imag) => {
    if (!(y <= LARGEST_Y)) return twin(x, y, real, imag);
    prepare(plan, y, slots);
    slots[slot.MET_LIMIT] = 0;
    for (let first = 0; first < x.length; first += PAIR_POINTS) {
      const count = Math.min(PAIR_POINTS, x.length - first);
      points.set(x.subarray(first, first + count));
      sweep(0, count);
      real.set(points.subarray(0, count), first);
      imag.set(sums.subarray(0, count), first);
    }
    if (slots[slot.MET_LIMIT]) twin(x, y, real, imag);
  };
}

/**
 * Loads at most CAPACITY wavenumbers and clears their sums. Both live in the kernels' memory, so they last only
 * until another kernel runs. `slowAdder` takes the lines that the vector kernel cannot.
 */
export function simdSpectrum(
  plan: SimdPlan,
  wavenumbers: Float64Array,
  slowAdder: (sums: Float64Array) => LineAdder,
): { sums: Float64Array; add: LineAdder } {
  const { exports, slots, points, sums: allSums } = running(plan);
  const sweep = exports[`${plan.entry}Add`] as Sweep;
  const sums = allSums.subarray(0, wavenumbers.length).fill(0);
  const addSlowly = slowAdder(sums);
  points.set(wavenumbers);
  const add: LineAdder = (center, scale, y, height, first, end) => {
    if (!(y <= LARGEST_Y)) return addSlowly(center, scale, y, height, first, end);
    prepare(plan, y, slots);
    slots[slot.LINE_CENTER] = center;
    slots[slot.LINE_SCALE] = scale;
    slots[slot.LINE_HEIGHT] = height;
    sweep(first, end);
  };
  return { sums, add };
}
