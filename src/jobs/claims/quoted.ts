// What the paper quotes from the authors of the approximations.

import { sample } from "../../measure/sample.js";
import { findMethod } from "../../numerics/methods/registry.js";
import { builtIn } from "../../routines/routine.js";
import { SQRT_LN2 } from "../../support/constants.js";
import { errorInWords, percent, plain } from "../../support/numerals.js";
import { linear } from "../../support/spacing.js";
import { measureShapes } from "../audit/measure/shapes.js";
import {
  byPart,
  byReading,
  type Claim,
  errorField,
  errorsOf,
  forEach,
  holdsIf,
  isAbout,
  MATVEEV_READINGS,
  paired,
  rowsFor,
  shareBelow,
  statisticsOf,
  weightOf,
  YS,
} from "./measure.js";

async function whiting(): Promise<Claim[]> {
  const rows = await rowsFor("whiting");
  const { largest, largestOfPeak } = statisticsOf(rows);
  const farOut = await errorsOf("whiting", Float64Array.of(2000));
  const share = shareBelow(errorField(rows), 0.03);
  return [
    {
      id: "whiting-worst",
      statement: "Whiting: the corrected form's worst error",
      claimed: "5 %",
      measured: `${percent(largest)} of the value (${percent(farOut.largest, 2)} at x = 2000); ${percent(largestOfPeak)} of the peak`,
      basis: "standard domain; read as relative to the value, or to the peak",
      verdict: byReading(largest <= 0.05, largestOfPeak <= 0.05),
    },
    {
      id: "whiting-typical",
      statement: "Whiting: its usual error",
      claimed: "3 % or less",
      measured: `${percent(share, 2)} of the points are within 3 %`,
      basis: "standard domain; holds if most points are",
      verdict: holdsIf(share > 0.5),
    },
  ];
}

async function matveev(): Promise<Claim[]> {
  const uncorrected = await errorsOf("matveev-plain");
  const [x, weight] = [uncorrected.xAtLargest, weightOf("matveev", uncorrected.yAtLargest)];
  const whole = await forEach(MATVEEV_READINGS, errorsOf);
  // The half width is y/η.
  const wingRows = Array.from(YS, (y) => ({
    x: linear((6 * y) / weightOf("matveev", y), (60 * y) / weightOf("matveev", y), 541),
    y,
  }));
  const wings = await forEach(MATVEEV_READINGS, async (name) =>
    statisticsOf(await sample(builtIn(findMethod(name)), wingRows)),
  );
  const bound = (id: string, statement: string, limit: number, errors: number[], basis: string): Claim => ({
    id,
    statement,
    claimed: percent(limit),
    measured: paired(MATVEEV_READINGS, errors.map(errorInWords)),
    basis,
    verdict: byReading(...errors.map((error) => error <= limit)),
  });
  return [
    {
      id: "matveev-plain",
      statement: "Matveev: the worst error without correction",
      claimed: "about 25 %, at η = 0.1 and x ≈ 3",
      measured: `${percent(uncorrected.largest)}, at η = ${plain(weight, 2)} and x = ${plain(x, 3)}`,
      basis: "standard domain; η is taken to one digit",
      verdict: byPart(isAbout(uncorrected.largest, 0.25), isAbout(x, 3), Math.abs(weight - 0.1) < 0.05),
    },
    bound(
      "matveev-center",
      "Matveev: the corrected error at the center",
      0.006,
      whole.map(({ center }) => center),
      "x = 0, standard y",
    ),
    bound(
      "matveev-wing",
      "Matveev: beyond six half widths",
      0.01,
      wings.map(({ largest }) => largest),
      "6 to 60 half widths, standard y",
    ),
    bound(
      "matveev-anywhere",
      "Matveev: anywhere",
      0.03,
      whole.map(({ largest }) => largest),
      "standard domain",
    ),
  ];
}

async function kielkopf(): Promise<Claim> {
  const readings = ["kielkopf", "kielkopf-printed"];
  const errors = (await forEach(readings, errorsOf)).map(({ largestOfPeak }) => largestOfPeak);
  return {
    id: "kielkopf-peak",
    statement: "Kielkopf: the error as a fraction of the peak",
    claimed: "of the order of 1e-4",
    measured: paired(
      readings,
      errors.map((error) => plain(error, 2)),
    ),
    basis: "standard domain; holds if under 1e-3",
    verdict: byReading(...errors.map((error) => error < 1e-3)),
  };
}

async function thompson(): Promise<Claim> {
  const rows = await rowsFor("thompson");
  const ofPeak = rows.map((row) => statisticsOf([row]).largestOfPeak);
  const largest = Math.max(...ofPeak);
  const { y } = rows[ofPeak.indexOf(largest)];
  const ratio = y / (y + SQRT_LN2);
  const ofValue = statisticsOf(rows).largest;
  return {
    id: "thompson",
    statement: "Thompson, by Ida et al.: the largest deviation",
    claimed: "about 1.2 %, at y/(y + √ln 2) ≈ 0.5",
    measured: `${percent(largest)} of the peak, at ${plain(ratio, 2)}; ${percent(ofValue)} of the value`,
    basis: "standard domain; read as relative to the peak, or to the value",
    verdict: byReading(isAbout(largest, 0.012) && isAbout(ratio, 0.5), isAbout(ofValue, 0.012)),
  };
}

async function liu(): Promise<Claim[]> {
  const [got, right] = await forEach(["liu", "reference"], (name) => measureShapes(builtIn(findMethod(name)), [...YS]));
  const limits = [
    ["half width", 1e-4, 1],
    ["area", 2e-3, 1],
    ["peak", 5.5e-3, 2],
  ] as const;
  return limits.map(([measure, limit, digits]) => {
    const errors = got.map((shape, i) => Math.abs((shape[measure] ?? NaN) / (right[i][measure] ?? NaN) - 1));
    const largest = Math.max(...errors);
    return {
      id: `liu-${measure.replace("half ", "")}`,
      statement: `Liu: the largest error of the ${measure}`,
      claimed: percent(limit),
      measured: `${percent(largest)}, at y = ${plain(YS[errors.indexOf(largest)], 2)}`,
      basis: "standard y; rounded to the digits of the claim",
      verdict: holdsIf(Number(largest.toPrecision(digits)) <= limit),
    };
  });
}

export async function quotedClaims(): Promise<Claim[]> {
  return [...(await whiting()), ...(await matveev()), await kielkopf(), await thompson(), ...(await liu())];
}
