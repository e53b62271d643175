import { Console } from "node:console";
import { existsSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Kernel } from "../../faddeeva/kernel.js";
import { fileCause } from "../../support/file-error.js";
import { InputError, messageOf, quote } from "../../support/input-error.js";
import { K_PER_PROFILE, profileArguments } from "../convention.js";
import { type Caller, type Convention, RoutineError } from "../routine.js";

type UserFunction = (...numbers: number[]) => unknown;
type Exports = Record<string, unknown>;

function splitSpecifier(specifier: string): [path: string, exported?: string] {
  const mark = specifier.lastIndexOf("#");
  return mark < 0 || existsSync(specifier) ? [specifier] : [specifier.slice(0, mark), specifier.slice(mark + 1)];
}

/** The function that `FILE[#export]` names: by default the default export, or else the only function. */
export async function importFunction(specifier: string): Promise<UserFunction> {
  const [path, exported] = splitSpecifier(specifier);
  // What the module logs must not end up among the data.
  globalThis.console = new Console(process.stderr);
  let loaded: Exports;
  try {
    statSync(path);
    loaded = await import(pathToFileURL(path).href);
  } catch (error) {
    throw new InputError(`--module: cannot load ${path}: ${fileCause(error).split("\n")[0]}`);
  }
  // CommonJS exports arrive as the properties of the default export.
  const all: Exports = { ...loaded, ...(loaded.default as Exports | undefined) };
  const names = Object.keys(all).filter((name) => typeof all[name] === "function");
  const chosen = exported ?? (names.length === 1 ? names[0] : "default");
  if (names.includes(chosen)) return all[chosen] as UserFunction;
  if (names.length === 0) throw new InputError(`--module: ${path} exports no function; export one of (x, y)`);
  const cause = exported === undefined ? "has no default export" : `exports no function ${quote(exported)}`;
  throw new InputError(`--module: ${path} ${cause}; write ${path}#NAME with one of: ${names.join(", ")}`);
}

export function moduleCaller(routine: UserFunction): Caller {
  return async ([first, second, third]) =>
    first.map((_value, i) => {
      const call = (): string => `(${[first[i], second[i], ...(third ? [third[i]] : [])].join(", ")})`;
      let value: unknown;
      try {
        value = third ? routine(first[i], second[i], third[i]) : routine(first[i], second[i]);
      } catch (error) {
        throw new RoutineError(`--module: the function threw at ${call()}: ${messageOf(error)}`);
      }
      if (typeof value === "number") return value;
      if (value instanceof Promise) value.catch(() => {});
      const kind = value instanceof Promise ? "a promise" : value === null ? "null" : `a value of type ${typeof value}`;
      throw new RoutineError(`--module: the function returned ${kind} at ${call()}; it must return a number`);
    });
}

/** The bare loop, for timing. */
export function moduleKernel(routine: UserFunction, convention: Convention): Kernel {
  if (convention === "k") {
    return (x, y, out) => {
      for (let i = 0; i < x.length; i++) out[i] = routine(x[i], y) as number;
    };
  }
  const { offsetPerX, gaussian, lorentzianPerY } = profileArguments(convention);
  return (x, y, out) => {
    for (let i = 0; i < x.length; i++) {
      out[i] = K_PER_PROFILE * (routine(x[i] * offsetPerX, gaussian, y * lorentzianPerY) as number);
    }
  };
}
