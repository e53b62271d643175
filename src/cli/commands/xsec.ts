import type { Command } from "commander";
import { spectrumResult, withSpectra } from "../../jobs/spectrum/cross-section.js";
import type { SpectrumOptions } from "../../jobs/spectrum/job.js";
import { chosenRoutines, type RoutineOptions } from "../../routines/choice.js";
import { builtIn } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { EXIT, type ExitCode, type Invocation } from "../command.js";
import { openDestination } from "../destination.js";
import { GRID_HELP } from "../options/grid.js";
import { addJudgingOptions } from "../options/judging.js";
import { addOutputOptions, type Format, type OutputOptions, RECORD_FORMATS } from "../options/output.js";
import { addRoutineOptions } from "../options/routine.js";
import { addSpectrumOptions } from "../options/spectrum.js";

const FORMATS: Format[] = [...RECORD_FORMATS, "svg", "png"];

export const EXAMPLES = [
  "co.par --nu lin:2140:2160:2001 --pressure 1atm -o co.csv",
  "co.par --nu 2140:2160 --method thompson --errors -o co.png",
  "co.par --nu 2140:2160 --routine voigt.json@main --routine voigt.json",
];

export async function run({ command, terminal }: Invocation): Promise<ExitCode> {
  const lines = command.args;
  const flags = command.opts<SpectrumOptions & RoutineOptions & OutputOptions & { errors?: boolean }>();
  const options = { ...flags, lines };
  const destination = await openDestination(options, terminal, FORMATS);
  const routines = await chosenRoutines(options, "fast");
  const { format } = destination;
  const isPicture = format === "svg" || format === "png";
  const against = options.rival ?? (options.against === undefined ? undefined : builtIn(routines[0].comparison.method));
  if (isPicture && routines.length > (against || options.errors ? 1 : 2))
    throw new InputError("-o: a picture shows one spectrum, and its error against one other; give fewer routines");
  if (lines.length > 0 && options.nu === undefined) {
    throw new InputError("--nu is missing; give the wavenumbers in cm⁻¹, as in --nu lin:2140:2160:2001");
  }
  await withSpectra(routines, against, options, async (spectra) => {
    if (isPicture) {
      const { spectrumFigure } = await import("../../jobs/figures/spectrum.js");
      const { renderFigure } = await import("../../jobs/figures/render.js");
      await destination.write([await renderFigure(await spectrumFigure(spectra[spectra.length - 1]), format)]);
    } else await destination.send(spectrumResult(spectra));
    const isOnScreen = options.output === undefined && (format === "table" || format === "markdown");
    for (const spectrum of spectra) if (spectrum.hasErrors && !isOnScreen) terminal.tell(spectrum.largestError());
  });
  return EXIT.fine;
}

export function define(command: Command): void {
  command
    .description("compute absorption cross sections from line lists")
    .argument("[lines...]", "HITRAN records or tables, plain, gzip or bzip2; - is stdin (default: a synthetic list)")
    .option("--errors", "add the reference without a cutoff, and the relative error")
    .addHelpText("after", GRID_HELP);
  addJudgingOptions(command, "against");
  addSpectrumOptions(command, "tree for fast, where it pays");
  addRoutineOptions(command, "comma-separated names (default: fast); of several, each is compared with the first");
  addOutputOptions(command, FORMATS);
}
