import { pointsOf, sample } from "../accuracy/sample.js";
import { errorOf } from "../accuracy/tally.js";
import { background } from "./causes/background.js";
import { clamp, widthFloor } from "./causes/clamp.js";
import { cutoff } from "./causes/cutoff.js";
import { formula, nearFormula } from "./causes/formula.js";
import { limit } from "./causes/limit.js";
import { notFinite } from "./causes/not-finite.js";
import { rounding, scatter } from "./causes/precision.js";
import { seam } from "./causes/seam.js";
import { oneSided } from "./causes/side.js";
import { table } from "./causes/table.js";
import { DEPENDS_ON_COMPANY } from "./checks/batch.js";
import type { Cause, Context, Fault, Hypothesis, Outcome } from "./context.js";
import type { Peeled } from "./peel.js";
import { coreError, orNothing } from "./peel.js";
import { errorIn, worstPoint } from "./worst.js";

/** Within the domain each of these is tried in turn, the most telling first. */
const INSIDE: Hypothesis[] = [
  formula,
  notFinite,
  rounding,
  cutoff,
  limit,
  background,
  clamp,
  table,
  oneSided,
  scatter,
  seam,
];
/** Beyond it, and for other sizes of the widths, the routine is asked nothing more. */
const OUTSIDE: Hypothesis[] = [formula, notFinite, rounding, cutoff, oneSided];
const OTHER_UNITS: Hypothesis[] = [
  widthFloor,
  (_context, { point }) =>
    Number.isFinite(point.value)
      ? undefined
      : { diagnosis: "overflow", text: "the value is not finite for some sizes of the widths" },
];
const HYPOTHESES: Record<string, Hypothesis[]> = {
  edges: OUTSIDE,
  scale: OTHER_UNITS,
  continuity: [formula, cutoff, table, scatter, seam, ...INSIDE],
};

export type Outcomes = Record<string, Outcome>;

async function firstThatHolds(hypotheses: Hypothesis[], context: Context, fault: Fault): Promise<Cause | undefined> {
  for (const hypothesis of new Set(hypotheses)) {
    const cause = await orNothing(() => hypothesis(context, fault));
    if (cause) return cause;
  }
  return undefined;
}

/** The cause of the largest error that is left after the corrections. */
export async function remainingCause(context: Context): Promise<Cause | undefined> {
  const [point, error] = worstPoint(context.samples, errorIn);
  return point && error > context.tolerance ? firstThatHolds(INSIDE, context, { point }) : undefined;
}

/** Gives each failure of one part its cause: the corrections, if they mend its worst point, or else what holds there. */
export async function explain(
  before: Context,
  after: Context,
  outcomes: Outcomes,
  { causes, undone }: Peeled,
): Promise<void> {
  const known = [
    ...causes.filter((cause) => !undone.includes(cause)),
    ...(undone.length === 0 && outcomes.convention.cause ? [outcomes.convention.cause] : []),
  ];
  const causeOf = async (check: string, { worst, witness, unit, ...outcome }: Outcome): Promise<Cause | undefined> => {
    const seen = worst ?? witness;
    if (!seen) return undefined;
    const row = { x: Float64Array.of(seen.x), y: seen.y, unit };
    const asksAgain = !before.routine.grid && (after !== before || outcomes.batch.cause === DEPENDS_ON_COMPANY);
    const [point = seen] = asksAgain ? pointsOf((await orNothing(() => sample(after.routine, [row]))) ?? []) : [];
    if (after === before && !Object.is(point.value, seen.value)) return DEPENDS_ON_COMPANY;
    const isMended =
      errorOf(point) < errorOf(seen) / 2 || (check === "accuracy" && coreError([after]) < coreError([before]) - 0.5);
    if (after !== before && (isMended || before.routine.grid)) return undone[0];
    const same = outcome.seam
      ? undefined
      : known.find((cause) => cause.holdsAt?.(point, unit) ?? (causes.includes(cause) && !unit));
    const cause =
      (unit && same && !causes.includes(same) ? undefined : same) ??
      (await firstThatHolds(HYPOTHESES[check] ?? INSIDE, after, { ...outcome, point, unit }));
    if (cause?.holdsAt) known.push(cause);
    return cause;
  };
  for (const [check, outcome] of Object.entries(outcomes)) {
    if (outcome.status === "fail") outcome.cause ??= await causeOf(check, outcome);
  }
  const { accuracy, convention } = outcomes;
  // One part of a conjugate has a factor of −1, but that is the same fault in other words.
  if (
    undone.length > 0 &&
    convention.cause &&
    !undone.includes(convention.cause) &&
    after.tally.largest <= after.tolerance
  )
    convention.cause = undone[0];
  if (accuracy.status === "fail" && !accuracy.cause) accuracy.summary += nearFormula(after);
  // The fit of `convention` needs a formula that is good throughout; a factor or a part can be found without one.
  const missed = causes.find(({ diagnosis }) => diagnosis !== "side");
  if (missed && convention.status !== "fail" && accuracy.status === "fail") {
    Object.assign(convention, {
      status: "fail",
      cause: missed,
      summary: "Another factor, width, center or part of w fits far better.",
    });
  }
}
