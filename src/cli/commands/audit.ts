import { Command, CommanderError } from "commander";
import type { CommandLoader } from "../../jobs/audit/regions/next-command.js";
import { auditResult } from "../../jobs/audit/render/result.js";
import { checksOutOfTime, hasFailed, runAudit, withImpliedComparison } from "../../jobs/audit/run.js";
import { AUDIT_DOMAIN, type AuditOptions } from "../../jobs/audit/settings.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { flagOf, type Routine } from "../../routines/routine.js";
import { ROUTINE_FLAGS } from "../../routines/user/spec.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { changedCommand } from "../changed-command.js";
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

type Options = RoutineOptions & AuditOptions & OutputOptions;

async function onlyRoutine(options: Options): Promise<Routine> {
  const routines = await chosenRoutines(options);
  if (routines.length !== 1)
    throw new InputError(`audit takes one routine; give a single --method, or one of ${ROUTINE_FLAGS}`);
  return routines[0];
}

/** The options of a whole command line, as this command reads them. Undefined if it refuses them. */
export async function parsedOptions(args: string[]): Promise<Options | undefined> {
  const command = new Command("audit").exitOverride().configureOutput({ outputError: () => {} });
  define(command);
  try {
    return (await command.action(() => {}).parseAsync(args.slice(1), { from: "user" })).opts<Options>();
  } catch (error) {
    if (error instanceof CommanderError) return undefined;
    throw error;
  }
}

/** The next command is read from its very words, so that what is printed is what was run. */
export function commandLoader(givenArgs: string[], { origin }: Routine): CommandLoader {
  return async (change) => {
    const args = changedCommand(givenArgs, change, `--${flagOf(origin)}`);
    const options = args && (await parsedOptions(args));
    return args && options && { args, options, routine: withImpliedComparison(await onlyRoutine(options), options) };
  };
}

export async function run({ command, args, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<Options>();
  const destination = await openDestination(options, terminal, VERDICT_FORMATS);
  const routine = await onlyRoutine(options);
  // Only the summary shows the next command, and records have none.
  const hasSummary = destination.format === "table" || destination.format === "markdown";
  const audit = await runAudit(routine, options, hasSummary ? commandLoader(args, routine) : undefined);
  await destination.send(auditResult(audit, destination.screenWidth));
  if (hasFailed(audit)) return EXIT.faultFound;
  const unfinished = checksOutOfTime(audit);
  if (unfinished.length === 0) return EXIT.fine;
  terminal.tell(`error: ${listed(unfinished)} ran out of time, so the audit is incomplete; raise --timeout`);
  return EXIT.couldNotJudge;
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
