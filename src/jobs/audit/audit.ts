// One way through: measure, undo the faults of the whole line, measure again, make claims, and verify them.

import { errorOf, type Point } from "../../measure/statistics.js";
import type { GridOptions } from "../../routines/axes.js";
import { type Routine, type RoutineError, unlessItCrashes } from "../../routines/routine.js";
import { note, type Progress, startProgress } from "../../support/progress.js";
import { maxBy } from "../../support/spacing.js";
import type { StepClaim, Verified } from "./finding.js";
import { mixUpOfPart, type Peeled, peel } from "./global-faults/remove.js";
import { explain } from "./local-faults/detect.js";
import { nearFormula } from "./local-faults/formula.js";
import { approachesTo } from "./local-faults/slices.js";
import { type Measurement, measure } from "./measure/measure.js";
import type { Context } from "./measure/survey.js";
import { flagsFor, verify } from "./regions/next-command.js";
import { type Standing, standingOf } from "./regions/regions.js";
import type { Sighting } from "./render/values.js";
import type { Settings } from "./settings.js";

const LONG_WAIT_MS = 20_000;

/** A crash within the domain, and the flags with which the audit went on. */
export interface Crash {
  error: RoutineError;
  flags: GridOptions;
}

export interface Audit {
  routine: Routine;
  crash?: Crash;
  measurement: Measurement;
  standing: Standing;
  /** The causes that were undone, the call that does so, and how good the routine is then. */
  corrected?: Peeled & { standing: Standing };
  /** For each part, the cause of each check that fails once all is corrected. */
  causes: Record<string, Verified | undefined>[];
  /** A fault of the whole line that `convention` did not find by itself. */
  mixUp?: Verified;
  sighting?: Sighting;
  step?: StepClaim;
}

async function sightingOf(context: Context, seed: Point): Promise<Sighting> {
  const [way] = (await unlessItCrashes(() => approachesTo(context, seed, context.tolerance / 10))) ?? [];
  const to = way?.points.find((point) => errorOf(point) >= Math.min(1, errorOf(seed) / 2));
  return { growth: to && { axis: way.axis, from: way.points[0], to }, near: nearFormula(context) };
}

/** The audit that the user should run next: in the best region, or where the routine does not crash. */
function nextStep(
  { regions: [best], worst }: Standing,
  measurement: Measurement,
  crash?: Crash,
): Promise<StepClaim | undefined> | undefined {
  const [context] = measurement.parts;
  if (!worst)
    return crash && verify<StepClaim>({ kind: "step", flags: crash.flags, search: measurement.parts, measurement });
  if (!best?.search) return undefined;
  const tolerance = best.region.tolerance === context.tolerance ? undefined : best.region.tolerance;
  return verify<StepClaim>({
    kind: "step",
    flags: { ...crash?.flags, ...flagsFor(context, best.region), tolerance },
    search: best.search,
  });
}

/** A command may be slow to start. So the bar creeps on with each launch, and a long wait is explained. */
function watched(routine: Routine, progress: Progress): Routine {
  const started = Date.now();
  let launches = 0;
  const fill: Routine["fill"] = async (rows) => {
    await routine.fill(rows);
    progress(0.95 ** launches++ / 20);
    if (Date.now() - started > LONG_WAIT_MS)
      note("--exec: an audit launches the command up to 40 times if it passes, and more often to find a fault's cause");
  };
  return routine.origin.kind === "exec" ? { ...routine, fill } : routine;
}

export async function audit(routine: Routine, settings: Settings, crash?: Crash): Promise<Audit> {
  const progress = startProgress("audit", 5);
  const measurement = await measure(watched(routine, progress), settings);
  progress(1);
  const peeled = await peel(measurement);
  const last = peeled.measurement;
  progress(1);
  const causes: Audit["causes"] = [];
  for (const [i, context] of last.parts.entries())
    causes.push(await explain(context, last.outcomes[i], [...peeled.standingCauses, ...(await mixUpOfPart(last, i))]));
  progress(1);
  const isCorrected = peeled.undone.length > 0;
  const standing = await standingOf(measurement.parts, isCorrected);
  const final = isCorrected ? await standingOf(last.parts) : standing;
  progress(1);
  const [worse = 0] = maxBy(last.parts.keys(), (i) => last.parts[i].tally.largest);
  const sighting =
    final.worst && !causes[worse].accuracy ? await sightingOf(last.parts[worse], final.worst) : undefined;
  return {
    routine,
    crash,
    measurement,
    standing,
    corrected: isCorrected ? { ...peeled, standing: final } : undefined,
    causes,
    mixUp: [...peeled.undone, ...peeled.standingCauses].find(({ diagnosis }) =>
      ["factor", "width", "shift", "swap", "part"].includes(diagnosis ?? ""),
    ),
    sighting,
    step: await nextStep(final, last, crash),
  };
}
