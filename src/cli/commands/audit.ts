import type { Command } from "commander";
import { auditResult } from "../../jobs/audit/render/result.js";
import { runAudit } from "../../jobs/audit/run.js";
import { AUDIT_DOMAIN, type AuditOptions } from "../../jobs/audit/settings.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { ROUTINE_FLAGS } from "../../routines/user/spec.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions, VERDICT_FORMATS } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { positiveRange } from "../options/values.js";

export const EXAMPLES = [
  "--python 'scipy.special.voigt_profile(offset, sigma, gamma)'",
  "--fortran 'sqrt(pi)*voigt(real(y), real(x))' --source voigt.f",
];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<RoutineOptions & AuditOptions & OutputOptions>();
  const destination = await openDestination(options, terminal, VERDICT_FORMATS);
  const routines = await chosenRoutines(options);
  if (routines.length !== 1)
    throw new InputError(`audit takes one routine; give a single --method, or one of ${ROUTINE_FLAGS}`);
  const audit = await runAudit(routines[0], options);
  const result = auditResult(audit, destination.screenWidth);
  const isFailed = result.suite?.cases.some(({ outcome }) => outcome === "failure");
  await destination.send(result);
  return isFailed ? EXIT.faultFound : EXIT.fine;
}

export function define(command: Command): void {
  command.description("look for known faults in one routine; exit 1 if any is found");
  addJudgingOptions(command, "tolerance", "measure", "against", "quantity", "shape");
  command.option(
    "--scale <from:to>",
    "the sizes of widths that a profile is tried with (default: 1e-12:1e12)",
    positiveRange,
  );
  addGridOptions(command, { x: "-1e5:1e5", y: AUDIT_DOMAIN.y });
  addRoutineOptions(command, "a built-in method to audit");
  addOutputOptions(command, VERDICT_FORMATS);
}
