// Audits in this process, where the command line adds nothing but its start.
import { Command } from "commander";
import { afterEach } from "vitest";
import { define as defineAudit } from "../cli/commands/audit.js";
import { faddeeva, voigt, voigtProfile } from "../index.js";
import { auditLead } from "../jobs/audit/render/summary.js";
import { runAudit } from "../jobs/audit/run.js";
import { findingsOf } from "../jobs/audit/verdict.js";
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

/** The findings by check, and the lead as one text. */
export async function audited(f, options) {
  const audit = await runAudit(typeof f === "function" ? routineOf(f, options) : (await userRoutines(f))[0], options);
  const findings = Object.fromEntries(findingsOf(audit).map((finding) => [finding.check, finding]));
  return Object.defineProperty(findings, "lead", {
    value: auditLead(audit, findingsOf(audit))
      .map((block) => block.code ?? block)
      .join("\n"),
  });
}

/** The findings by check, for the flags of `pvoigt audit`. The first argument is split at blanks. */
export async function audit(flags, ...args) {
  const command = new Command().exitOverride();
  defineAudit(command);
  const options = command
    .action(() => {})
    .parse([...flags.split(" "), ...args], { from: "user" })
    .opts();
  process.chdir(scratch);
  const findings = findingsOf(await runAudit((await chosenRoutines(options))[0], options));
  return Object.fromEntries(findings.map((finding) => [finding.check, finding]));
}

export const diagnoses = (findings) => [
  ...new Set(Object.values(findings).flatMap(({ diagnosis }) => diagnosis ?? [])),
];
