// How much of an error is rounding, and would change with the compiler or the order of a sum. Nearby points tell: the
// error of a formula is straight over so short a stretch, and rounding is not (Moré & Wild 2011).

import { sample } from "../../measure/sample.js";
import { type Sample, sizeAt } from "../../measure/statistics.js";
import type { Routine, Row } from "../../routines/routine.js";

/** Many last bits of single precision. The steps are uneven, so that no rounding falls in step with them. */
const STEPS = [-2.3, -1, 1.13, 2.71].map((step) => step * 2 ** -18);
export const NOISE_REACH = 1.1e-5;
/** One side that scatters this much more than the other has a seam. */
const SEAM_RATIO = 100;
const SINGLE_ROUNDING = 2 ** -24;
/** Two builds differ by three to six times the noise measured here, somewhere among all the points; the rest is margin. */
export const NOISE_MARGIN = 8;

function stepped(row: Row, step: number): Row {
  const { x, y, unit, isLorentzian } = row;
  return { x: x.map((at) => at * (1 + step)), y: y * (1 + step), unit, isLorentzian };
}

/** The rows that lie just beside a row, on both sides of any seam through its points. */
export function besideRows(row: Row): Row[] {
  return STEPS.map((step) => stepped(row, step));
}

/** The noise at each point of a real-valued routine's samples, in the measure of its errors. */
export async function noiseAt(routine: Routine, rows: Sample[]): Promise<Float64Array[]> {
  const beside: Sample[][] = [];
  for (const step of STEPS)
    beside.push(
      await sample(
        routine,
        rows.map((row) => stepped(row, step)),
      ),
    );
  return rows.map((row, k) =>
    row.x.map((_x, i) => {
      const size = sizeAt(row, i);
      const change = (j: number): number =>
        (beside[j][k].out[i] - row.out[i] - (beside[j][k].exact[i] - row.exact[i])) / size;
      const left = Math.abs(change(1) - (change(0) * STEPS[1]) / STEPS[0]);
      const right = Math.abs(change(2) - (change(3) * STEPS[2]) / STEPS[3]);
      const scatter =
        Math.max(left, right) > SEAM_RATIO * Math.min(left, right) ? Math.min(left, right) : Math.max(left, right);
      // A value that stands still while the right one moves is rounded more coarsely than the steps can show.
      const isStill = (j: number): boolean =>
        beside[j][k].out[i] === row.out[i] && Math.abs(beside[j][k].exact[i] - row.exact[i]) > 1e-14 * size;
      const noise = Math.max(scatter, isStill(1) || isStill(2) ? (SINGLE_ROUNDING * Math.abs(row.out[i])) / size : 0);
      return noise < Infinity ? noise : 0;
    }),
  );
}
