import { existsSync } from "node:fs";
import { SHAPE_ERROR } from "../numerics/faddeeva/hartmann-tran.js";
import { shapeText } from "../numerics/faddeeva/shape.js";
import type { Backend, Method } from "../numerics/methods/method.js";
import { backendFor, gives, isSlope, QUANTITY_NAMES, type Quantity } from "../numerics/methods/quantity.js";
import { reference } from "../numerics/methods/reference.js";
import { backendsOf, findMethod, lookUpMethod, registry } from "../numerics/methods/registry.js";
import { referenceFor } from "../numerics/methods/shaped.js";
import { whyNoSimd } from "../numerics/simd/loader.js";
import { InputError } from "../support/input-error.js";
import { listed } from "../support/numerals.js";
import { note, warn } from "../support/progress.js";
import type { Comparison, Routine } from "./routine.js";
import { builtIn, inPlaceOf, PLAIN_COMPARISON } from "./routine.js";
import { specsOf, type UserOptions } from "./user/spec.js";

export interface RoutineOptions extends UserOptions {
  method?: string;
  backend?: Backend;
  against?: string;
  /** The routine that `against` names, once it is loaded. */
  rival?: Routine;
  measure?: Comparison["measure"];
}

function methodFor(flag: string, name: string, quantity: Quantity): Method {
  try {
    const method = findMethod(name);
    if (gives(method, quantity)) return method;
    const complex = registry.filter((other) => other.complex).map((other) => other.name);
    throw new InputError(`${method.name} gives only K; ${QUANTITY_NAMES[quantity]} comes from ${listed(complex)}`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${flag}: ${error.message}`) : error;
  }
}

/** `all` stands for every method that gives the quantity. */
export function namedMethods(names: string, quantity: Quantity = "real"): Method[] {
  const all = registry.filter((method) => gives(method, quantity));
  const methods = names
    .split(",")
    .flatMap((name) => (name.trim().toLowerCase() === "all" ? all : methodFor("--method", name, quantity)));
  return [...new Set(methods)];
}

/** Those of a command's default methods that give the quantity, or else all that do. */
export function defaultMethods(names: string, quantity: Quantity = "real"): Method[] {
  const fitting = namedMethods(names).filter((method) => gives(method, quantity));
  return fitting.length > 0 ? fitting : namedMethods("all", quantity).filter((method) => method !== reference);
}

export function comparisonOf(options: RoutineOptions & { tolerance?: number; maxError?: number }): Comparison {
  const { quantity = "real", measure = "relative", shape, rival } = options;
  const against = rival ? undefined : options.against;
  const truth = referenceFor(shape);
  if (truth.shape && (options.tolerance ?? options.maxError ?? 1) < SHAPE_ERROR)
    throw new InputError(
      `${options.tolerance ? "--tolerance" : "--max-error"}: beyond Voigt the reference itself is good to 1e-10; give that or more`,
    );
  const clash = against !== undefined ? "--against" : isSlope(quantity) && `--quantity ${quantity}`;
  if (truth.shape && clash)
    throw new InputError(`${clash} is for Voigt lines, and does not go with the shape ${shapeText(shape)}`);
  return {
    quantity,
    measure,
    rival,
    method: against === undefined ? truth : methodFor("--against", against, quantity),
  };
}

export function onEveryBackend(methods: Method[], comparison: Comparison = PLAIN_COMPARISON): Routine[] {
  return methods.flatMap((method) =>
    backendsOf(method)
      .filter((backend) => backendFor(inPlaceOf(method, comparison), comparison.quantity, backend) === backend)
      .map((backend) => builtIn(method, backend, comparison)),
  );
}

/** Methods that lack the back end asked for run in JavaScript, unless that leaves none that has it. */
export function onBackend(methods: Method[], backend?: Backend, comparison: Comparison = PLAIN_COMPARISON): Routine[] {
  const { quantity } = comparison;
  const lacking = methods.filter(
    (method) =>
      backend &&
      (!backendsOf(method).includes(backend) ||
        backendFor(inPlaceOf(method, comparison), quantity, backend) !== backend),
  );
  if (lacking.length > 0) {
    if (whyNoSimd()) throw new InputError(`--backend: ${whyNoSimd()}; use --backend js`);
    const lack = `${listed(lacking.map((method) => method.name))} ${lacking.length > 1 ? "have" : "has"} no SIMD kernel`;
    if (lacking.length === methods.length) throw new InputError(`--backend: ${lack}; use --backend js`);
    warn(`${lack}; JavaScript runs instead. \`pvoigt list\` shows the back ends`);
  }
  if (!backend && whyNoSimd() && methods.some(({ simd }) => simd))
    note(`${whyNoSimd()}, so the methods run in JavaScript`);
  return methods.map((method) => builtIn(method, lacking.includes(method) ? "js" : backend, comparison));
}

/** The user's routines, in the order given. With `mayGuess`, one that does not build gets the only flags that mend it. */
export async function userRoutines(options: RoutineOptions, mayGuess: boolean = true): Promise<Routine[]> {
  const specs = specsOf(options);
  if (specs.length === 0) return [];
  const { loadUserRoutines } = await import("./user/load.js");
  return loadUserRoutines(specs, options, (shape) => comparisonOf({ ...options, shape }), mayGuess);
}

/** The user's routines and the methods named. With neither, the command's defaults. */
export async function chosenRoutines(options: RoutineOptions, defaults?: string): Promise<Routine[]> {
  const { method, quantity } = options;
  const named = method === undefined ? undefined : namedMethods(method, quantity);
  const own = await userRoutines(options);
  const methods = named ?? (own.length > 0 || defaults === undefined ? [] : defaultMethods(defaults, quantity));
  return [...own, ...onBackend(methods, options.backend, own[0]?.comparison ?? comparisonOf(options))];
}

/** The saved routine that `--against` names. Undefined if it names a method, or nothing that looks like a file. */
export async function rivalOf({ against, quantity, shape, timeout }: RoutineOptions): Promise<Routine | undefined> {
  if (against === undefined || lookUpMethod(against) || !(/[.@/\\]/.test(against) || existsSync(against)))
    return undefined;
  const [spec, saved] = await (await import("./user/file.js")).readRoutine(against, "--against");
  const given = quantity ?? "real";
  if ((saved.quantity ?? given) !== given && (saved.quantity !== "complex" || isSlope(given)))
    throw new InputError(
      `--against: the quantity of ${against} is ${saved.quantity}; add --quantity ${saved.quantity}`,
    );
  if (spec.key === "values")
    throw new InputError(`--against: ${against} is a table, which has no values at other points; give a routine`);
  const [rival] = await userRoutines(
    { given: [spec], name: against, quantity, shape: shape ?? saved.shape, timeout },
    false,
  );
  return rival;
}
