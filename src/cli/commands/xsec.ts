import type { Command } from "commander";
import { spectrumResult, withSpectrum } from "../../jobs/spectrum/cross-section.js";
import type { SpectrumOptions } from "../../jobs/spectrum/job.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { GRID_HELP } from "../options/grid.js";
import { addOutputOptions, type Format, type OutputOptions, RECORD_FORMATS } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { addSpectrumOptions } from "../options/spectrum.js";

const FORMATS: Format[] = [...RECORD_FORMATS, "svg", "png"];

export const EXAMPLES = [
  "co.par --nu lin:2140:2160:2001 --pressure 1atm -o co.csv",
  "co.par --nu 2140:2160 --method thompson --errors -o co.png",
];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const lines = command.args;
  const flags = command.opts<SpectrumOptions & RoutineOptions & OutputOptions & { errors?: boolean }>();
  const options = { ...flags, lines };
  const destination = await openDestination(options, terminal, FORMATS);
  const routines = await chosenRoutines(options, "fast");
  if (routines.length > 1)
    throw new InputError("--method: xsec takes one method or routine; `pvoigt bench --workload xsec` compares them");
  if (lines.length > 0 && options.nu === undefined) {
    throw new InputError("--nu is missing; give the wavenumbers in cm⁻¹, as in --nu lin:2140:2160:2001");
  }
  await withSpectrum(routines[0], options, async (spectrum) => {
    const { format } = destination;
    if (format === "svg" || format === "png") {
      const { spectrumFigure } = await import("../../jobs/figures/spectrum.js");
      const { renderFigure } = await import("../../jobs/figures/render.js");
      await destination.write([await renderFigure(await spectrumFigure(spectrum), format)]);
    } else await destination.send(spectrumResult(spectrum));
    const isOnScreen = options.output === undefined && (format === "table" || format === "markdown");
    if (options.errors && !isOnScreen) terminal.tell(spectrum.largestError());
  });
  return EXIT.fine;
}

export function define(command: Command): void {
  command
    .description("compute absorption cross sections from line lists")
    .argument("[lines...]", "HITRAN records or tables, plain, gzip or bzip2; - is stdin (default: a synthetic list)")
    .option("--errors", "add the reference without a cutoff, and the relative error")
    .addHelpText("after", GRID_HELP);
  addSpectrumOptions(command, "tree for fast, where it pays");
  addRoutineOptions(command, "one method (default: fast, whose error is under 1e-6)");
  addOutputOptions(command, FORMATS);
}
