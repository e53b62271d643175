import type { Command } from "commander";
import { claimsResult } from "../../jobs/claims/tables.js";
import { openDestination } from "../destination.js";
import { addOutputOptions, type OutputOptions } from "../options/output.js";
import { addTimeOption, type TimingOptions } from "../options/timing.js";

export const EXAMPLES = ["", "--time 1000 -o claims.md"];

async function run(options: OutputOptions & TimingOptions): Promise<void> {
  const destination = await openDestination(options);
  await destination.send(await claimsResult(options.time));
}

export function define(command: Command): void {
  command.description("put the paper's statements to the test").action(run);
  addTimeOption(command, 200);
  addOutputOptions(command);
}
