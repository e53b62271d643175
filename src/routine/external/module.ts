import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { parse, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Kernel } from "../../faddeeva/kernel.js";
import { splitSpecifier } from "../../input/specifier.js";
import { fileCause } from "../../support/file-error.js";
import { InputError, messageOf, quote } from "../../support/input-error.js";
import { callFor, UNIT } from "../convention.js";
import { type Answer, type ExpressionOrigin, type JavaScriptOrigin, RoutineError } from "../routine.js";
import { type Arguments, argumentsOf, NAMES_HELP, readExpression } from "./expression.js";
import { rowsIn } from "./request.js";

type UserFunction = (...numbers: number[]) => unknown;
type Exports = Record<string, unknown>;

/** A routine in JavaScript, loaded in a thread of its own. */
export interface LoadedFunction extends Arguments {
  /** The first two scalars come apart too, so that work on them alone can be taken out of a loop. */
  run(at: number, first: number, second: number, scalars: Float64Array): unknown;
  describe(at: number, scalars: Float64Array): string;
}

const IMPORT = /\bimport\b\s*(?:[\w$\s,{}*]+from\s*)?(["'])(.+?)\1;?/g;

/** A file, or else a package as the working folder sees it. */
function urlOf(specifier: string): string {
  if (existsSync(specifier) && statSync(specifier).isFile()) return pathToFileURL(specifier).href;
  try {
    return import.meta.resolve(specifier, pathToFileURL(resolve("call.js")));
  } catch {
    throw new Error("there is no such file, and no such package is installed here");
  }
}

async function importExports(path: string, flag: string): Promise<Exports> {
  try {
    const loaded: Exports = await import(urlOf(path));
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

/** Each source's exports, bare and under the file's name. A default function goes by that name and by its own. */
async function scopeOf(sources: string[]): Promise<Exports> {
  const scope: Exports = { pi: Math.PI, sqrt: Math.sqrt, require: createRequire(resolve("call.js")) };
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
  const { text, along, scalars, names } = expression;
  const scope = await scopeOf(origin.sources);
  const setup = origin.setup.join("\n");
  const words: string[] = `${text} ${setup}`.match(/[\w$]+/g) ?? [];
  const used = Object.keys(scope).filter((name) => name !== "default" && words.includes(name) && /^\D/.test(name));
  const locals = scalars.map(({ name }, i) => `const ${name} = ${i < 2 ? `pvoigt${i}` : `pvoigtScalars[${i}]`};`);
  if (names.includes("z")) locals.push("const z = { re: x, im: y };");
  const describe: LoadedFunction["describe"] = (at, values) =>
    [`${along} = ${at}`, ...scalars.map(({ name }, i) => `${name} = ${values[i]}`)].join(", ");
  try {
    const imports = [...setup.matchAll(IMPORT)].map(([all, mark, name]) =>
      all.replace(mark + name + mark, () => JSON.stringify(urlOf(name))),
    );
    const call = `(${along}, pvoigt0, pvoigt1, pvoigtScalars) => { ${locals.join(" ")} return (${text}\n); }`;
    const code = `${imports.join("\n")}\nexport default async (${used}) => {{ ${setup.replace(IMPORT, "")}\n; return ${call}; }};`;
    const { default: build } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    return { ...expression, describe, run: await build(...used.map((name) => scope[name])) };
  } catch (error) {
    const fault = setup ? "or its --setup fails" : "is not an expression";
    throw new InputError(`--js: ${quote(text)} ${fault}: ${messageOf(error)}`);
  }
}

export async function importFunction(origin: JavaScriptOrigin): Promise<LoadedFunction> {
  if (origin.kind !== "module") return expressionFunction(origin);
  const own = await exportedFunction(origin.specifier);
  const taken = argumentsOf(origin);
  return {
    ...taken,
    run: taken.scales ? (at, first, second) => own(at, first, second) : (at, y) => own(at, y),
    describe: (at, scalars) => `(${[at, ...scalars].join(", ")})`,
  };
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

export function answerOf({ run, describe }: LoadedFunction, request: Float64Array, flag: string): Answer {
  const values = new Float64Array(request[3]);
  const started = performance.now();
  let imag: Float64Array | undefined;
  let next = 0;
  for (const [at, scalars] of rowsIn(request)) {
    const [first, second = 0] = scalars;
    for (let i = 0; i < at.length; i++, next++) {
      let value: unknown;
      try {
        value = run(at[i], first, second, scalars);
      } catch (error) {
        const fault = `${flag}: the function threw at ${describe(at[i], scalars)}: ${messageOf(error)}`;
        const isUnknown = flag === "--js" && error instanceof ReferenceError;
        throw new RoutineError(isUnknown ? `${fault}; give its file with --source, or use ${NAMES_HELP}` : fault);
      }
      if (typeof value === "number") {
        values[next] = value;
        continue;
      }
      const parts = complexParts(value);
      if (!parts) {
        const fault = `returned ${kindOf(value)} at ${describe(at[i], scalars)}`;
        throw new RoutineError(`${flag}: the function ${fault}; it must return a number, or { re, im }`);
      }
      imag ??= new Float64Array(values.length);
      [values[next], imag[next]] = parts;
    }
  }
  return { values, imag, seconds: [(performance.now() - started) / 1000] };
}

/** The bare loop, for timing. */
export function functionKernel({ run, scales, scalars }: LoadedFunction): Kernel {
  const real = (value: unknown): number => (typeof value === "number" ? value : (complexParts(value)?.[0] ?? NaN));
  const unit = scales ? UNIT : 1;
  const loop = (x: Float64Array, out: Float64Array, first: number, second: number, all: Float64Array): void => {
    for (let i = 0; i < x.length; i++) out[i] = real(run(x[i] * unit, first, second, all));
  };
  return (x, y, out) => {
    const { fixed } = callFor({ x: x.subarray(0, 0), y }, scales);
    const values = Float64Array.from(scalars, ({ place, factor }) => factor * fixed[place]);
    loop(x, out, values[0], values[1] ?? 0, values);
  };
}
