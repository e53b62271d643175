import { type Block, type Result, table } from "../../io/output/document.js";
import { isStray } from "../../measure/statistics.js";
import { type Axes, domainInWords } from "../../routines/axes.js";
import type { Grid } from "../../routines/grid.js";
import { type Comparison, describeComparison, type Routine } from "../../routines/routine.js";
import { counted, measured, place, plain, scientific } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { isObtainable, methodAdvice, replacementAdvice } from "../export/advice.js";
import { targetFor } from "../export/targets.js";
import { isTie } from "../timing/statistics.js";
import { warnOfNoise } from "../timing/tables.js";
import { type Assessment, type Candidate, type Recommendation, recommend } from "./recommend.js";

const NEAR_MISSES = 6;

function whyMissed({ errors }: Assessment, tolerance: number): string {
  const { value = NaN, size = NaN } = errors.worst ?? {};
  const where = place(errors.xAtLargest, errors.yAtLargest);
  if (!Number.isFinite(value)) return `NaN or infinite at ${where}`;
  if (isStray(value, size)) return `${plain(value, 3)} where K underflows, at ${where}`;
  return `${plain(errors.largest / tolerance, 3)} times the tolerance at ${where}`;
}

/** The fastest that the user can have. A faster one that no exported file holds is named as such. */
function* choice(qualified: Candidate[], within: string, comparison: Comparison): Generator<string> {
  const [fastest] = qualified;
  const chosen = qualified.find(({ method }) => isObtainable(method));
  const rival = qualified.find((other) => other !== chosen);
  if (chosen && rival && isTie(chosen, rival))
    yield `Use "${chosen.method}": it stays ${within}, and ties for the fastest with "${rival.method}".`;
  else if (chosen === fastest) yield `Use "${chosen.method}": it is the fastest method that stays ${within}.`;
  else if (chosen)
    yield `Use "${chosen.method}": it stays ${within}. "${fastest.method}" does so faster, but \`pvoigt export\` does not write it.`;
  else
    yield `"${fastest.method}" is the fastest of these that stays ${within}, but \`pvoigt export\` does not write it. To include those that it writes, add fast,reference to --method.`;
  if (chosen) yield* methodAdvice(chosen.method, comparison);
}

function* blocks(
  { qualified, missed }: Recommendation,
  tolerance: number,
  within: string,
  routines: Routine[],
): Generator<Block> {
  if (qualified.length === 0)
    yield `No method stays ${within}. Raise --tolerance, narrow the domain, or use --method all.`;
  else yield* choice(qualified, within, routines[0].comparison);
  // No built-in method runs inside a framework, so its users need its own file.
  const inFrameworks = routines.filter((routine) => targetFor(routine)?.framework);
  yield* new Set(inFrameworks.flatMap((routine) => replacementAdvice(routine, tolerance) ?? []));
  if (qualified.length > 0) {
    yield table(qualified, [
      ["method", "text", (row) => row.method],
      ["back end", "text", (row) => row.backend],
      ["max error", "number", (row) => scientific(row.max_rel_error)],
      ["ns a point", "number", (row) => measured(row.ns_per_point)],
      ["ratio", "number", (row) => measured(row.ns_per_point / qualified[0].ns_per_point)],
    ]);
  }
  if (missed.length === 0) return;
  const others = missed.length - NEAR_MISSES;
  yield `The nearest misses${others > 0 ? ` (${counted(others, "other method")} did worse)` : ""}:`;
  yield table(missed.slice(0, NEAR_MISSES), [
    ["method", "text", (miss) => miss.routine.name],
    ["max error", "number", (miss) => scientific(miss.errors.largest)],
    ["why it fails", "prose", (miss) => whyMissed(miss, tolerance)],
  ]);
}

export async function recommendResult(
  routines: Routine[],
  axes: Axes | Grid,
  tolerance: number,
  milliseconds: number,
): Promise<Result> {
  const found = await recommend(
    routines,
    { axes, milliseconds, progress: startProgress("methods", 2 * routines.length) },
    tolerance,
  );
  warnOfNoise(found.qualified, true);
  const within = `within ${plain(tolerance)}${describeComparison(routines[0].comparison)} for ${"x" in axes ? domainInWords(axes) : axes.label}`;
  return {
    fields: ["method", "backend", "max_rel_error", "ns_per_point"],
    records: [found.qualified],
    blocks: blocks(found, tolerance, within, routines),
  };
}
