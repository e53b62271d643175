import { axisText, type Box } from "../../../measure/box.js";
import { sample } from "../../../measure/sample.js";
import { sizeAt } from "../../../measure/statistics.js";
import type { GridOptions } from "../../../routines/axes.js";
import { unlessItCrashes } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import type { Claim, CorrectionClaim, RegionClaim, StepClaim, Trial } from "../finding.js";
import { SHARE_LEFT, tryCause } from "../local-faults/place.js";
import { freshRows } from "../measure/fresh-rows.js";
import { runChecks, survey } from "../measure/measure.js";
import type { Context } from "../measure/survey.js";
import { errorIn } from "../measure/worst.js";
import { settingsFor } from "../settings.js";

const MOST_ROUNDS = 6;
/** Corrections must mend half of the wrong points; or fewer, as of a formula for part of it, but thoroughly. */
const LEAST_MENDED = [
  { points: 0.5, left: SHARE_LEFT },
  { points: 0.12, left: 0.002 },
];

/** A correction that spoils more of the core than this is for a part of the routine, and not for the whole. */
const MOST_SPOILED = 0.15;

/** The flags that narrow an audit to a box; of a mirrored one, to one side. */
export function flagsFor({ box: whole }: Context, { x, y, ys, isMirrored }: Box, sign: number = 1): GridOptions {
  const side: Box["x"] = !isMirrored
    ? x
    : sign > 0
      ? [x[0], Math.min(x[1], whole.x[1])]
      : [Math.max(-x[1], whole.x[0]), -x[0]];
  const isEveryY = String(y) === String(whole.y) && (!ys || ys.length === whole.ys?.length);
  return { ...(String(side) !== String(whole.x) && { x: axisText(side) }), ...(!isEveryY && { y: axisText(y, ys) }) };
}

/** Whether the error at −x is that at x, in every full row. */
function isEven({ fullRows, box, tolerance }: Context): boolean {
  const isMirrored = ({ x }: (typeof fullRows)[0], i: number): boolean => x[i] === -x[x.length - 1 - i];
  return (
    box.x[0] === -box.x[1] &&
    subsample(fullRows, 13).every((row) =>
      row.x.every(
        (_x, i) =>
          !isMirrored(row, i) || !(Math.abs(errorIn(row, i) - errorIn(row, row.x.length - 1 - i)) > tolerance / 100),
      ),
    )
  );
}

/** With the very search of `accuracy`, on the domain that its flags give. */
async function tryRegion(claim: RegionClaim, round: number): Promise<Trial<RegionClaim>> {
  const { parts, region } = claim;
  const [{ whole, options }] = parts;
  let search: Context[] | undefined;
  for (const sign of region.isMirrored && !parts.every(isEven) ? [-1, 1] : [1]) {
    const flags = { ...options, ...flagsFor(parts[0], region, sign), tolerance: region.tolerance };
    search = await survey(whole, await settingsFor(whole, flags));
    if (search.every(({ tally }) => tally.largest <= region.tolerance)) continue;
    const smaller = await claim.narrowed(
      search.flatMap(({ samples }) => samples),
      round,
    );
    return { narrowed: smaller && { ...claim, region: smaller } };
  }
  return { holds: { ...claim, search } };
}

async function effectOf(
  { before, after, causes }: CorrectionClaim,
  part: "core" | "domain",
): Promise<"mends" | "spoils" | "neither"> {
  const shares: number[] = [];
  let points = 0;
  let spoiled = 0;
  for (const [p, context] of before.entries()) {
    const rows = freshRows(context, context.box, 0, part === "core" ? (y) => 3 * (1 + Math.abs(y)) : undefined);
    const old = context.routine.grid ? context.samples : await sample(context.routine, rows);
    const fresh = context.routine.grid ? after[p].samples : await sample(after[p].routine, rows);
    for (const [k, row] of old.entries()) {
      // A slight mix-up leaves the error of a rough formula as it is, but then its model has that formula's shape.
      const model = causes.length === 1 ? causes[0].model?.(row) : undefined;
      for (let i = 0; i < row.x.length; i++) {
        points++;
        if (errorIn(row, i) < 0.1 && errorIn(fresh[k], i) > 0.3) spoiled++;
        // In the wing a value can be off by any factor, and a tenth of that would be no mend.
        const error = Math.min(errorIn(row, i), part === "core" ? Infinity : 1);
        if (!(error > context.tolerance && error < Infinity)) continue;
        const left = Math.min(
          errorIn(fresh[k], i),
          model ? Math.abs(row.out[i] - model[i]) / sizeAt(row, i) : Infinity,
        );
        shares.push(left / error);
      }
    }
  }
  if (part === "core" && spoiled > MOST_SPOILED * points) return "spoils";
  const isMended = LEAST_MENDED.some(
    (least) => shares.filter((share) => share <= least.left).length > least.points * shares.length,
  );
  return isMended ? "mends" : "neither";
}

async function tryCorrection(claim: CorrectionClaim): Promise<Trial<CorrectionClaim>> {
  if (claim.causes.every(({ trial }) => trial)) return { holds: claim };
  const inCore = await effectOf(claim, "core");
  const effect = inCore === "neither" ? await effectOf(claim, "domain") : inCore;
  return effect === "mends" ? { holds: claim } : {};
}

async function tryStep(claim: StepClaim): Promise<Trial<StepClaim>> {
  return { holds: { ...claim, measurement: claim.measurement ?? (await runChecks(claim.search)) } };
}

function tryOut(claim: Claim, round: number): Promise<Trial<Claim>> {
  if (claim.kind === "cause") return tryCause(claim, round);
  if (claim.kind === "region") return tryRegion(claim, round);
  return claim.kind === "correction" ? tryCorrection(claim) : tryStep(claim);
}

/** Tries a claim on the routine, at points that had no part in making it. A counterexample narrows it, or drops it. */
export async function verify<Some extends Claim>(first: Some): Promise<Some | undefined> {
  let claim: Claim | undefined = first;
  for (let round = 0; claim && round < MOST_ROUNDS; round++) {
    const current: Claim = claim;
    const trial: Trial<Claim> | undefined = await unlessItCrashes(() => tryOut(current, round));
    if (trial && "holds" in trial) return trial.holds as Some;
    claim = trial?.narrowed;
  }
  return undefined;
}
