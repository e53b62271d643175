import type { Command } from "commander";
import type { ReportOptions } from "../../jobs/report/contents.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type Format, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { addTimeOption } from "../options/timing.js";

const FORMATS: Format[] = ["html"];

export const EXAMPLES = ["-o report.html", "--python 'mine.H(y, x)' --source mine.py -o mine.html"];

export async function run({ command, args, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<ReportOptions & OutputOptions>();
  if (options.output === undefined && terminal.stdout.isTTY) throw new InputError("-o is missing; add -o report.html");
  const destination = await openDestination(options, terminal, FORMATS);
  const { writeReport } = await import("../../jobs/report/report.js");
  await destination.write([await writeReport(options, args)]);
  return EXIT.fine;
}

export function define(command: Command): void {
  command.description("write one self-contained page on the built-in methods, or on your routine");
  addJudgingOptions(command, "tolerance", "quantity", "shape");
  addTimeOption(command, 60);
  addGridOptions(command, { x: "each figure's own", y: "each figure's own" });
  addRoutineOptions(command, "comma-separated names, or all (default: each figure's own)");
  addOutputOptions(command, FORMATS);
}
