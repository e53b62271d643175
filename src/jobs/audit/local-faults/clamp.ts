import { peakOf } from "../../../measure/comparison.js";
import { probe, sample } from "../../../measure/sample.js";
import type { Axis } from "../../../measure/seams.js";
import { errorOf, type Point, type Sample } from "../../../measure/statistics.js";
import { unitAreaProfile } from "../../../numerics/faddeeva/profile.js";
import { partKernel } from "../../../numerics/methods/quantity.js";
import { callFor } from "../../../routines/convention.js";
import type { Routine } from "../../../routines/routine.js";
import { userToStandard } from "../../../routines/routine.js";
import { limitText, plain } from "../../../support/numerals.js";
import { extent, linear, subsample } from "../../../support/spacing.js";
import type { Cause, Hypothesis, Model } from "../finding.js";
import type { Context, Outcome } from "../measure/survey.js";
import { ownValue } from "../render/values.js";
import { SHARE_LEFT } from "./place.js";
import { crossThrough, pointwise, stretchOf } from "./slices.js";

const FEWEST_POINTS = 5;
const ROUNDS = 4;
const SECTIONS = 33;

/** The last place, from `held` toward `free`, that still has the held value; and the first that has not. */
async function cornerBetween(
  routine: Routine,
  axis: Axis,
  held: Point,
  free: Point,
  rounds: number = ROUNDS,
): Promise<Point[]> {
  if (rounds === 0 || routine.grid) return [held, free];
  const points = await probe(
    routine,
    Array.from(linear(held[axis], free[axis], SECTIONS), (at) => ({ x: held.x, y: held.y, [axis]: at })),
  );
  const end = Math.max(
    1,
    points.findIndex(({ value }) => value !== held.value),
  );
  return cornerBetween(routine, axis, points[end - 1], points[end], rounds - 1);
}

/** The true line, with x or y kept on one side of a corner. */
function heldAt({ routine, part }: Context, axis: Axis, corner: number, isFloor: boolean): Model {
  const kernel = partKernel(routine.comparison.method, part);
  const held = (at: number): number => (at < 0 ? -1 : 1) * (isFloor ? Math.max : Math.min)(Math.abs(at), corner);
  return ({ x, y }) => {
    const values = new Float64Array(x.length);
    kernel(axis === "x" ? x.map(held) : x, axis === "y" ? held(y) : y, values);
    return values;
  };
}

/** The value stops changing from some x or y on: that is held at a bound, or the value is, or its share of the peak. */
export const clamp: Hypothesis = async (context, seed) => {
  const { routine, part } = context;
  const isSame = ({ value }: Point): boolean => value === seed.value;
  const causes: Cause[] = [];
  const add = (what: string, isFloor: boolean, figure: string, model: Model): void =>
    void causes.push({
      diagnosis: "clamp",
      text: `${what} is held at a ${isFloor ? "floor" : "cap"} of ${figure}`,
      model,
    });
  for (const line of seed.value === 0 || !Number.isFinite(seed.value) ? [] : await crossThrough(context, seed)) {
    const { axis, points } = line;
    const [first, last] = stretchOf(line, isSame);
    const moving = points
      .slice(first, last + 1)
      .filter(({ expected }) => Math.abs(expected / seed.expected - 1) > context.tolerance / 2);
    const ends = [
      [points[first], points[first - 1]],
      [points[last], points[last + 1]],
    ].filter(([, free]) => free);
    if (moving.length < FEWEST_POINTS || ends.length === 0) continue;
    const [held] = await cornerBetween(routine, axis, ends[0][0], ends[0][1]);
    // A bound takes over where the line reaches it. Far from the line, the value has only run out of digits.
    if (!(errorOf(held) < 1)) continue;
    const corner = Math.abs(held[axis]);
    const isBelow = Math.abs(seed[axis]) < corner;
    add(
      axis === "x" ? "|x|" : "y",
      isBelow,
      limitText(Number(corner.toPrecision(4))),
      heldAt(context, axis, corner, isBelow),
    );
    const isFloor = seed.value > seed.expected;
    const bound = isFloor ? Math.max : Math.min;
    const share = seed.value / peakOf(part, seed.y);
    const ofPeak: Model = ({ y, exact }) => {
      const level = share * peakOf(part, y);
      return exact.map((expected) => bound(expected, level));
    };
    add(
      "the value",
      isFloor,
      ownValue(routine, seed.value, seed),
      pointwise((_x, _y, expected) => bound(expected, seed.value)),
    );
    add("the value", isFloor, `${plain(share, 4)} of the peak`, ofPeak);
  }
  // Where the points cannot tell these apart, the rounder figure is the one that was typed.
  const digits = ({ text }: Cause): number =>
    String(text)
      .replace(/e-?\d+|\D/g, "")
      .replace(/^0+|0+$/g, "").length;
  return causes.sort((a, b) => digits(a) - digits(b));
};

/** Widths below some size are replaced by that size. The evidence is the rows whose units change the profile. */
export function widthFloor({ routine }: Context, { evidence = [] }: Outcome): Cause | undefined {
  const { scales } = routine;
  if (!scales || routine.hasUnitPeak || routine.comparison.quantity !== "real") return undefined;
  const floors = [0, 1].map((place) =>
    Number(extent(evidence.map((row) => callFor(row, scales).fixed[place]))[1].toPrecision(2)),
  );
  const [same] = extent(floors);
  const guesses: [string, number, number][] = [
    ["the Gaussian width is", floors[0], 0],
    ["the Lorentzian width is", 0, floors[1]],
    ["both widths are", same, same],
  ];
  const fits = (rows: Sample[], least: number[]): boolean =>
    rows.every((row) => {
      const { at, fixed } = callFor(row, scales);
      const model = new Float64Array(at.length);
      const [gaussian, lorentzian] = fixed.map((width, k) => Math.max(width, least[k]));
      unitAreaProfile(
        routine.comparison.method.kernel,
        at,
        gaussian * scales.gaussian,
        lorentzian * scales.lorentzian,
        model,
      );
      const isNear = (value: number, i: number): boolean =>
        Math.abs(value * userToStandard(routine, row.y, row.unit) - row.out[i]) <=
        SHARE_LEFT * Math.max(Math.abs(row.out[i] - row.exact[i]), 1e-3 * row.out[i]);
      return model.every(isNear);
    });
  const some = subsample(evidence, 40);
  const [subject, ...least] = guesses.find(([, ...floor]) => fits(some, floor)) ?? [];
  if (!subject || fits(some, [0, 0])) return undefined;
  const fresh = some.map(({ x, y, unit = 1 }) => ({ x, y, unit: 0.997 * unit }));
  const text = `${subject} held at a floor of ${limitText(least[0] || least[1] || 0)}`;
  return { diagnosis: "clamp", text, trial: async () => fits(await sample(routine, fresh), least as number[]) };
}
