import { holdsNoData } from "../../input/cells.js";
import { type BadRecordHandler, readTable, reportBadRecord } from "../../input/table.js";
import type { ColumnSpec } from "../../input/table-layout.js";
import { openText, type TextFile } from "../../input/text-file.js";
import { InputError } from "../../support/input-error.js";
import { counted, listed } from "../../support/numerals.js";
import { type Line, LineCollector, type LineList } from "../lines.js";
import { SPECIES, type Species } from "../species.js";
import { checkedLine, fullLength, isFixedWidth, parseIsotopologue, parseRecord } from "./hitran-record.js";

export interface LineListOptions {
  skipBadLines?: boolean;
  keep?: (species: Species) => boolean;
}

export const MOLECULE_COLUMN: ColumnSpec = { name: "molec_id", heading: /^molec(ule)?_id$/ };
export const ISOTOPOLOGUE_COLUMN: ColumnSpec = {
  name: "local_iso_id",
  heading: /^(local_)?iso_id$/,
  parse: parseIsotopologue,
};

const COLUMNS: ColumnSpec[] = [
  MOLECULE_COLUMN,
  ISOTOPOLOGUE_COLUMN,
  { name: "nu", heading: /^nu(_cm_1)?$/ },
  { name: "sw", heading: /^sw$/ },
  { name: "gamma_air", heading: /^gamma_air$/ },
  { name: "elower", heading: /^elower(_cm_1)?$/ },
  { name: "n_air", heading: /^n_air$/ },
  { name: "delta_air", heading: /^delta_air$/, optional: true },
];
const SHIFT = COLUMNS.length - 1;

/** HITRAN marks an unknown energy with −1; a true one can lie a little below 0. */
const UNKNOWN_ENERGY = -0.5;

function readFixedWidth(file: TextFile, take: (line: Line) => void, onBad: BadRecordHandler): Promise<void> {
  const length = fullLength(file.head);
  return file.forEachLine((record, lineNumber) => {
    try {
      if (!holdsNoData(record)) take(parseRecord(record, length));
    } catch (error) {
      reportBadRecord(error, file.path, lineNumber, onBad);
    }
  });
}

/** Streams HITRAN records, or a table with HITRAN's column names. The warnings say what was assumed. */
export async function readLineList(
  path: string,
  { skipBadLines, keep }: LineListOptions = {},
): Promise<{ lines: LineList; warnings: string[] }> {
  const collector = new LineCollector();
  const seen = { bad: 0, firstBad: "", unknownEnergies: 0, dropped: 0, lacksShift: false };
  const onBad: BadRecordHandler = (message) => {
    if (!skipBadLines) throw new InputError(`${message}; --skip-bad-lines goes on without it`);
    if (seen.bad++ === 0) seen.firstBad = message;
  };
  const take = (line: Line): void => {
    if (keep && !keep(SPECIES[line.species])) seen.dropped++;
    else if (line.lowerEnergy > UNKNOWN_ENERGY) collector.add(line);
    else {
      seen.unknownEnergies++;
      collector.add({ ...line, lowerEnergy: 0 });
    }
  };
  const takeRow = (fields: Float64Array, headings: string[]): void => {
    seen.lacksShift = headings[SHIFT] === "";
    if (seen.lacksShift) fields[SHIFT] = 0;
    take(checkedLine(fields));
  };
  const file = await openText(path);
  await (isFixedWidth(file.head)
    ? readFixedWidth(file, take, onBad)
    : readTable(file, { columns: COLUMNS }, takeRow, onBad));

  const lines = collector.finish();
  if (lines.count === 0) {
    const cause =
      seen.dropped > 0 ? "no line of that --molecule" : `no usable line${seen.bad > 0 ? ` (${seen.firstBad})` : ""}`;
    throw new InputError(`${path} holds ${cause}; give HITRAN records, or CSV with HITRAN's column names`);
  }
  const molecules = [...new Set(lines.species.map((index) => SPECIES[index].name))];
  const warnings = [
    seen.bad > 0 && `skipped ${counted(seen.bad, "bad line")}; the first: ${seen.firstBad}`,
    seen.unknownEnergies > 0 &&
      `the lower-state energy is unknown (-1) for ${counted(seen.unknownEnergies, "line")} of ${path}; 0 was used, ` +
        "so their intensities are right at 296 K only",
    seen.lacksShift && `${path} has no delta_air column; the lines are not shifted by pressure`,
    molecules.length > 1 &&
      `${path} mixes the molecules ${listed(molecules)}; their cross sections were added with equal weight, ` +
        "each with its own mass and partition sum. Choose one with --molecule",
  ];
  return { lines, warnings: warnings.filter((warning) => warning !== false) };
}
