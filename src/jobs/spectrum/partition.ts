import { InputError } from "../../support/input-error.js";
import { plain } from "../../support/numerals.js";
import { type Species, speciesName } from "./species.js";

/** The temperature to which HITRAN's intensities and widths refer, in K. */
export const REFERENCE_TEMPERATURE = 296;

export const LOWEST_FITTED = 70;

/** A user's partition sums: pairs of T and Q, ascending in T. */
export type PartitionTable = [temperature: number, sum: number][];

/** The built-in partition sum, or undefined outside the fit's range. */
export function fittedPartitionSum({ fit }: Species, temperature: number): number | undefined {
  const piece = fit.findIndex(([upper]) => temperature <= upper);
  if (piece < 0 || temperature < LOWEST_FITTED) return undefined;
  const [upper, ...series] = fit[piece];
  const lower = piece > 0 ? fit[piece - 1][0] : LOWEST_FITTED;
  const angle = Math.acos(Math.min(1, (2 * Math.log(temperature / lower)) / Math.log(upper / lower) - 1));
  return Math.exp(series.reduce((sum, coefficient, k) => sum + coefficient * Math.cos(k * angle), 0));
}

/** The cubic of ln Q in ln T through the four nearest rows, or undefined outside the table. */
export function tabulatedPartitionSum(table: PartitionTable, temperature: number): number | undefined {
  const above = table.findIndex(([node]) => node >= temperature);
  if (above < 0 || temperature < table[0][0]) return undefined;
  const first = Math.max(0, Math.min(above - 2, table.length - 4));
  const rows = table.slice(first, first + 4);
  const basis = (node: number): number =>
    rows.reduce(
      (product, [other]) =>
        other === node ? product : (product * Math.log(temperature / other)) / Math.log(node / other),
      1,
    );
  return Math.exp(rows.reduce((sum, [node, value]) => sum + basis(node) * Math.log(value), 0));
}

/** Q(296 K) / Q(T), from the user's table if there is one. It never extrapolates. */
export function partitionRatio(species: Species, temperature: number, table?: PartitionTable): number {
  if (temperature === REFERENCE_TEMPERATURE) return 1;
  const sumAt = (at: number): number => {
    const sum = table ? tabulatedPartitionSum(table, at) : fittedPartitionSum(species, at);
    if (sum !== undefined) return sum;
    const name = speciesName(species);
    if (table) {
      const range = `${plain(table[0][0])} to ${plain(table[table.length - 1][0])} K`;
      throw new InputError(
        `--partition: the table for ${name} covers ${range}, but ${plain(at)} K is needed; extend it`,
      );
    }
    const known =
      species.fit.length > 0
        ? `the built-in fit covers ${LOWEST_FITTED} to ${species.fit.at(-1)?.[0]} K`
        : "none is built in";
    throw new InputError(
      `no partition sum for ${name} at ${plain(temperature)} K: ${known}; give a table of T and Q with --partition`,
    );
  };
  return sumAt(REFERENCE_TEMPERATURE) / sumAt(temperature);
}
