import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { STDIN } from "../../io/input/text-file.js";
import { PAPER_WAVENUMBERS } from "../../numerics/methods/paper.js";
import { checkRunSize } from "../../routines/axes.js";
import { InputError, quote } from "../../support/input-error.js";
import { counted, listed, plain } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { extent } from "../../support/spacing.js";
import { type Level, US_STANDARD } from "./atmosphere.js";
import { parsePressure, parseTemperature, readAtmosphere } from "./files/conditions.js";
import { readLineList } from "./files/line-list.js";
import { readPartitionSums } from "./files/partition-file.js";
import { parseWavenumbers } from "./files/wavenumbers.js";
import {
  fittedPartitionSum,
  LOWEST_FITTED,
  type PartitionTable,
  REFERENCE_TEMPERATURE,
  tabulatedPartitionSum,
} from "./partition.js";
import { type SpectrumJob, workOf } from "./pool.js";
import { hasLineNear } from "./resolution.js";
import { isMolecule, SPECIES, type Species, speciesName } from "./species.js";
import type { Summation } from "./sum.js";
import { SYNTHETIC_LABEL, syntheticLines } from "./synthetic.js";
import { affordableThreads } from "./threads.js";

export interface SpectrumOptions {
  lines?: string[];
  nuUnit?: string;
  sum?: Summation;
  selfFraction?: number;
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

/** A job, and its lines and grid in words. */
export interface SpectrumInput {
  job: SpectrumJob;
  linesLabel: string;
  gridLabel: string;
}

export const DEFAULT_THREADS: number = availableParallelism();
export const BUILT_IN_ATMOSPHERE = "us-standard";
/** A user's Q(296)/Q(T) that differs from ours by more is probably for another molecule. */
const PARTITION_DOUBT = 1.1;
/** Without a cutoff, a line farther than this from the grid is likely to mean a wrong unit. */
const NEAR = 100;
/** The reference's direct sum of this many values takes some seconds. */
const DIRECT_REFERENCE_VALUES = 2e9;

function speciesFilter(text: string): (species: Species) => boolean {
  const [molecule, isotopologue] = text.trim().toLowerCase().split(":");
  const matches = (species: Species): boolean =>
    isMolecule(species, molecule) && (isotopologue === undefined || isotopologue === String(species.isotopologue));
  const matching = new Set(SPECIES.filter(matches));
  if (matching.size > 0) return (species) => matching.has(species);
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

function warnOfPartitionSums(tables: Map<number, PartitionTable>, { lines, levels }: SpectrumJob): void {
  for (const [index, table] of [...tables].filter(([known]) => lines.species.includes(known))) {
    const species = SPECIES[index];
    // Beyond the built-in fit, the two are compared at its end.
    const kelvins = extent(
      levels.map(({ temperature_k }) =>
        Math.min(Math.max(temperature_k, LOWEST_FITTED), species.fit.at(-1)?.[0] ?? NaN),
      ),
    );
    for (const kelvin of kelvins) {
      const [theirs, ours] = [
        (at: number) => tabulatedPartitionSum(table, at),
        (at: number) => fittedPartitionSum(species, at),
      ].map((sumAt) => (sumAt(REFERENCE_TEMPERATURE) ?? NaN) / (sumAt(kelvin) ?? NaN));
      if (!(Math.max(theirs / ours, ours / theirs) > PARTITION_DOUBT)) continue;
      warn(
        `--partition: Q(296)/Q(${plain(kelvin)}) is ${plain(theirs, 3)} in the table, far from the built-in ${plain(ours, 3)} for ${speciesName(species)}; check that it is for this isotopologue`,
      );
      break;
    }
  }
}

/** The job that the flags describe. Its sum is direct unless they say otherwise. */
export async function spectrumInput(options: SpectrumOptions): Promise<SpectrumInput> {
  const {
    lines: paths = [],
    skipBadLines,
    selfFraction,
    cutoff = Infinity,
    threads = DEFAULT_THREADS,
    sum = "direct",
  } = options;
  const keep = options.molecule === undefined ? undefined : speciesFilter(options.molecule);
  const needsFile = keep
    ? "--molecule chooses among"
    : selfFraction
      ? "--self-fraction needs the self widths of"
      : undefined;
  if (needsFile && paths.length === 0) throw new InputError(`${needsFile} the lines of a file; name the file`);
  if (options.nuUnit && options.nu === undefined) throw new InputError("--nu-unit is the unit of --nu; add that");
  const nu = await parseWavenumbers(options.nu ?? PAPER_WAVENUMBERS, options.nuUnit);
  const levels = await levelsOf(options);
  checkRunSize(nu.values.length * levels.length, "--nu and --atmosphere");
  const { lines, warnings } =
    paths.length === 0
      ? { lines: syntheticLines(), warnings: [] }
      : await readLineList(paths, { skipBadLines, keep, selfFraction });
  const partitionTables =
    options.partition === undefined ? undefined : await readPartitionSums(options.partition, lines.species);
  const job = {
    lines,
    wavenumbers: nu.values,
    levels,
    cutoff,
    threads: Math.max(1, affordableThreads(threads)),
    sum,
    partitionTables,
  };
  for (const warning of warnings) warn(warning);
  if (partitionTables) warnOfPartitionSums(partitionTables, job);
  const reach = cutoff < Infinity ? cutoff : NEAR;
  if (!hasLineNear(lines, nu.values, reach)) {
    const [from, to] = extent(nu.values).map((end) => plain(end));
    warn(
      `no line is near the grid: none lies within ${plain(reach)} cm⁻¹ of ${from === to ? from : `${from} to ${to}`} cm⁻¹; check --nu and --nu-unit`,
    );
  }
  const names = listed(paths.map((path) => (path === STDIN ? "stdin" : basename(path))));
  return {
    job,
    linesLabel: paths.length === 0 ? SYNTHETIC_LABEL : `${counted(lines.count, "line")} of ${names}`,
    gridLabel: `${nu.label}${cutoff < Infinity ? `, cut off at ${cutoff} cm⁻¹` : ""}`,
  };
}

/** Whether the tree's places, and its work on each group and point, cost less than every line on every point. */
export function doesTreePay({ lines, wavenumbers, cutoff }: SpectrumJob): boolean {
  const [least, greatest] = extent(wavenumbers);
  const points = wavenumbers.length;
  const reached = points * Math.min(1, (2 * cutoff) / (greatest - least));
  return 700 * lines.count + 6000 * Math.min(lines.count, points / 48) + 30 * points < lines.count * reached;
}

/** The job that gives the true spectrum: no cutoff, and the direct sum if that is asked for or affordable. */
export function uncutJob(job: SpectrumJob, asked?: Summation): SpectrumJob {
  const isDirect =
    asked === "direct" || workOf(job) <= DIRECT_REFERENCE_VALUES || !doesTreePay({ ...job, cutoff: Infinity });
  return { ...job, cutoff: Infinity, sum: isDirect ? "direct" : "tree" };
}
