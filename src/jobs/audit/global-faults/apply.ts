// Applies a fix, and takes a quick look at what comes of it.

import type { Sample } from "../../../measure/statistics.js";
import { bareCode } from "../../../routines/external/expression.js";
import { loadRoutine, withComparison } from "../../../routines/external/load.js";
import type { Routine } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { type Survey, survey } from "../measure/survey.js";
import type { Fix } from "./detector.js";

export interface Applied {
  surveys: Survey[];
  /** Whether a call and flags hold the fix, so that the user can run it too. */
  isWritten: boolean;
}

/** A corrected call must give this near what the fix is meant to give. */
const SAME = 1e-5;
/** Rounding may put this share of a row's points on the other side of a seam. */
const STRAYS = 1 / 20;

function hasSameValues({ out, exact }: Sample, other: Sample): boolean {
  const differs = (value: number, i: number): boolean =>
    Number.isFinite(value) && !(Math.abs(value - other.out[i]) <= SAME * Math.max(Math.abs(value), Math.abs(exact[i])));
  return out.filter(differs).length <= STRAYS * out.length;
}

function isSameRoutine(surveys: Survey[], others: Survey[]): boolean {
  return surveys.every(({ samples }, part) => samples.every((row, k) => hasSameValues(row, others[part].samples[k])));
}

/** Undefined if the routine cannot be made, or does not run. */
async function quickLook(
  settings: Survey,
  make: () => Routine | Promise<Routine> | undefined,
): Promise<Survey[] | undefined> {
  try {
    const routine = await make();
    return routine && (await survey(routine, settings, { isQuick: true }));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The routine as the user would get it from the corrected call and flags, if those change anything. */
function rewritten(routine: Routine, { call, flags }: Fix): Routine | Promise<Routine> | undefined {
  const { name, origin } = routine;
  // A table has no call, nor has a routine that was corrected from outside.
  if (!routine.call) return undefined;
  const comparison = { ...routine.comparison, quantity: flags?.quantity ?? routine.comparison.quantity };
  const hasUnitPeak = routine.hasUnitPeak || flags?.unitPeak;
  if (origin.kind !== "call") return flags && withComparison({ ...routine, hasUnitPeak }, comparison);
  const text = call?.(origin);
  if (!text || (text === bareCode(origin) && !flags)) return undefined;
  return loadRoutine(name, { ...origin, text, onFailure: "give up" }, comparison, hasUnitPeak);
}

/** By a corrected call if that works, and otherwise from outside. */
export async function applyFix([before]: Survey[], fix: Fix): Promise<Applied | undefined> {
  const { whole } = before;
  const around = await quickLook(before, () => fix.around && { ...fix.around(whole), call: undefined });
  const written = await quickLook(before, () => rewritten(whole, fix));
  if (written && (!around || isSameRoutine(around, written))) return { surveys: written, isWritten: true };
  return around && { surveys: around, isWritten: false };
}
