import type { Kernel } from "../faddeeva/kernel.js";
import type { Backend } from "../methods/method.js";
import { findMethod } from "../methods/registry.js";
import { type LineAdder, simdSpectrum } from "../simd/loader.js";
import { INVERSE_SQRT_PI } from "../support/constants.js";
import { countBelow } from "../support/spacing.js";
import type { Level } from "./atmosphere.js";
import { centerOf, dopplerUnit, intensityAt, lorentzHalfWidth } from "./line-shape.js";
import { type LineList, lineAt } from "./lines.js";

/** What every task of one spectrum shares. */
export interface Setup {
  lines: LineList;
  wavenumbers: Float64Array;
  method: string;
  backend: Backend;
  /** A line counts only this close to its shifted center, in cm⁻¹. */
  cutoff: number;
}

/** Some of the lines, on some of the wavenumbers, at one level. */
export interface Task {
  level: Level;
  /** Q(296 K) / Q(T), by place in SPECIES. */
  partitionRatios: Record<number, number>;
  points: [first: number, end: number];
  lines: [first: number, end: number];
}

/** For methods without a vector kernel. Its two buffers serve every line. */
function adderThrough(kernel: Kernel, wavenumbers: Float64Array, sums: Float64Array): LineAdder {
  const xs = new Float64Array(wavenumbers.length);
  const values = new Float64Array(wavenumbers.length);
  return (center, scale, y, height, first, end) => {
    const count = end - first;
    for (let i = 0; i < count; i++) xs[i] = (wavenumbers[first + i] - center) * scale;
    kernel(count === xs.length ? xs : xs.subarray(0, count), y, values);
    for (let i = 0; i < count; i++) sums[first + i] += height * values[i];
  };
}

function startSums(setup: Setup, wavenumbers: Float64Array): { sums: Float64Array; add: LineAdder } {
  const { kernel, simd } = findMethod(setup.method);
  const slowAdder = (sums: Float64Array): LineAdder => adderThrough(kernel, wavenumbers, sums);
  if (simd && setup.backend === "simd") return simdSpectrum(simd, wavenumbers, slowAdder);
  const sums = new Float64Array(wavenumbers.length);
  return { sums, add: slowAdder(sums) };
}

/** The task's share of the cross section, in cm²/molecule. */
export function sumLines(setup: Setup, { level, partitionRatios, points, lines }: Task): Float64Array {
  // Sorted, so that the points within a line's cutoff lie side by side.
  const given = setup.wavenumbers.slice(...points);
  const sorted = given.toSorted();
  const { sums, add } = startSums(setup, sorted);
  const { cutoff } = setup;
  for (let index = lines[0]; index < lines[1]; index++) {
    const line = lineAt(setup.lines, index);
    const center = centerOf(line, level);
    if (center + cutoff < sorted[0] || center - cutoff > sorted[sorted.length - 1]) continue;
    const first = cutoff < Infinity ? countBelow(sorted, center - cutoff) : 0;
    let end = cutoff < Infinity ? countBelow(sorted, center + cutoff) : sorted.length;
    while (sorted[end] === center + cutoff) end++;
    const scale = 1 / dopplerUnit(line, level);
    const height = intensityAt(line, level, partitionRatios[line.species]) * scale * INVERSE_SQRT_PI;
    add(center, scale, lorentzHalfWidth(line, level) * scale, height, first, end);
  }
  return given.map((wavenumber, i) => sums[sorted[i] === wavenumber ? i : countBelow(sorted, wavenumber)]);
}
