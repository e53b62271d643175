import { pointsIn } from "../accuracy/sample.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH, type WidthName } from "../faddeeva/widths.js";
import { SQRT_PI } from "../support/constants.js";
import type { Convention, Row } from "./routine.js";

/** The √2 σ with which a profile is called. Not 1, so that a missing width shows; a power of two, so x stays exact. */
const UNIT = 4;

/** K = this × the unit-area profile, for the arguments below. */
export const K_PER_PROFILE = UNIT * SQRT_PI;

export interface ProfileArguments {
  offsetPerX: number;
  gaussian: number;
  lorentzianPerY: number;
}

export function profileArguments(widths: WidthName): ProfileArguments {
  return {
    offsetPerX: UNIT,
    gaussian: UNIT / UNIT_PER_GAUSSIAN_WIDTH[widths],
    lorentzianPerY: UNIT / HALF_WIDTH_PER_LORENTZIAN_WIDTH[widths],
  };
}

/** The arguments with which a routine of this convention is asked for the rows, one array each. */
export function argumentColumns(rows: Row[], convention: Convention): Float64Array[] {
  const xs = new Float64Array(pointsIn(rows));
  const ys = new Float64Array(xs.length);
  let filled = 0;
  for (const { x, y } of rows) {
    xs.set(x, filled);
    ys.fill(y, filled, filled + x.length);
    filled += x.length;
  }
  if (convention === "k") return [xs, ys];
  const { offsetPerX, gaussian, lorentzianPerY } = profileArguments(convention);
  for (let i = 0; i < xs.length; i++) {
    xs[i] *= offsetPerX;
    ys[i] *= lorentzianPerY;
  }
  return [xs, new Float64Array(xs.length).fill(gaussian), ys];
}
