import type { ErrorSummary } from "../accuracy/tally.js";
import { exportAdvice } from "../export/languages.js";
import { findMethod, lookUpMethod } from "../methods/registry.js";
import type { Candidate } from "../recommend/recommend.js";
import type { Yardstick } from "../routine/routine.js";
import { counted, errorInWords, listed, measured, place, plain } from "../support/numerals.js";

/** Candidates come fastest first. */
function fastestWithin(candidates: Candidate[], tolerance: number): Candidate[] {
  return candidates.filter(({ max_rel_error }) => max_rel_error <= tolerance);
}

function errorAndTime({ max_rel_error, ns_per_point }: Candidate): string {
  return `a largest error of ${errorInWords(max_rel_error)}, at ${measured(ns_per_point)} ns a point`;
}

/** What the built-in methods' figures come to, in plain words. */
export function fieldConclusion(
  candidates: Candidate[],
  tolerance: number,
  domainLabel: string,
  yardstick: Yardstick,
): string[] {
  const qualified = fastestWithin(candidates, tolerance);
  const [closest] = candidates
    .filter(({ method }) => findMethod(method).family === "pseudo-voigt")
    .sort((a, b) => a.max_rel_error - b.max_rel_error);
  const limit = `a relative error of ${plain(tolerance)}`;
  const others =
    qualified.length > 1 ? ` So do ${listed(qualified.slice(1).map(({ method }) => method))}, more slowly.` : "";
  const choice =
    qualified.length > 0
      ? `Use the method "${qualified[0].method}": it has ${errorAndTime(qualified[0])}, and so stays within ${limit}.${others}`
      : `None of the ${counted(candidates.length, "method")} tried stays within ${limit}.`;
  const mixtures =
    closest && `The most accurate pseudo-Voigt formula, ${closest.method}, has ${errorAndTime(closest)}.`;
  const verdict = closest?.max_rel_error > tolerance ? "No pseudo-Voigt formula is accurate enough. " : "";
  return [
    choice,
    ...exportAdvice(
      qualified.map(({ method }) => method),
      yardstick,
    ),
    `${closest ? `${verdict}${mixtures} ` : ""}These figures are for ${domainLabel}.`,
  ];
}

/** Where a user's routine stands. The first summary is its own; `candidates` holds it only if it could be timed. */
export function routineConclusion(
  summaries: ErrorSummary[],
  candidates: Candidate[],
  tolerance: number,
  yardstick: Yardstick,
): string[] {
  const [own, ...builtIns] = summaries;
  if (own.max_rel_error === null) return ["K underflows on the whole grid, so no relative error is defined."];
  const error = own.max_rel_error;
  const better = builtIns.filter(({ max_rel_error }) => (max_rel_error ?? Infinity) < error);
  const accuracy =
    `Its largest relative error is ${errorInWords(error)}, at ${place(own.x_at_max, own.y)}: ` +
    `${error <= tolerance ? "within" : "above"} the tolerance of ${plain(tolerance)}. ` +
    `Of the ${counted(builtIns.length, "built-in method")} beside it, ${better.length || "none"} ${better.length > 1 ? "are" : "is"} more accurate there.`;
  const timed = candidates.find(({ method }) => method === own.method);
  const [best] = fastestWithin(
    candidates.filter(({ method }) => lookUpMethod(method)),
    tolerance,
  );
  const speed = [
    timed && `It takes ${measured(timed.ns_per_point)} ns a point.`,
    best &&
      `The fastest built-in method within the tolerance, ${best.method}, takes ${measured(best.ns_per_point)} ns a point.`,
  ].filter((sentence) => sentence !== undefined);
  const advice =
    best && (error > tolerance || !(timed && timed.ns_per_point <= best.ns_per_point))
      ? exportAdvice([best.method], yardstick)
      : [];
  return [accuracy, ...(speed.length > 0 ? [speed.join(" ")] : []), ...advice];
}
