import * as v from "valibot";
import { readStored, unusable } from "../../../io/input/stored.js";
import { shapeFault } from "../../../numerics/faddeeva/shape.js";
import { QUANTITIES } from "../../../numerics/methods/quantity.js";
import type { InputError } from "../../../support/input-error.js";
import { cellKey, REGIONS } from "../grid/cells.js";
import { LIMIT_CODES } from "../plane/input-limits.js";
import { PATCH_ROWS } from "../plane/points.js";
import { PROBE_ROW } from "../plane/sheet.js";
import { type Baseline, type Entry, type Errors, keyOf } from "./entry.js";

/**
 * Version 1 is one quantity on one grid, and version 2 adds a shape. Version 3 covers the plane with sheets. Version 4
 * is a list of entries, each with its own quantity and points. A file that version 1 or 2 can hold is written so, and
 * older releases then read it too.
 */
export const FORMAT = {
  name: "pvoigt-baseline",
  version: 4,
  noun: "baseline",
  remedy: "restore it, or delete it and record it with --update",
};

// A baseline only ever names numbers: it cannot make pvoigt read a file or run a command.
const AXIS = v.pipe(v.string(), v.excludes("@", "a grid in a baseline cannot name a file"));
const NUMBER = v.pipe(v.number(), v.finite());
const AMOUNT = v.pipe(NUMBER, v.minValue(0));
const COUNT = v.pipe(AMOUNT, v.integer());
const ERROR = v.union([AMOUNT, v.pipe(v.literal("Infinity"), v.transform(Number))]);
const NAME = v.pipe(v.string(), v.nonEmpty());
const PART = v.picklist(["real", "imag", "dx", "dy", "dsigma"]);
const GRID = v.nullable(v.object({ x: AXIS, y: AXIS }));
const FINGERPRINT = v.object({ call: v.string(), file: v.optional(v.string()) });
const RANGE = v.pipe(
  v.strictTuple([AMOUNT, AMOUNT]),
  v.check(([least, greatest]) => least <= greatest && greatest <= 1e5, "it is no range"),
);
const SHAPE = v.pipe(
  v.strictObject({ gamma2: NUMBER, delta2: NUMBER, narrowing: NUMBER, narrowing_im: NUMBER }),
  v.check((shape) => !shapeFault(shape), "a ratio is out of range"),
);
const COMPARISON = {
  quantity: v.optional(v.picklist(QUANTITIES), "real"),
  measure: v.optional(v.picklist(["relative", "peak"]), "relative"),
};
// The optional keys are absent from older files, and older releases ignore them.
const CELL = {
  y: NUMBER,
  region: v.picklist(REGIONS),
  points: COUNT,
  max: ERROR,
  mean: ERROR,
  non_finite: COUNT,
  stray: v.optional(COUNT),
  x_digest: v.optional(v.string()),
  noise: v.optional(AMOUNT),
};
const PLANE_CELLS = v.pipe(
  v.array(
    v.object({ x: RANGE, y: RANGE, max: ERROR, mean: ERROR, noise: v.strictTuple([AMOUNT, AMOUNT]), lost: COUNT }),
  ),
  v.nonEmpty(),
);
const SHEET = {
  backend: v.optional(v.string()),
  part: PART,
  side: v.picklist(["right", "left", "both"]),
  singly: v.optional(v.boolean()),
  x: RANGE,
  y: RANGE,
  cells: PLANE_CELLS,
  probes: v.pipe(v.array(v.pipe(v.string(), v.regex(PROBE_ROW, "a row of probes is damaged"))), v.length(PATCH_ROWS)),
};

/** Versions 1 to 3 list all routines' items together, each with the name of its routine. */
function byMethod<Item extends { method: string }>(items: Item[]): [name: string, items: Omit<Item, "method">[]][] {
  return [...new Set(items.map(({ method }) => method))].map((name) => [
    name,
    items.filter(({ method }) => method === name).map(({ method: _method, ...item }) => item),
  ]);
}

const ON_GRID = {
  ...COMPARISON,
  grid: GRID,
  routines: v.optional(v.array(v.object({ method: NAME, ...FINGERPRINT.entries })), []),
  cells: v.array(v.object({ method: NAME, ...CELL })),
};

function gridEntries({
  quantity,
  measure,
  grid,
  routines,
  cells,
}: v.InferOutput<v.ObjectSchema<typeof ON_GRID, undefined>>): Entry[] {
  return byMethod(cells).map(([name, own]) => {
    const known = routines.find(({ method }) => method === name);
    const fingerprint = known && { call: known.call, file: known.file };
    return { name, quantity, measure, fingerprint, errors: { kind: "grid", grid, cells: own } };
  });
}

const VERSION_1 = v.pipe(
  v.object(ON_GRID),
  v.transform((stored): Baseline => ({ entries: gridEntries(stored) })),
);
const VERSION_2 = v.pipe(
  v.object({ ...ON_GRID, shape: SHAPE }),
  v.transform((stored): Baseline => ({ shape: stored.shape, entries: gridEntries(stored) })),
);
const VERSION_3 = v.pipe(
  v.object({ ...COMPARISON, shape: v.optional(SHAPE), sheets: v.array(v.object({ method: NAME, ...SHEET })) }),
  v.transform(
    ({ quantity, measure, shape, sheets }): Baseline => ({
      shape,
      entries: byMethod(sheets).map(([name, own]) => ({
        name,
        quantity,
        measure,
        errors: { kind: "plane", sheets: own },
      })),
    }),
  ),
);

const HEAD = { method: NAME, ...COMPARISON, routine: v.optional(FINGERPRINT) };
const INPUTS = v.array(
  v.object({
    name: v.string(),
    part: PART,
    limits: v.pipe(v.string(), v.regex(LIMIT_CODES, "the limits are damaged")),
  }),
);
const ENTRY = v.variant("kind", [
  v.object({ ...HEAD, kind: v.literal("grid"), grid: GRID, cells: v.pipe(v.array(v.object(CELL)), v.nonEmpty()) }),
  v.object({
    ...HEAD,
    kind: v.literal("plane"),
    sheets: v.pipe(v.array(v.object(SHEET)), v.nonEmpty()),
    inputs: v.optional(INPUTS),
  }),
  v.object({
    ...HEAD,
    kind: v.literal("listed"),
    at: v.object({ points: COUNT, digest: v.string() }),
    cells: PLANE_CELLS,
  }),
]);
const VERSION_4 = v.pipe(
  v.object({ shape: v.optional(SHAPE), entries: v.array(ENTRY) }),
  v.transform(
    ({ shape, entries }): Baseline => ({
      shape,
      entries: entries.map(({ method, quantity, measure, routine, ...errors }) => ({
        name: method,
        quantity,
        measure,
        fingerprint: routine,
        errors,
      })),
    }),
  ),
);

export function damaged(path: string, cause: string): InputError {
  return unusable(FORMAT, path, cause);
}

function keysWithin(errors: Errors): string[] {
  if (errors.kind === "grid") return errors.cells.map(cellKey);
  if (errors.kind === "listed") return errors.cells.map(({ x, y }) => String([x, y]));
  return errors.sheets.map(({ backend, part, side }) => String([backend, part, side]));
}

export function parseBaseline(text: string, path: string): Baseline {
  const baseline = readStored(
    text,
    path,
    FORMAT,
    (version) => [VERSION_1, VERSION_2, VERSION_3, VERSION_4][version - 1],
  );
  const { entries } = baseline;
  const hasTwice = (keys: string[]): boolean => new Set(keys).size < keys.length;
  if (entries.length === 0) throw damaged(path, "it has no cells, which leaves nothing to check");
  if (hasTwice(entries.map(keyOf))) throw damaged(path, "an entry appears twice");
  if (entries.some(({ errors }) => hasTwice(keysWithin(errors)))) throw damaged(path, "a cell appears twice");
  return baseline;
}
