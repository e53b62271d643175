import { type ColumnView, type Result, streamedTable } from "../../io/output/document.js";
import { pointRecords } from "../../measure/errors.js";
import type { Piece } from "../../measure/sample.js";
import type { Grid } from "../../routines/grid.js";
import type { Routine } from "../../routines/routine.js";
import { exact } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";

interface Value {
  method: string;
  x: number;
  y: number;
  value: number;
  imag: number | null;
}

const VIEWS: ColumnView<Value>[] = [
  ["method", "text", (record) => record.method],
  ["x", "number", (record) => exact(record.x)],
  ["y", "number", (record) => exact(record.y)],
  ["value", "number", (record) => exact(record.value)],
  ["imag", "number", (record) => exact(record.imag)],
];

/** Each routine's own values on a grid. */
export function valuesResult(routines: Routine[], grid: Grid): Result {
  const toRecord = (method: string, { x, y, out, imag }: Piece, i: number): Value => {
    return { method, x: x[i], y, value: out[i], imag: imag ? imag.out[i] : null };
  };
  const records = pointRecords(routines, grid, false, toRecord, startProgress("values", grid.points * routines.length));
  const views = routines[0].comparison.quantity === "complex" ? VIEWS : VIEWS.slice(0, -1);
  return { fields: views.map(([title]) => title), records, blocks: [streamedTable(records, views)] };
}
