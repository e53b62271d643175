// Tables of points: the file of `--at`, and the inputs in that of `--values`.

import { BadRecord } from "../../io/input/cells.js";
import { Column } from "../../io/input/column.js";
import { withComplexSplit, withMatrixListed } from "../../io/input/reshaped.js";
import { readTable, requireFinite, requireNotNegative, requirePositive } from "../../io/input/table.js";
import { findLayout } from "../../io/input/table-layout.js";
import { openText, type TextFile } from "../../io/input/text-file.js";
import { InputError } from "../../support/input-error.js";
import { counted, listed } from "../../support/numerals.js";
import { note } from "../../support/progress.js";
import type { Scales } from "../convention.js";
import { type Grid, listedGrid } from "../grid.js";
import { isOfProfile, K_COLUMNS, PROFILE_COLUMNS, scalesUnder } from "./value-columns.js";

export const MOST_ROWS = 1e7;

/** x, y and √2 σ. */
export function pointIn(cells: Float64Array, scales: Scales | undefined): [number, number, number] {
  if (!scales) return [requireFinite(cells[0], "x"), requireFinite(cells[1], "y"), 1];
  const unit = requirePositive(cells[1], "the Gaussian width") * scales.gaussian;
  const halfWidth = requireNotNegative(cells[2], "the Lorentzian width") * scales.lorentzian;
  return [requireFinite(cells[0], "the offset") / unit, halfWidth / unit, unit];
}

export async function openPointTable(path: string): Promise<TextFile> {
  return withMatrixListed(withComplexSplit(await openText(path)));
}

/** The points of a file, in its order. Other columns are ignored. */
export async function readPoints(path: string, takesNegativeY: boolean): Promise<Grid> {
  const file = await openPointTable(path);
  const columns = isOfProfile(file) ? PROFILE_COLUMNS : K_COLUMNS;
  const spec = { columns, headerOptional: true, mayHaveMoreColumns: true, mostRows: MOST_ROWS };
  const { headings } = findLayout(file, spec);
  const scales =
    columns === K_COLUMNS
      ? undefined
      : scalesUnder(headings, path, undefined, "head it as in a call, such as sigma or gaussian_fwhm");
  if (!headings.some(Boolean))
    note(`${path} has no headings, so its first columns are taken as ${listed(columns.map(({ name }) => name))}`);
  const [xs, ys, units] = [new Column(), new Column(), new Column()];
  await readTable(file, spec, (cells) => {
    const [x, y, unit] = pointIn(cells, scales);
    if (y < 0 && !takesNegativeY)
      throw new BadRecord(`y is ${y}, and not every routine here takes a negative y; correct or remove the row`);
    xs.push(x);
    ys.push(y);
    if (scales) units.push(unit);
  });
  if (xs.length === 0) throw new InputError(`--at: ${path} has a header but no rows; add the points`);
  return listedGrid(
    xs.toArray(),
    ys.toArray(),
    `the ${counted(xs.length, "point")} of ${path}`,
    scales && units.toArray(),
  );
}
