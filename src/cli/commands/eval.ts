import { type Command, Option } from "commander";
import { valuesResult } from "../../jobs/errors/values.js";
import { chosenGrid, type GridOptions } from "../../routines/axes.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addGridOptions, addPointsOption } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";

const DEFAULTS = { x: "lin:0:5:11", y: "1", xCount: 101, yCount: 5 };

export const EXAMPLES = ["--x 0:5 --y 0.1 --method fast,thompson", "--x 1 --y -2 --quantity complex"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<RoutineOptions & GridOptions & OutputOptions & { complex?: boolean }>();
  if (options.complex && options.quantity !== "complex")
    throw new InputError(
      `--complex is --quantity complex, so it cannot go with --quantity ${options.quantity}; leave one out`,
    );
  const destination = await openDestination(options, terminal);
  const routines = await chosenRoutines(options, "reference");
  await destination.send(valuesResult(routines, await chosenGrid(options, DEFAULTS, routines)));
  return EXIT.fine;
}

export function define(command: Command): void {
  command.description("print values of K(x, y), or of another part of w");
  addJudgingOptions(command, "quantity", "shape");
  command.addOption(new Option("--complex", "the same as --quantity complex").implies({ quantity: "complex" }));
  addGridOptions(command, DEFAULTS);
  addPointsOption(command);
  addRoutineOptions(command, "comma-separated names, or all (default: reference)");
  addOutputOptions(command);
}
