// The error is rounding noise, so that no model can give its values.

import { holds } from "../../../measure/box.js";
import { type Axis, signedError } from "../../../measure/seams.js";
import { errorOf, type Point, pointAt } from "../../../measure/statistics.js";
import { maxBy, subsample } from "../../../support/spacing.js";
import type { Candidate, Coverage } from "../findings/finding.js";
import { boxAround } from "../findings/place.js";
import { CLOSE, noiseAround } from "../measure/noise.js";
import { rowOf } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";
import { tinyErrorsIn } from "../measure/tiny-x.js";
import type { LocalDetector, Site } from "./detector.js";
import { type Slice, stretchOf } from "./slices.js";

/** The points of a slice from a good one to the failing one. */
interface Approach {
  axis: Axis;
  points: Point[];
}

/** Noise is taken to reach this factor around the points at which it was seen. */
const REACH = 1.5;
/** An approach starts this far below the tolerance. */
const GOOD_SHARE = 1e-3;
/** From this error on, no digit is left. */
const NO_DIGIT = 0.5;
const MOSTLY = 0.6;

async function isNoise(survey: Survey, point: Point, share: number): Promise<boolean> {
  return (await noiseAround(survey, point, share)) > Math.abs(signedError(point)) / 4;
}

export const scatter: LocalDetector = async ({ survey, point }) => {
  if (survey.routine.grid || !(await isNoise(survey, point, CLOSE))) return [];
  const around = boxAround(point, REACH);
  const covers: Coverage =
    ({ x, y, out }) =>
    (i) =>
      Number.isFinite(out[i]) && holds(around, { x: x[i], y });
  return [
    {
      statement: { kind: "scatter", point },
      diagnosis: "precision",
      retest: () => isNoise(survey, point, 2.7 * CLOSE),
      covers,
    },
  ];
};

function approachesAlong(slice: Slice, good: number): Approach[] {
  const { axis, points, index } = slice;
  const [first, last] = stretchOf(slice, (point) => !(errorOf(point) < good));
  const rising = first > 0 ? [points.slice(first - 1, index + 1)] : [];
  const falling = last + 1 < points.length ? [points.slice(index, last + 2).reverse()] : [];
  return [...rising, ...falling].map((some) => ({ axis, points: some }));
}

/** One last bit makes a step, and the steps lie the farther apart the larger they are. */
async function areMostlyNoise(survey: Survey, points: Point[], widening: number): Promise<boolean> {
  let noisy = 0;
  for (const point of points) {
    const share = widening * Math.max(CLOSE, Math.min(0.02, 10 * errorOf(point)));
    if (await isNoise(survey, point, share)) noisy++;
  }
  return noisy > MOSTLY * points.length;
}

/** Along the axis, from where the noise starts and past the failing point; across it, only nearby. */
function coverageBeyond(start: Point, axis: Axis, failing: Point): Coverage {
  const around = boxAround(failing, REACH);
  const direction = Math.abs(failing[axis]) - Math.abs(start[axis]);
  return ({ x, y, out }) =>
    (i) => {
      const position = { x: x[i], y };
      const isBeyond = (Math.abs(position[axis]) - Math.abs(start[axis])) * direction >= 0;
      return isBeyond && Number.isFinite(out[i]) && holds(around, { ...position, [axis]: failing[axis] });
    };
}

async function growthOn({ survey, point }: Site, { axis, points }: Approach): Promise<Candidate | undefined> {
  const end = points.findIndex((each) => !(errorOf(each) < NO_DIGIT));
  const rising = points.slice(0, Math.max(0, end)).filter((each) => errorOf(each) > GOOD_SHARE * survey.tolerance);
  const isGradual = rising.length >= 3 && errorOf(rising[rising.length - 1]) > survey.tolerance;
  if (!isGradual || errorOf(points[end]) === Infinity || !(await areMostlyNoise(survey, subsample(rising, 4), 1)))
    return undefined;
  // Noise may rule where the error is small, and a poor formula where it is large.
  const lastWithDigits = rising.findLast((each) => errorOf(each) < NO_DIGIT / 10) ?? rising[0];
  return {
    statement: { kind: "growing scatter", axis, from: points[0], to: points[end] },
    diagnosis: "precision",
    retest: async () =>
      (await areMostlyNoise(survey, subsample(rising, 5), 1.3)) && areMostlyNoise(survey, [lastWithDigits], 1.3),
    covers: coverageBeyond(rising[0], axis, point),
  };
}

/** On the way to the failing point the error is noise that grows, until no digit is left. */
export const growingScatter: LocalDetector = async (site) => {
  if (site.survey.routine.grid) return [];
  const approaches = (await site.slices()).flatMap((slice) =>
    approachesAlong(slice, GOOD_SHARE * site.survey.tolerance),
  );
  for (const approach of approaches.sort((a, b) => a.points.length - b.points.length)) {
    const candidate = await growthOn(site, approach);
    if (candidate) return [candidate];
  }
  return [];
};

/** It sums up points that were measured, and so has nothing to retest. */
export const tinyErrorsAtTinyX: LocalDetector = ({ survey: { record, part, tolerance }, point }) => {
  const covers: Coverage = (row) => tinyErrorsIn(row, part, tolerance);
  if (!covers(rowOf(point))(0)) return [];
  const covered = record.rows.flatMap((row) => {
    const isTiny = covers(row);
    return [...row.x.keys()].filter((i) => row.errors[i] > tolerance && isTiny(i)).map((i) => pointAt(row, i));
  });
  const [, reach] = maxBy([point, ...covered], ({ x }) => Math.abs(x));
  const [largestDifference = point] = maxBy(covered, ({ value, expected }) => Math.abs(value - expected));
  return [
    {
      statement: { kind: "tiny x", point, reach, largestDifference },
      diagnosis: "precision",
      retest: async () => true,
      covers,
    },
  ];
};
