// Gives each failed check of a measurement a cause, if one comes through its trial.

import { boxInWords, holds, isWithin, roundedInward } from "../../../measure/box.js";
import { sortedUnion } from "../../../measure/lattice.js";
import { probe } from "../../../measure/sample.js";
import { errorOf, type Point } from "../../../measure/statistics.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import { listed } from "../../../support/numerals.js";
import { extent, subsample } from "../../../support/spacing.js";
import type { Cause, CauseClaim, Hypothesis, Verified } from "../finding.js";
import { oneSided } from "../global-faults/side.js";
import { simplified } from "../measure/checks/accuracy.js";
import type { Context, Outcome, Outcomes } from "../measure/survey.js";
import { verify } from "../regions/next-command.js";
import { clamp, widthFloor } from "./clamp.js";
import { background, cutoff, notFinite } from "./constant.js";
import { formula } from "./formula.js";
import { hole } from "./hole.js";
import { limit } from "./limit.js";
import { piece, seamCause } from "./piece.js";
import { accountsFor, everywhere, weigh } from "./place.js";
import { cancellation, rounding, scatter } from "./precision.js";
import { table } from "./table.js";

/** Tried group by group, the most telling first. Within a group, the model that accounts for most points comes first. */
const INSIDE: Hypothesis[][] = [
  [hole],
  [formula],
  [rounding],
  [table],
  [cancellation],
  [notFinite, cutoff, limit, clamp, background],
  [scatter],
  [piece],
  [oneSided],
];
const OUTSIDE: Hypothesis[][] = [
  [hole],
  [formula],
  [rounding],
  [cancellation],
  [notFinite, cutoff, limit, clamp],
  [oneSided],
];
const AT_A_JUMP: Hypothesis[][] = [[hole], [rounding], [table], [notFinite, cutoff, limit], [scatter]];

const ON_COMPANY: Verified = {
  diagnosis: "order",
  text: "a point's value depends on the other points in the call, or on earlier calls",
};

/** These only put a name to what the check itself has measured. */
function nameFor({ seen, edges = [] }: Outcome): Verified | undefined {
  const names: Record<NonNullable<Outcome["seen"]>, Verified> = {
    company: ON_COMPANY,
    unsorted: {
      diagnosis: "order",
      text: "it needs ascending x, so sort them first; the other checks gave it ascending x",
    },
    arrays: {
      diagnosis: "order",
      text: "it takes some arrays and raises on others, though it takes their points one at a time",
    },
    "zero width": { text: "it gives no number at a Gaussian width of 0, where the Lorentzian is due" },
    "ratio edge": { text: `it breaks down at ${listed(edges)}` },
    crash: { text: `it crashes at ${listed(edges)}` },
    "not finite": { diagnosis: "overflow", text: "the value is not finite for some sizes of the widths" },
  };
  return seen && names[seen];
}

/** A cause in words, with its place if that is less than the domain. */
export async function verified(context: Context, seed: Point, cause: Cause): Promise<Verified | undefined> {
  const claim = await verify<CauseClaim>({ kind: "cause", context, seed, cause });
  if (!claim) return undefined;
  const all = everywhere(context);
  const { place } = claim;
  const ys = context.routine.grid ? undefined : context.box.ys;
  const heights = place && ys?.filter((y) => isWithin(place.y, y));
  const where = place && boxInWords({ ...roundedInward(place, all), ys: heights }, { ...all, ys });
  const text = typeof cause.text === "string" ? cause.text : cause.text(place ?? all);
  return { ...cause, place, what: text, text: where ? `for ${where}, ${text}` : text };
}

export async function explains(cause: Verified, point: Point, tolerance: number): Promise<boolean> {
  const { model, place } = cause;
  if (!model) return !!(await unlessItCrashes(() => cause.explains?.(point)));
  // The ends of a place are rounded, and the worst point often lies on a seam.
  const isNear = [0.999, 1, 1.001].some((a) =>
    [0.999, 1, 1.001].some((b) => !place || holds(place, { x: a * point.x, y: b * point.y })),
  );
  return isNear && accountsFor(model, point, tolerance);
}

async function causeAt(context: Context, seed: Point, groups: Hypothesis[][]): Promise<Verified | undefined> {
  for (const group of groups) {
    const proposed: Cause[] = [];
    for (const hypothesis of group) proposed.push(...((await unlessItCrashes(() => hypothesis(context, seed))) ?? []));
    const fitting = proposed.filter(({ model }) => !model || accountsFor(model, seed, context.tolerance));
    const some = [...subsample(context.fullRows, 13), ...subsample(context.samples, 400)];
    const support = new Map(
      fitting.map((cause) => [
        cause,
        cause.model && fitting.length > 1 ? weigh(context, cause.model, some, everywhere(context), seed).witnesses : 0,
      ]),
    );
    for (const cause of fitting.sort((a, b) => (support.get(b) ?? 0) - (support.get(a) ?? 0))) {
      const found = await verified(context, seed, cause);
      if (found) return found;
    }
  }
  return undefined;
}

/** The context of a point beyond the domain reaches out to it. */
function reaching(context: Context, { x, y }: Point, { evidence = [] }: Outcome): Context {
  const { box, options, yRanges } = context;
  const reach = Math.max(2 * Math.abs(x), box.x[1]);
  const ys = extent([...box.y, ...(isWithin(box.y, y) ? [] : [y / 2, 2 * y])]);
  const isWider = String(ys) !== String(box.y);
  return {
    ...context,
    box: { x: options.x === undefined ? [-reach, reach] : box.x, y: ys, ys: isWider ? undefined : box.ys },
    ys: sortedUnion(context.ys, [y]),
    yRanges: isWider ? [ys] : yRanges,
    samples: [...context.samples, ...evidence],
  };
}

/** `known` are the faults of the whole line that could not be undone. */
export async function explain(
  context: Context,
  outcomes: Outcomes,
  known: Verified[],
): Promise<Record<string, Verified | undefined>> {
  const { routine, tolerance } = context;
  const found = [...known];
  const knownAt = async (point: Point): Promise<Verified | undefined> => {
    for (const cause of found) if (await explains(cause, point, tolerance)) return cause;
    return undefined;
  };
  const causeOf = async (check: string, outcome: Outcome): Promise<Verified | undefined> => {
    const { worst, witness, seam, unit } = outcome;
    const seen = worst ?? witness;
    if (check === "convention") return known.find(({ diagnosis }) => diagnosis !== "mixture");
    if (unit !== undefined && seen) {
      const floor = await unlessItCrashes(() => widthFloor(context, outcome));
      return (floor && (await verified(context, seen, floor))) ?? nameFor(outcome);
    }
    if (outcome.seen || !seen) return nameFor(outcome);
    const [alone] =
      outcomes.batch.seen === "company" ? ((await unlessItCrashes(() => probe(routine, [seen]))) ?? []) : [];
    if (alone && !(errorOf(alone) > errorOf(seen) / 10)) return ON_COMPANY;
    const same = await knownAt(seen);
    if (same) return same;
    if (check === "edges") return causeAt(reaching(context, seen, outcome), seen, OUTSIDE);
    const seed = (await unlessItCrashes(() => simplified(context, seen))) ?? seen;
    const cause = errorOf(seed) > tolerance ? await causeAt(context, seed, seam ? AT_A_JUMP : INSIDE) : undefined;
    if (cause || !seam) return cause;
    // The jump at the border of a faulty piece is that same fault.
    const faulty = found.find(({ diagnosis }) => diagnosis === "piece");
    const isAsLarge = errorOf(seen) > context.tally.largest / 2;
    return faulty && isAsLarge ? causeAt(context, seed, [[piece]]) : verified(context, seen, seamCause(context, seam));
  };
  const causes: Record<string, Verified | undefined> = {};
  for (const [check, outcome] of Object.entries(outcomes)) {
    const cause = outcome.status === "fail" ? await causeOf(check, outcome) : undefined;
    if (cause && !found.includes(cause)) found.push(cause);
    causes[check] = cause;
  }
  return causes;
}
