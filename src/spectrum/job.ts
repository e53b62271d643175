import { availableParallelism } from "node:os";
import { basename } from "node:path";
import type { Command } from "commander";
import { parseAxis } from "../../input/axis.js";
import { PAPER_WAVENUMBERS } from "../../methods/paper.js";
import { type Level, US_STANDARD } from "../../spectrum/atmosphere.js";
import { parsePressure, parseTemperature, readAtmosphere } from "../../spectrum/files/conditions.js";
import { readLineList } from "../../spectrum/files/line-list.js";
import { readPartitionSums } from "../../spectrum/files/partition-file.js";
import type { SpectrumJob } from "../../spectrum/pool.js";
import { SPECIES, type Species } from "../../spectrum/species.js";
import { SYNTHETIC_LABEL, syntheticLines } from "../../spectrum/synthetic.js";
import { InputError, quote } from "../../support/input-error.js";
import { counted } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { checkRunSize } from "./grid.js";
import { joined, onlyOnce, positiveNumber, wholeNumberUpTo } from "./values.js";

export interface SpectrumOptions {
  lines?: string;
  nu?: string;
  pressure?: string;
  temperature?: string;
  atmosphere?: string;
  cutoff?: number;
  molecule?: string;
  partition?: string;
  skipBadLines?: boolean;
  threads?: number;
}

/** A job that still lacks its method, and its lines and grid in words. */
export interface SpectrumInput {
  job: Omit<SpectrumJob, "method" | "backend">;
  linesLabel: string;
  gridLabel: string;
}

export const SPECTRUM_GROUP = "Cross sections:";
export const BUILT_IN_ATMOSPHERE = "us-standard";
const MOST_THREADS = 256;

export function addSpectrumOptions(command: Command): void {
  command
    .optionsGroup(SPECTRUM_GROUP)
    .option("--nu <grid>", `wavenumbers in cm⁻¹ (the paper's: ${PAPER_WAVENUMBERS})`, joined)
    .option("--atmosphere <name|file>", `many levels: ${BUILT_IN_ATMOSPHERE}, or a table of pressure and temperature`)
    .option("--cutoff <cm-1>", "count each line only this close to its center (default: everywhere)", positiveNumber)
    .option("--molecule <id>", "keep one molecule or isotopologue, as in CO, 5 or 5:1", onlyOnce)
    .option("--partition <file>", "a table of T and Q, in place of the built-in partition sums", onlyOnce)
    .option("--skip-bad-lines", "go on after a malformed record, and give their count")
    .option("--threads <count>", "worker threads (default: one for each core)", wholeNumberUpTo(MOST_THREADS));
}

function speciesFilter(text: string): (species: Species) => boolean {
  const [molecule, isotopologue] = text.trim().toLowerCase().split(":");
  const matches = (species: Species): boolean =>
    [String(species.molecule), species.name.toLowerCase()].includes(molecule) &&
    (isotopologue === undefined || isotopologue === String(species.isotopologue));
  if (SPECIES.some(matches)) return matches;
  throw new InputError(`--molecule: ${quote(text)} is not in HITRAN; give a formula or number, as in CO, 5 or 5:1`);
}

async function levelsOf({ atmosphere, pressure, temperature }: SpectrumOptions): Promise<Level[]> {
  if (atmosphere === undefined) {
    return [{ pressure_hpa: parsePressure(pressure ?? "1atm"), temperature_k: parseTemperature(temperature ?? "296") }];
  }
  if (pressure !== undefined || temperature !== undefined) {
    throw new InputError("--atmosphere sets pressure and temperature; leave --pressure and --temperature out");
  }
  return atmosphere.toLowerCase() === BUILT_IN_ATMOSPHERE ? US_STANDARD : readAtmosphere(atmosphere);
}

export async function spectrumInput(options: SpectrumOptions): Promise<SpectrumInput> {
  const { lines: path, skipBadLines, cutoff = Infinity, threads = availableParallelism() } = options;
  const keep = options.molecule === undefined ? undefined : speciesFilter(options.molecule);
  if (keep && path === undefined) throw new InputError("--molecule chooses among the lines of a file; name the file");
  const nu = await parseAxis(options.nu ?? PAPER_WAVENUMBERS, { name: "nu", defaultCount: 10001 });
  const levels = await levelsOf(options);
  checkRunSize(nu.values.length * levels.length, "--nu and --atmosphere");
  const { lines, warnings } =
    path === undefined ? { lines: syntheticLines(), warnings: [] } : await readLineList(path, { skipBadLines, keep });
  const partitionTables =
    options.partition === undefined ? undefined : await readPartitionSums(options.partition, lines.species);
  for (const warning of warnings) warn(warning);
  return {
    job: { lines, wavenumbers: nu.values, levels, cutoff, threads, partitionTables },
    linesLabel: path === undefined ? SYNTHETIC_LABEL : `${counted(lines.count, "line")} of ${basename(path)}`,
    gridLabel: `${nu.label} cm⁻¹${cutoff < Infinity ? `, cut off at ${cutoff} cm⁻¹` : ""}`,
  };
}
