import { basename, extname } from "node:path";
import { type Command, Option } from "commander";
import { portSource } from "../../jobs/export/source.js";
import { PORTS, type PortLanguage, portLanguage } from "../../jobs/export/targets.js";
import { warn } from "../../support/progress.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";

export const EXAMPLES = ["-o pvoigt.h", "--lang python > pvoigt.py"];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const { lang, output } = command.opts<{ lang?: PortLanguage; output?: string }>();
  const language = portLanguage(lang, extname(output ?? ""));
  const destination = await openDestination({ output, format: "table" }, terminal);
  if (language === "matlab" && extname(output ?? "") === ".m" && basename(output ?? "") !== PORTS.matlab.file)
    warn(`MATLAB finds the class pvoigt only in a file named ${PORTS.matlab.file}; rename it`);
  await destination.write([portSource(PORTS[language].file)]);
  return EXIT.fine;
}

export function define(command: Command): void {
  command
    .description("write our routines as one source file in C, Fortran, Python, Julia or MATLAB")
    .addOption(new Option("--lang <language>", "the language").choices(Object.keys(PORTS)))
    .option("-o, --output <file>", "write to a file, whose extension sets the language: .h .f90 .py .jl .m");
}
