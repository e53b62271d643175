import type { ErrorSummary } from "../../measure/summary.js";
import { findMethod, lookUpMethod } from "../../numerics/methods/registry.js";
import type { Comparison } from "../../routines/routine.js";
import { counted, errorInWords, listed, measured, plain } from "../../support/numerals.js";
import { isObtainable, methodAdvice } from "../export/advice.js";
import type { Candidate } from "../recommend/recommend.js";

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
  comparison: Comparison,
): string[] {
  const qualified = fastestWithin(candidates, tolerance);
  const [closest] = candidates
    .filter(({ method }) => findMethod(method).family === "pseudo-voigt")
    .sort((a, b) => a.max_rel_error - b.max_rel_error);
  const limit = `a relative error of ${plain(tolerance)}`;
  const obtainable = qualified.find(({ method }) => isObtainable(method));
  const chosen = obtainable ?? qualified[0];
  const others = qualified.filter((other) => other !== chosen).map(({ method }) => method);
  const choice = chosen
    ? `Use the method "${chosen.method}": it has ${errorAndTime(chosen)}, and so stays within ${limit}.${others.length > 0 ? ` So do ${listed(others)}.` : ""}`
    : `None of the ${counted(candidates.length, "method")} tried stays within ${limit}.`;
  const mixtures =
    closest && `The most accurate pseudo-Voigt formula, ${closest.method}, has ${errorAndTime(closest)}.`;
  const verdict = closest?.max_rel_error > tolerance ? "No pseudo-Voigt formula is accurate enough. " : "";
  return [
    choice,
    ...(obtainable ? methodAdvice(obtainable.method, comparison) : []),
    `${closest ? `${verdict}${mixtures} ` : ""}These figures are for ${domainLabel}.`,
  ];
}

/** Where a user's routine stands among the built-in methods. `candidates` holds it only if it could be timed. */
export function routineConclusion(own: ErrorSummary, builtIns: ErrorSummary[], candidates: Candidate[]): string {
  const error = own.max_rel_error;
  if (error === null) return "K underflows on the whole grid, so no relative error is defined.";
  // Two codes of one formula differ in their last digits.
  const better = builtIns.filter(({ max_rel_error }) => (max_rel_error ?? Infinity) < 0.99 * error);
  const timed = candidates.find(({ method }) => method === own.method);
  const rank = `Of the ${counted(builtIns.length, "built-in method")} beside it, ${better.length || "none"} ${better.length > 1 ? "are" : "is"} more accurate`;
  return `${rank} than ${own.method} as it stands.${timed ? ` It takes ${measured(timed.ns_per_point)} ns a point.` : ""}`;
}

export function fastestBuiltIn(candidates: Candidate[], tolerance: number): string[] {
  const [best] = fastestWithin(
    candidates.filter(({ method }) => lookUpMethod(method)),
    tolerance,
  );
  return best
    ? [
        `The fastest built-in method within the tolerance, ${best.method}, takes ${measured(best.ns_per_point)} ns a point.`,
      ]
    : [];
}
