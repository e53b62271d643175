// Audits in this process, where the command line adds nothing but its start.
import { afterEach } from "vitest";
import { parsedOptions } from "../cli/commands/audit.js";
import { faddeeva, voigt, voigtProfile } from "../index.js";
import { DETECTORS, findingAt } from "../jobs/audit/local-faults/at-point.js";
import { siteAt } from "../jobs/audit/local-faults/detector.js";
import { runCheck, withChecks } from "../jobs/audit/measure/measure.js";
import { withFewDigits } from "../jobs/audit/measure/points.js";
import { survey } from "../jobs/audit/measure/survey.js";
import { outcomeInWords } from "../jobs/audit/render/evidence.js";
import { findingInWords } from "../jobs/audit/render/findings.js";
import { checkRows } from "../jobs/audit/render/rows.js";
import { auditSummary } from "../jobs/audit/render/summary.js";
import { runAudit } from "../jobs/audit/run.js";
import { settingsFor } from "../jobs/audit/settings.js";
import { chosenRoutines, comparisonOf, userRoutines } from "../routines/choice.js";
import { callsFor, pointsInCalls, scalesOf } from "../routines/convention.js";
import { distribute } from "../routines/external/load.js";
import { cleanUpNow } from "../support/clean-up.js";
import { scratch } from "./run.js";

afterEach(cleanUpNow);

export const K = (x, y) => faddeeva(x, y).re;
export const V = (offset, sigma, lorentzianHwhm) => voigtProfile(offset, { sigma, lorentzianHwhm });
export { faddeeva, voigt };

/** A function of this thread as a user's routine. `f` may also take the row that its x came in. */
function routineOf(f, { convention = "k", unitPeak, ...options } = {}) {
  const scales = scalesOf(convention);
  const call = async (calls) => {
    const [values, imag] = [0, 1].map(() => new Float64Array(pointsInCalls(calls)));
    let next = 0;
    for (const { at, fixed } of calls) {
      for (const x of at) {
        const result = f(x, ...fixed, at);
        imag[next] = result.im;
        values[next++] = result.re ?? result;
      }
    }
    return { values, imag: options.quantity ? imag : undefined, seconds: [] };
  };
  const routine = {
    name: "mine",
    origin: { kind: "module" },
    comparison: comparisonOf(options),
    hasUnitPeak: unitPeak,
    scales,
    call,
    fill: async (rows) => distribute(routine, await call(callsFor(rows, scales)), rows),
  };
  return routine;
}

const textOf = (block) => block.code ?? block.items?.join("\n") ?? block;

/** The rows by check, with the summary as one text and the audit itself beside them. */
function rowsOf(audit) {
  const rows = Object.fromEntries(checkRows(audit).map((row) => [row.check, row]));
  return Object.defineProperties(rows, {
    summary: { value: auditSummary(audit).map(textOf).join("\n") },
    audit: { value: audit },
  });
}

const routineFrom = async (given, options) =>
  typeof given === "function" ? routineOf(given, options) : (await userRoutines(given))[0];

/** A whole audit of a function, or of the flags of a routine. */
export const audited = async (given, options = {}) =>
  rowsOf(await runAudit(await routineFrom(given, options), options));

/** The same for the flags of `pvoigt audit`. The first argument is split at blanks. */
export async function audit(flags, ...args) {
  process.chdir(scratch);
  const options = await parsedOptions(["audit", ...flags.split(" "), ...args]);
  return rowsOf(await runAudit((await chosenRoutines(options))[0], options));
}

/** The search of a function's domain, for each part. A quick one has only a few full rows. */
export async function surveyed(f, options = {}, isQuick = false) {
  const routine = await routineFrom(f, options);
  return survey(routine, await settingsFor(routine, options), { isQuick });
}

/** One check alone, with its sentence. Those that read little of the search get a quick one. */
export async function checked(check, f, options) {
  const [first] = await surveyed(f, options, !["accuracy", "continuity"].includes(check));
  const outcome = await runCheck(check, first);
  return { ...outcome, text: outcomeInWords(first, outcome) };
}

const inWords = ({ whole }, finding) => finding && { ...finding, text: findingInWords(whole, finding) };

/** What the local detectors find at the worst point of a quick look; or of the search, for a fault that it takes that to meet. */
export async function detected(f, options, isQuick = true) {
  const [first] = await surveyed(f, options, isQuick);
  const worst = first.record.worst();
  return inWords(first, await findingAt(siteAt(await withFewDigits(first, worst), first), DETECTORS.inside, worst));
}

/** What a global detector proposes from a quick look. */
export async function proposed(detector, f, options) {
  const surveys = await surveyed(f, options, true);
  const measurement = await withChecks({ surveys, outcomes: surveys.map(() => ({})) }, detector.needs ?? []);
  return inWords(surveys[0], await detector.detect(measurement));
}

export const diagnoses = (rows) => [...new Set(Object.values(rows).flatMap(({ diagnosis }) => diagnosis ?? []))];
