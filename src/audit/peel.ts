// Faults of the whole line hide the others. So each that is found is undone, and the routine is looked at again.

import { bareCode } from "../routine/external/expression.js";
import { loadRoutine } from "../routine/external/load.js";
import type { Routine } from "../routine/routine.js";
import { orNothing } from "../routine/routine.js";
import { InputError } from "../support/input-error.js";
import { thinned } from "../support/spacing.js";
import { factor } from "./causes/factor.js";
import { part } from "./causes/part.js";
import { ratio } from "./causes/ratio.js";
import { side } from "./causes/side.js";
import { checkConvention } from "./checks/convention.js";
import type { Cause, Context, Undo, WholeHypothesis } from "./context.js";
import type { AuditSettings } from "./survey.js";
import { survey } from "./survey.js";
import { errorIn } from "./worst.js";

const mixUp: WholeHypothesis = async ([first]) => (await checkConvention(first)).cause;

const WHOLE_LINE: WholeHypothesis[] = [ratio, part, mixUp, side, factor];
/** A corrected call must give this near what the correction is meant to give. */
const SAME = 1e-5;

export interface Peeled {
  /** What was found, in order. Each but perhaps the last was undone. */
  causes: Cause[];
  undone: Cause[];
  /** The search of the routine as it then is. */
  parts: Context[];
  /** The call with every correction, if one could be written. It has been run. */
  call?: string;
}

/** The mean size of the error in decades, over the line's core, where a fault of the whole line must show. */
export function coreError(parts: Context[]): number {
  const errors = parts.flatMap(({ fullRows }) =>
    thinned(fullRows, 13).flatMap((row) =>
      thinned(
        [...row.x.keys()].filter((i) => Math.abs(row.x[i]) > 0.05 && Math.abs(row.x[i]) < 6 * (1 + row.y)),
        40,
      ).map((i) => errorIn(row, i)),
    ),
  );
  const decades = errors.filter((error) => error >= 0).map((error) => Math.log10(Math.min(1e3, Math.max(1e-9, error))));
  return decades.reduce((sum, value) => sum + value, 0) / decades.length;
}

function isSameRoutine(parts: Context[], others: Context[]): boolean {
  return parts.every(({ samples }, p) =>
    samples.every(({ out, exact }, k) => {
      const differing = out.filter(
        (value, i) =>
          !(Math.abs(value - others[p].samples[k].out[i]) <= SAME * Math.max(Math.abs(value), Math.abs(exact[i]))) &&
          Number.isFinite(value),
      );
      // Rounding may put a point on the other side of a seam.
      return differing.length <= out.length / 20;
    }),
  );
}

/** A quick look at the routine without the fault: by its corrected call if that works, and otherwise mended from outside. */
async function lookUndone(
  routine: Routine,
  { call, around, flag }: Undo,
  settings: AuditSettings,
  mayRewrite: boolean,
): Promise<{ parts?: Context[]; text?: string }> {
  const look = async (make: () => Routine | Promise<Routine>): Promise<Context[] | undefined> => {
    try {
      return await survey(await make(), settings, true);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const mended = around && (await look(() => around(routine)));
  const { name, origin, yardstick, hasUnitPeak } = routine;
  const text = mayRewrite && "text" in origin ? call?.(origin) : undefined;
  if (!text || !("text" in origin)) return { parts: mended };
  if (text === bareCode(origin)) return { parts: mended, text };
  const rewritten = await look(() =>
    loadRoutine(name, { ...origin, text, onFailure: "give up" }, yardstick, hasUnitPeak || !!flag),
  );
  return rewritten && (!mended || isSameRoutine(mended, rewritten)) ? { parts: rewritten, text } : { parts: mended };
}

export async function peel(first: Context[], settings: AuditSettings): Promise<Peeled> {
  const [causes, undone]: Cause[][] = [[], []];
  const waiting = new Set(WHOLE_LINE);
  let [parts, mayRewrite] = [first, true];
  const isWrong = (): boolean => parts.some(({ tally }) => tally.largest > settings.tolerance);
  for (let found = true; found && isWrong(); ) {
    found = false;
    for (const hypothesis of waiting) {
      const cause = await orNothing(() => hypothesis(parts));
      if (!cause) continue;
      waiting.delete(hypothesis);
      const after = cause.undo ? await lookUndone(parts[0].whole, cause.undo, settings, mayRewrite) : {};
      found = after.parts !== undefined && !(coreError(after.parts) >= coreError(parts) + 0.05);
      // What cannot be undone stands on its own evidence; what did not help when it was undone is refuted.
      if (found || !after.parts || hypothesis === mixUp) causes.push(cause);
      if (!found || !after.parts) continue;
      undone.push(cause);
      [parts, mayRewrite] = [after.parts, after.text !== undefined];
      break;
    }
  }
  const { whole } = parts[0];
  const last = undone.length > 0 ? await orNothing(() => survey(whole, settings)) : undefined;
  if (!last) return { causes, undone: [], parts: first };
  const isRewritten = mayRewrite && whole.origin !== first[0].whole.origin;
  return { causes, undone, parts: last, call: isRewritten && "text" in whole.origin ? whole.origin.text : undefined };
}

export { orNothing };
