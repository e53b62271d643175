import { isShared } from "../../measure/comparison.js";
import { shapeText, VOIGT_SHAPE } from "../../numerics/faddeeva/shape.js";
import type { Method } from "../../numerics/methods/method.js";
import { COMPARED } from "../../numerics/methods/paper.js";
import { reference } from "../../numerics/methods/reference.js";
import { lookUpMethod } from "../../numerics/methods/registry.js";
import { whyNoSimd } from "../../numerics/simd/loader.js";
import type { GridOptions } from "../../routines/axes.js";
import type { RoutineOptions } from "../../routines/choice.js";
import {
  comparisonOf,
  defaultMethods,
  namedMethods,
  onBackend,
  onEveryBackend,
  userRoutines,
} from "../../routines/choice.js";
import type { Routine } from "../../routines/routine.js";
import { ROUTINE_FLAGS } from "../../routines/user/spec.js";
import { InputError, quote } from "../../support/input-error.js";
import type { Baseline } from "./baseline/format.js";

export interface GateOptions extends RoutineOptions, GridOptions {
  baseline?: string;
  maxError?: number;
  refine?: boolean;
  slack?: number;
  update?: boolean;
}

export interface Subjects {
  /** The user's routines, and each method on every back end. */
  routines: Routine[];
  hasReference: boolean;
  /** Why the SIMD back end is left out, if it is. */
  lacksSimd?: string;
}

export function namesIn({ cells, sheets }: Pick<Baseline, "cells" | "sheets">): string[] {
  return [...new Set((sheets ?? cells).map((cell) => cell.method))];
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

export function paperMethods({ quantity }: GateOptions, hasUserRoutine: boolean): Method[] {
  return hasUserRoutine ? [] : defaultMethods(COMPARED.join(), quantity);
}

/**
 * A call without a name is recorded under the source that defines it. Older releases took the first source, so in
 * their files the entry of any source will do; but none is overwritten that may be another routine's.
 */
function entryName({ name, fileNames = [] }: Routine, baseline?: Baseline, update?: boolean): string {
  const held = baseline?.grid ? namesIn(baseline) : [];
  return (
    [name, ...fileNames.slice(0, update ? 1 : undefined)].find((other) => held.includes(other)) ?? fileNames[0] ?? name
  );
}

/** The reference stands apart: against itself it could never fail, so it is held to mpmath instead. */
export async function chosenSubjects(
  options: GateOptions,
  defaults: (hasUserRoutine: boolean) => Method[],
  baseline?: Baseline,
): Promise<Subjects> {
  const loaded = await userRoutines(options, false);
  const names = loaded.map((routine) => entryName(routine, baseline, options.update));
  const own =
    new Set(names).size < names.length ? loaded : loaded.map((routine, i) => ({ ...routine, name: names[i] }));
  const comparison = own[0]?.comparison ?? comparisonOf(options);
  const named =
    options.method === undefined ? defaults(own.length > 0) : namedMethods(options.method, options.quantity);
  const methods = named.filter((method) => method !== reference || !isShared(comparison));
  const builtIns = options.backend
    ? onBackend(methods, options.backend, comparison)
    : onEveryBackend(methods, comparison);
  const lacksSimd = !options.backend && named.some(({ simd }) => simd) ? whyNoSimd() : undefined;
  return { routines: [...own, ...builtIns], hasReference: methods.length < named.length, lacksSimd };
}

/** The flags, with the baseline's quantity, measure and shape where they give none. */
export function withStoredComparison(options: GateOptions, baseline?: Baseline): GateOptions {
  if (options.against !== undefined)
    throw new InputError("--against goes with --max-error alone; a baseline holds errors against the reference");
  return {
    ...options,
    quantity: options.quantity ?? baseline?.quantity,
    measure: options.measure ?? baseline?.measure,
    shape: options.shape ?? (baseline && (baseline.shape ?? VOIGT_SHAPE)),
  };
}

export function isSameComparison(
  options: GateOptions,
  { quantity = "real", measure = "relative", shape }: Baseline,
): boolean {
  const asked = comparisonOf(options);
  return asked.quantity === quantity && asked.measure === measure && shapeText(options.shape) === shapeText(shape);
}
