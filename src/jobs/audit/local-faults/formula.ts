import { fillExact } from "../../../measure/comparison.js";
import { NEGLIGIBLE, type Sample, sizeAt } from "../../../measure/statistics.js";
import { describeDomain, type Method } from "../../../numerics/methods/method.js";
import { gives } from "../../../numerics/methods/quantity.js";
import { reference } from "../../../numerics/methods/reference.js";
import { registry } from "../../../numerics/methods/registry.js";
import type { Routine } from "../../../routines/routine.js";
import { errorInWords, plain } from "../../../support/numerals.js";
import { subsample } from "../../../support/spacing.js";
import type { Cause, Hypothesis, Model } from "../finding.js";
import type { Context } from "../measure/survey.js";

/** Room for single precision, and none for a wrong digit that matters. */
const SAME = 2e-5;
/** Two codings of one rational formula round differently, on the scale of |w|. */
const ROUNDING = 3e-14;

/** A match needs this many points at which the formula is clearly not the true line. */
const TELLING_POINTS = 8;

/** The row with a method's values as the right ones. On its seams it takes the routine's side. */
function twinOf({ comparison }: Routine, method: Method, { x, y, out }: Sample): Sample {
  const twin: Sample = { x, y, out, exact: new Float64Array(x.length) };
  fillExact([twin], { ...comparison, method, measure: "relative" });
  return twin;
}

/** The largest relative difference from a method; infinite if it is above `limit`, or too few points tell. */
function distance({ routine }: Context, method: Method, samples: Sample[], limit: number, fewest: number = 0): number {
  let [largest, telling] = [0, 0];
  for (const row of samples) {
    if (row.y < 0 && method !== reference) return Infinity;
    const twin = twinOf(routine, method, row);
    for (let i = 0; i < row.x.length; i++) {
      const theirs = twin.exact[i];
      const size = Math.max(Math.abs(theirs), sizeAt(twin, i), Math.abs(row.exact[i]), NEGLIGIBLE);
      // Where a formula cancels near x = 0, its result is its rounding, which no two codings share.
      const isRuined =
        Math.abs(row.x[i]) < 0.01 && method.domain?.x !== undefined && Math.abs(row.x[i]) < method.domain.x[0];
      if (isRuined || (!Number.isFinite(theirs) && !Number.isFinite(row.out[i]))) continue;
      const rounding = method.family === "rational" ? ROUNDING / (1 + Math.abs(row.x[i]) + Math.abs(row.y)) : 0;
      const share = (Math.abs(row.out[i] - theirs) - rounding) / size;
      if (!(share <= limit)) return Infinity;
      if (share > largest) largest = share;
      if (Math.abs(theirs - row.exact[i]) > 4 * Math.abs(theirs - row.out[i]) && row.x[i] !== 0) telling++;
    }
  }
  return telling < fewest ? Infinity : largest;
}

/** The registry's method that the routine is nearest to, if it stays within `limit` of it at every point of the search. */
function nearestMethod(context: Context, limit: number): { method: Method; apart: number } | undefined {
  const { routine, samples, tally, part } = context;
  if (tally.nonFinite === tally.count) return undefined;
  const rivals = (routine.method ? [routine.method] : registry).filter(
    (method) => method !== routine.comparison.method && gives(method, part),
  );
  const ranked = rivals.map((method) => ({ method, apart: distance(context, method, subsample(samples, 40), limit) }));
  for (const { method, apart: roughly } of ranked.sort((a, b) => a.apart - b.apart || 0)) {
    const apart = roughly <= limit ? distance(context, method, samples, limit, TELLING_POINTS) : Infinity;
    if (apart <= limit) return { method, apart };
  }
  return undefined;
}

/** A lead where no cause was found: a formula that the routine nearly is. */
export function nearFormula(context: Context): { method: string; apart: number } | undefined {
  const near = nearestMethod(context, Math.min(0.2, context.tally.largest / 4));
  return near && { method: near.method.name, apart: near.apart };
}

function meantFor({ domain }: Method): string {
  if (!domain) return "; it is kept for comparison only";
  const ranges = describeDomain({ domain }).replace(/:.*/, "");
  return `; it is meant to stay within ${errorInWords(domain.error)}${domain.x || domain.y ? ` for ${ranges}` : ""}`;
}

const known = new WeakMap<Sample[], Cause | undefined>();

/** The routine is one of the registry's methods. */
export const formula: Hypothesis = (context) => {
  if (!known.has(context.fullRows))
    known.set(context.fullRows, context.tally.largest > context.tolerance ? formulaOf(context) : undefined);
  return [known.get(context.fullRows) ?? []].flat();
};

function formulaOf(context: Context): Cause | undefined {
  const { routine, tally } = context;
  const limit = Math.min(SAME, tally.largest / 8);
  const match = nearestMethod(context, limit);
  if (!match) return undefined;
  const { method, apart } = match;
  const closeness = apart > 1e-9 ? ` to ${plain(apart, 2)}` : "";
  const rest =
    routine.comparison.method === reference
      ? `the error is the formula's own${meantFor(method)}`
      : routine.comparison.method.shape
        ? "it gives a Voigt profile, which this line is not"
        : `it is not ${routine.comparison.method.name}`;
  const model: Model = (row) => (row.y < 0 ? row.exact : twinOf(routine, method, row).exact);
  return { model, diagnosis: "formula", text: `this is ${method.name}, coded rightly${closeness}; ${rest}` };
}
