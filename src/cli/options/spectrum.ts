import { type Command, Option } from "commander";
import { NU_UNITS } from "../../jobs/spectrum/files/wavenumbers.js";
import { BUILT_IN_ATMOSPHERE } from "../../jobs/spectrum/job.js";
import { PAPER_WAVENUMBERS } from "../../numerics/methods/paper.js";
import { fraction, joined, onlyOnce, positiveNumber, wholeNumberUpTo } from "./values.js";

export const SPECTRUM_GROUP = "Cross sections:";
const MOST_THREADS = 256;

export function addSpectrumOptions(command: Command, defaultSum: string): void {
  command
    .optionsGroup(SPECTRUM_GROUP)
    .option("--nu <grid>", `wavenumbers in cm⁻¹ (the paper's: ${PAPER_WAVENUMBERS})`, joined)
    .addOption(new Option("--nu-unit <unit>", "another unit for --nu; wavelengths are in vacuum").choices(NU_UNITS))
    .option("--pressure <value>", "with its unit: atm, hPa, mbar, Pa, kPa, bar or Torr (default: 1atm)", onlyOnce)
    .option("--temperature <kelvin>", "in K (default: 296)", onlyOnce)
    .option(
      "--atmosphere <name|file>",
      `many levels: ${BUILT_IN_ATMOSPHERE}, or a file of pressure and temperature; FILE#hPa,K gives their units`,
      onlyOnce,
    )
    .option("--self-fraction <share>", "the gas's own mole fraction, for self-broadening (default: 0)", fraction)
    .option("--cutoff <cm-1>", "count each line only this close to its center (default: everywhere)", positiveNumber)
    .addOption(new Option("--sum <way>", `how to sum (default: ${defaultSum})`).choices(["tree", "direct"]))
    .option("--molecule <id>", "keep one molecule or isotopologue, as in CO, 5 or 5:1", onlyOnce)
    .option("--partition <file>", "a table of T and Q, in place of the built-in partition sums", onlyOnce)
    .option("--skip-bad-lines", "go on after a malformed record, and give their count")
    .option("--threads <count>", "worker threads (default: one for each core)", wholeNumberUpTo(MOST_THREADS));
}
