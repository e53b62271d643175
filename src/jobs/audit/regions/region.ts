// A box in which a routine is within a tolerance.

import { axisText, type Box, isSameRange } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import type { GridOptions } from "../../../routines/axes.js";
import { roundedToward } from "../../../support/numerals.js";
import type { Settings } from "../settings.js";

export interface Region extends Box {
  tolerance: number;
}

/** Below this size, y is measured evenly and not in decades, so that 0 has a place too. */
const LINEAR_BELOW = 1e-14;
/** A listed y counts as this many decades. */
const LISTED_LENGTH = 1e-3;
/** An end is given fewer digits if that costs under this share of it. */
const COST_OF_SHORTNESS = 0.04;

export const toDecades = (y: number): number => Math.asinh(y / LINEAR_BELOW) / Math.LN10;
export const fromDecades = (decades: number): number => LINEAR_BELOW * Math.sinh(Math.LN10 * decades);

export function decadesOf({ y, ys }: Box): number {
  return ys ? LISTED_LENGTH * ys.length : toDecades(y[1]) - toDecades(y[0]);
}

export function areaOf(box: Box): number {
  return decadesOf(box) * (box.isMirrored ? 2 : 1) * (Math.asinh(box.x[1]) - Math.asinh(box.x[0]) || 1);
}

/** Rounded toward `side`, to two or three digits. */
export function shortened(end: number, side: number): number {
  const isAcceptable = (value: number): boolean =>
    (value - end) * (side - value) >= 0 && Math.abs(value / end - 1) < COST_OF_SHORTNESS;
  return [2, 3].map((digits) => roundedToward(end, side, digits)).find(isAcceptable) ?? end;
}

/** The x of a box; of a mirrored one, those with this sign. */
function sideOf({ x, isMirrored }: Box, domain: Range, sign: number): Range {
  if (!isMirrored) return x;
  return sign > 0 ? [x[0], Math.min(x[1], domain[1])] : [Math.max(-x[1], domain[0]), -x[0]];
}

/** The flags that narrow an audit to a box. */
export function flagsFor({ box: domain }: Settings, box: Box, sign: number = 1): GridOptions {
  const x = sideOf(box, domain.x, sign);
  const hasEveryY = isSameRange(box.y, domain.y) && (!box.ys || box.ys.length === domain.ys?.length);
  return { ...(!isSameRange(x, domain.x) && { x: axisText(x) }), ...(!hasEveryY && { y: axisText(box.y, box.ys) }) };
}
