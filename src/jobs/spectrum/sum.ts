import type { Kernel } from "../../numerics/faddeeva/kernel.js";
import type { Backend, Method } from "../../numerics/methods/method.js";
import { findMethod } from "../../numerics/methods/registry.js";
import { CAPACITY, type LineAdder, simdSpectrum } from "../../numerics/simd/loader.js";
import { countBelow } from "../../support/spacing.js";
import type { LineList } from "./lines.js";
import { type Plan, type Shapes, type Share, shapesOf, windowEnd, windowStart } from "./shapes.js";
import { treePlan } from "./tree.js";

export type Summation = "tree" | "direct";

/** What every task of one spectrum shares. */
export interface Setup {
  lines: LineList;
  wavenumbers: Float64Array;
  /** A line counts only this close to its shifted center, in cm⁻¹. */
  cutoff: number;
  sum: Summation;
}

/** Some of the lines, on some of the wavenumbers, at one level. */
export interface Task extends Share {
  points: [first: number, end: number];
}

export interface BuiltIn {
  name: string;
  backend: Backend;
}

function directPlan({ count }: Shapes, points: Float64Array): Plan {
  const sums = new Float64Array(points.length);
  const lines = new Uint32Array(count).map((_line, i) => i);
  return { batches: [{ places: points, lines, take: (found) => sums.set(found) }], finish: () => sums };
}

/** A task's lines and its plan, whose result is in the order of the given wavenumbers. */
export function planOf({ lines, wavenumbers, cutoff, sum }: Setup, task: Task): Plan & { shapes: Shapes } {
  // Sorted, so that the points within a line's cutoff lie side by side.
  const given = wavenumbers.subarray(...task.points);
  let isSorted = true;
  for (let i = 1; i < given.length; i++) isSorted &&= given[i] >= given[i - 1];
  const sorted = isSorted ? given : given.toSorted();
  const shapes = shapesOf(
    lines,
    task,
    sorted[0] - cutoff * (1 + 1e-9),
    sorted[sorted.length - 1] + cutoff * (1 + 1e-9),
  );
  const { batches, finish } = sum === "tree" ? treePlan(shapes, sorted, cutoff, CAPACITY) : directPlan(shapes, sorted);
  const unsorted = (sums: Float64Array): Float64Array =>
    given.map((wavenumber) => sums[countBelow(sorted, wavenumber)]);
  return { shapes, batches, finish: () => (isSorted ? finish() : unsorted(finish())) };
}

const xs = new Float64Array(CAPACITY);

/** For methods without a vector kernel. */
function adderThrough(kernel: Kernel, wavenumbers: Float64Array, sums: Float64Array): LineAdder {
  return (center, scale, y, height, first, end) => {
    const count = end - first;
    for (let i = 0; i < count; i++) xs[i] = (wavenumbers[first + i] - center) * scale;
    kernel(xs.subarray(0, count), y, xs);
    for (let i = 0; i < count; i++) sums[first + i] += height * xs[i];
  };
}

function startSums(
  { kernel, simd }: Method,
  backend: Backend,
  places: Float64Array,
): { sums: Float64Array; add: LineAdder } {
  const slowAdder = (sums: Float64Array): LineAdder => adderThrough(kernel, places, sums);
  if (simd && backend === "simd") return simdSpectrum(simd, places, slowAdder);
  const sums = new Float64Array(places.length);
  return { sums, add: slowAdder(sums) };
}

/** The task's share of the cross section, in cm²/molecule. */
export function sumLines(setup: Setup, { name, backend }: BuiltIn, task: Task): Float64Array {
  const { shapes, batches, finish } = planOf(setup, task);
  const { center, scale, y, height } = shapes;
  const method = findMethod(name);
  for (const { places, lines, take } of batches) {
    const { sums, add } = startSums(method, backend, places);
    for (let k = 0; k < lines.length; k++) {
      const i = lines[k];
      add(
        center[i],
        scale[i],
        y[i],
        height[i],
        windowStart(places, center[i], setup.cutoff),
        windowEnd(places, center[i], setup.cutoff),
      );
    }
    take(sums);
  }
  return finish();
}

/** How many values of the profile a task computes. */
export function countValues(setup: Setup, task: Task): number {
  const { shapes, batches } = planOf(setup, task);
  let count = 0;
  for (const { places, lines } of batches) {
    for (const i of lines)
      count += windowEnd(places, shapes.center[i], setup.cutoff) - windowStart(places, shapes.center[i], setup.cutoff);
  }
  return count;
}
