import { erfcx } from "../numerics/faddeeva/faddeeva.js";
import type { Kernel } from "../numerics/faddeeva/kernel.js";
import type { Method } from "../numerics/methods/method.js";
import { changesSign, isSlope, type Part, partKernel, type Quantity, wholeOf } from "../numerics/methods/quantity.js";
import { reference } from "../numerics/methods/reference.js";
import { type Comparison, firstPart, partsOf, type Routine, type Row } from "../routines/routine.js";
import type { Sample, Values } from "./statistics.js";

/**
 * By rounding alone, in double or in single precision, a routine may put a seam this far from the method's, in x
 * and in y. A seam that runs outward is crossed only by moving x alone.
 */
const SEAM_TOLERANCES = [
  [1e-13, 1e-13],
  [4e-7, 4e-7],
  [4e-7, 0],
];
/** A smaller jump is rounding. */
const SEAM_JUMP = 1e-9;

/** The size of a part at the line's center. */
export function peakOf(part: Part, y: number): number {
  if (!isSlope(part)) return erfcx(y);
  const { re, im } = wholeOf(reference, part)(0, y);
  return Math.hypot(re, im);
}

function sizesOf({ x, y, peak }: Sample, part: Part, { measure, method }: Comparison): Float64Array | undefined {
  if (measure === "peak" && y >= 0) return new Float64Array(x.length).fill(peak ?? peakOf(part, y));
  if (y >= 0 && !changesSign(part) && !(method.shape && part === "imag")) return undefined;
  const valueAt = wholeOf(method.shape ? method : reference, part);
  // These parts change sign, so they are held against the modulus.
  return x.map((at) => {
    const { re, im } = valueAt(at, y);
    return Math.hypot(re, im);
  });
}

/** On a seam of the comparison, takes whichever side the routine took. */
function settleSeams({ x, y }: Row, { out, exact }: Values, kernel: Kernel): void {
  // A value on the other side of a seam would differ by more.
  let isClose = true;
  for (let i = 0; i < x.length && isClose; i++)
    isClose = Math.abs(out[i] - exact[i]) <= (SEAM_JUMP / 4) * Math.abs(exact[i]);
  if (isClose) return;
  const middle = exact.slice();
  for (const [across, up] of SEAM_TOLERANCES) {
    const [inner, outer] = [-1, 1].map((sign) => {
      const beside = new Float64Array(x.length);
      for (let i = 0; i < x.length; i++) beside[i] = x[i] * (1 + sign * across);
      kernel(beside, y * (1 + sign * up), beside);
      return beside;
    });
    for (let i = 0; i < x.length; i++) {
      // A slope moves both neighbours alike; a seam moves one.
      const jump = Math.abs(inner[i] + outer[i] - 2 * middle[i]);
      if (!(jump > SEAM_JUMP * Math.abs(middle[i]) + 0.01 * Math.abs(outer[i] - inner[i]))) continue;
      const other = Math.abs(inner[i] - middle[i]) > Math.abs(outer[i] - middle[i]) ? inner[i] : outer[i];
      if (Math.abs(other - out[i]) < Math.abs(exact[i] - out[i])) exact[i] = other;
    }
  }
}

/** Whether the right values are the same for every routine. */
export function isShared({ method }: Comparison): boolean {
  return method.family === "reference";
}

/** A complex rival gives the part that is being judged. */
async function fillFromRival(rows: Sample[], rival: Routine, quantity: Quantity): Promise<void> {
  const parts = partsOf(rival);
  const giver = parts.find(({ comparison }) => comparison.quantity === quantity) ?? rival;
  await giver.fill(rows.map((row) => ({ ...row, out: row.exact, imag: row.imag && { out: row.imag.exact } })));
}

function fillPart(row: Sample, values: Values, part: Part, kernel: Kernel, comparison: Comparison): void {
  const { method, rival } = comparison;
  if (!rival) kernel(row.x, row.y, values.exact);
  if (!isShared(comparison)) settleSeams(row, values, kernel);
  if (isSlope(part)) row.peak = peakOf(part, row.y);
  if (method.shape) row.peak = method.complex?.(0, row.y).re;
  values.size = sizesOf(row, part, comparison);
}

function fillParts(rows: Sample[], comparison: Comparison): void {
  const { method, quantity } = comparison;
  const first = partKernel(method, firstPart(quantity));
  const second = quantity === "complex" ? partKernel(method, "imag") : undefined;
  for (const row of rows) {
    fillPart(row, row, firstPart(quantity), first, comparison);
    if (second && row.imag) fillPart(row, row.imag, "imag", second, comparison);
  }
}

/** Puts the right values beside those that the routine gave. */
export async function fillExact(rows: Sample[], comparison: Comparison): Promise<void> {
  if (comparison.rival) await fillFromRival(rows, comparison.rival, comparison.quantity);
  fillParts(rows, comparison);
}

/** The row with a method's values as the right ones. On the method's seams it takes the routine's side. */
export function comparedWith(method: Method, part: Part, { x, y, out }: Sample): Sample {
  const row: Sample = { x, y, out, exact: new Float64Array(x.length) };
  fillParts([row], { method, quantity: part, measure: "relative" });
  return row;
}
