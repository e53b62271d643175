import { pointsOf } from "../../accuracy/sample.js";
import type { Point } from "../../accuracy/tally.js";
import { plain } from "../../support/numerals.js";
import { extent, thinned } from "../../support/spacing.js";
import type { Hypothesis } from "../context.js";
import { ownValue } from "../words.js";
import { worstOf } from "../worst.js";
import { crossThrough, ifItMatches, stretchOf } from "./cross.js";

/** A constant is added. It shows where the line has died away, and must not be all that there is. */
export const background: Hypothesis = async (context, { point }) => {
  const alongX = (await crossThrough(context, point)).x;
  const row = alongX.points;
  const [faintest = point] = worstOf(row, ({ expected }) => -Math.abs(expected));
  const level = faintest.value - faintest.expected;
  const model = ({ expected }: Point): number => expected + level;
  // At one x, any wrong wing would pass for a constant.
  const [first, last] = stretchOf(alongX, (at) => Math.abs(at.value - model(at)) <= 0.02 * Math.abs(level));
  const [faint, bright] = extent(row.slice(first, last + 1).map(({ expected }) => Math.abs(expected)));
  if (!(bright > 3 * faint)) return undefined;
  const core = pointsOf(thinned(context.fullRows, 5)).filter(
    ({ expected }) => Math.abs(expected) > Math.abs(level) / 2,
  );
  if (core.filter((at) => Math.abs(at.value / model(at) - 1) < 0.2).length < 0.8 * core.length || core.length === 0)
    return undefined;
  const text = `${plain(Number(ownValue(context.routine, level, point)), 4)} is added to the line`;
  return ifItMatches(context, point, model, { diagnosis: "background", text });
};
