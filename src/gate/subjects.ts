import { isShared } from "../accuracy/yardstick.js";
import { shapeText, VOIGT_SHAPE } from "../faddeeva/shape.js";
import type { Method } from "../methods/method.js";
import { COMPARED } from "../methods/paper.js";
import { reference } from "../methods/reference.js";
import { lookUpMethod } from "../methods/registry.js";
import type { GridOptions } from "../routine/axes.js";
import type { RoutineOptions } from "../routine/choice.js";
import {
  defaultMethods,
  namedMethods,
  onBackend,
  onEveryBackend,
  ownRoutine,
  WAYS_IN,
  yardstickOf,
} from "../routine/choice.js";
import type { Routine } from "../routine/routine.js";
import { InputError, quote } from "../support/input-error.js";
import type { Baseline } from "./baseline.js";

export interface GateOptions extends RoutineOptions, GridOptions {
  baseline?: string;
  maxError?: number;
  refine?: boolean;
}

export interface Subjects {
  /** The user's routine, and each method on every back end. */
  routines: Routine[];
  hasReference: boolean;
}

export function namesIn({ cells }: Pick<Baseline, "cells">): string[] {
  return [...new Set(cells.map((cell) => cell.method))];
}

export function storedMethod(name: string): Method | undefined {
  const method = lookUpMethod(name);
  return method?.name === name && method !== reference ? method : undefined;
}

export function notBuiltIn(name: string, path: string): InputError {
  return new InputError(
    `${path} records ${quote(name)}, which is not built in; give that routine with ${WAYS_IN}, or choose other entries with --method`,
  );
}

export function paperMethods({ quantity }: GateOptions, own?: Routine): Method[] {
  return own ? [] : defaultMethods(COMPARED.join(), quantity);
}

/** The reference stands apart: against itself it could never fail, so it is held to mpmath instead. */
export async function chosenSubjects(options: GateOptions, defaults: (own?: Routine) => Method[]): Promise<Subjects> {
  const own = await ownRoutine(options);
  const yardstick = own?.yardstick ?? yardstickOf(options);
  const named = options.method === undefined ? defaults(own) : namedMethods(options.method, options.quantity);
  const methods = named.filter((method) => method !== reference || !isShared(yardstick));
  const builtIns = options.backend
    ? onBackend(methods, options.backend, yardstick)
    : onEveryBackend(methods, yardstick);
  return { routines: own ? [own, ...builtIns] : builtIns, hasReference: methods.length < named.length };
}

/** The flags, with the baseline's quantity, measure and shape where they give none. */
export function withStoredYardstick(options: GateOptions, baseline?: Baseline): GateOptions {
  if (options.against !== undefined)
    throw new InputError("--against goes with --max-error alone; a baseline holds errors against the reference");
  return {
    ...options,
    quantity: options.quantity ?? baseline?.quantity,
    measure: options.measure ?? baseline?.measure,
    shape: options.shape ?? (baseline && (baseline.shape ?? VOIGT_SHAPE)),
  };
}

export function isSameYardstick(
  options: GateOptions,
  { quantity = "real", measure = "relative", shape }: Baseline,
): boolean {
  const asked = yardstickOf(options);
  return asked.quantity === quantity && asked.measure === measure && shapeText(options.shape) === shapeText(shape);
}
