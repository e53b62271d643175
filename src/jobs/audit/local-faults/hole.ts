// No branch takes a border, so the routine is wrong on it, and right just beside it.

import { isWithin } from "../../../measure/box.js";
import { fillExact } from "../../../measure/comparison.js";
import { probe } from "../../../measure/sample.js";
import { errorOf, type Point, pointAt, type Sample } from "../../../measure/statistics.js";
import type { Routine } from "../../../routines/routine.js";
import { limitText, listed, place } from "../../../support/numerals.js";
import { subsample } from "../../../support/spacing.js";
import type { Cause, Hypothesis, WholeHypothesis } from "../finding.js";
import { type Context, holdsY } from "../measure/survey.js";
import { errorsIn } from "../measure/worst.js";
import { ownValue } from "../render/values.js";

type Spot = { x: number; y: number };

const shortBeside = (value: number): number[] =>
  [0.7, 1.4].map((factor) => Number((factor * value).toPrecision(1)) || 1);

/** What stays the same along a border, a step across it, and other points on it. */
const BORDERS: {
  name: string;
  of(spot: Spot): number;
  across(spot: Spot, share: number): Spot;
  along(spot: Spot): Spot[];
}[] = [
  {
    name: "|x|",
    of: ({ x }) => Math.abs(x),
    across: ({ x, y }, share) => ({ x: x ? x * (1 + share) : Math.abs(share) * 1e-14, y }),
    along: ({ x, y }) => shortBeside(y).map((other) => ({ x, y: other })),
  },
  {
    name: "y",
    of: ({ y }) => y,
    across: ({ x, y }, share) => ({ x, y: y ? y * (1 + share) : Math.abs(share) * 1e-14 }),
    along: ({ x, y }) => shortBeside(x).map((other) => ({ x: other, y })),
  },
  {
    name: "|x| + y",
    of: ({ x, y }) => Math.abs(x) + y,
    across: ({ x, y }, share) => ({ x: x * (1 + share), y: y * (1 + share) }),
    along: ({ x, y }) =>
      [-0.125, 0.125]
        .map((step) => Math.round(8 * y) / 8 + step)
        .map((other) => ({ x: Math.sign(x) * (Number((Math.abs(x) + y).toPrecision(4)) - other), y: other })),
  },
];
/** Beside a hole the error is this many times smaller. */
const DEPTH = 100;
const MOST_TRIED = 120;
const MOST_NAMED = 6;

/** For each point and each kind of border, whether the routine is far better to both sides. */
async function areHoles({ routine }: Context, points: Point[], share: number): Promise<boolean[][]> {
  const beside = points.flatMap((point) =>
    BORDERS.flatMap(({ across }) => [-share, share].map((step) => across(point, step))),
  );
  const probed = await probe(routine, beside);
  // Beside y = 0 in the wing, the right value itself is another, so a smaller error there shows nothing.
  const isBetter = (point: Point, other: Point): boolean =>
    errorOf(other) < Math.min(0.5, errorOf(point) / DEPTH) &&
    !(Math.abs(other.expected - point.expected) > Math.abs(point.value - point.expected) / 10);
  return points.map((point, i) =>
    BORDERS.map((_border, k) =>
      probed.slice(2 * (3 * i + k), 2 * (3 * i + k + 1)).every((other) => isBetter(point, other)),
    ),
  );
}

/** The points that are far worse than their neighbours in a row, or that a seam ends on. */
function suspectsIn({ samples, seams, tolerance, tally }: Context): Point[] {
  const spikes = samples.flatMap((row) => {
    const { errors, largest } = errorsIn(row);
    const found: Point[] = [];
    for (let i = 0; largest > tolerance && i < errors.length; i++)
      if (
        errors[i] > tolerance &&
        errors[i] > DEPTH * Math.max(errors[i - 1] ?? 0, errors[i + 1] ?? 0) &&
        errors.length > 2
      )
        found.push(pointAt(row, i));
    return found;
  });
  const sides = seams.flatMap(({ from, to }) => [from, to]).filter((point) => errorOf(point) > tolerance);
  const distinct = (points: Point[], key: (point: Point) => number): Point[] =>
    subsample([...new Map(points.toReversed().map((point) => [key(point), point])).values()], MOST_TRIED / 3);
  return [
    ...(tally.worst ? [tally.worst] : []),
    ...distinct(spikes, BORDERS[0].of),
    ...BORDERS.slice(0, 2).flatMap(({ of }) => distinct(sides, of)),
  ];
}

/** The routine, with the right values on the holes. */
function patched(routine: Routine, isHole: (spot: Spot) => boolean): Routine {
  const fill: Routine["fill"] = async (rows) => {
    await routine.fill(rows);
    for (const { x, y, out, imag } of rows) {
      for (let i = 0; i < x.length; i++) {
        if (!isHole({ x: x[i], y })) continue;
        const room = (): Sample => ({
          x: x.subarray(i, i + 1),
          y,
          out: new Float64Array(1),
          exact: new Float64Array(1),
        });
        const right = { ...room(), imag: room() };
        fillExact([right], routine.comparison);
        out[i] = right.exact[0];
        if (imag) imag.out[i] = right.imag.exact[0];
      }
    }
  };
  return { ...routine, fill };
}

async function holesAmong(context: Context, suspects: Point[]): Promise<Cause | undefined> {
  if (context.routine.grid) return undefined;
  const verdicts = await areHoles(context, suspects, 1e-6);
  const isShort = (value: number): boolean => Math.abs(Number(value.toPrecision(4)) - value) <= 1e-15 * Math.abs(value);
  const met = suspects.flatMap((point, i) => {
    const border = BORDERS.find(({ of }, k) => verdicts[i][k] && isShort(of(point)));
    if (!border) return [];
    // The tip of a wrong region is no hole, so another point of the border must be one too, if the domain has any.
    const others = border
      .along(point)
      .filter(
        (spot) =>
          isWithin(context.box.x, spot.x) && holdsY(context, spot.y) && (spot.x !== point.x || spot.y !== point.y),
      );
    return (others.length > 0 ? others : [point]).map((spot) => ({
      spot,
      border,
      at: Number(border.of(point).toPrecision(4)),
    }));
  });
  const points = await probe(
    context.routine,
    met.map(({ spot }) => spot),
  );
  const confirmed = await areHoles(context, points, 1e-6);
  const holes = met.flatMap((each, i) =>
    confirmed[i][BORDERS.indexOf(each.border)] && errorOf(points[i]) > context.tolerance
      ? { ...each, point: points[i] }
      : [],
  );
  if (holes.length === 0) return undefined;
  const groups = BORDERS.map((border) => ({
    ...border,
    ats: [...new Set(holes.flatMap((hole) => (hole.border === border ? hole.at : [])))].sort((a, b) => a - b),
  })).filter(({ ats }) => ats.length > 0);
  const where = groups.map(
    ({ name, ats }) =>
      `at ${String(ats) === "0" ? name.replaceAll("|", "") : name} = ${listed([...ats.slice(0, MOST_NAMED).map(limitText), ...(ats.length > MOST_NAMED ? ["others"] : [])])}`,
  );
  const isHole = (spot: Spot): boolean =>
    groups.some(({ of, ats }) => ats.some((at) => Math.abs(of(spot) - at) <= 2e-7 * Math.abs(at)));
  const [{ point }] = holes;
  const example = `it gives ${ownValue(context.routine, point.value, point)} at ${place(point.x, point.y, 17)}`;
  return {
    diagnosis: "hole",
    text: `it is wrong exactly ${listed(where)}, and not just beside, as when no branch takes a border (${example})`,
    // Rounding noise may spare a neighbour or two by chance, but not all of these.
    async trial() {
      for (const share of [3e-8, 7e-7, 3e-6, 1.1e-5, 4.3e-5, 1.7e-4]) {
        const verdicts = await areHoles(
          context,
          holes.map((hole) => hole.point),
          share,
        );
        if (!verdicts.every((kinds, i) => kinds[BORDERS.indexOf(holes[i].border)])) return false;
      }
      // A value that depends on its company is no hole.
      const alone = await probe(context.routine, [point]);
      return Object.is(alone[0].value, point.value);
    },
    explains: isHole,
    undo: { around: (routine) => patched(routine, isHole) },
  };
}

export const holes: WholeHypothesis = async ({ parts }) => {
  for (const context of parts) {
    const cause = context.tally.largest > context.tolerance && (await holesAmong(context, suspectsIn(context)));
    if (cause) return cause;
  }
  return undefined;
};

/** The same for one point, such as one on an edge. */
export const hole: Hypothesis = async (context, seed) => [(await holesAmong(context, [seed])) ?? []].flat();
