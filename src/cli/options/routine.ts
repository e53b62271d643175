import { basename } from "node:path";
import { type Command, Option } from "commander";
import type { Backend, Method } from "../../methods/method.js";
import { backendsOf, findMethod, lookUpMethod, registry } from "../../methods/registry.js";
import type { ExternalOrigin } from "../../routine/external/load.js";
import { builtIn, type Convention, type Routine } from "../../routine/routine.js";
import { hasSimd } from "../../simd/loader.js";
import { InputError, quote } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { joined, onlyOnce, positiveNumber } from "./values.js";

export interface RoutineOptions {
  method?: string;
  backend?: Backend;
  module?: string;
  exec?: string;
  values?: string;
  convention?: Convention;
  name?: string;
  timeout?: number;
}

const DEFAULT_TIMEOUT_SECONDS = 60;

export function addMethodOptions(command: Command, help: string): void {
  command
    .optionsGroup("Methods:")
    .option("-m, --method <names>", help, joined)
    .addOption(
      new Option("--backend <name>", "back end (default: the fastest that a method has)").choices(["js", "simd"]),
    );
}

export function addRoutineOptions(command: Command, methodHelp: string): void {
  addMethodOptions(command, methodHelp);
  const convention = new Option(
    "--convention <name>",
    "k, the default, is K(x, y); the others take offset, Gaussian width and Lorentzian width, and give unit area",
  );
  command
    .optionsGroup("Your own routine:")
    .option("--module <file[#export]>", "a JavaScript function (x, y) => K", onlyOnce)
    .option("--exec <command>", 'a command that reads lines of "x y" and prints one value a line', onlyOnce)
    .option("--values <file>", "a table of x, y and value, which brings its own grid", onlyOnce)
    .addOption(convention.choices(["k", "sigma", "hwhm", "fwhm"]))
    .option("--name <label>", "its name in the output")
    .option(
      "--timeout <seconds>",
      `limit for each launch of --exec (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      positiveNumber,
    );
}

export function namedMethods(names: string): Method[] {
  try {
    const methods = names
      .split(",")
      .flatMap((name) => (name.trim().toLowerCase() === "all" ? registry : findMethod(name)));
    return [...new Set(methods)];
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--method: ${error.message}`) : error;
  }
}

export function onEveryBackend(methods: Method[]): Routine[] {
  return methods.flatMap((method) => backendsOf(method).map((backend) => builtIn(method, backend)));
}

/** Methods that lack the back end asked for run in JavaScript, unless that leaves none that has it. */
export function onBackend(methods: Method[], backend?: Backend): Routine[] {
  const lacking = methods.filter((method) => backend && !backendsOf(method).includes(backend));
  if (lacking.length > 0) {
    if (!hasSimd()) throw new InputError("--backend: this Node.js has no WebAssembly SIMD; use --backend js");
    const lack = `${listed(lacking.map((method) => method.name))} ${lacking.length > 1 ? "have" : "has"} no SIMD kernel`;
    if (lacking.length === methods.length) throw new InputError(`--backend: ${lack}; use --backend js`);
    warn(`${lack}; JavaScript runs instead. \`pvoigt list\` shows the back ends`);
  }
  return methods.map((method) => builtIn(method, lacking.includes(method) ? "js" : backend));
}

function originOf(options: RoutineOptions): [ExternalOrigin, defaultName: string] | undefined {
  const { module, exec, values, convention = "k", timeout = DEFAULT_TIMEOUT_SECONDS } = options;
  const given = (["module", "exec", "values"] as const).filter((way) => options[way] !== undefined);
  if (given.length > 1) throw new InputError(`--${given[0]} and --${given[1]} cannot be combined; give one routine`);
  if (given.length > 0 && options[given[0]]?.trim() === "")
    throw new InputError(`--${given[0]} is empty; give a routine`);
  if (module) return [{ kind: "module", specifier: module, convention }, basename(module)];
  if (exec) return [{ kind: "exec", command: exec, convention, timeoutSeconds: timeout }, "command"];
  if (values) return [{ kind: "values", path: values, convention }, basename(values)];
  const stray = (["convention", "name", "timeout"] as const).find((flag) => options[flag] !== undefined);
  if (stray) throw new InputError(`--${stray} describes your own routine; add --module, --exec or --values`);
  return undefined;
}

export async function ownRoutine(options: RoutineOptions): Promise<Routine | undefined> {
  const found = originOf(options);
  if (!found) return undefined;
  const [origin, defaultName] = found;
  const name = options.name ?? defaultName;
  if (name.trim() === "") throw new InputError("--name is empty; give a label");
  if (lookUpMethod(name)) throw new InputError(`--name: ${quote(name)} is a built-in method; choose another label`);
  return (await import("../../routine/external/load.js")).loadRoutine(name, origin);
}

/** The user's routine and the methods named. With neither, the command's defaults. */
export async function chosenRoutines(options: RoutineOptions, defaults?: string): Promise<Routine[]> {
  const own = await ownRoutine(options);
  const names = options.method ?? (own ? undefined : defaults);
  const builtIns = names === undefined ? [] : onBackend(namedMethods(names), options.backend);
  return own ? [own, ...builtIns] : builtIns;
}
