import { type Command, Option } from "commander";
import { fraction, positiveNumber } from "./values.js";

export function addFitOptions(command: Command): void {
  const weights = new Option(
    "--weights <name>",
    "poisson divides each residual by the root of the data (default: uniform)",
  );
  command
    .optionsGroup("The fit:")
    .option("--window <half widths>", "how far the line reaches to each side (default: 10)", positiveNumber)
    .addOption(weights.choices(["uniform", "poisson"]))
    .option("--background", "fit a constant background too")
    .addOption(
      new Option(
        "--background-level <fraction>",
        "the data stand on a constant of this fraction of the peak; implies --background",
      )
        .argParser(fraction)
        .implies({ background: true }),
    );
}
