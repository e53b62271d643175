import type { Command } from "commander";
import type { ReportOptions } from "../../report/contents.js";
import { InputError } from "../../support/input-error.js";
import { packageVersion } from "../../support/package-files.js";
import { describeMachine } from "../../timing/machine.js";
import { addOutputOptions, type Format, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions } from "../options/grid.js";
import { addRoutineOptions, ownRoutine } from "../options/routine.js";
import { addTimeOption } from "../options/timing.js";
import { addToleranceOption } from "../options/tolerance.js";

const FORMATS: Format[] = ["html"];
const MILLISECONDS = 60;

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

async function run(flags: Partial<ReportOptions> & OutputOptions): Promise<void> {
  if (flags.output === undefined && process.stdout.isTTY) throw new InputError("-o is missing; add -o report.html");
  const destination = await openDestination(flags, FORMATS);
  const options = { time: MILLISECONDS, ...flags };
  const own = await ownRoutine(options);
  const { fieldReport, routineReport } = await import("../../report/contents.js");
  const { renderPage } = await import("../../report/page.js");
  const content = await (own ? routineReport(own, options) : fieldReport(options));
  const provenance = {
    Version: `pvoigt ${packageVersion()}`,
    Machine: describeMachine(),
    Command: ["pvoigt", ...process.argv.slice(2)].map(shellWord).join(" "),
    Date: new Date().toISOString().slice(0, 10),
    Paper: "F. Schreier, J. Quant. Spectrosc. Radiat. Transfer (2019), doi:10.1016/j.jqsrt.2019.01.017",
  };
  await destination.write([await renderPage({ ...content, provenance })]);
}

export function define(command: Command): void {
  command.description("write one self-contained page on the built-in methods, or on your routine").action(run);
  addToleranceOption(command);
  addTimeOption(command, MILLISECONDS);
  addGridOptions(command, { x: "each figure's own", y: "each figure's own" });
  addRoutineOptions(command, "comma-separated names, or all (default: each figure's own)");
  addOutputOptions(command, FORMATS);
}
