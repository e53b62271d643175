// Where a routine is good, and its largest error, in words.

import { boundsOf } from "../../../measure/box.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { errorInWords, limitText } from "../../../support/numerals.js";
import { maxBy } from "../../../support/spacing.js";
import type { AccuracySummary } from "../audit.js";
import type { Survey } from "../measure/survey.js";
import type { Region } from "../regions/region.js";
import { LOOSEST } from "../regions/regions.js";
import { capitalized, gotAndRight, howWrong, PART_NAMES } from "./values.js";

const within = (tolerance: number): string => `within ${errorInWords(tolerance)}`;

/** As in "for y ≥ 4.3, at every x". A bound stands next to its own name, so that it cannot be read as the other's. */
function regionInWords({ box }: Survey, region: Region): string {
  const [xBounds, yBounds] = boundsOf(region, box);
  const all = (axis: "x" | "y"): string =>
    box[axis][0] === box[axis][1] ? `${axis} = ${limitText(box[axis][0])}` : `every ${axis}`;
  if (xBounds && yBounds) return `for ${xBounds} and ${yBounds}`;
  if (xBounds) return `for ${xBounds}, at ${all("y")}`;
  return yBounds ? `for ${yBounds}, at ${all("x")}` : "in the whole domain";
}

function regionsInWords(survey: Survey, regions: Region[], subject: string): string {
  const none = (tolerance: number): string => `no region was found in which ${subject} is ${within(tolerance)}`;
  if (regions.length === 0) return `${none(Math.max(LOOSEST, survey.tolerance))}.`;
  const [best, ...looser] = [...new Set(regions.map(({ tolerance }) => tolerance))].map((tolerance) => {
    const places = regions
      .filter((region) => region.tolerance === tolerance)
      .map((region) => regionInWords(survey, region));
    return `${subject} is ${within(tolerance)} ${places.join("; also ")}.`;
  });
  const first = regions[0].tolerance > survey.tolerance ? `${none(survey.tolerance)}, but ${best}` : best;
  return [first, ...looser.map(capitalized)].join(" ");
}

export function whereItIsGood({ measurement: { surveys }, regions }: AccuracySummary): string {
  const [survey] = surveys;
  const { routine, tolerance } = survey;
  const everywhere = `${within(tolerance)} ${routine.grid ? "at every point of the table" : "in the whole domain"}`;
  const areGood = surveys.map(({ record }) => record.largest <= tolerance);
  if (areGood.every(Boolean)) return `It is ${everywhere}.`;
  const goodPart = areGood.indexOf(true);
  const subject = goodPart < 0 ? "it" : PART_NAMES[1 - goodPart];
  const rest = routine.grid ? `${subject} is not ${everywhere}.` : regionsInWords(survey, regions, subject);
  return goodPart < 0 ? capitalized(rest) : `${PART_NAMES[goodPart]} is ${everywhere}; ${rest}`;
}

/** As in "26 %, at x = 12.6, y = 1e-8: got …, right is …". */
export function errorAtPoint(surveys: Survey[], part: number, point: Point): string {
  const { routine, tolerance } = surveys[part];
  const ofPart = surveys.length > 1 ? ` in ${PART_NAMES[part]}` : "";
  return `${howWrong(point, tolerance)},${ofPart} at ${gotAndRight(routine, point)}`;
}

/** A tiny difference at a tiny x is not the headline, however large its relative error. */
export function largestError({ measurement: { surveys, outcomes } }: AccuracySummary): string {
  const ofParts = outcomes.flatMap(({ accuracy }, part) => {
    if (accuracy?.evidence.kind !== "accuracy") return [];
    const { beyondTinyX, example, error } = accuracy.evidence;
    return [{ part, point: beyondTinyX ?? example, error }];
  });
  const [worst, headline] = maxBy(ofParts, ({ point }) => errorOf(point));
  if (!worst) return "";
  const omitsTinyX = ofParts.some(({ error }) => Number(error.toPrecision(3)) > Number(headline.toPrecision(3)));
  const subject = omitsTinyX ? "Apart from tiny differences near x = 0, the largest error" : "The largest error";
  return `${subject} is ${errorAtPoint(surveys, worst.part, worst.point)}.`;
}
