import { faddeevaSlope } from "../faddeeva/derivatives.js";
import { erfcx, faddeeva } from "../faddeeva/faddeeva.js";
import type { Kernel } from "../faddeeva/kernel.js";
import { isSlope, type Part, partKernel } from "../methods/quantity.js";
import { reference } from "../methods/reference.js";
import { firstPart, type Row, type Yardstick } from "../routine/routine.js";
import type { Sample, Values } from "./tally.js";

/** A routine may put a seam this much farther out than the method that it copies, by rounding alone. */
const SEAM_PLAY = 1e-13;
/** Smaller differences from a method are rounding, or the mere slope of the function. */
const SEAM_JUMP = 1e-9;

/** The size of a part at the line's center. */
export function peakOf(part: Part, y: number): number {
  return isSlope(part) ? Math.abs(faddeevaSlope(0, y).im) : erfcx(y);
}

function sizesOf({ x, y }: Row, part: Part, { measure }: Yardstick): Float64Array | undefined {
  if (measure === "peak" && y >= 0) return new Float64Array(x.length).fill(peakOf(part, y));
  if (y >= 0 && part !== "dy") return undefined;
  // These parts change sign, so they are held against the modulus.
  return x.map((at) => {
    const { re, im } = isSlope(part) ? faddeevaSlope(at, y) : faddeeva(at, y);
    return Math.hypot(re, im);
  });
}

/** On a seam of the yardstick, takes whichever side the routine took. */
function settleSeams({ x, y }: Row, { out, exact }: Values, kernel: Kernel): void {
  const beside = new Float64Array(x.length);
  for (const stretch of [1 - SEAM_PLAY, 1 + SEAM_PLAY]) {
    kernel(
      x.map((at) => at * stretch),
      y * stretch,
      beside,
    );
    for (let i = 0; i < x.length; i++) {
      const isOtherSide = Math.abs(beside[i] - exact[i]) > SEAM_JUMP * Math.abs(exact[i]);
      if (isOtherSide && Math.abs(beside[i] - out[i]) < Math.abs(exact[i] - out[i])) exact[i] = beside[i];
    }
  }
}

/** Whether the right values are the same for every routine. */
export function isShared({ method }: Yardstick): boolean {
  return method === reference;
}

/** Puts the right values beside those that the routine gave. */
export function fillExact(rows: Sample[], yardstick: Yardstick): void {
  const { method, quantity } = yardstick;
  const fill = (part: Part, pick: (row: Sample) => Values | undefined): void => {
    const kernel = partKernel(method, part);
    for (const row of rows) {
      const values = pick(row);
      if (!values) continue;
      kernel(row.x, row.y, values.exact);
      if (!isShared(yardstick)) settleSeams(row, values, kernel);
      values.size = sizesOf(row, part, yardstick);
      if (isSlope(part)) row.peak = peakOf(part, row.y);
    }
  };
  fill(firstPart(quantity), (row) => row);
  if (quantity === "complex") fill("imag", (row) => row.imag);
}
