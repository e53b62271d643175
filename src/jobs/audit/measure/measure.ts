import { rowsOf, sample } from "../../../measure/sample.js";
import { fullRowsOf, searchPart } from "../../../measure/search.js";
import type { Sample } from "../../../measure/statistics.js";
import { ErrorStatistics } from "../../../measure/statistics.js";
import type { Routine } from "../../../routines/routine.js";
import { ArrayFault, firstPart, partsOf, TimeoutError } from "../../../routines/routine.js";
import { isPauseDue, pause } from "../../../support/clean-up.js";
import { subsample } from "../../../support/spacing.js";
import type { Settings } from "../settings.js";
import { checkAccuracy } from "./checks/accuracy.js";
import { checkBatch } from "./checks/batch.js";
import { checkContinuity } from "./checks/continuity.js";
import { checkConvention } from "./checks/convention.js";
import { checkEdges } from "./checks/edges.js";
import { checkNormalization } from "./checks/normalization.js";
import { checkScale } from "./checks/scale.js";
import { checkSign } from "./checks/sign.js";
import { checkSymmetry } from "./checks/symmetry.js";
import { gathered } from "./shared-launches.js";
import type { Context, Outcome, Outcomes } from "./survey.js";

/** For each part of a routine: its search, and the outcome of each check. */
export interface Measurement {
  parts: Context[];
  outcomes: Outcomes[];
}

const CHECKS: Record<string, (context: Context) => Outcome | Promise<Outcome>> = {
  accuracy: checkAccuracy,
  sign: checkSign,
  symmetry: checkSymmetry,
  continuity: checkContinuity,
  edges: checkEdges,
  normalization: checkNormalization,
  convention: checkConvention,
  batch: checkBatch,
  scale: checkScale,
};

/** The routine, with every row sorted on its way in. Only `batch` asks whether it needs that. */
function onAscendingX(routine: Routine): Routine {
  const fill: Routine["fill"] = async (rows) => {
    const orders = rows.map(({ x }) => {
      for (let i = 1; i < x.length; i++)
        if (x[i] < x[i - 1]) return Uint32Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
      return undefined;
    });
    await routine.fill(rows.map((row, k) => (orders[k] ? { ...row, x: row.x.toSorted() } : row)));
    for (const [k, { out, imag }] of rows.entries()) {
      const order = orders[k];
      if (!order) continue;
      for (const values of imag ? [out, imag.out] : [out]) {
        for (const [i, value] of values.slice().entries()) values[order[i]] = value;
      }
    }
  };
  return routine.grid || routine.method ? routine : { ...routine, fill };
}

/** One part after the other; but those of a command side by side, so that they can share its launches. */
async function forEach<Part, Result>(
  parts: Part[],
  { origin }: Routine,
  job: (part: Part) => Promise<Result>,
): Promise<Result[]> {
  const started = origin.kind === "exec" ? parts.map(job) : [];
  await Promise.allSettled(started);
  const results: Result[] = [];
  for (const [i, part] of parts.entries()) results.push(await (started[i] ?? job(part)));
  return results;
}

/** Searches the domain, for each part of a routine. A quick look takes only the full rows. */
export async function survey(whole: Routine, settings: Settings, isQuick: boolean = false): Promise<Context[]> {
  let isSearching = true;
  const isGathered = whole.origin.kind === "exec" && whole.comparison.quantity === "complex";
  const contexts = await forEach(
    partsOf(isGathered ? gathered(whole, () => isSearching) : whole),
    whole,
    async (unsorted): Promise<Context> => {
      const routine = onAscendingX(unsorted);
      const common = { ...settings, whole, unsorted, routine, part: firstPart(routine.comparison.quantity) };
      if (routine.grid || isQuick) {
        const samples = await sample(
          routine,
          routine.grid ? rowsOf(routine.grid) : subsample(fullRowsOf(settings, routine), 13),
        );
        const tally = new ErrorStatistics(true);
        for (const row of samples) tally.add(row);
        return { ...common, samples, fullRows: samples.toSorted((a, b) => a.y - b.y), seams: [], tally };
      }
      const samples: Sample[] = [];
      const fullRows: Sample[] = [];
      const found = await searchPart(routine, settings, settings.tolerance, (row, isFullRow) => {
        samples.push(row);
        if (isFullRow) fullRows.push(row);
      });
      return { ...common, seams: found.seams, tally: found.errors, samples, fullRows };
    },
  );
  // The checks ask what a call's other points do to a value, and which of them crash it.
  isSearching = false;
  return contexts;
}

async function outcomeOf(check: string, context: Context): Promise<Outcome> {
  try {
    return await CHECKS[check](context);
  } catch (error) {
    if (!(error instanceof TimeoutError)) throw error;
    return {
      status: "skip",
      summary: "The routine gave no answer in time: it hangs at some point of this check, or needs a longer --timeout.",
    };
  }
}

export async function runChecks(parts: Context[]): Promise<Measurement> {
  // K has no units to change.
  const checks = Object.keys(CHECKS).filter((check) => check !== "scale" || parts[0].routine.scales);
  const outcomes: Outcomes[] = parts.map(() => ({}));
  for (const check of checks) {
    await forEach([...parts.keys()], parts[0].whole, async (i) => {
      const started = performance.now();
      outcomes[i][check] = { ...(await outcomeOf(check, parts[i])), seconds: (performance.now() - started) / 1000 };
    });
    if (isPauseDue()) await pause();
  }
  return { parts, outcomes };
}

export async function measure(routine: Routine, settings: Settings): Promise<Measurement> {
  const started = performance.now();
  const parts = await survey(routine, settings).catch((error: unknown) => {
    if (!(error instanceof ArrayFault)) throw error;
    // From the start, so that all values come in one way. `batch` reports the fault.
    error.goOnSingly();
    return survey(routine, settings);
  });
  const seconds = (performance.now() - started) / 1000;
  const measurement = await runChecks(parts);
  measurement.outcomes[0].accuracy.seconds = seconds;
  return measurement;
}
