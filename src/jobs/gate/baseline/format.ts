import * as v from "valibot";
import { readStored, unusable } from "../../../io/input/stored.js";
import { type Shape, shapeFault, shapeText } from "../../../numerics/faddeeva/shape.js";
import { QUANTITIES, type Quantity } from "../../../numerics/methods/quantity.js";
import type { Comparison } from "../../../routines/routine.js";
import type { InputError } from "../../../support/input-error.js";
import { type Cell, cellKey, REGIONS } from "../grid/cells.js";
import { PATCH_ROWS } from "../plane/points.js";
import { PROBE_ROW, type Sheet } from "../plane/sheet.js";

/**
 * Version 2 is version 1 with a shape, and version 3 covers the plane with sheets. A file gets the lowest version that
 * can hold it, so that older releases refuse no more than they must.
 */
const FORMAT = {
  name: "pvoigt-baseline",
  version: 3,
  noun: "baseline",
  remedy: "restore it, or delete it and record it with --update",
};

export interface Baseline {
  /** In the syntax of `--x` and `--y`. Null for sheets, and for a table of values, which brings its own grid. */
  grid: { x: string; y: string } | null;
  quantity?: Quantity;
  measure?: Comparison["measure"];
  shape?: Shape;
  cells: Cell[];
  /** In place of a grid and cells. */
  sheets?: Sheet[];
}

// A baseline only ever names numbers: it cannot make pvoigt read a file or run a command.
const AXIS = v.pipe(v.string(), v.excludes("@", "a grid in a baseline cannot name a file"));
const NUMBER = v.pipe(v.number(), v.finite());
const AMOUNT = v.pipe(NUMBER, v.minValue(0));
const COUNT = v.pipe(AMOUNT, v.integer());
const ERROR = v.union([AMOUNT, v.pipe(v.literal("Infinity"), v.transform(Number))]);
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
      noise: v.optional(AMOUNT),
    }),
  ),
});

const SHAPE = v.pipe(
  v.strictObject({ gamma2: NUMBER, delta2: NUMBER, narrowing: NUMBER, narrowing_im: NUMBER }),
  v.check((shape) => !shapeFault(shape), "a ratio is out of range"),
);
const VERSION_2 = v.object({ ...VERSION_1.entries, shape: SHAPE });
const RANGE = v.pipe(
  v.strictTuple([AMOUNT, AMOUNT]),
  v.check(([least, greatest]) => least <= greatest && greatest <= 1e5, "it is no range"),
);
const SHEET = v.object({
  method: v.pipe(v.string(), v.nonEmpty()),
  backend: v.optional(v.string()),
  part: v.picklist(["real", "imag", "dx", "dy", "dsigma"]),
  side: v.picklist(["right", "left", "both"]),
  singly: v.optional(v.boolean()),
  x: RANGE,
  y: RANGE,
  cells: v.pipe(
    v.array(
      v.object({ x: RANGE, y: RANGE, max: ERROR, mean: ERROR, noise: v.strictTuple([AMOUNT, AMOUNT]), lost: COUNT }),
    ),
    v.nonEmpty(),
  ),
  probes: v.pipe(v.array(v.pipe(v.string(), v.regex(PROBE_ROW, "a row of probes is damaged"))), v.length(PATCH_ROWS)),
});
const VERSION_3 = v.pipe(
  v.object({ ...v.pick(VERSION_1, ["quantity", "measure"]).entries, shape: v.optional(SHAPE), sheets: v.array(SHEET) }),
  v.transform((stored) => ({ ...stored, grid: null, cells: [] })),
);

export function damaged(path: string, cause: string): InputError {
  return unusable(FORMAT, path, cause);
}

export function parseBaseline(text: string, path: string): Baseline {
  const baseline: Baseline = readStored(
    text,
    path,
    FORMAT,
    (version) => [VERSION_1, VERSION_2, VERSION_3][version - 1],
  );
  const keys =
    baseline.sheets?.map(({ method, backend, part, side }) => String([method, backend, part, side])) ??
    baseline.cells.map(cellKey);
  if (keys.length === 0) throw damaged(path, "it has no cells, which leaves nothing to check");
  if (new Set(keys).size < keys.length) throw damaged(path, "a cell appears twice");
  return baseline;
}

/** Eight digits are well inside the gate's slack, and keep noise in the last bits out of diffs. */
function rounded(error: number): number | string {
  return Number.isFinite(error) ? Number(error.toPrecision(8)) : String(error);
}

function list(items: unknown[], indent: string): string {
  const lines = items.map((item) => JSON.stringify(item, (_key, value) => (value === Infinity ? "Infinity" : value)));
  return `[\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}]`;
}

function formatSheet({ cells, probes, ...head }: Sheet): string {
  return `${JSON.stringify(head).slice(0, -1)},\n    "cells": ${list(cells, "    ")},\n    "probes": ${list(probes, "    ")}}`;
}

/** One cell a line, so that a diff shows which errors moved. */
export function formatBaseline({
  grid,
  cells,
  sheets,
  shape,
  quantity = "real",
  measure = "relative",
}: Baseline): string {
  const lines = cells.map(({ method, y, region, points, max, mean, non_finite, stray, x_digest, noise }) => {
    return { method, y, region, points, max: rounded(max), mean: rounded(mean), non_finite, stray, x_digest, noise };
  });
  const isShaped = shapeText(shape) !== "";
  const isPlain = quantity === "real" && measure === "relative";
  const head = {
    format: FORMAT.name,
    version: sheets ? 3 : isShaped ? 2 : 1,
    ...(!sheets && { grid }),
    ...(!isPlain && { quantity, measure }),
    ...(isShaped && { shape }),
  };
  const body = sheets
    ? `"sheets": [\n    ${sheets.map(formatSheet).join(",\n    ")}\n  ]`
    : `"cells": ${list(lines, "  ")}`;
  return `{\n${Object.entries(head)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`)
    .join("")}  ${body}\n}\n`;
}
