import { BadRecord } from "../../io/input/cells.js";
import { Column } from "../../io/input/column.js";
import { splitSpecifier } from "../../io/input/specifier.js";
import { readTable } from "../../io/input/table.js";
import { findLayout } from "../../io/input/table-layout.js";
import { InputError, quote } from "../../support/input-error.js";
import { counted, listed } from "../../support/numerals.js";
import { note, warn } from "../../support/progress.js";
import { countBelow } from "../../support/spacing.js";
import type { Convention } from "../convention.js";
import type { Comparison, Routine } from "../routine.js";
import { PLAIN_COMPARISON, userToStandard } from "../routine.js";
import { MOST_ROWS, openPointTable, pointIn } from "./point-table.js";
import { isOfProfile, K_COLUMNS, PROFILE_COLUMNS, scalesUnder, valueColumns } from "./value-columns.js";

/** The distinct y in the order of their first rows, where each one's points start, and each row's new place. */
function groupedByY(ys: Float64Array): { distinct: Float64Array; starts: number[]; places: Uint32Array } {
  const counts = new Map<number, number>();
  for (const y of ys) counts.set(y, (counts.get(y) ?? 0) + 1);
  const starts = [0];
  for (const [y, count] of counts) {
    counts.set(y, starts[starts.length - 1]);
    starts.push(starts[starts.length - 1] + count);
  }
  const places = Uint32Array.from(ys, (y) => {
    const place = counts.get(y) ?? 0;
    counts.set(y, place + 1);
    return place;
  });
  return { distinct: Float64Array.from(counts.keys()), starts, places };
}

/** A table that the user computed, as a routine that brings its own grid. */
export async function tabulatedRoutine(
  name: string,
  specifier: string,
  convention: Convention | undefined,
  comparison: Comparison = PLAIN_COMPARISON,
  { takesNegativeY, hasUnitPeak }: { takesNegativeY?: boolean; hasUnitPeak?: boolean } = {},
): Promise<Routine> {
  const [path, chosen] = splitSpecifier(specifier);
  const { quantity } = comparison;
  const file = await openPointTable(path);
  const inputs = isOfProfile(file, convention) ? PROFILE_COLUMNS : K_COLUMNS;
  const outputs = valueColumns(quantity, chosen);
  const [xColumn, yColumn, ...valueLists] = Array.from({ length: 2 + outputs.length }, () => new Column());
  const spec = { columns: [...inputs, ...outputs], headerOptional: chosen === undefined, mostRows: MOST_ROWS };
  const { headings, others } = findLayout(file, spec);
  const scales = inputs === K_COLUMNS ? undefined : scalesUnder(headings, path, convention);
  if (!headings.some(Boolean))
    note(`${path} has no headings, so its columns are taken as ${listed(spec.columns.map((column) => column.name))}`);
  await readTable(file, spec, (cells) => {
    const [x, y, unit] = pointIn(cells, scales);
    const scale = userToStandard({ scales, comparison, hasUnitPeak }, y, unit);
    if (y < 0 && !takesNegativeY) throw new BadRecord(`y is ${y}; mend it, or ask for negative y with --quantity real`);
    xColumn.push(x);
    yColumn.push(y);
    for (let i = 0; i < valueLists.length; i++) valueLists[i].push(scale * cells[inputs.length + i]);
  });
  const points = xColumn.length;
  if (points === 0) throw new InputError(`--values: ${path} has a header but no rows; add the values`);
  const judged = headings.slice(inputs.length).filter(Boolean).map(quote);
  if (others.length > 0 && chosen === undefined) {
    warn(
      `${path}: the column ${listed(judged)} is used, and not ${listed(others.map(quote))}; ${path}#${others[0]} chooses another`,
    );
  }

  const { distinct, starts, places } = groupedByY(yColumn.toArray());
  const [xs, values, imags] = [xColumn, ...valueLists].map((column) => {
    const grouped = new Float64Array(points);
    for (const [i, value] of column.toArray().entries()) grouped[places[i]] = value;
    return grouped;
  });
  const xAt = (row: number): Float64Array => xs.subarray(starts[row], starts[row + 1]);
  const heightAt = (place: number): number => distinct[countBelow(starts, place + 0.5) - 1];
  const label = `the ${counted(points, "point")} of ${path}${judged.length > 0 ? `, column ${listed(judged)}` : ""}`;
  return {
    name,
    comparison,
    scales,
    hasUnitPeak,
    origin: { kind: "values", path: specifier, convention, takesNegativeY },
    grid: { ys: distinct, xAt, points, label },
    async fill(asked) {
      for (const { x, y, out, imag } of asked) {
        // Rows of a table's grid are views of all its x, so their place there finds the values.
        const first = x.byteOffset / Float64Array.BYTES_PER_ELEMENT;
        const isOurs = x.buffer === xs.buffer || (heightAt(first) === y && x.every((at, i) => at === xs[first + i]));
        if (!isOurs) throw new InputError(`--values: this needs points that ${path} lacks; give the routine itself`);
        out.set(values.subarray(first, first + x.length));
        imag?.out.set(imags.subarray(first, first + x.length));
      }
    },
  };
}
