// What a verdict covered, and what it left out.

import { isRatio } from "../../numerics/faddeeva/shape.js";
import { readExpression } from "../../routines/external/expression.js";
import { describeComparison, type Routine, titleOf } from "../../routines/routine.js";
import { counted, limitText, listed } from "../../support/numerals.js";
import type { Coverage } from "./engine.js";
import type { Plan } from "./plan.js";
import type { GateOptions } from "./subjects.js";
import type { Suite } from "./tables.js";

/** A call's ratios that the true line lacks, and that it is therefore given as 0. */
export function idleRatios({ origin, comparison }: Routine): string[] {
  const names = origin.kind === "call" ? readExpression(origin).names.filter(isRatio) : [];
  return names.filter((name) => !comparison.method.shape?.[name]);
}

function idleGap(routine: Routine, { baseline }: GateOptions): string[] {
  const idle = idleRatios(routine);
  const remedy = baseline === undefined ? "--shape sets the ratios" : "record a new baseline for that";
  return idle.length > 0
    ? [`${listed(idle)} ${idle.length > 1 ? "were" : "was"} 0 throughout, and so not tested; ${remedy}.`]
    : [];
}

function skippedIn({ checks }: Suite): number {
  const ofLimit = checks.find(({ region }) => region === "grid");
  return (
    ofLimit?.passed_over ?? checks.reduce((sum, { kind, passed_over }) => sum + (kind === "max" ? passed_over : 0), 0)
  );
}

export async function coverageOf(
  { subjects, notes: ofPlan }: Plan,
  options: GateOptions,
  suites: Suite[],
): Promise<Coverage> {
  if (subjects.length === 0) return { where: "the reference, against mpmath", gaps: [], notes: [] };
  const titlesByPlace = new Map<string, Set<string>>();
  const [gaps, notes] = [new Set(ofPlan), new Set<string>()];
  for (const { routine, engine } of subjects) {
    const own = await engine.coverage(routine);
    const place = [own.where, describeComparison(routine.comparison).trim()].filter(Boolean).join(", ");
    titlesByPlace.set(place, (titlesByPlace.get(place) ?? new Set<string>()).add(titleOf(routine)));
    for (const gap of [...own.gaps, ...idleGap(routine, options)]) gaps.add(gap);
    for (const note of own.notes) notes.add(note);
    if (routine.calling?.words) notes.add(`${titleOf(routine)} was called ${routine.calling.words}.`);
  }
  if (options.slack) notes.add(`Each error was allowed to grow by ${limitText(options.slack)}.`);
  const skipped = Math.max(...suites.map(skippedIn));
  if (skipped > 0)
    notes.add(
      `Skipped: ${counted(skipped, "point")} where the right value underflows or is 0, and the routine's is negligible.`,
    );
  const places = [...titlesByPlace].map(([place, titles]) =>
    titlesByPlace.size > 1 ? `${place} (${listed([...titles])})` : place,
  );
  return { where: places.join("; and for "), gaps: [...gaps], notes: [...notes] };
}
