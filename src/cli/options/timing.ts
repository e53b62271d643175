import type { Command } from "commander";
import { positiveNumber } from "./values.js";

export interface TimingOptions {
  time: number;
}

export function addTimeOption(command: Command, defaultMilliseconds: number): void {
  command.option("--time <ms>", "how long to time each routine at each y", positiveNumber, defaultMilliseconds);
}
