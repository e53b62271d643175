import { Console } from "node:console";
import { existsSync, statSync } from "node:fs";
import { parse } from "node:path";
import { pathToFileURL } from "node:url";
import type { Kernel } from "../../faddeeva/kernel.js";
import { isPauseDue, pause } from "../../support/clean-up.js";
import { fileCause } from "../../support/file-error.js";
import { InputError, messageOf, quote } from "../../support/input-error.js";
import { ownWidths, pointsInCalls, type Scales, scalesOf, UNIT } from "../convention.js";
import { type Caller, type ExpressionOrigin, type Origin, RoutineError } from "../routine.js";
import { describeInput, NAMES_HELP, readExpression } from "./expression.js";

type UserFunction = (...numbers: number[]) => unknown;
type Exports = Record<string, unknown>;

/** A routine that runs in our own process. */
export interface LoadedFunction {
  run: UserFunction;
  scales?: Scales;
  describe(at: number, fixed: number[]): string;
}

async function importExports(path: string, flag: string): Promise<Exports> {
  // What the module prints must not end up among the data.
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  globalThis.console = new Console(process.stderr);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    statSync(path);
    const loaded: Exports = await import(pathToFileURL(path).href);
    // CommonJS exports arrive as the properties of the default export.
    const { "module.exports": _again, ...all } = { ...loaded, ...(loaded.default as Exports | undefined) };
    return all;
  } catch (error) {
    throw new InputError(`${flag}: cannot load ${path}: ${fileCause(error).split("\n")[0]}`);
  }
}

/** The function that `FILE[#export]` names: by default the default export, or else the only function. */
async function exportedFunction(specifier: string): Promise<UserFunction> {
  const [path, exported] = splitSpecifier(specifier);
  const all = await importExports(path, "--module");
  const names = Object.keys(all).filter((name) => typeof all[name] === "function");
  const chosen = exported ?? (names.length === 1 ? names[0] : "default");
  if (names.includes(chosen)) return all[chosen] as UserFunction;
  if (names.length === 0) throw new InputError(`--module: ${path} exports no function; export one of (x, y)`);
  const cause = exported === undefined ? "has no default export" : `exports no function ${quote(exported)}`;
  throw new InputError(`--module: ${path} ${cause}; write ${path}#NAME with one of: ${names.join(", ")}`);
}

/** `FILE#part` names a part of the file, unless a file has that very name. */
export function splitSpecifier(specifier: string): [path: string, part?: string] {
  const mark = specifier.lastIndexOf("#");
  return mark < 0 || existsSync(specifier) ? [specifier] : [specifier.slice(0, mark), specifier.slice(mark + 1)];
}

/** Each source's exports, bare and under the file's name. A default function goes by that name and by its own. */
async function scopeOf(sources: string[]): Promise<Exports> {
  const scope: Exports = { pi: Math.PI, sqrt: Math.sqrt };
  for (const path of sources) {
    const all = await importExports(path, "--source");
    const stem = parse(path).name.replace(/\W/g, "_");
    const main = all[stem] ?? all.default;
    if (typeof all.default === "function") scope[all.default.name] = all.default;
    const members = Object.entries(all).map(([name, value]) => [name, { value }]);
    const whole =
      typeof main === "function" ? Object.defineProperties(main.bind(all), Object.fromEntries(members)) : all;
    Object.assign(scope, { [stem]: whole }, all, typeof main === "function" && { [stem]: whole });
  }
  return scope;
}

async function expressionFunction(origin: ExpressionOrigin): Promise<LoadedFunction> {
  const expression = readExpression(origin);
  const { text, along, scalars, names, scales } = expression;
  const scope = await scopeOf(origin.sources);
  const used = Object.keys(scope).filter(
    (name) => name !== "default" && text.match(/[\w$]+/g)?.includes(name) && /^\D/.test(name),
  );
  const locals = scalars.map(({ name, place, factor }) => `const ${name} = ${factor} * fixed${place};`);
  if (names.includes("z")) locals.push("const z = { re: x, im: y };");
  try {
    const build = new Function(
      ...used,
      `return (${along}, fixed0, fixed1) => { ${locals.join(" ")} return (${text}\n); };`,
    );
    const run: UserFunction = build(...used.map((name) => scope[name]));
    return { run, scales, describe: (at, fixed) => describeInput(expression, at, fixed) };
  } catch (error) {
    throw new InputError(`--js: ${quote(text)} is not an expression: ${messageOf(error)}`);
  }
}

export async function importFunction(
  origin: Extract<Origin, { kind: "module" }> | ExpressionOrigin,
): Promise<LoadedFunction> {
  if (origin.kind !== "module") return expressionFunction(origin);
  const run = await exportedFunction(origin.specifier);
  return { run, scales: scalesOf(origin.convention), describe: (at, fixed) => `(${[at, ...fixed].join(", ")})` };
}

function complexParts(value: unknown): [number, number] | undefined {
  const { re, im, real, imag } = Object(value);
  const parts = Array.isArray(value) && value.length === 2 ? value : [re ?? real, im ?? imag];
  return parts.every((part) => typeof part === "number") ? [parts[0], parts[1]] : undefined;
}

function kindOf(value: unknown): string {
  if (value instanceof Promise) value.catch(() => {});
  return value instanceof Promise ? "a promise" : value === null ? "null" : `a value of type ${typeof value}`;
}

export function functionCaller({ run, describe }: LoadedFunction, flag: string): Caller {
  return async (calls) => {
    const values = new Float64Array(pointsInCalls(calls));
    const started = performance.now();
    let imag: Float64Array | undefined;
    let next = 0;
    for (const { at, fixed } of calls) {
      for (let i = 0; i < at.length; i++, next++) {
        if (isPauseDue()) await pause();
        let value: unknown;
        try {
          value = fixed.length > 1 ? run(at[i], fixed[0], fixed[1]) : run(at[i], fixed[0]);
        } catch (error) {
          const remedy =
            flag === "--js" && error instanceof ReferenceError
              ? `; give its file with --source, or use ${NAMES_HELP}`
              : "";
          throw new RoutineError(
            `${flag}: the function threw at ${describe(at[i], fixed)}: ${messageOf(error)}${remedy}`,
          );
        }
        if (typeof value === "number") {
          values[next] = value;
          continue;
        }
        const parts = complexParts(value);
        if (!parts) {
          const input = describe(at[i], fixed);
          throw new RoutineError(
            `${flag}: the function returned ${kindOf(value)} at ${input}; it must return a number, or { re, im }`,
          );
        }
        imag ??= new Float64Array(values.length);
        [values[next], imag[next]] = parts;
      }
    }
    return { values, imag, seconds: [(performance.now() - started) / 1000] };
  };
}

/** The bare loop, for timing. */
export function functionKernel({ run, scales }: LoadedFunction): Kernel {
  const real = (value: unknown): number => (typeof value === "number" ? value : (complexParts(value)?.[0] ?? NaN));
  if (!scales) {
    return (x, y, out) => {
      for (let i = 0; i < x.length; i++) out[i] = real(run(x[i], y));
    };
  }
  const [gaussian, lorentzianPerY] = ownWidths(1, scales);
  return (x, y, out) => {
    for (let i = 0; i < x.length; i++) out[i] = real(run(x[i] * UNIT, gaussian, y * lorentzianPerY));
  };
}
