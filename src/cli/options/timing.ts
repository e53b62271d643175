import type { Command } from "commander";
import { warn } from "../../support/progress.js";
import type { Speed } from "../../timing/bench.js";
import { noiseWarning } from "../../timing/tables.js";
import { positiveNumber } from "./values.js";

export interface TimingOptions {
  time?: number;
}

export function addTimeOption(command: Command, defaultMilliseconds: number): void {
  command.option("--time <ms>", `how long to time each figure (default: ${defaultMilliseconds})`, positiveNumber);
}

export function warnOfNoise(speeds: Speed[]): void {
  const warning = noiseWarning(speeds);
  if (warning) warn(warning);
}
