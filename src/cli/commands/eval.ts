import type { Command } from "commander";
import { pointRecords } from "../../accuracy/errors.js";
import type { Piece } from "../../accuracy/sample.js";
import { faddeeva } from "../../faddeeva/faddeeva.js";
import { reference } from "../../methods/reference.js";
import { type ColumnView, streamedTable } from "../../output/document.js";
import { fillWith, type Routine } from "../../routine/routine.js";
import { InputError } from "../../support/input-error.js";
import { exact } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { addOutputOptions, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions, chosenGrid, type GridOptions } from "../options/grid.js";
import { addRoutineOptions, chosenRoutines, type RoutineOptions } from "../options/routine.js";

interface Options extends RoutineOptions, GridOptions, OutputOptions {
  complex?: boolean;
}

interface Value {
  method: string;
  x: number;
  y: number;
  value: number;
  imag: number | null;
}

const DEFAULTS = { x: "lin:0:5:11", y: "1", xCount: 101, yCount: 5 };

const VIEWS: ColumnView<Value>[] = [
  ["method", "text", (record) => record.method],
  ["x", "number", (record) => exact(record.x)],
  ["y", "number", (record) => exact(record.y)],
  ["value", "number", (record) => exact(record.value)],
  ["imag", "number", (record) => exact(record.imag)],
];

const wholePlane: Routine["fill"] = fillWith((x, y, out) => {
  if (y < 0) out.set(x.map((at) => faddeeva(at, y).re));
  else reference.kernel(x, y, out);
});

async function run(options: Options): Promise<void> {
  const destination = await openDestination(options);
  const chosen = await chosenRoutines(options, reference.name);
  const isReference = chosen.every((routine) => routine.method === reference);
  if (options.complex && !isReference) {
    throw new InputError("--complex: only the reference gives the imaginary part; use --method reference");
  }
  const grid = await chosenGrid(options, { ...DEFAULTS, allowNegativeY: isReference }, chosen);
  const routines = isReference ? [{ ...chosen[0], fill: wholePlane }] : chosen;
  const toRecord = (method: string, { x, y, out }: Piece, i: number): Value => {
    return { method, x: x[i], y, value: out[i], imag: options.complex ? faddeeva(x[i], y).im : null };
  };
  const records = pointRecords(
    routines,
    grid,
    () => {},
    toRecord,
    startProgress("values", grid.points * routines.length),
  );
  const views = options.complex ? VIEWS : VIEWS.slice(0, -1);
  await destination.send({ fields: views.map(([title]) => title), records, blocks: [streamedTable(records, views)] });
}

export function define(command: Command): void {
  command.description("print values of K(x, y)").action(run);
  command.option("--complex", "add the imaginary part of w(x + iy), from the reference");
  addGridOptions(command, DEFAULTS);
  addRoutineOptions(command, "comma-separated names, or all (default: reference)");
  addOutputOptions(command);
}
