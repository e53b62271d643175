import type { Command } from "commander";
import { tolerance } from "./values.js";

export interface ToleranceOptions {
  tolerance?: number;
}

export function addToleranceOption(command: Command): void {
  command.option("--tolerance <error>", "the largest relative error allowed (default: 1e-4)", tolerance);
}
