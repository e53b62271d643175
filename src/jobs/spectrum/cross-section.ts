import { type Block, type ColumnView, type Result, streamedTable } from "../../io/output/document.js";
import { definedOrNull, relativeError } from "../../measure/statistics.js";
import { fast } from "../../numerics/methods/fast.js";
import { reference } from "../../numerics/methods/reference.js";
import { builtIn, type Routine } from "../../routines/routine.js";
import { counted, errorInWords, plain, scientific } from "../../support/numerals.js";
import { startProgress, warn } from "../../support/progress.js";
import type { Level } from "./atmosphere.js";
import { DEFAULT_THREADS, doesTreePay, type SpectrumOptions, spectrumInput, uncutJob } from "./job.js";
import { type SpectrumJob, SpectrumPool, type Stretch, workOf } from "./pool.js";
import { findUnresolved } from "./resolution.js";
import { type Threads, withThreads } from "./threads.js";

/** A stretch, with the reference's uncut spectrum beside it if that was asked for. */
export interface JudgedStretch extends Stretch {
  exact?: Float64Array;
}

export interface Spectrum {
  job: SpectrumJob;
  /** The lines and the method, in words. */
  source: string;
  gridLabel: string;
  hasErrors: boolean;
  stretches: AsyncIterable<JudgedStretch>;
  /** Once the stretches have been read: the largest error, in a sentence. */
  largestError(): string;
}

interface CrossSection extends Level {
  wavenumber: number;
  cross_section: number;
  reference?: number;
  rel_error?: number | null;
}

const VIEWS: [keyof CrossSection, ...ColumnView<CrossSection>][] = [
  ["pressure_hpa", "pressure (hPa)", "number", (record) => plain(record.pressure_hpa)],
  ["temperature_k", "temperature (K)", "number", (record) => plain(record.temperature_k)],
  ["wavenumber", "wavenumber (cm⁻¹)", "number", (record) => plain(record.wavenumber, 12)],
  ["cross_section", "cross section (cm²/molecule)", "number", (record) => scientific(record.cross_section, 7)],
  ["reference", "reference", "number", (record) => scientific(record.reference ?? null, 7)],
  ["rel_error", "error", "number", (record) => scientific(record.rel_error ?? null, 2)],
];

function warnIfUnresolved({ lines, wavenumbers, levels }: SpectrumJob): void {
  const found = findUnresolved(lines, wavenumbers, levels);
  if (!found) return;
  warn(
    `the grid cannot resolve the lines${levels.length > 1 ? ` at ${found.levels} of ${levels.length} levels` : ""}: ` +
      `a step of ${plain(found.step, 2)} cm⁻¹ meets a half width of ${plain(found.halfWidth, 2)}, so peaks fall ` +
      `between the points; give --nu a step of ${plain(found.halfWidth / 2, 1)} or less`,
  );
}

type Options = SpectrumOptions & { errors?: boolean };

async function startSpectrum(routine: Routine, options: Options, threads: Threads): Promise<Spectrum> {
  const input = await spectrumInput(options);
  const job: SpectrumJob = {
    ...input.job,
    sum: options.sum ?? (routine.method === fast && doesTreePay(input.job) ? "tree" : "direct"),
  };
  const exactJob = options.errors ? uncutJob(job, options.sum) : undefined;
  const pool = new SpectrumPool(job, routine, threads);
  const exactPool = exactJob && new SpectrumPool(exactJob, builtIn(reference), threads);
  if (!options.lines?.length) warn(`no line list is given, so this is ${input.linesLabel}, not a real spectrum`);
  warnIfUnresolved(job);
  if (job.sum === "tree" && routine.method !== fast && routine.method !== reference) {
    warn(
      `--sum tree interpolates, which spreads any jump or kink of ${routine.name}; --errors shows the result's error`,
    );
  }

  let worst = { error: -1, level: job.levels[0], wavenumber: NaN };
  async function* stretches(): AsyncGenerator<JudgedStretch> {
    const progress = startProgress("cross sections", workOf(job) * (exactPool ? 2 : 1));
    const exactLevels = exactPool?.levels(progress);
    let exactLevel: Float64Array | undefined;
    let [negative, notFinite] = [0, 0];
    for await (const stretch of pool.stretches(progress)) {
      const { level, first, values } = stretch;
      if (first === 0) exactLevel = (await exactLevels?.next())?.value;
      const exact = exactLevel?.subarray(first, first + values.length);
      for (let i = 0; i < values.length; i++) {
        if (values[i] < 0) negative++;
        if (!Number.isFinite(values[i])) notFinite++;
        const error = exact ? relativeError(values[i], exact[i]) : NaN;
        if (error > worst.error) worst = { error, level, wavenumber: job.wavenumbers[first + i] };
      }
      yield { ...stretch, exact };
    }
    const remedy = `${routine.name} does not hold there; use --method fast`;
    if (negative > 0) warn(`the cross section is negative at ${counted(negative, "point")}: ${remedy}`);
    if (notFinite > 0) warn(`the cross section is NaN or infinite at ${counted(notFinite, "point")}: ${remedy}`);
  }
  const largestError = (): string => {
    if (worst.error < 0) return "The reference underflows at every point, so no relative error is defined.";
    const { error, level, wavenumber } = worst;
    const where = `${plain(wavenumber, 10)} cm⁻¹${job.levels.length > 1 ? `, ${plain(level.pressure_hpa)} hPa and ${plain(level.temperature_k)} K` : ""}`;
    const how = exactJob?.sum === "tree" ? ", summed by the tree to about 3e-8" : "";
    return `The largest relative error is ${errorInWords(error)}, at ${where}, against the reference without a cutoff${how}.`;
  };
  return {
    job,
    source: `${input.linesLabel}, by ${routine.name}`,
    gridLabel: input.gridLabel,
    hasErrors: exactPool !== undefined,
    stretches: stretches(),
    largestError,
  };
}

/** Hands the spectrum to `use`, which reads it while it is being summed. */
export function withSpectrum(
  routine: Routine,
  options: Options,
  use: (spectrum: Spectrum) => Promise<void>,
): Promise<void> {
  return withThreads(options.threads ?? DEFAULT_THREADS, async (threads) =>
    use(await startSpectrum(routine, options, threads)),
  );
}

async function* recordsOf({ stretches, job }: Spectrum): AsyncGenerator<CrossSection[]> {
  for await (const { level, first, values, exact } of stretches) {
    const { pressure_hpa, temperature_k } = level;
    const records: CrossSection[] = [];
    for (let i = 0; i < values.length; i++) {
      const record = { pressure_hpa, temperature_k, wavenumber: job.wavenumbers[first + i], cross_section: values[i] };
      records.push(
        exact
          ? { ...record, reference: exact[i], rel_error: definedOrNull(relativeError(values[i], exact[i])) }
          : record,
      );
    }
    yield records;
  }
}

export function spectrumResult(spectrum: Spectrum): Result {
  const { job, source, gridLabel, hasErrors } = spectrum;
  const views = hasErrors ? VIEWS : VIEWS.slice(0, -2);
  const records = recordsOf(spectrum);
  function* blocks(): Generator<Block> {
    yield `Cross section of ${source}, on ${gridLabel} at ${counted(job.levels.length, "level")}`;
    yield streamedTable(
      records,
      views.map(([, ...view]) => view),
    );
    if (hasErrors) yield spectrum.largestError();
  }
  return { fields: views.map(([field]) => field), records, blocks: blocks() };
}
