// Rounding noise: an error that jumps again and again within a tiny share of x or y.

import { lineOf, type Step, suspectsOnLines } from "../../../measure/seams.js";
import { near, rangeAround } from "../../../measure/search.js";
import type { Position } from "./points.js";
import type { Survey } from "./survey.js";

/** No formula or table has so much detail within this share of x or y. */
export const CLOSE = 1e-5;
const POINTS = 257;
/** A seam or two may lie that close by chance, but not so many. */
const MANY_JUMPS = 6;

/** The size that many jumps of the error reach, within `share` of a point along x or along y. */
export async function noiseAround(survey: Survey, point: Position, share: number = CLOSE): Promise<number> {
  const yRange = rangeAround(survey, point.y) ?? [point.y, point.y];
  const lines = [
    lineOf("x", point, ...near(point.x, 1 + share, survey.box.x), POINTS),
    lineOf("y", point, ...near(point.y, 1 + share, yRange), POINTS),
  ];
  const jumps = await suspectsOnLines(survey.routine, lines, MANY_JUMPS, () => {});
  const sizeAmong = (steps: Step[]): number =>
    steps.length === MANY_JUMPS ? Math.min(...steps.map(({ jumpSize }) => jumpSize)) : 0;
  return Math.max(...["x", "y"].map((name) => sizeAmong(jumps.filter(({ axis }) => axis === name))));
}
