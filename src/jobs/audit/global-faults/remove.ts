// Faults of the whole line hide the others. So each that is found is undone, and the routine is looked at again.

import { probe } from "../../../measure/sample.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { bareCode } from "../../../routines/external/expression.js";
import { loadRoutine, withComparison } from "../../../routines/external/load.js";
import { type Routine, unlessItCrashes } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { subsample } from "../../../support/spacing.js";
import type { Cause, CorrectionClaim, Undo, Verified, WholeHypothesis } from "../finding.js";
import { verified } from "../local-faults/detect.js";
import { holes } from "../local-faults/hole.js";
import { accountsFor } from "../local-faults/place.js";
import { type Measurement, measure, survey } from "../measure/measure.js";
import type { Context } from "../measure/survey.js";
import { errorIn, worstPoint } from "../measure/worst.js";
import { verify } from "../regions/next-command.js";
import { mixUp } from "./convention.js";
import { factor } from "./factor.js";
import { mixture } from "./mixture.js";
import { part } from "./part.js";
import { ratio } from "./ratio.js";
import { gridNorm } from "./rescaled.js";
import { side } from "./side.js";
import { unitHeight } from "./unit-height.js";

const WHOLE_LINE: WholeHypothesis[] = [gridNorm, ratio, part, unitHeight, mixture, mixUp, side, factor, holes];
/** A corrected call must give this near what the correction is meant to give. */
const SAME = 1e-5;

export interface Peeled {
  /** What was undone, in order; and what was found after that, and could not be. */
  undone: Verified[];
  standingCauses: Verified[];
  /** Of the routine as it then is. */
  measurement: Measurement;
  /** The checks whose worst point the corrections mend. */
  mended: string[];
  /** Whether the call and the flags hold every correction. If so, it is they that were measured. */
  isWritten?: boolean;
  call?: string;
  flags?: Undo["flags"];
}

/** The mean size of the error in decades, over the line's core, where a fault of the whole line must show. */
function coreError(parts: Context[]): number {
  const errors = parts.flatMap(({ fullRows }) =>
    subsample(fullRows, 13).flatMap((row) =>
      subsample(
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
  [context]: Context[],
  { call, around, flags }: Undo,
  mayRewrite: boolean,
): Promise<{ parts?: Context[]; isWritten?: boolean }> {
  const look = async (make: () => Routine | Promise<Routine>): Promise<Context[] | undefined> => {
    try {
      return await survey(await make(), context, true);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const { whole } = context;
  // What is mended from outside cannot be called with its own arguments.
  const mended = around && (await look(() => ({ ...around(whole), call: undefined })));
  const { name, origin } = whole;
  const text = origin.kind === "call" ? call?.(origin) : undefined;
  const isChanged = origin.kind === "call" && !!text && text !== bareCode(origin);
  // A correction that changes nothing is none.
  if (!mayRewrite || !whole.call || !(isChanged || flags)) return { parts: mended };
  const comparison = { ...whole.comparison, quantity: flags?.quantity ?? whole.comparison.quantity };
  const hasUnitPeak = whole.hasUnitPeak || flags?.unitPeak;
  const rewritten = await look(() =>
    origin.kind === "call" && text
      ? loadRoutine(name, { ...origin, text, onFailure: "give up" }, comparison, hasUnitPeak)
      : withComparison({ ...whole, hasUnitPeak }, comparison),
  );
  return rewritten && (!mended || isSameRoutine(mended, rewritten))
    ? { parts: rewritten, isWritten: true }
    : { parts: mended };
}

/** A cause that cannot be undone is tried as any other, from the worst point of the core that it accounts for. */
async function asItStands([context]: Context[], cause: Cause): Promise<Verified | undefined> {
  const { model } = cause;
  const rows = subsample(context.fullRows, 13);
  const seeds = rows.flatMap(
    (row) => worstPoint([row], (_row, i) => (Math.abs(row.x[i]) < 1 + row.y ? errorIn(row, i) : NaN))[0] ?? [],
  );
  const seed = [context.tally.worst ?? [], ...seeds.sort((a, b) => errorOf(b) - errorOf(a))]
    .flat()
    .find((point) => !model || accountsFor(model, point, context.tolerance));
  return seed && verified(context, seed, cause);
}

/** A mix-up in Im w alone, such as the Faraday-Voigt function's half, is no fault of the whole line. */
export async function mixUpOfPart({ parts, outcomes }: Measurement, place: number): Promise<Verified[]> {
  if (outcomes[0].convention.status === "fail" || outcomes[place].convention.status !== "fail") return [];
  const cause = await unlessItCrashes(() => mixUp({ parts: [parts[place]], outcomes: [outcomes[place]] }));
  const found = cause && (await asItStands([parts[place]], cause));
  return found ? [found] : [];
}

/** The checks whose worst point is ten times better after the corrections; and `accuracy`, if the core is. */
async function mendedChecks(before: Measurement, after: Context[]): Promise<string[]> {
  const mended = [
    "convention",
    ...(coreError(after) < coreError(before.parts) - 0.5 ? ["accuracy", "normalization"] : []),
  ];
  for (const [i, { routine }] of after.entries()) {
    const seen = Object.entries(before.outcomes[i]).flatMap(([check, { worst, witness, unit }]): [string, Point][] => {
      const point = worst ?? witness;
      return point && unit === undefined && !routine.grid ? [[check, point]] : [];
    });
    const again =
      (await unlessItCrashes(() =>
        probe(
          routine,
          seen.map(([, point]) => point),
        ),
      )) ?? [];
    mended.push(
      ...seen.flatMap(([check, point], k) => (again[k] && errorOf(again[k]) < errorOf(point) / 10 ? check : [])),
    );
  }
  return mended;
}

export async function peel(first: Measurement, left: WholeHypothesis[] = WHOLE_LINE): Promise<Peeled> {
  const [settings] = first.parts;
  const waiting = new Set(left);
  const undone: [WholeHypothesis, Cause][] = [];
  let standingCauses: Verified[] = [];
  let current = first;
  let isWritten = true;
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const hypothesis of waiting) {
      if (current.parts.every(({ tally }) => tally.largest <= settings.tolerance) && hypothesis !== holes) continue;
      // Holes show only in the whole search.
      if (hypothesis === holes && current !== first)
        current = (await unlessItCrashes(() => measure(current.parts[0].whole, settings))) ?? current;
      const cause = await unlessItCrashes(() => hypothesis(current));
      if (!cause || (cause.trial && !(await asItStands(current.parts, cause)))) continue;
      waiting.delete(hypothesis);
      const after: Awaited<ReturnType<typeof lookUndone>> = cause.undo
        ? await lookUndone(current.parts, cause.undo, isWritten)
        : {};
      // What cannot be undone stands on its own evidence; what did harm when it was undone is refuted.
      if (!after.parts || coreError(after.parts) >= coreError(current.parts) + 0.05) {
        const standing = !after.parts || hypothesis === mixUp ? await asItStands(current.parts, cause) : undefined;
        if (standing) standingCauses.push(standing);
        // The parts of a mixture account for its widths and its height.
        if (standing && hypothesis === mixture) for (const other of [mixUp, factor]) waiting.delete(other);
        continue;
      }
      undone.push([hypothesis, cause]);
      current = { parts: after.parts, outcomes: after.parts.map(() => ({})) };
      if (standingCauses.some(({ diagnosis }) => diagnosis === "mixture")) waiting.add(mixture);
      standingCauses = [];
      isWritten = !!after.isWritten;
      isChanged = true;
      break;
    }
  }
  if (undone.length === 0) return { undone: [], standingCauses, measurement: first, mended: [] };
  const causes = undone.map(([, cause]) => cause);
  const holds = await verify<CorrectionClaim>({
    kind: "correction",
    before: first.parts,
    after: current.parts,
    causes,
  });
  const measurement =
    holds &&
    (current.outcomes[0].accuracy ? current : await unlessItCrashes(() => measure(current.parts[0].whole, settings)));
  if (!measurement)
    return peel(
      first,
      left.filter((hypothesis) => hypothesis !== undone[0][0]),
    );
  const { origin } = current.parts[0].whole;
  const own = settings.whole.origin;
  const flags = Object.assign({}, ...causes.map(({ undo }) => undo?.flags));
  return {
    undone: causes.map((cause) => ({ ...cause, text: String(cause.text) })),
    standingCauses,
    measurement,
    mended: await mendedChecks(first, measurement.parts),
    isWritten,
    call:
      origin.kind === "call" && own.kind === "call" && bareCode(origin) !== bareCode(own) && isWritten
        ? origin.text
        : undefined,
    flags,
  };
}
