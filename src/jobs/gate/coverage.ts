// What a verdict covered, and what it left out.

import { bounds, boxInWords, WHOLE_PLANE } from "../../measure/box.js";
import { isRatio } from "../../numerics/faddeeva/shape.js";
import type { Axes } from "../../routines/axes.js";
import { readExpression } from "../../routines/external/expression.js";
import { describeComparison, type Routine, titleOf } from "../../routines/routine.js";
import { counted, limitText, listed } from "../../support/numerals.js";
import { extent } from "../../support/spacing.js";
import type { Plan } from "./plan.js";
import { coveredBy, sheetsOf } from "./plane/sheets.js";
import type { GateOptions } from "./subjects.js";
import type { Coverage, Suite } from "./tables.js";

const MOST_YS_LISTED = 6;
const WHOLE_FLAGS = "--x=-1e5:1e5 --y 1e-8:1e4";

function gridInWords({ x, y }: Axes, isSearched: boolean): string {
  const ys = [...new Set(y.values)];
  const alongX = bounds("x", extent(x.values));
  if (isSearched && y.ranges.length === 1 && String(y.ranges[0]) === String(extent(ys)))
    return boxInWords({ x: extent(x.values), y: extent(ys) });
  const rounded = (value: number): string => limitText(Number(value.toPrecision(4)));
  if (ys.length <= MOST_YS_LISTED) return `${alongX} at y = ${listed(ys.map(rounded))}`;
  return `${alongX} at ${ys.length} values of y from ${extent(ys).map(rounded).join(" to ")}`;
}

/** A call's ratios that the true line lacks, and that it is therefore given as 0. */
export function idleRatios({ origin, comparison }: Routine): string[] {
  const names = origin.kind === "call" ? readExpression(origin).names.filter(isRatio) : [];
  return names.filter((name) => !comparison.method.shape?.[name]);
}

function howToWiden({ axes, routines, stored }: Plan, { baseline, refine }: GateOptions): string[] {
  if (!axes || stored?.sheets || (stored && baseline === undefined)) return [];
  const [least, greatest] = extent(axes.x.values);
  const [lowest, highest] = extent(axes.y.values);
  const isWide = least <= -1e5 && greatest >= 1e5 && lowest <= 1e-8 && highest >= 1e4;
  if (isWide && (refine || stored)) return [];
  const whole = boxInWords(WHOLE_PLANE);
  if (!stored) return [`To cover ${whole}, give ${WHOLE_FLAGS} --refine.`];
  return routines[0].method
    ? [`To cover more, record it again with wider --x and --y.`]
    : [`To cover ${whole}, record a new file with --update, and without --x and --y.`];
}

export function coverageOf(plan: Plan, options: GateOptions, suites: Suite[]): Coverage {
  const { routines, grid, axes, stored } = plan;
  if (routines.length === 0) return { where: "the reference, against mpmath", gaps: [], notes: [] };
  const skipped = ({ checks }: Suite): number => {
    const inGrid = checks.find(({ region }) => region === "grid");
    const counts = checks.filter(({ measure }) => measure.startsWith("max error")).map((item) => item.passed_over);
    return inGrid?.passed_over ?? counts.reduce((sum, count) => sum + count, 0);
  };
  const most = Math.max(...suites.map(skipped));
  const sheets = stored?.sheets;
  const parts = routines.map((routine) => coveredBy(sheetsOf(routine, sheets ?? [])));
  const isAlike = new Set(parts).size === 1;
  const onSheets = isAlike ? parts[0] : listed(routines.map((routine, i) => `${parts[i]} (${titleOf(routine)})`));
  const gaps = routines.flatMap((routine, i) => {
    const idle = idleRatios(routine);
    return [
      sheets &&
        parts[i] !== boxInWords(WHOLE_PLANE) &&
        `${titleOf(routine)} crashed on the rest of ${boxInWords(WHOLE_PLANE)} when it was recorded, so that is not checked.`,
      idle.length > 0 &&
        `${listed(idle)} ${idle.length > 1 ? "were" : "was"} 0 throughout, and so not tested; ${stored ? "record a new baseline for that" : "--shape sets the ratios"}.`,
    ].filter((gap) => typeof gap === "string");
  });
  const ways = routines.flatMap((routine) =>
    routine.calling?.words ? `${titleOf(routine)} was called ${routine.calling.words}.` : [],
  );
  return {
    where:
      (sheets ? onSheets : axes ? gridInWords(axes, !!options.refine) : grid.label) +
      describeComparison(routines[0].comparison).replace(/^ (?=for)/, ", "),
    gaps,
    notes: [
      ...howToWiden(plan, options),
      ...(axes && !sheets
        ? [`The grid was ${grid.label}${options.refine ? ", and the maximum was sought between its points too" : ""}.`]
        : []),
      ...(options.slack ? [`Each error was allowed to grow by ${limitText(options.slack)}.`] : []),
      ...ways,
      most > 0
        ? `Passed over: ${counted(most, "point")} where the right value underflows or is 0, and the routine's is negligible.`
        : "No point was passed over.",
    ],
  };
}
