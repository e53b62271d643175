// Finds where a model reproduces the routine: the whole domain, cut down around one point until no counterexample is left.

import { type Box, holds } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import { sample } from "../../../measure/sample.js";
import { type Point, type Sample, sizeAt } from "../../../measure/statistics.js";
import { SMALLEST_NORMAL } from "../../../support/constants.js";
import { roundedToward } from "../../../support/numerals.js";
import { extent, maxBy } from "../../../support/spacing.js";
import type { CauseClaim, Model, Trial } from "../finding.js";
import { freshRows } from "../measure/fresh-rows.js";
import type { Context } from "../measure/survey.js";
import { errorIn, rowOf } from "../measure/worst.js";

/** A model must leave a tenth of the error at most. It is held to less, for the points that were not tried. */
export const SHARE_LEFT = 0.07;
const FEWEST_WITNESSES = 5;
/** Over less than this factor in x or y, a wrong model may fit by chance. */
const BROAD = 1.3;
/** How far behind a counterexample the border goes, round by round. The search has located the seams already. */
const RETREATS = [1, 1.02, 1.08, 1.4, 4, Infinity];

type Spot = { x: number; y: number };

/** 1 if the model accounts for an error at the point, −1 if it is wrong there, and 0 if there is nothing to account for. */
function bearing(row: Sample, i: number, modelled: number, tolerance: number): number {
  const value = row.out[i];
  const error = errorIn(row, i);
  if (!Number.isFinite(value)) return error < Infinity ? 0 : Number.isFinite(modelled) ? -1 : 1;
  // Subnormal numbers have few digits.
  const left = Math.abs(value - modelled) < SMALLEST_NORMAL && modelled !== 0 ? 0 : Math.abs(value - modelled);
  if (!(error > tolerance)) return left <= tolerance * sizeAt(row, i) || left === 0 ? 0 : -1;
  // Against the value too, or any small model would pass for a value that is far too low.
  return left <= SHARE_LEFT * Math.min(Math.abs(value - row.exact[i]), Math.abs(value)) ? 1 : -1;
}

export function accountsFor(model: Model, point: Point, tolerance: number): boolean {
  const row = rowOf(point);
  return bearing(row, 0, model(row)[0], tolerance) > 0;
}

/** How many points a model accounts for within a box; and in each row, the counterexamples that lie nearest the seed. */
export function weigh(
  { tolerance }: Context,
  model: Model,
  rows: Sample[],
  box: Box,
  seed: Spot,
): { witnesses: number; against: Spot[] } {
  let witnesses = 0;
  const against: Spot[] = [];
  const size = Math.abs(seed.x);
  for (const row of rows) {
    if (!holds(box, { x: box.x[0], y: row.y })) continue;
    const modelled = model(row);
    // For each sign of x, one on either side of the seed's size.
    const nearest: number[] = [];
    for (let i = 0; i < row.x.length; i++) {
      const x = row.x[i];
      const at = box.isMirrored ? Math.abs(x) : x;
      const found = at >= box.x[0] && at <= box.x[1] ? bearing(row, i, modelled[i], tolerance) : 0;
      if (found > 0) witnesses++;
      if (found >= 0) continue;
      const slot = 2 * Number(x < 0) + Number(Math.abs(x) > size);
      if (!(Math.abs(Math.abs(nearest[slot]) - size) <= Math.abs(Math.abs(x) - size))) nearest[slot] = x;
    }
    for (const x of nearest) if (x !== undefined) against.push({ x, y: row.y });
  }
  return { witnesses, against };
}

const alongX = (x: number): number => Math.asinh(x / 0.1);
const alongY = (y: number): number => Math.asinh(y / 1e-9) / 2;

function areaOf({ x, y, isMirrored }: Box): number {
  return (isMirrored ? 2 : 1) * (alongX(x[1]) - alongX(x[0]) + 1e-3) * (alongY(y[1]) - alongY(y[0]) + 1e-3);
}

/** A range without a bad value, and with a round end on that side. */
function cut([least, greatest]: Range, kept: number, bad: number, retreat: number): Range[] {
  if (bad === kept) return [];
  const isOutward = Math.abs(bad) > Math.abs(kept) && bad * kept >= 0;
  const moved =
    bad === 0
      ? Math.sign(kept) * 1e-30
      : bad * (isOutward || bad * kept < 0 ? (1 - 1e-15) / retreat : (1 + 1e-15) * retreat);
  const end = Number.isFinite(moved) ? roundedToward(moved, kept, retreat > 1.01 ? 3 : 4) : kept;
  // Rounding may pass the seed, but only where that lies on a seam.
  const isPast = (end - kept) * (bad - kept) < 0 && (retreat > 1 || !(end >= least && end <= greatest));
  return [bad < kept ? [isPast ? kept : end, greatest] : [least, isPast ? kept : end]];
}

function cutDown(start: Box, seed: Spot, against: Spot[], retreat: number): Box | undefined {
  const distance = ({ x, y }: Spot): number =>
    Math.hypot(alongX(Math.abs(x)) - alongX(Math.abs(seed.x)), alongY(y) - alongY(seed.y));
  let box: Box | undefined = start;
  for (const [, bad] of against.map((spot) => [distance(spot), spot] as const).sort((a, b) => a[0] - b[0])) {
    if (!box || !holds(box, bad)) continue;
    const { x, y, isMirrored }: Box = box;
    const [kept, at] = [seed.x, bad.x].map((value) => (isMirrored ? Math.abs(value) : value));
    const choices: Box[] = [
      ...cut(x, kept, at, retreat).map((range) => ({ x: range, y, isMirrored })),
      ...cut(y, seed.y, bad.y, retreat).map((range) => ({ x, y: range, isMirrored })),
    ];
    [box] = maxBy(choices, areaOf);
  }
  return box;
}

/** The largest box around the seed that is found to hold no counterexample: on both sides, or on the seed's alone. */
function without(start: Box, seed: Spot, against: Spot[], retreat: number): Box | undefined {
  const { x, isMirrored } = start;
  const oneSide: Box = { ...start, x: seed.x < 0 ? [-x[1], 0 - x[0]] : x, isMirrored: false };
  const boxes = (isMirrored ? [start, oneSide] : [start]).flatMap((box) => cutDown(box, seed, against, retreat) ?? []);
  return maxBy(boxes, areaOf)[0];
}

/** The domain as a place: by the sizes of x, if it has both signs. */
export function everywhere({ box, routine, samples }: Context): Box {
  const x = routine.grid ? extent(samples.flatMap((row) => extent(row.x))) : box.x;
  const y = routine.grid ? extent(routine.grid.ys) : box.y;
  return x[0] < 0 && x[1] > 0 ? { x: [0, Math.max(-x[0], x[1])], y, isMirrored: true } : { x, y };
}

/** At one y, and over a small part of the line's width, any two smooth curves that cross lie close together. */
function hasRoomToDiffer(place: Box, all: Box): boolean {
  const [lowest, highest] = extent(place.y.map(Math.abs));
  const width = 1 + highest + Math.min(...place.x.map(Math.abs));
  return (
    highest > BROAD * lowest || place.x[1] - place.x[0] >= (BROAD - 1) * width || String(place.x) === String(all.x)
  );
}

export async function tryCause(claim: CauseClaim, round: number): Promise<Trial<CauseClaim>> {
  const { context, seed, cause } = claim;
  const { model } = cause;
  if (!model) return (await cause.trial?.()) ? { holds: claim } : {};
  const searched = (box: Box): ReturnType<typeof weigh> => weigh(context, model, context.samples, box, seed);
  const all = everywhere(context);
  const place = claim.place ?? without(all, seed, searched(all).against, RETREATS[0]);
  const isBroad = (axis: "x" | "y"): boolean => {
    const [least, greatest] = extent(place?.[axis].map(Math.abs) ?? []);
    return greatest > BROAD * least || String(place?.[axis]) === String(all[axis]);
  };
  if (!place || !(cause.isExact || (isBroad("x") && isBroad("y") && hasRoomToDiffer(place, all)))) return {};
  // The error may be above the tolerance only near the seed.
  const near = (value: number, [least, greatest]: Range): Range => {
    const [low, high] = extent([0.9 * value, 1.1 * value]);
    return [Math.min(Math.max(least, low), greatest), Math.max(Math.min(greatest, high), least)];
  };
  const around = { ...place, x: near(place.isMirrored ? Math.abs(seed.x) : seed.x, place.x), y: near(seed.y, place.y) };
  const rows = context.routine.grid
    ? context.samples
    : await sample(
        context.routine,
        [place, around].flatMap((box) => freshRows(context, box, round, undefined, box === place)),
      );
  const { witnesses, against } = weigh(context, model, rows, place, seed);
  if (against.length === 0) return witnesses >= FEWEST_WITNESSES ? { holds: { ...claim, place } } : {};
  const smaller = without(place, seed, against, (RETREATS[round + 1] ?? Infinity) ** (cause.isExact ? 0.1 : 1));
  return { narrowed: smaller && { ...claim, place: smaller } };
}
