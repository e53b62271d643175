import { probe } from "../../accuracy/sample.js";
import type { Axis } from "../../accuracy/seams.js";
import type { Point } from "../../accuracy/tally.js";
import { unitAreaProfile } from "../../faddeeva/profile.js";
import { callFor } from "../../routine/convention.js";
import type { Routine } from "../../routine/routine.js";
import { ownToStandard } from "../../routine/routine.js";
import { extent, linear, thinned } from "../../support/spacing.js";
import type { Hypothesis } from "../context.js";
import { limitText, ownValue } from "../words.js";
import { crossThrough, stretchOf } from "./cross.js";

const FEWEST_POINTS = 5;
const [ROUNDS, SECTIONS] = [4, 33];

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

/** The value stops changing from some x or y to the end of the domain, and does not jump there. */
export const clamp: Hypothesis = async (context, { point }) => {
  const cross = await crossThrough(context, point);
  const isSame = ({ value }: Point): boolean => value === point.value;
  const isStill = (axis: Axis): boolean =>
    cross[axis].points.filter((at) => isSame(at) && Math.abs(at.expected / point.expected - 1) > 0.01).length >=
    FEWEST_POINTS;
  for (const axis of (["y", "x"] as const).filter(isStill)) {
    const { points } = cross[axis];
    const [first, last] = stretchOf(cross[axis], isSame);
    if (point.value === 0 || first > 0 === last < points.length - 1) continue;
    const [held, free] = await cornerBetween(
      context.routine,
      axis,
      ...((first > 0 ? [points[first], points[first - 1]] : [points[last], points[last + 1]]) as [Point, Point]),
    );
    if (!(Math.abs(free.value / held.value - 1) < 1e-3)) continue;
    const isValue = isStill("x") && isStill("y");
    const isFloor = isValue ? point.value > point.expected : Math.abs(point[axis]) < Math.abs(held[axis]);
    const figure = isValue
      ? ownValue(context.routine, point.value, point)
      : limitText(Number(Math.abs(held[axis]).toPrecision(4)));
    const text = `${isValue ? "the value" : axis === "x" ? "|x|" : "y"} is held at a ${isFloor ? "floor" : "cap"} of ${figure}`;
    const isBeyond = (at: Point): boolean => Math.abs(at[axis]) < Math.abs(held[axis]) === isFloor;
    return { diagnosis: "clamp", text, holdsAt: isValue ? isSame : isBeyond };
  }
  return undefined;
};

/** Widths below some size are replaced by that size. The evidence is the rows whose units change the profile. */
export const widthFloor: Hypothesis = ({ routine }, { evidence = [], unit }) => {
  const { scales } = routine;
  if (!scales || unit === undefined || routine.hasUnitPeak || routine.yardstick.quantity !== "real") return undefined;
  const calls = evidence.map((row) => callFor(row, scales));
  const floors = [0, 1].map((place) => Number(extent(calls.map(({ fixed }) => fixed[place]))[1].toPrecision(2)));
  const [same] = [extent(floors)[0]];
  const guesses: [string, number, number][] = [
    ["the Gaussian width is", floors[0], 0],
    ["the Lorentzian width is", 0, floors[1]],
    ["both widths are", same, same],
  ];
  const found = guesses.find(([, ...least]) =>
    thinned([...calls.keys()], 40).every((k) => {
      const [{ at, fixed }, row] = [calls[k], evidence[k]];
      const model = new Float64Array(at.length);
      unitAreaProfile(
        routine.yardstick.method.kernel,
        at,
        Math.max(fixed[0], least[0]) * scales.gaussian,
        Math.max(fixed[1], least[1]) * scales.lorentzian,
        model,
      );
      return model.every(
        (value, i) => Math.abs((value * ownToStandard(routine, row.y, row.unit)) / row.out[i] - 1) < 0.1,
      );
    }),
  );
  return found && { diagnosis: "clamp", text: `${found[0]} held at a floor of ${limitText(found[1] || found[2])}` };
};
