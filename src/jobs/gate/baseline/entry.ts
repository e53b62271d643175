import type { Shape } from "../../../numerics/faddeeva/shape.js";
import { QUANTITY_NAMES, type Quantity } from "../../../numerics/methods/quantity.js";
import type { Comparison } from "../../../routines/routine.js";
import type { Cell } from "../grid/cells.js";
import type { InputLimits } from "../plane/input-limits.js";
import type { PlaneCell, Sheet } from "../plane/sheet.js";

export interface GridErrors {
  kind: "grid";
  /** In the syntax of `--x` and `--y`. Null for a table of values, which brings its own grid. */
  grid: { x: string; y: string } | null;
  cells: Cell[];
}

export interface PlaneErrors {
  kind: "plane";
  sheets: Sheet[];
  /** Missing in version 3, and for a built-in method. */
  inputs?: InputLimits[];
}

export interface ListedErrors {
  kind: "listed";
  /** What tells the points of `--at` from others. */
  at: { points: number; digest: string };
  cells: PlaneCell[];
}

export type Errors = GridErrors | PlaneErrors | ListedErrors;

/** Digests of how a user's routine was given, and of the path of its routine file. */
export interface Fingerprint {
  call: string;
  file?: string;
}

/** The errors of one quantity of one routine. */
export interface Entry {
  name: string;
  quantity: Quantity;
  measure: Comparison["measure"];
  /** Missing for a built-in method, and in files of earlier releases. */
  fingerprint?: Fingerprint;
  errors: Errors;
}

export interface Baseline {
  shape?: Shape;
  entries: Entry[];
}

type Key = Pick<Entry, "name" | "quantity" | "measure">;

/** No two entries of a baseline have the same. */
export function keyOf({ name, quantity, measure }: Key): string {
  return [name, quantity, measure].join("\n");
}

/** The name, with what tells the entry from others of that name. */
export function entryTitle(entry: Key, among: Key[]): string {
  const namesakes = among.filter(({ name }) => name === entry.name);
  const details = [
    ...(namesakes.some(({ quantity }) => quantity !== entry.quantity) ? [QUANTITY_NAMES[entry.quantity]] : []),
    ...(namesakes.some(({ measure }) => measure !== entry.measure) ? [`--measure ${entry.measure}`] : []),
  ];
  return details.length > 0 ? `${entry.name} (${details.join(", ")})` : entry.name;
}
