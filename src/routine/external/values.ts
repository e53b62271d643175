import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../../faddeeva/widths.js";
import { readTable, requireFinite, requireNotNegative, requirePositive } from "../../input/table.js";
import type { ColumnSpec } from "../../input/table-layout.js";
import { openText } from "../../input/text-file.js";
import { SQRT_PI } from "../../support/constants.js";
import { InputError } from "../../support/input-error.js";
import type { Convention, Routine } from "../routine.js";

const VALUE: ColumnSpec = { name: "value", heading: /^(values?|k|k_x_y|voigt|profile)$/, takesRest: true };
const K_COLUMNS: ColumnSpec[] = [{ name: "x", heading: /^x$/ }, { name: "y", heading: /^y$/ }, VALUE];
const PROFILE_COLUMNS: ColumnSpec[] = [
  { name: "offset", heading: /^(offset|x)$/ },
  { name: "gaussian", heading: /^(gauss(ian)?(_.+)?|sigma|σ)$/ },
  { name: "lorentzian", heading: /^(lorentz(ian)?(_.+)?|gamma|γ)$/ },
  VALUE,
];

function toPoint(cells: Float64Array, convention: Convention): [x: number, y: number, value: number] {
  if (convention === "k") return [requireFinite(cells[0], "x"), requireNotNegative(cells[1], "y"), cells[2]];
  const unit = requirePositive(cells[1], "the Gaussian width") * UNIT_PER_GAUSSIAN_WIDTH[convention];
  const halfWidth = requireNotNegative(cells[2], "the Lorentzian width") * HALF_WIDTH_PER_LORENTZIAN_WIDTH[convention];
  return [requireFinite(cells[0], "the offset") / unit, halfWidth / unit, cells[3] * unit * SQRT_PI];
}

/** A table that the user computed, as a routine that brings its own grid. */
export async function tabulatedRoutine(name: string, path: string, convention: Convention): Promise<Routine> {
  const rows = new Map<number, { x: number[]; value: number[] }>();
  let points = 0;
  const columns = convention === "k" ? K_COLUMNS : PROFILE_COLUMNS;
  await readTable(await openText(path), { columns, headerOptional: true }, (cells) => {
    const [x, y, value] = toPoint(cells, convention);
    const row = rows.get(y) ?? { x: [], value: [] };
    rows.set(y, row);
    row.x.push(x);
    row.value.push(value);
    points++;
  });
  if (points === 0) throw new InputError(`--values: ${path} has a header but no rows; add the values`);

  const xs = Float64Array.from([...rows.values()].flatMap((row) => row.x));
  const values = Float64Array.from([...rows.values()].flatMap((row) => row.value));
  const starts = [0];
  for (const row of rows.values()) starts.push(starts[starts.length - 1] + row.x.length);
  const xAt = (row: number): Float64Array => xs.subarray(starts[row], starts[row + 1]);
  return {
    name,
    origin: { kind: "values", path, convention },
    grid: { ys: Float64Array.from(rows.keys()), xAt, points, label: `the ${points} points of ${path}` },
    async fill(asked) {
      for (const { x, out } of asked) {
        // Rows of this grid are views of `xs`, so their place in it finds the values.
        if (x.buffer !== xs.buffer) throw new InputError("--values: this needs other points; use --exec or --module");
        const first = x.byteOffset / Float64Array.BYTES_PER_ELEMENT;
        out.set(values.subarray(first, first + x.length));
      }
    },
  };
}
