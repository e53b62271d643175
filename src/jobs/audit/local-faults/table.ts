// The values are flat or straight between evenly spaced corners, as those of a table are.

import { isWithin } from "../../../measure/box.js";
import { pointsOf, sample } from "../../../measure/sample.js";
import { type Axis, lineOf } from "../../../measure/seams.js";
import { rangeAround } from "../../../measure/search.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { partKernel } from "../../../numerics/methods/quantity.js";
import { thompsonParameters } from "../../../numerics/methods/thompson.js";
import { extent } from "../../../support/spacing.js";
import type { Candidate, Coverage } from "../findings/finding.js";
import type { Position } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";
import { holdsY } from "../settings.js";
import type { LocalDetector } from "./detector.js";

interface Table {
  axis: Axis;
  step: number;
  /** The order of the differences that vanish between its corners: 1 if it is flat there, and 2 if it is straight. */
  order: number;
}

const POINTS = 513;
/** The half widths of the windows that are tried, relative to x or y. */
const WINDOWS = [2e-3, 8e-3, 0.03, 0.12, 0.5, 3, 19];
const FEWEST_CORNERS = 4;
/** A window for a known step has so many steps to each side. */
const STEPS_A_WINDOW = 6.3;
const SAME_STEP = 0.1;
/** Room for a step that was measured a little short. */
const STEP_ALLOWANCE = 1.15;

const halfWidthAt = (y: number): number => thompsonParameters(1, Math.abs(y)).halfWidth;

function differences(values: number[], order: number): number[] {
  const first = values.slice(1).map((value, i) => value - values[i]);
  return order === 1 ? first : differences(first, order - 1);
}

/** The distance between the corners, if there are evenly spread ones with nothing of that order between them. */
function stepAmong(points: Point[], axis: Axis, order: number): number | undefined {
  const [own, expected] = (["value", "expected"] as const).map((key) =>
    differences(
      points.map((point) => point[key]),
      order,
    ),
  );
  const isCorner = own.map((change, i) => Math.abs(change) > 0.3 * Math.abs(expected[i]));
  const corners = points.filter((_point, i) => isCorner[i] && i > 0 && !isCorner[i - 1]).map((point) => point[axis]);
  const [shortest, longest] = extent(differences(corners, 1));
  const areSharp = isCorner.filter(Boolean).length <= 2 * corners.length + 2;
  const areResolved = corners.length >= FEWEST_CORNERS && corners.length < points.length / 6;
  if (!areSharp || !areResolved || !(longest < 2.5 * shortest)) return undefined;
  return Math.abs(corners[corners.length - 1] - corners[0]) / (corners.length - 1);
}

/** Within a step of the center, the error must reach half of `miss`, and vanish at an entry of the table. */
function hasTrueEntries(points: Point[], center: Position, { axis, step }: Table, miss: number): boolean {
  const near = points.filter((point) => Math.abs(point[axis] - center[axis]) <= 1.1 * step);
  const missOf = ({ value, expected }: Point): number => value - expected;
  const [, largest] = extent(near.map(missOf).map(Math.abs));
  // Beside values that are far too large, a 0 would seem a true entry.
  const misses = near.filter(({ value }) => value !== 0).map(missOf);
  const changesSign = misses.some((each) => each < 0) && misses.some((each) => each > 0);
  return (misses.some((each) => Math.abs(each) < largest / 5) || changesSign) && largest > miss / 2;
}

/** A table of true values in a window around a position, which is off by `miss` there. */
async function tableIn(
  survey: Survey,
  center: Position,
  axis: Axis,
  reach: number,
  miss: number = 0,
): Promise<Table | undefined> {
  const range = axis === "x" ? survey.box.x : rangeAround(survey, center.y);
  if (!range || range[0] === range[1]) return undefined;
  const [from, to] = [-reach, reach].map((side) => Math.min(Math.max(center[axis] + side, range[0]), range[1]));
  const points = pointsOf(await sample(survey.routine, lineOf(axis, center, from, to, POINTS)));
  return [1, 2]
    .map((order) => ({ axis, order, step: stepAmong(points, axis, order) ?? NaN }))
    .find((table) => table.step > 0 && hasTrueEntries(points, center, table, miss));
}

async function showsAt(survey: Survey, center: Position, { axis, step, order }: Table): Promise<boolean> {
  const found = await tableIn(survey, center, axis, STEPS_A_WINDOW * step);
  return found?.order === order && Math.abs(found.step / step - 1) < SAME_STEP;
}

/** Whether the step along x grows with the line's width, as it does in a table of one shape. */
async function stepFollowsWidth(survey: Survey, { x, y }: Position, table: Table): Promise<boolean> {
  const otherY = [3 + 3 * y, y / 10].find(
    (each) => holdsY(survey, each) && Math.abs(Math.log(halfWidthAt(each) / halfWidthAt(y))) > 0.5,
  );
  if (table.axis !== "x" || otherY === undefined) return false;
  const ratio = halfWidthAt(otherY) / halfWidthAt(y);
  return (
    isWithin(survey.box.x, x * ratio) &&
    showsAt(survey, { x: x * ratio, y: otherY }, { ...table, step: table.step * ratio })
  );
}

/** Rounded values make steps too, but those lie elsewhere for another x or y. */
function showsElsewhere(survey: Survey, { x, y }: Position, table: Table): Promise<boolean> {
  const otherY = [1.9 * y, 0.45 * y].find((each) => holdsY(survey, each)) ?? y;
  const otherX = isWithin(survey.box.x, 0.45 * x) ? 0.45 * x : x;
  return showsAt(survey, table.axis === "x" ? { x, y: otherY } : { x: otherX, y }, table);
}

/** The errors that are no larger than such a table would make. */
function coverageOf({ routine, part }: Survey, { axis, order }: Table, stepAt: (y: number) => number): Coverage {
  const kernel = partKernel(routine.comparison.method, part);
  return ({ x, y, out, exact }) => {
    const [before, after] = [-1, 1].map((side) => {
      const shift = side * STEP_ALLOWANCE * stepAt(y);
      const values = new Float64Array(x.length);
      if (axis === "x")
        kernel(
          x.map((at) => at + shift),
          y,
          values,
        );
      else kernel(x, Math.max(0, y + shift), values);
      return values;
    });
    const largestAt = (i: number): number =>
      order === 1
        ? Math.max(Math.abs(before[i] - exact[i]), Math.abs(after[i] - exact[i]))
        : Math.abs(before[i] + after[i] - 2 * exact[i]) / 4;
    return (i) => (out[i] !== 0 || axis === "y") && Math.abs(out[i] - exact[i]) <= largestAt(i);
  };
}

async function candidateFor(survey: Survey, point: Point, table: Table): Promise<Candidate> {
  const { axis, step, order } = table;
  const followsWidth = await stepFollowsWidth(survey, point, table);
  const unitAt = (y: number): number => (followsWidth ? halfWidthAt(y) : 1);
  const stepInUnits = step / unitAt(point.y);
  return {
    statement: { kind: "table", point, axis, step: stepInUnits, isLinear: order === 2, followsWidth },
    diagnosis: "table",
    retest: async () => followsWidth || showsElsewhere(survey, point, table),
    covers: coverageOf(survey, table, (y) => stepInUnits * unitAt(y)),
  };
}

export const tableOfValues: LocalDetector = async ({ survey, point }) => {
  if (survey.routine.grid || errorOf(point) === Infinity) return [];
  const sizes = { x: Math.max(Math.abs(point.x), 2), y: Math.abs(point.y) };
  for (const axis of ["x", "y"] as const) {
    for (const window of WINDOWS) {
      const table = await tableIn(survey, point, axis, window * sizes[axis], Math.abs(point.value - point.expected));
      if (table) return [await candidateFor(survey, point, table)];
    }
  }
  return [];
};
