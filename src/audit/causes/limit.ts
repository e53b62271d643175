import type { Point } from "../../accuracy/tally.js";
import { errorOf } from "../../accuracy/tally.js";
import { faddeevaSlope } from "../../faddeeva/derivatives.js";
import { lorentzLimit } from "../../faddeeva/upper-half.js";
import type { Part } from "../../methods/quantity.js";
import type { Hypothesis } from "../context.js";
import { crossThrough, ifItMatches } from "./cross.js";

const gaussian = ({ x }: Point): number => Math.exp(-x * x);
const firstOrder = (point: Point): number => gaussian(point) - point.y * faddeevaSlope(point.x, 0).im;

const LIMITS: [Part, words: string, model: (point: Point) => number][] = [
  ["real", "a pure Lorentzian", ({ x, y }) => lorentzLimit(x, y)],
  ["imag", "a pure Lorentzian", ({ x, y }) => lorentzLimit(y, x)],
  ["real", "a pure Gaussian", gaussian],
  ["real", "first order in y, which holds only for small y", firstOrder],
  [
    "real",
    "second order in y, which holds only for small y",
    (at) => firstOrder(at) + at.y ** 2 * (1 - 2 * at.x ** 2) * gaussian(at),
  ],
];

/** The routine is a limit of the line, used where that does not hold. */
export const limit: Hypothesis = async (context, { point }) => {
  for (const [part, words, model] of LIMITS) {
    const cause =
      part === context.part &&
      (await ifItMatches(context, point, model, { diagnosis: "limit", text: `it is ${words}` }));
    if (cause) return cause;
  }
  // Any series in y ends up as its highest power, and is right where y is small.
  const column = (await crossThrough(context, point)).y.points;
  const top = column.filter(({ y }) => y > point.y / 3 && y < point.y);
  const power =
    top.length >= 5 && point.y > 10
      ? Math.round(Math.log(point.value / top[0].value) / Math.log(point.y / top[0].y))
      : 0;
  const isSeries =
    power > 0 &&
    errorOf(column[0]) < 0.1 &&
    top.every(({ y, value }) => Math.abs(value / point.value / (y / point.y) ** power - 1) < 0.02);
  const text = `it is a series in y, which holds only for small y: it grows like y${power > 1 ? `^${power}` : ""} where it should fall`;
  return isSeries ? { diagnosis: "limit", text, holdsAt: ({ y }) => y > 1 } : undefined;
};
