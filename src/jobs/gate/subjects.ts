import { VOIGT_SHAPE } from "../../numerics/faddeeva/shape.js";
import type { Method } from "../../numerics/methods/method.js";
import { COMPARED } from "../../numerics/methods/paper.js";
import { reference } from "../../numerics/methods/reference.js";
import { lookUpMethod } from "../../numerics/methods/registry.js";
import { whyNoSimd } from "../../numerics/simd/loader.js";
import type { GridOptions } from "../../routines/axes.js";
import {
  comparisonOf,
  defaultMethods,
  onBackend,
  onEveryBackend,
  type RoutineOptions,
  userRoutines,
} from "../../routines/choice.js";
import type { Grid } from "../../routines/grid.js";
import { type Comparison, otherStandard, type Routine } from "../../routines/routine.js";
import { ROUTINE_FLAGS } from "../../routines/user/spec.js";
import { InputError, quote } from "../../support/input-error.js";
import type { Baseline, Entry } from "./baseline/entry.js";

export interface GateOptions extends RoutineOptions, GridOptions {
  baseline?: string;
  maxError?: number;
  refine?: boolean;
  slack?: number;
  update?: boolean;
  /** The points of `--at` or of `--values`, once they are read. */
  points?: Grid;
}

export function storedMethod(name: string): Method | undefined {
  const method = lookUpMethod(name);
  return method?.name === name && method !== reference ? method : undefined;
}

export function notBuiltIn(name: string, path: string): InputError {
  return new InputError(
    `${path} records ${quote(name)}, which is not built in; give that routine with ${ROUTINE_FLAGS}, or choose other entries with --method`,
  );
}

export function paperMethods({ quantity }: GateOptions): Method[] {
  return defaultMethods(COMPARED.join(), quantity);
}

/** The reference stands apart: against itself it could never fail, so it is held to mpmath instead. */
export function isHeldToMpmath(method: Method, comparison: Comparison): boolean {
  return method === reference && !otherStandard(comparison);
}

export function onChosenBackends(methods: Method[], comparison: Comparison, { backend }: GateOptions): Routine[] {
  return backend ? onBackend(methods, backend, comparison) : onEveryBackend(methods, comparison);
}

/** Why the SIMD back end of these methods is left out, if it is. */
export function whySimdIsLeftOut(methods: Method[], { backend }: GateOptions): string | undefined {
  return !backend && methods.some(({ simd }) => simd) ? whyNoSimd() : undefined;
}

/** The entries that have the quantity and measure which the flags ask for. */
export function entriesAskedFor(entries: Entry[], { quantity, measure }: GateOptions): Entry[] {
  return entries.filter(
    (entry) => entry.quantity === (quantity ?? entry.quantity) && entry.measure === (measure ?? entry.measure),
  );
}

/** The flags, with the baseline's shape where they give none, and its quantity and measure if it has just one. */
export function withStoredComparison(options: GateOptions, baseline?: Baseline): GateOptions {
  if (options.against !== undefined)
    throw new InputError("--against goes with --max-error alone; a baseline holds errors against the reference");
  const only = <Key extends "quantity" | "measure">(key: Key): Entry[Key] | undefined => {
    const values = new Set(baseline?.entries.map((entry) => entry[key]));
    return values.size === 1 ? [...values][0] : undefined;
  };
  return {
    ...options,
    quantity: options.quantity ?? only("quantity"),
    measure: options.measure ?? only("measure"),
    shape: options.shape ?? (baseline && (baseline.shape ?? VOIGT_SHAPE)),
  };
}

/** A gate adds no flag by itself, so that CI builds what the user wrote. */
export function gatedRoutines(options: GateOptions): Promise<Routine[]> {
  return userRoutines(options, false);
}

/** A user's routine under the name, the quantity and the measure of an entry. */
export async function asEntry(
  routine: Routine,
  { name, quantity, measure }: Pick<Entry, "name" | "quantity" | "measure">,
): Promise<Routine> {
  const { comparison } = routine;
  if (quantity === comparison.quantity && measure === comparison.measure) return { ...routine, name };
  const { judgedAs } = await import("../../routines/external/load.js");
  return { ...(await judgedAs(routine, { ...comparison, quantity, measure })), name };
}

export function methodAsEntry(
  method: Method,
  { quantity, measure }: Pick<Entry, "quantity" | "measure">,
  options: GateOptions,
): Routine[] {
  return onChosenBackends([method], comparisonOf({ ...options, quantity, measure }), options);
}
