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

/** A stretch, with the spectrum that it is compared with, if there is one. */
export interface JudgedStretch extends Stretch {
  exact?: Float64Array;
}

export interface Spectrum {
  job: SpectrumJob;
  method: string;
  /** The lines and the method, in words. */
  source: string;
  gridLabel: string;
  hasErrors: boolean;
  /** What it is compared with, in a few words. */
  standard?: string;
  stretches: AsyncIterable<JudgedStretch>;
  /** Once the stretches have been read: the largest error, in a sentence. */
  largestError(): string;
}

interface CrossSection extends Level {
  wavenumber: number;
  cross_section: number;
  reference?: number;
  rel_error?: number | null;
  method: string;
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
type Input = Awaited<ReturnType<typeof spectrumInput>>;

function jobFor(routine: Routine, { job }: Input, { sum }: Options): SpectrumJob {
  return { ...job, sum: sum ?? (routine.method === fast && doesTreePay(job) ? "tree" : "direct") };
}

/** Another routine does the same sum, and the reference one without a cutoff. */
function standardFor(
  input: Input,
  options: Options,
  other?: Routine,
): { job: SpectrumJob; routine: Routine; words: string } | undefined {
  if (other) return { job: jobFor(other, input, options), routine: other, words: other.name };
  if (!options.errors) return undefined;
  const job = uncutJob(input.job, options.sum);
  const how = job.sum === "tree" ? ", summed by the tree to about 3e-8" : "";
  return { job, routine: builtIn(reference), words: `the reference without a cutoff${how}` };
}

function startSpectrum(routine: Routine, input: Input, options: Options, threads: Threads, other?: Routine): Spectrum {
  const job = jobFor(routine, input, options);
  const standard = standardFor(input, options, other);
  const pool = new SpectrumPool(job, routine, threads);
  const exactPool = standard && new SpectrumPool(standard.job, standard.routine, threads);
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
    return `The largest relative error${other ? ` of ${routine.name}` : ""} is ${errorInWords(error)}, at ${where}, against ${standard?.words}.`;
  };
  return {
    job,
    method: routine.name,
    source: `${input.linesLabel}, by ${routine.name}`,
    gridLabel: input.gridLabel,
    hasErrors: exactPool !== undefined,
    standard: other?.name ?? "the reference without a cutoff",
    stretches: stretches(),
    largestError,
  };
}

/**
 * Hands each routine's spectrum to `use`, which reads them while they are being summed. They are compared with
 * `against`; or else under `--errors` with the reference; or else, if there are several, with the first.
 */
export function withSpectra(
  routines: Routine[],
  against: Routine | undefined,
  options: Options,
  use: (spectra: Spectrum[]) => Promise<void>,
): Promise<void> {
  return withThreads(options.threads ?? DEFAULT_THREADS, async (threads) => {
    const input = await spectrumInput(options);
    const otherFor = (i: number): Routine | undefined =>
      against ?? (i > 0 && !options.errors ? routines[0] : undefined);
    const spectra = routines.map((routine, i) => startSpectrum(routine, input, options, threads, otherFor(i)));
    if (!options.lines?.length) warn(`no line list is given, so this is ${input.linesLabel}, not a real spectrum`);
    warnIfUnresolved(input.job);
    await use(spectra);
  });
}

async function* recordsOf({ stretches, job, method }: Spectrum): AsyncGenerator<CrossSection[]> {
  for await (const { level, first, values, exact } of stretches) {
    const { pressure_hpa, temperature_k } = level;
    const records: CrossSection[] = [];
    for (let i = 0; i < values.length; i++) {
      const record = {
        pressure_hpa,
        temperature_k,
        wavenumber: job.wavenumbers[first + i],
        cross_section: values[i],
        method,
      };
      records.push(
        exact
          ? { ...record, reference: exact[i], rel_error: definedOrNull(relativeError(values[i], exact[i])) }
          : record,
      );
    }
    yield records;
  }
}

export function spectrumResult(spectra: Spectrum[]): Result {
  const viewsFor = (hasErrors: boolean): typeof VIEWS => (hasErrors ? VIEWS : VIEWS.slice(0, -2));
  const fields = viewsFor(spectra.some(({ hasErrors }) => hasErrors)).map(([field]) => field);
  async function* records(): AsyncGenerator<CrossSection[]> {
    for (const spectrum of spectra) yield* recordsOf(spectrum);
  }
  function* blocks(): Generator<Block> {
    for (const spectrum of spectra) {
      const { job, source, gridLabel, hasErrors } = spectrum;
      yield `Cross section of ${source}, on ${gridLabel} at ${counted(job.levels.length, "level")}`;
      yield streamedTable(
        recordsOf(spectrum),
        viewsFor(hasErrors).map(([, ...view]) => view),
      );
      if (hasErrors) yield spectrum.largestError();
    }
  }
  return { fields: spectra.length > 1 ? [...fields, "method"] : fields, records: records(), blocks: blocks() };
}
