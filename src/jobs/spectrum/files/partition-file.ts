import { BadRecord } from "../../../io/input/cells.js";
import type { ColumnSpec } from "../../../io/input/headings.js";
import { readTable, requirePositive } from "../../../io/input/table.js";
import { openText } from "../../../io/input/text-file.js";
import { InputError } from "../../../support/input-error.js";
import { listed } from "../../../support/numerals.js";
import type { PartitionTable } from "../partition.js";
import { SPECIES, speciesName } from "../species.js";
import { inKelvin, TEMPERATURE_COLUMN } from "./conditions.js";
import { knownSpecies } from "./hitran-record.js";
import { ISOTOPOLOGUE_COLUMN, MOLECULE_COLUMN } from "./line-table.js";

const COLUMNS: ColumnSpec[] = [
  { ...TEMPERATURE_COLUMN, name: "T" },
  { name: "Q", heading: /^(q|q_t|partition(_sum|_function)?)$/, takesRest: true },
  { ...MOLECULE_COLUMN, optional: true },
  { ...ISOTOPOLOGUE_COLUMN, optional: true },
];

/** A table of T and Q, for each isotopologue that it names, or else for the only one in `present`. */
export async function readPartitionSums(path: string, present: number[]): Promise<Map<number, PartitionTable>> {
  const sums = new Map<number, Map<number, number>>();
  await readTable(await openText(path), { columns: COLUMNS, headerOptional: true, mostRows: 1e6 }, (row, headings) => {
    const isNamed = !Number.isNaN(row[2] + row[3]);
    if (!isNamed && present.length > 1) {
      const names = listed(present.map((index) => speciesName(SPECIES[index])));
      throw new InputError(
        `--partition: ${path} does not say which of ${names} it is for; ` +
          "add the columns molec_id and local_iso_id, or choose one with --molecule, as in 5:1",
      );
    }
    const species = isNamed ? knownSpecies(row[2], row[3]) : present[0];
    const [temperature, sum] = [inKelvin(row[0], headings[0]), requirePositive(row[1], "Q")];
    const table = sums.get(species) ?? new Map<number, number>();
    if ((table.get(temperature) ?? sum) !== sum)
      throw new BadRecord(`${temperature} K has two values of Q; remove one`);
    sums.set(species, table.set(temperature, sum));
  });
  if (!present.some((species) => sums.has(species))) {
    throw new InputError(`--partition: ${path} has no rows for the isotopologues of the line list; add them`);
  }
  return new Map([...sums].map(([species, table]) => [species, [...table].sort((a, b) => a[0] - b[0])]));
}
