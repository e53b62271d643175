import { basename } from "node:path";
import { SHAPE_ERROR } from "../faddeeva/hartmann-tran.js";
import { type Shape, shapeText } from "../faddeeva/shape.js";
import type { Backend, Method } from "../methods/method.js";
import { backendFor, gives, isSlope, QUANTITY_NAMES, type Quantity } from "../methods/quantity.js";
import { reference } from "../methods/reference.js";
import { backendsOf, findMethod, lookUpMethod, registry } from "../methods/registry.js";
import { referenceFor } from "../methods/shaped.js";
import { hasSimd } from "../simd/loader.js";
import { InputError, quote } from "../support/input-error.js";
import { listed } from "../support/numerals.js";
import { warn } from "../support/progress.js";
import type { Convention } from "./convention.js";
import { usualShape } from "./external/expression.js";
import type { ExternalOrigin } from "./external/load.js";
import { LANGUAGES } from "./languages/list.js";
import type { Routine, Yardstick } from "./routine.js";
import { builtIn, inPlaceOf, PLAIN_YARDSTICK } from "./routine.js";

export interface RoutineOptions {
  method?: string;
  backend?: Backend;
  setup?: string[];
  source?: string[];
  flags?: string;
  module?: string;
  exec?: string;
  values?: string;
  convention?: Convention;
  unitPeak?: boolean;
  name?: string;
  timeout?: number;
  quantity?: Quantity;
  against?: string;
  shape?: Shape;
  measure?: Yardstick["measure"];
}

export const DEFAULT_TIMEOUT_SECONDS = 60;
const WAYS = [...LANGUAGES.map(({ flag }) => flag), "exec", "module", "values"];
const eitherOf = (flags: string[]): string => listed(flags.map((flag) => `--${flag}`)).replace(" and ", " or ");
export const WAYS_IN: string = eitherOf(WAYS);

/** What a call may wrap around the routine, and is not named for. */
const COMMON_FUNCTION =
  /^(c?(real|imag|abs|sqrt|exp|log|conjg?)f?|aimag|fabs|dble|sngl|float\d*|double|d?cmplx|complex|(as)?array|pow|max|min|where|for|if)$/i;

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

export function yardstickOf(options: RoutineOptions & { tolerance?: number; maxError?: number }): Yardstick {
  const { quantity = "real", against, measure = "relative", shape } = options;
  const truth = referenceFor(shape);
  if (truth.shape && (options.tolerance ?? options.maxError ?? 1) < SHAPE_ERROR)
    throw new InputError(
      `${options.tolerance ? "--tolerance" : "--max-error"}: beyond Voigt the reference itself is good to 1e-10; give that or more`,
    );
  const clash = against !== undefined ? "--against" : isSlope(quantity) && `--quantity ${quantity}`;
  if (truth.shape && clash)
    throw new InputError(`${clash} is for Voigt lines, and does not go with the shape ${shapeText(shape)}`);
  return { quantity, measure, method: against === undefined ? truth : methodFor("--against", against, quantity) };
}

export function onEveryBackend(methods: Method[], yardstick: Yardstick = PLAIN_YARDSTICK): Routine[] {
  return methods.flatMap((method) =>
    backendsOf(method)
      .filter((backend) => backendFor(inPlaceOf(method, yardstick), yardstick.quantity, backend) === backend)
      .map((backend) => builtIn(method, backend, yardstick)),
  );
}

/** Methods that lack the back end asked for run in JavaScript, unless that leaves none that has it. */
export function onBackend(methods: Method[], backend?: Backend, yardstick: Yardstick = PLAIN_YARDSTICK): Routine[] {
  const { quantity } = yardstick;
  const lacking = methods.filter(
    (method) =>
      backend &&
      (!backendsOf(method).includes(backend) ||
        backendFor(inPlaceOf(method, yardstick), quantity, backend) !== backend),
  );
  if (lacking.length > 0) {
    if (!hasSimd()) throw new InputError("--backend: this Node.js has no WebAssembly SIMD; use --backend js");
    const lack = `${listed(lacking.map((method) => method.name))} ${lacking.length > 1 ? "have" : "has"} no SIMD kernel`;
    if (lacking.length === methods.length) throw new InputError(`--backend: ${lack}; use --backend js`);
    warn(`${lack}; JavaScript runs instead. \`pvoigt list\` shows the back ends`);
  }
  return methods.map((method) => builtIn(method, lacking.includes(method) ? "js" : backend, yardstick));
}

function originOf(options: RoutineOptions): [ExternalOrigin, defaultName: string] | undefined {
  const { convention = "k", timeout: timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, source = [], flags = "" } = options;
  const [way, other] = WAYS.filter((name) => Reflect.get(options, name) !== undefined);
  if (other) throw new InputError(`--${way} and --${other} cannot be combined; give one routine`);
  const language = LANGUAGES.find(({ flag }) => flag === way);
  const needsCall = (["source", "setup"] as const).find((flag) => options[flag] && !language);
  if (needsCall)
    throw new InputError(`--${needsCall} goes with --python, --c, --fortran, --octave or --js; add the call`);
  if (options.flags !== undefined && !language?.takesFlags) {
    throw new InputError("--flags are for a compiler; use them with --c or --fortran");
  }
  if (!way) {
    const stray = (["convention", "name", "timeout", "unitPeak"] as const).find((flag) => options[flag] !== undefined);
    if (stray) throw new InputError(`--${stray.replace("P", "-p")} describes your own routine; add ${WAYS_IN}`);
    return undefined;
  }
  const text: string = Reflect.get(options, way);
  const folders = [process.cwd()];
  if (text.trim() === "") throw new InputError(`--${way} is empty; give a routine`);
  if (way === "module") return [{ kind: way, specifier: text, convention, folders, timeoutSeconds }, basename(text)];
  if (way === "exec") return [{ kind: way, command: text, convention, timeoutSeconds }, "command"];
  if (!language)
    return [{ kind: "values", path: text, convention, takesNegativeY: options.quantity !== undefined }, basename(text)];
  if (options.convention) throw new InputError(`--convention: the names in --${way} settle that; leave it out`);
  // Not the expression itself, so that a baseline holds no code and outlasts a change of the call.
  return [
    {
      kind: "call",
      language,
      folders,
      onFailure: "advise",
      text: text.trim(),
      sources: source,
      flags,
      setup: options.setup ?? [],
      timeoutSeconds,
    },
    source[0] ? basename(source[0]) : way,
  ];
}

export async function ownRoutine(options: RoutineOptions): Promise<Routine | undefined> {
  const found = originOf(options);
  if (!found) return undefined;
  const [origin, defaultName] = found;
  const name = options.name ?? defaultName;
  if (name.trim() === "") throw new InputError("--name is empty; give a label");
  if (lookUpMethod(name)) throw new InputError(`--name: ${quote(name)} is a built-in method; choose another label`);
  if (options.unitPeak && isSlope(options.quantity ?? "real"))
    throw new InputError("--unit-peak does not go with a derivative; judge the profile itself");
  const shape = options.shape ?? ("text" in origin ? usualShape(origin) : undefined);
  if (shape && !options.shape) warn(`the call goes beyond Voigt, so it gets --shape ${shapeText(shape)}`);
  const routine = await (await import("./external/load.js")).loadRoutine(
    name,
    "text" in origin ? { ...origin, shape } : origin,
    yardstickOf({ ...options, shape }),
    options.unitPeak,
  );
  const called = "text" in origin ? [...origin.text.matchAll(/(\w+)\s*\(/g)].map(([, word]) => word) : [];
  const word = called.find((each) => !COMMON_FUNCTION.test(each)) ?? ("text" in origin ? "your formula" : name);
  return { ...routine, title: options.name ?? (lookUpMethod(word) ? `your ${word}` : word) };
}

/** The user's routine and the methods named. With neither, the command's defaults. */
export async function chosenRoutines(options: RoutineOptions, defaults?: string): Promise<Routine[]> {
  const { method, quantity } = options;
  const named = method === undefined ? undefined : namedMethods(method, quantity);
  const own = await ownRoutine(options);
  const methods = named ?? (own || defaults === undefined ? [] : defaultMethods(defaults, quantity));
  return [...(own ? [own] : []), ...onBackend(methods, options.backend, own?.yardstick ?? yardstickOf(options))];
}
