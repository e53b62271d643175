import { BadRecord } from "../../../io/input/cells.js";
import type { ColumnSpec } from "../../../io/input/headings.js";
import { type RowVisitor, readTable, requireFinite, requireNotNegative } from "../../../io/input/table.js";
import type { TextFile } from "../../../io/input/text-file.js";
import { InputError } from "../../../support/input-error.js";
import { HPA_PER_ATM } from "../atmosphere.js";
import type { Line } from "../lines.js";
import { REFERENCE_TEMPERATURE } from "../partition.js";
import { globalIndex, isMolecule, SPECIES, speciesIndex, speciesName } from "../species.js";
import { parsePressure, parseTemperature } from "./conditions.js";
import { checkedLine, knownSpecies, parseIsotopologue, parseRecord, selfWidthIn } from "./hitran-record.js";
import { type Extras, type LineSink, MOST_LINES } from "./line-sink.js";

export const FORMATS =
  "line lists can be HITRAN's 160- or 100-character records (also AER's and HAPI's), tables with HITRAN's column names, or Py4CAtS extracts";

const PER_CM = /^(cm_1|1_cm)(_atm(_1)?)?(_k(_1)?)?$/;
export const MOLECULE_COLUMN: ColumnSpec = { name: "molec_id", heading: /^molec(ule)?_id$/ };
export const ISOTOPOLOGUE_COLUMN: ColumnSpec = {
  name: "local_iso_id",
  heading: /^local_iso_id$/,
  fallback: /^iso(_id)?$/,
  parse: parseIsotopologue,
};
const SPECIES_COLUMNS = [
  MOLECULE_COLUMN,
  ISOTOPOLOGUE_COLUMN,
  { name: "global_iso_id", heading: /^global_iso_id$/ },
].map((column) => ({ ...column, optional: true }));
// The fallbacks are Py4CAtS's names.
const LINE_COLUMNS: ColumnSpec[] = [
  { name: "nu", heading: /^nu(_cm_1)?$/, fallback: /^position$/, unit: PER_CM },
  { name: "sw", heading: /^sw$/, fallback: /^strength$/, unit: /^cm_(1_.*molec|molec|1_cm_2$)/ },
  { name: "gamma_air", heading: /^gamma_air$/, fallback: /^airwidth$/, unit: PER_CM },
  { name: "elower", heading: /^elower(_cm_1)?$/, fallback: /^energy$/, unit: PER_CM, missing: -1 },
  { name: "n_air", heading: /^n_air$/, fallback: /^tdep$/ },
  { name: "delta_air", heading: /^delta_air$/, unit: PER_CM, optional: true },
];
const EXTRA_COLUMNS: ColumnSpec[] = [
  { name: "deltap_air", heading: /^deltap_air$/ },
  { name: "gamma_self", heading: /^gamma_self$/, fallback: /^selfwidth$/ },
  { name: "n_self", heading: /^n_self$/ },
  { name: "delta_self", heading: /^delta_self$/ },
  { name: "deltap_self", heading: /^deltap_self$/ },
].map((column) => ({ ...column, unit: PER_CM, optional: true }));

/** The columns of the gas itself are read only if they are needed. */
function extraColumns({ selfFraction }: LineSink): ColumnSpec[] {
  return selfFraction > 0 ? EXTRA_COLUMNS : EXTRA_COLUMNS.slice(0, 1);
}

/** All columns that a sum reads. */
export function usedColumns(sink: LineSink): ColumnSpec[] {
  return [...SPECIES_COLUMNS, ...LINE_COLUMNS, ...extraColumns(sink)];
}

function extrasIn(fields: Float64Array, first: number): Extras {
  const at = (i: number): number => {
    const value = fields[first + i] ?? NaN;
    return Number.isNaN(value) ? value : (i === 1 ? requireNotNegative : requireFinite)(value, EXTRA_COLUMNS[i].name);
  };
  return { airShiftSlope: at(0), selfWidth: at(1), selfExponent: at(2), selfShift: at(3), selfShiftSlope: at(4) };
}

/** What a comment such as "# molecule: CO" says. */
function stated({ head }: TextFile, key: string): string | undefined {
  const pattern = new RegExp(`^#\\s*${key}:\\s*(\\S.*)`, "i");
  return head.map((line) => pattern.exec(line.slice(0, 200))?.[1].trim()).find(Boolean);
}

/** Py4CAtS can convert a list to other conditions, which must not be converted twice. */
function checkConditions(file: TextFile): void {
  if (!stated(file, "format")) return;
  const [temperature = "296", pressure = "1atm"] = [stated(file, "temperature"), stated(file, "pressure")];
  const hpa = /g\/cm/.test(pressure) ? Number.parseFloat(pressure) / 1000 : parsePressure(pressure);
  if (Math.abs(parseTemperature(temperature) - REFERENCE_TEMPERATURE) < 0.01 && Math.abs(hpa - HPA_PER_ATM) < 0.3)
    return;
  throw new InputError(
    `${file.path} holds lines at ${temperature} and ${pressure}; extract them at 296 K and 1013.25 mb`,
  );
}

/** Finds each row's isotopologue from whichever of HITRAN's numbers a table has. */
function speciesReader(
  file: TextFile,
  sink: LineSink,
): { read(fields: Float64Array, headings: string[]): number; doubt(): string[] } {
  const name = stated(file, "molecule")?.replace(/"/g, "").split(/\s/)[0];
  const fileMolecule = SPECIES.find((species) => name !== undefined && isMolecule(species, name))?.molecule;
  const tookMain = (lines: string): string =>
    `${file.path} names no isotopologue; the main one was taken for its ${lines}`;
  let [couldBeGlobal, example] = [true, ""];
  const read = (fields: Float64Array, headings: string[]): number => {
    const [given, local, global] = [fields[0], fields[1], fields[2]];
    if (Number.isNaN(local) && !Number.isNaN(global)) {
      const index = globalIndex(global);
      if (index !== undefined && (Number.isNaN(given) || SPECIES[index].molecule === given)) return index;
      throw new BadRecord(
        `${global} is not HITRAN's global id of ${Number.isNaN(given) ? "any isotopologue" : `one of molecule ${given}`}`,
      );
    }
    const molecule = headings[0] ? given : fileMolecule;
    if (molecule === undefined)
      throw new InputError(
        `${file.path} does not name its molecule; add the columns molec_id and local_iso_id, or global_iso_id`,
      );
    if (Number.isNaN(molecule)) throw new BadRecord("molec_id is missing");
    if (Number.isNaN(local) && (headings[1] || headings[2])) throw new BadRecord("the isotopologue is missing");
    if (Number.isNaN(local)) sink.note(tookMain);
    if (headings[1] === "iso_id") {
      const [asLocal, asGlobal] = [speciesIndex(molecule, local), globalIndex(local)];
      couldBeGlobal &&= asGlobal !== undefined && SPECIES[asGlobal].molecule === molecule;
      if (couldBeGlobal && asGlobal !== undefined && asGlobal !== asLocal) {
        example ||= `HITRAN's global id ${local} is ${speciesName(SPECIES[asGlobal])}`;
        if (asLocal === undefined)
          throw new InputError(
            `${file.path}: iso_id cannot be the local number, but ${example}; head the column global_iso_id`,
          );
      }
    }
    return knownSpecies(molecule, Number.isNaN(local) ? 1 : local);
  };
  const doubt = (): string[] =>
    couldBeGlobal && example
      ? [
          `iso_id of ${file.path} was taken as the local number, but ${example}; head the column local_iso_id or global_iso_id to say which is meant`,
        ]
      : [];
  return { read, doubt };
}

/** A table with HITRAN's column names, or Py4CAtS's. It gives the doubts that remain. */
export async function readLineTable(file: TextFile, sink: LineSink): Promise<string[]> {
  checkConditions(file);
  const species = speciesReader(file, sink);
  const columns = usedColumns(sink);
  const extras = SPECIES_COLUMNS.length + LINE_COLUMNS.length;
  const unshifted = (lines: string): string =>
    `${file.path} has no delta_air for ${lines}; they are not shifted by pressure`;
  const take: RowVisitor = (fields, headings) => {
    const index = species.read(fields, headings);
    const lacksShift = Number.isNaN(fields[extras - 1]);
    if (lacksShift) fields[extras - 1] = 0;
    sink.add(checkedLine(index, fields.subarray(SPECIES_COLUMNS.length)), extrasIn(fields, extras));
    if (lacksShift && sink.keeps(index)) sink.note(unshifted);
  };
  await readTable(file, { columns, mostRows: MOST_LINES, formats: FORMATS }, take, sink.onBad);
  return species.doubt();
}

/** HITRANonline's table with a whole record in its column par_line. */
export async function readRecordTable(file: TextFile, sink: LineSink): Promise<void> {
  let record = "";
  const keepRecord = (cell: string): number => {
    // Unquoting drops the blank before a molecule's single digit.
    record = cell.indexOf(".") === 7 ? ` ${cell}` : cell;
    return 0;
  };
  const columns = [{ name: "par_line", heading: /^par_line$/, parse: keepRecord }, ...extraColumns(sink)];
  const take: RowVisitor = (fields) => {
    const [line, extras]: [Line, Extras] = [parseRecord(record), extrasIn(fields, 1)];
    if (sink.selfFraction > 0) extras.selfWidth ||= selfWidthIn(record);
    sink.add(line, extras);
  };
  await readTable(file, { columns, mostRows: MOST_LINES, formats: FORMATS }, take, sink.onBad);
}
