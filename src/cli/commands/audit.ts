import type { Command } from "commander";
import { AUDIT_DOMAIN, runAudit } from "../../audit/domain.js";
import { auditTable, auditVerdict } from "../../audit/tables.js";
import { InputError } from "../../support/input-error.js";
import { addOutputOptions, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions, type GridOptions } from "../options/grid.js";
import { addRoutineOptions, chosenRoutines, type RoutineOptions } from "../options/routine.js";
import { addToleranceOption, type ToleranceOptions } from "../options/tolerance.js";

async function run(options: RoutineOptions & GridOptions & OutputOptions & ToleranceOptions): Promise<void> {
  const destination = await openDestination(options);
  const routines = await chosenRoutines(options);
  if (routines.length !== 1) {
    throw new InputError("audit takes one routine; give one of --exec, --module, --values or a single --method");
  }
  const [routine] = routines;
  const { findings, scope } = await runAudit(routine, options);
  if (findings.some(({ status }) => status === "fail")) process.exitCode = 1;
  await destination.send({
    fields: ["check", "status", "detail", "x", "y", "value", "expected", "cause"],
    records: [findings],
    blocks: [`Audit of ${routine.name}, with ${scope}`, auditTable(findings), auditVerdict(routine.name, findings)],
  });
}

export function define(command: Command): void {
  command.description("look for known faults in one routine; exit 1 if any is found").action(run);
  addToleranceOption(command);
  addGridOptions(command, AUDIT_DOMAIN);
  addRoutineOptions(command, "a built-in method to audit");
  addOutputOptions(command);
}
