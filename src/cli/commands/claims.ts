import type { Command } from "commander";
import { claimsResult } from "../../jobs/claims/tables.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addTimeOption, type TimingOptions } from "../options/timing.js";

export const EXAMPLES = ["", "--time 1000 -o claims.md"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const options = command.opts<OutputOptions & TimingOptions>();
  const destination = await openDestination(options, terminal);
  await destination.send(await claimsResult(options.time));
  return EXIT.fine;
}

export function define(command: Command): void {
  command.description("put the paper's statements to the test");
  addTimeOption(command, 200);
  addOutputOptions(command);
}
