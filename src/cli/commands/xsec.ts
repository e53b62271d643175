import type { Command } from "commander";
import { fast } from "../../methods/fast.js";
import { streamedTable } from "../../output/document.js";
import { methodOrigin } from "../../routine/routine.js";
import type { Level } from "../../spectrum/atmosphere.js";
import { SpectrumPool, type Stretch, workOf } from "../../spectrum/pool.js";
import { findUnresolved } from "../../spectrum/resolution.js";
import { InputError } from "../../support/input-error.js";
import { counted, plain, scientific } from "../../support/numerals.js";
import { startProgress, warn } from "../../support/progress.js";
import { addOutputOptions, type Format, type OutputOptions, openDestination, RECORD_FORMATS } from "../destination.js";
import { GRID_HELP } from "../options/grid.js";
import { addMethodOptions, namedMethods, onBackend, type RoutineOptions } from "../options/routine.js";
import { addSpectrumOptions, type SpectrumInput, type SpectrumOptions, spectrumInput } from "../options/spectrum.js";
import { onlyOnce } from "../options/values.js";

interface CrossSection extends Level {
  wavenumber: number;
  cross_section: number;
}

const FORMATS: Format[] = [...RECORD_FORMATS, "svg", "png"];

function warnIfUnresolved({ lines, wavenumbers, levels }: SpectrumInput["job"]): void {
  const found = findUnresolved(lines, wavenumbers, levels);
  if (!found) return;
  warn(
    `the grid cannot resolve the lines${levels.length > 1 ? ` at ${found.levels} of ${levels.length} levels` : ""}: ` +
      `a step of ${plain(found.step, 2)} cm⁻¹ meets a half width of ${plain(found.halfWidth, 2)}. The values are right, ` +
      `but peaks fall between them; give --nu a step of ${plain(found.halfWidth / 2, 1)} or less`,
  );
}

async function* recordsOf(
  stretches: AsyncIterable<Stretch>,
  wavenumbers: Float64Array,
): AsyncGenerator<CrossSection[]> {
  for await (const { level, first, values } of stretches) {
    const { pressure_hpa, temperature_k } = level;
    yield Array.from(values, (cross_section, i) => {
      return { pressure_hpa, temperature_k, wavenumber: wavenumbers[first + i], cross_section };
    });
  }
}

async function run(lines: string | undefined, flags: SpectrumOptions & RoutineOptions & OutputOptions): Promise<void> {
  const options = { ...flags, lines };
  const destination = await openDestination(options, FORMATS);
  const routines = onBackend(namedMethods(options.method ?? fast.name), options.backend);
  if (routines.length > 1)
    throw new InputError("--method: xsec takes one method; `pvoigt bench --workload xsec` compares them");
  if (lines !== undefined && options.nu === undefined) {
    throw new InputError("--nu is missing; give the wavenumbers in cm⁻¹, as in --nu lin:2140:2160:2001");
  }
  const { job, linesLabel, gridLabel } = await spectrumInput(options);
  const { name: method, backend } = methodOrigin(routines[0]);
  const pool = new SpectrumPool({ ...job, method, backend });
  try {
    if (lines === undefined) warn(`no line list is given, so this is ${linesLabel}, not a real spectrum`);
    warnIfUnresolved(job);
    const stretches = pool.stretches(startProgress("cross sections", workOf(job)));
    if (destination.format === "svg" || destination.format === "png") {
      const { spectrumFigure } = await import("../../figures/spectrum.js");
      const { renderFigure } = await import("../../figures/render.js");
      const figure = await spectrumFigure(stretches, job, `${linesLabel}, by ${method}`);
      return await destination.write([await renderFigure(figure, destination.format)]);
    }
    const records = recordsOf(stretches, job.wavenumbers);
    await destination.send({
      fields: ["pressure_hpa", "temperature_k", "wavenumber", "cross_section"],
      records,
      blocks: [
        `Cross section of ${linesLabel}, by ${method}, on ${gridLabel} at ${counted(job.levels.length, "level")}`,
        streamedTable(records, [
          ["pressure (hPa)", "number", (record) => plain(record.pressure_hpa)],
          ["temperature (K)", "number", (record) => plain(record.temperature_k)],
          ["wavenumber (cm⁻¹)", "number", (record) => plain(record.wavenumber, 12)],
          ["cross section (cm²/molecule)", "number", (record) => scientific(record.cross_section, 7)],
        ]),
      ],
    });
  } finally {
    await pool.close();
  }
}

export function define(command: Command): void {
  command
    .description("compute absorption cross sections from a line list")
    .argument("[lines]", "HITRAN records or CSV, plain or gzipped (default: a synthetic list)")
    .option("--pressure <value>", "with its unit: atm, hPa, mbar, Pa, kPa, bar or Torr (default: 1atm)", onlyOnce)
    .option("--temperature <kelvin>", "in K (default: 296)", onlyOnce)
    .addHelpText("after", GRID_HELP)
    .action(run);
  addSpectrumOptions(command);
  addMethodOptions(command, "one method (default: fast, whose error is under 1e-6)");
  addOutputOptions(command, FORMATS);
}
