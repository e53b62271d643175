import { type Command, Option } from "commander";
import { runGate } from "../../jobs/gate/gate.js";
import { failuresIn } from "../../jobs/gate/limit-check.js";
import type { GateOptions } from "../../jobs/gate/subjects.js";
import { gateResult } from "../../jobs/gate/tables.js";
import { updateBaseline } from "../../jobs/gate/update.js";
import { ERROR_GRID } from "../../numerics/methods/paper.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions, addPointsOption } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions, VERDICT_FORMATS } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { fraction, onlyOnce, tolerance } from "../options/values.js";
import { addToStepSummary } from "../step-summary.js";

export const EXAMPLES = [
  "--routine voigt.json --baseline accuracy.json --update",
  "--routine voigt.json --baseline accuracy.json",
  "--method fast --max-error 1e-6 --x=-1e5:1e5 --y 1e-8:1e4 --refine",
];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<GateOptions & OutputOptions>();
  if (options.refine && options.maxError === undefined)
    throw new InputError("--refine goes with --max-error; add that");
  if (options.slack !== undefined && options.maxError !== undefined && options.baseline === undefined)
    throw new InputError("--slack goes with --baseline; raise --max-error instead");
  if (options.update) {
    if (options.baseline === undefined) throw new InputError("--update needs a file to write; add --baseline FILE");
    terminal.tell(await updateBaseline(options.baseline, options));
    return EXIT.fine;
  }
  const destination = await openDestination(options, terminal, VERDICT_FORMATS);
  const found = await runGate(options);
  const isFailed = found.suites.some(({ checks }) => failuresIn(checks).length > 0);
  const result = gateResult(found);
  await destination.send(result);
  await addToStepSummary("check", isFailed, result.blocks);
  const isDataOnly = ["csv", "json"].includes(destination.format);
  if (isDataOnly && found.notRun.length > 0) warn(`not run: ${listed(found.notRun)}`);
  for (const gap of isDataOnly ? found.coverage.gaps : []) warn(gap);
  return isFailed ? EXIT.faultFound : EXIT.fine;
}

export function define(command: Command): void {
  command
    .summary("fail if a routine is less accurate than recorded, or than a limit")
    .description(
      "Gate accuracy in CI; exit 1 on a failure. Alone, it checks the reference against mpmath and every method on " +
        "every back end against the shipped baseline.",
    )
    .option("--baseline <file>", "fail if any error is worse than this file records", onlyOnce)
    .addOption(
      new Option("--update", "record the baseline instead").conflicts(["maxError", "slack", "format", "output"]),
    )
    .option("--slack <error>", "let each error exceed the recorded one by this much, as a fraction", fraction)
    .option("--max-error <error>", "fail if any error is above this", tolerance)
    .option("--refine", "with --max-error, search between the x, and within each range of y");
  addJudgingOptions(command, "measure", "against", "quantity", "shape");
  addGridOptions(command, ERROR_GRID);
  addPointsOption(command);
  addRoutineOptions(command, "comma-separated names, or all (default: the baseline's, or else the paper's)");
  addOutputOptions(command, VERDICT_FORMATS);
}
