import type { Command } from "commander";
import { accuracyClaims } from "../../claims/claims.js";
import { SPEED_STEPS, speedClaims } from "../../claims/speed.js";
import { claimsBlocks } from "../../claims/tables.js";
import { startProgress } from "../../support/progress.js";
import { describeMachine } from "../../timing/machine.js";
import { addOutputOptions, type OutputOptions, openDestination } from "../destination.js";
import { addTimeOption, type TimingOptions, warnOfNoise } from "../options/timing.js";

const MILLISECONDS = 200;

async function run(options: OutputOptions & TimingOptions): Promise<void> {
  const destination = await openDestination(options);
  const speed = await speedClaims(options.time ?? MILLISECONDS, startProgress("timing", SPEED_STEPS));
  warnOfNoise(speed.table);
  const claims = [...(await accuracyClaims()), ...speed.claims];
  await destination.send({
    fields: ["id", "statement", "claimed", "measured", "basis", "verdict"],
    records: [claims],
    blocks: claimsBlocks(claims, describeMachine()),
  });
}

export function define(command: Command): void {
  command.description("put the paper's statements to the test").action(run);
  addTimeOption(command, MILLISECONDS);
  addOutputOptions(command);
}
