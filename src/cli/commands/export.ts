import { basename, extname } from "node:path";
import { type Command, Option } from "commander";
import { exportedSource } from "../../jobs/export/source.js";
import { chosenTarget, TARGETS, USUAL_EXTENSIONS } from "../../jobs/export/targets.js";
import { listed } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";

export const EXAMPLES = ["-o pvoigt.h", "--lang python > pvoigt.py", "--lang jax -o pvoigt_jax.py"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const { lang, output } = command.opts<{ lang?: string; output?: string }>();
  const target = chosenTarget(lang, extname(output ?? ""));
  const destination = await openDestination({ output, format: "table" }, terminal);
  if (target.name === "matlab" && extname(output ?? "") === ".m" && basename(output ?? "") !== target.file)
    warn(`MATLAB finds the class pvoigt only in a file named ${target.file}; rename it`);
  await destination.write([exportedSource(target.file)]);
  return EXIT.fine;
}

export function define(command: Command): void {
  command
    .description(
      `write an accurate Voigt routine as one source file for ${listed(
        TARGETS.map(({ title }) => title),
        "or",
      )}`,
    )
    .addOption(new Option("--lang <language>", "the language or framework").choices(TARGETS.map(({ name }) => name)))
    .option(
      "-o, --output <file>",
      `write to a file; without --lang, its extension sets the language: ${USUAL_EXTENSIONS.join(" ")}`,
    );
}
