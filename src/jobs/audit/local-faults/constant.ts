// Causes in which one number takes the place of the line, or is added to it.

import type { Box } from "../../../measure/box.js";
import { errorOf, NEGLIGIBLE } from "../../../measure/statistics.js";
import { plain } from "../../../support/numerals.js";
import { extent, maxBy } from "../../../support/spacing.js";
import type { Hypothesis } from "../finding.js";
import { ownValue } from "../render/values.js";
import { crossThrough, pointwise, stretchOf } from "./slices.js";

/** Where exp(y²) leaves the range of a double, and of a single. */
const OVERFLOWS: [y: number, type: string][] = [
  [Math.sqrt(Math.log(Number.MAX_VALUE)), "a double"],
  [Math.sqrt(128 * Math.LN2), "a single"],
];

export const notFinite: Hypothesis = ({ tally }, { value }) => {
  const model = pointwise(() => NaN);
  if (Number.isFinite(value)) return [];
  if (tally.nonFinite === tally.count)
    return [
      {
        model,
        isExact: true,
        text: "no value is finite; check the count, order and type of the arguments, and --convention",
      },
    ];
  const text = ({ y }: Box): string => {
    const start = OVERFLOWS.find(([limit]) => Math.abs(y[0] / limit - 1) < 0.01);
    return `the value is not finite${start ? `; that is where exp(y²) overflows ${start[1]}` : ""}`;
  };
  return [{ diagnosis: "overflow", text, model, isExact: true }];
};

/** The value is 0 from some x or y to the end of the domain, though the line had not died away. */
export const cutoff: Hypothesis = async (context, seed) => {
  if (seed.value !== 0 || !(seed.size > NEGLIGIBLE)) return [];
  const isCut = (await crossThrough(context, seed)).some((line) => {
    const [first, last] = stretchOf(line, ({ value }) => value === 0);
    const inner =
      first > 0 === last < line.points.length - 1
        ? []
        : first > 0
          ? line.points.slice(0, first).reverse()
          : line.points.slice(last + 1);
    // Values that are rounded step down to 0, too.
    return inner.length > 0 && Math.abs(inner[0].value) > 1e-6 * inner[0].size && inner[0].value !== inner[1]?.value;
  });
  return isCut
    ? [{ diagnosis: "cutoff", text: "the line is cut off: the value is 0", model: pointwise(() => 0), isExact: true }]
    : [];
};

/** A constant is added. It shows where the line has died away, and must not be all that there is. */
export const background: Hypothesis = async (context, seed) => {
  const [line] = await crossThrough(context, seed);
  const [faintest = seed] = maxBy(line.points, ({ expected }) => -Math.abs(expected));
  const level = faintest.value - faintest.expected;
  // At one x, any wrong wing would pass for a constant.
  const [first, last] = stretchOf(
    line,
    ({ value, expected }) => Math.abs(value - expected - level) <= 0.02 * Math.abs(level),
  );
  const stretch = line.points.slice(first, last + 1).filter((point) => errorOf(point) > context.tolerance);
  const [faint, bright] = extent(stretch.map(({ expected }) => Math.abs(expected)));
  if (!(bright > 3 * faint && bright > Math.abs(level) / 2)) return [];
  const text = `${plain(Number(ownValue(context.routine, level, seed)), 4)} is added to the line`;
  return [{ diagnosis: "background", text, model: pointwise((_x, _y, expected) => expected + level) }];
};
