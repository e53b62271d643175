// What the paper finds itself.

import { PSEUDO_VOIGT } from "../../numerics/methods/paper.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { errorInWords, listed, percent, plain } from "../../support/numerals.js";
import { linear } from "../../support/spacing.js";
import {
  byPart,
  byReading,
  type Claim,
  errorAt,
  errorField,
  errorsOf,
  forEach,
  holdsIf,
  isAbout,
  MATVEEV_READINGS,
  paired,
  rowsFor,
  shareBelow,
  weightOf,
  XS,
  YS,
} from "./measure.js";

const FIGURE_YS = [10, 1, 0.1, 0.01];
const ROUNDING = 1e-14;
/** In steps of the standard grid: 0.2 in x by a quarter of a decade in y. */
const PATCH = { columns: 21, rows: 6 };

async function largestOf(methods: string[], ys?: Iterable<number>): Promise<number[]> {
  return forEach(methods, async (method) => (await errorsOf(method, XS, ys)).largest);
}

function weights(): Claim[] {
  const atOne = PSEUDO_VOIGT.map((name) => weightOf(name, 1));
  const gap = (a: string, b: string): number => Math.max(...YS.map((y) => Math.abs(weightOf(a, y) - weightOf(b, y))));
  return [
    {
      id: "weights-at-1",
      statement: "All five Lorentz weights at y = 1",
      claimed: "about 0.7",
      measured: paired(
        PSEUDO_VOIGT,
        atOne.map((weight) => weight.toFixed(2)),
      ),
      basis: "y = 1",
      verdict: byPart(...atOne.map((weight) => isAbout(weight, 0.7))),
    },
    {
      id: "weights-identical",
      statement: "Whiting's and Matveev's weights",
      claimed: "identical",
      measured: `both are y/h, but each has its own h; they differ by up to ${plain(gap("whiting", "matveev"), 2)}`,
      basis: "standard y; holds in part if within 0.02",
      verdict: byPart(gap("whiting", "matveev") < 0.02, gap("whiting", "matveev") < ROUNDING),
    },
  ];
}

async function exactness(): Promise<Claim[]> {
  const exact = ["whiting", "kielkopf"];
  const atCenter = await forEach(exact, async (name) => (await errorsOf(name, Float64Array.of(0))).largest);
  const limits = await forEach(["whiting", "whiting-plain"], async (name) => {
    const [gauss, lorentz] = [
      await errorsOf(name, linear(0, 5, 51), [0]),
      await errorsOf(name, linear(0, 1e9, 51), [1e8]),
    ];
    return Math.max(gauss.largest, lorentz.largest);
  });
  const others = ["matveev", "matveev-unscaled", "thompson", "liu"];
  const atOne = await forEach(others, (name) => errorAt(name, 0, 1));
  return [
    {
      id: "center-exact",
      statement: "Whiting and Kielkopf at the center",
      claimed: "exact",
      measured: Math.max(...atCenter) < ROUNDING ? "exact to rounding" : paired(exact, atCenter.map(errorInWords)),
      basis: "x = 0, standard y",
      verdict: byPart(...atCenter.map((error) => error < ROUNDING)),
    },
    {
      id: "whiting-limits",
      statement: "Whiting for a pure Gaussian and a pure Lorentzian",
      claimed: "exact",
      measured: Math.max(...limits) < ROUNDING ? "exact to rounding" : errorInWords(Math.max(...limits)),
      basis: "y = 0 with x to 5, and y = 1e8 with x to 1e9",
      verdict: byPart(...limits.map((error) => error < ROUNDING)),
    },
    {
      id: "center-others",
      statement: "The other three at the center, for y = 1",
      claimed: "some percent",
      measured: paired(others, atOne.map(errorInWords)),
      basis: "holds for a method with 1 % or more",
      verdict: byPart(...atOne.map((error) => error >= 0.01)),
    },
  ];
}

async function wings(): Promise<Claim[]> {
  const names = [...PSEUDO_VOIGT, "matveev-plain"];
  const falls = await forEach(names, async (name) => {
    const ratios = FIGURE_YS.map(async (y) => (await errorAt(name, 2000, y)) / (await errorAt(name, 200, y)));
    return Math.max(...(await Promise.all(ratios))) < 0.1;
  });
  const claimed = [
    [10, 1e-4],
    [0.1, 0.02],
    [0.01, 0.02],
  ];
  const far = await Promise.all(claimed.map(([y]) => errorAt("kielkopf", 2000, y)));
  return [
    {
      id: "wings-improve",
      statement: "Whose error falls in the wings",
      claimed: "only Matveev's, with or without correction",
      measured: listed(names.filter((_name, i) => falls[i])),
      basis: "a tenfold fall from x = 200 to 2000, at each of y = 10, 1, 0.1 and 0.01",
      verdict: holdsIf(names.every((name, i) => falls[i] === name.startsWith("matveev"))),
    },
    {
      id: "kielkopf-wings",
      statement: "Kielkopf's error far in the wing",
      claimed: "about 1e-4 at y = 10; 0.02 at y = 0.1 and 0.01",
      measured: claimed.map(([y], i) => `${plain(far[i], 2)} at y = ${y}`).join("; "),
      basis: "x = 2000; holds within a factor of 1.5",
      verdict: byPart(...claimed.map(([, error], i) => isAbout(far[i], error, 1.5))),
    },
  ];
}

async function matveevCorrection(): Promise<Claim[]> {
  const above = YS.filter((y) => y > 1);
  const [uncorrected, ...corrected] = await largestOf(["matveev-plain", ...MATVEEV_READINGS], above);
  const small = await largestOf(
    PSEUDO_VOIGT,
    YS.filter((y) => y <= 0.1),
  );
  const [withWeight, without] = await largestOf(["matveev", "matveev-titov"]);
  return [
    {
      id: "matveev-hurts",
      statement: "Matveev's correction for y > 1",
      claimed: "makes the error worse",
      measured: `without it ${percent(uncorrected)}; ${paired(MATVEEV_READINGS, corrected.map(errorInWords))}`,
      basis: "largest error for standard x and 1 < y ≤ 100",
      verdict: byReading(...corrected.map((error) => error > uncorrected)),
    },
    {
      id: "matveev-small-y",
      statement: "The best of the five for y ≤ 0.1",
      claimed: "Matveev, under a few percent",
      measured: paired(PSEUDO_VOIGT, small.map(errorInWords)),
      basis: "largest error for standard x and 1e-4 ≤ y ≤ 0.1",
      verdict: byPart(PSEUDO_VOIGT[small.indexOf(Math.min(...small))] === "matveev", Math.min(...small) < 0.05),
    },
    {
      id: "titov",
      statement: "The η that Titov leaves out of Matveev's correction",
      claimed: "belongs there",
      measured: `${percent(withWeight)} with it, ${percent(without)} without`,
      basis: "standard domain; holds if the largest error is smaller with it",
      verdict: holdsIf(withWeight < without),
    },
  ];
}

function hasPatch(field: Float64Array[]): boolean {
  const runs = new Float64Array(XS.length);
  return field.some((row) => {
    let width = 0;
    return row.reduce((found, error, i) => {
      runs[i] = error < PAPER_CRITERION ? runs[i] + 1 : 0;
      width = runs[i] >= PATCH.rows ? width + 1 : 0;
      return found || width >= PATCH.columns;
    }, false);
  });
}

async function criterion(): Promise<Claim[]> {
  const fields = await forEach(PSEUDO_VOIGT, async (name) => errorField(await rowsFor(name)));
  const shares = fields.map((field) => percent(shareBelow(field, PAPER_CRITERION), 2));
  const withPoint = PSEUDO_VOIGT.filter((_name, i) => shareBelow(fields[i], PAPER_CRITERION) > 0);
  const withPatch = PSEUDO_VOIGT.filter((_name, i) => hasPatch(fields[i]));
  return [
    {
      id: "liu-nowhere",
      statement: "Who gets under 1e-4 somewhere",
      claimed: "all but Liu",
      measured: `in a region: ${listed(withPatch)}. Share of single points: ${paired(PSEUDO_VOIGT, shares)}`,
      basis:
        "standard domain; read as a region, 0.2 in x by a quarter decade in y, or as single points, which any change of sign yields",
      verdict: byReading(
        ...[withPatch, withPoint].map((found) =>
          PSEUDO_VOIGT.every((name) => found.includes(name) === (name !== "liu")),
        ),
      ),
    },
  ];
}

async function ranking(): Promise<Claim[]> {
  const names = [...PSEUDO_VOIGT, "matveev-unscaled", "kielkopf-printed"];
  const errors = await largestOf(names);
  const of = (name: string): number => errors[names.indexOf(name)];
  const beats = (matveev: string): boolean =>
    ["whiting", matveev, "thompson", "liu"].every((name) => of("kielkopf") < of(name));
  const figures = (shown: string[]): string => paired(shown, shown.map(of).map(errorInWords));
  return [
    {
      id: "all-above-1",
      statement: "The largest error of each of the five",
      claimed: "above 1 %",
      measured: figures(PSEUDO_VOIGT),
      basis: "standard domain",
      verdict: byPart(...PSEUDO_VOIGT.map((name) => of(name) > 0.01)),
    },
    {
      id: "kielkopf-six",
      statement: "Kielkopf's largest error",
      claimed: "about six percent",
      measured: figures(["kielkopf", "kielkopf-printed"]),
      basis: "standard domain",
      verdict: byReading(isAbout(of("kielkopf"), 0.06), isAbout(of("kielkopf-printed"), 0.06)),
    },
    {
      id: "kielkopf-best",
      statement: "The most accurate of the five",
      claimed: "Kielkopf",
      measured: figures(["kielkopf", "whiting", "matveev", "matveev-unscaled"]),
      basis: "largest error on the standard domain, with either reading of Matveev",
      verdict: byReading(beats("matveev"), beats("matveev-unscaled")),
    },
  ];
}

export async function paperFindings(): Promise<Claim[]> {
  const claims = weights();
  for (const measure of [exactness, wings, matveevCorrection, criterion, ranking]) claims.push(...(await measure()));
  return claims;
}
