import * as v from "valibot";
import { type Shape, shapeFault, shapeText } from "../faddeeva/shape.js";
import { QUANTITIES, type Quantity } from "../methods/quantity.js";
import type { Yardstick } from "../routine/routine.js";
import { InputError, messageOf } from "../support/input-error.js";
import { type Cell, cellKey, REGIONS } from "./cells.js";

const FORMAT = "pvoigt-baseline";
/** Version 2 is version 1 with a shape. Only such files get it, so that older releases refuse them and no others. */
const VERSION = 2;

export interface Baseline {
  /** In the syntax of `--x` and `--y`. Null for a table of values, which brings its own grid. */
  grid: { x: string; y: string } | null;
  quantity?: Quantity;
  measure?: Yardstick["measure"];
  shape?: Shape;
  cells: Cell[];
}

// A baseline only ever names numbers: it cannot make pvoigt read a file or run a command.
const AXIS = v.pipe(v.string(), v.excludes("@", "a grid in a baseline cannot name a file"));
const NUMBER = v.pipe(v.number(), v.finite());
const AMOUNT = v.pipe(NUMBER, v.minValue(0));
const COUNT = v.pipe(AMOUNT, v.integer());
const ERROR = v.union([AMOUNT, v.pipe(v.literal("Infinity"), v.transform(Number))]);
const HEADER = v.object({ format: v.literal(FORMAT), version: v.pipe(COUNT, v.minValue(1)) });
// The optional keys are absent from older files, and older releases pass over them.
const VERSION_1 = v.object({
  quantity: v.optional(v.picklist(QUANTITIES)),
  measure: v.optional(v.picklist(["relative", "peak"])),
  grid: v.nullable(v.object({ x: AXIS, y: AXIS })),
  cells: v.array(
    v.object({
      method: v.pipe(v.string(), v.nonEmpty()),
      y: NUMBER,
      region: v.picklist(REGIONS),
      points: COUNT,
      max: ERROR,
      mean: ERROR,
      non_finite: COUNT,
      stray: v.optional(COUNT),
      x_digest: v.optional(v.string()),
    }),
  ),
});

const SHAPE = v.pipe(
  v.strictObject({ gamma2: NUMBER, delta2: NUMBER, narrowing: NUMBER, narrowing_im: NUMBER }),
  v.check((shape) => !shapeFault(shape), "a ratio is out of range"),
);
const VERSION_2 = v.object({ ...VERSION_1.entries, shape: SHAPE });

export function damaged(path: string, cause: string): InputError {
  return new InputError(
    `${path} is not a usable baseline: ${cause}; restore it, or delete it and record it with --update`,
  );
}

function validated<Schema extends v.GenericSchema>(schema: Schema, data: unknown, path: string): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw damaged(path, `${v.getDotPath(issue) ?? "its content"} is wrong (${issue.message})`);
}

export function parseBaseline(text: string, path: string): Baseline {
  if (text.trim() === "") throw damaged(path, "it is empty");
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw damaged(path, `it is not JSON (${messageOf(error)})`);
  }
  const { version } = validated(HEADER, data, path);
  if (version > VERSION) {
    throw new InputError(
      `${path} has the newer format version ${version}, and this pvoigt reads ${VERSION}; upgrade pvoigt`,
    );
  }
  const baseline = validated(version === 1 ? VERSION_1 : VERSION_2, data, path);
  if (baseline.cells.length === 0) throw damaged(path, "it has no cells, which leaves nothing to check");
  if (new Set(baseline.cells.map(cellKey)).size < baseline.cells.length) throw damaged(path, "a cell appears twice");
  return baseline;
}

/** Eight digits are well inside the gate's slack, and keep noise in the last bits out of diffs. */
function rounded(error: number): number | string {
  return Number.isFinite(error) ? Number(error.toPrecision(8)) : String(error);
}

/** One cell a line, so that a diff shows which errors moved. */
export function formatBaseline({ grid, cells, shape, quantity = "real", measure = "relative" }: Baseline): string {
  const lines = cells.map(({ method, y, region, points, max, mean, non_finite, stray, x_digest }) =>
    JSON.stringify({ method, y, region, points, max: rounded(max), mean: rounded(mean), non_finite, stray, x_digest }),
  );
  const yardstick =
    quantity === "real" && measure === "relative" ? "" : `\n  "quantity": "${quantity}",\n  "measure": "${measure}",`;
  const shaped = shapeText(shape) && `\n  "shape": ${JSON.stringify(shape)},`;
  return `{
  "format": "${FORMAT}",
  "version": ${shaped ? VERSION : 1},
  "grid": ${JSON.stringify(grid)},${yardstick}${shaped}
  "cells": [
    ${lines.join(",\n    ")}
  ]
}
`;
}
