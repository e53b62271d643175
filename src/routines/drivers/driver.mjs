// @ts-check
// Serves a JavaScript call to pvoigt. src/routines/external/driver.ts describes the channel and the two files.
import { existsSync, readFileSync, readSync, statSync, writeFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";

/**
 * @typedef {Record<string, unknown>} Exports
 * @typedef {(at: Float64Array, scalars: Float64Array, re: Float64Array, im: Float64Array) => void} Loop
 */

const CHANNEL = 3;
const HEADER_SIZE = 7;
/** Long enough for V8 to finish its optimizing compilation in the background. */
const WARM_UP_MS = 100;
/** Shorter passes are repeated within a sample, since some clocks tick in microseconds. */
const SHORTEST_SAMPLE_MS = 0.1;
const IMPORT = /\bimport\b\s*(?:[\w$\s,{}*]+from\s*)?(["'])(.+?)\1;?/g;

const [folder] = process.argv.splice(2);
/**
 * @type {{ flag: string, expression: string, setup: string, along: string, scalars: string[], uses_z: boolean,
 *   sources: string[], folders: string[], names_help: string }}
 */
const settings = JSON.parse(readFileSync(join(folder, "settings.json"), "utf8"));
let isComplex = false;
let warmUp = WARM_UP_MS;

/** Something that the user can mend, in words. */
class Refusal extends Error {}

/** @type {(error: unknown) => string} */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * A file, or else a package as the user's folders see it.
 * @param {string} specifier
 * @returns {string}
 */
function urlOf(specifier) {
  if (existsSync(specifier) && statSync(specifier).isFile()) return pathToFileURL(specifier).href;
  for (const parent of settings.folders) {
    try {
      const url = import.meta.resolve(specifier, pathToFileURL(join(parent, "call.js")));
      if (!url.startsWith("file:") || existsSync(new URL(url))) return url;
    } catch {
      // The next folder may have it.
    }
  }
  throw new Error("there is no such file, and no such package is installed here");
}

/** @type {(path: string) => Promise<Exports>} */
async function exportsOf(path) {
  try {
    const loaded = await import(urlOf(path));
    // CommonJS exports arrive as the properties of the default export.
    const { "module.exports": _again, ...all } = { ...loaded, ...loaded.default };
    return all;
  } catch (error) {
    throw new Refusal(`cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

/**
 * The function that `FILE[#export]` names: by default the default export, or else the only function.
 * @type {(specifier: string) => Promise<unknown>}
 */
async function exportedFunction(specifier) {
  const [, path = specifier, named] = (!existsSync(specifier) && /^(.*)#([^#]+)$/s.exec(specifier)) || [];
  const all = await exportsOf(path);
  const names = Object.keys(all).filter((name) => typeof all[name] === "function");
  const chosen = named ?? (names.length === 1 ? names[0] : "default");
  if (names.includes(chosen)) return all[chosen];
  if (names.length === 0) throw new Refusal(`${path} exports no function; export one of (x, y)`);
  const cause = named === undefined ? "has no default export" : `exports no function "${named}"`;
  throw new Refusal(`${path} ${cause}; write ${path}#NAME with one of: ${names.join(", ")}`);
}

/**
 * Each source's exports, bare and under the file's name. A default function goes by that name and by its own.
 * @type {() => Promise<Exports>}
 */
async function sourcesScope() {
  /** @type {Exports} */
  const scope = { pi: Math.PI, sqrt: Math.sqrt, require: createRequire(join(settings.folders[0], "call.js")) };
  for (const path of settings.sources) {
    const all = await exportsOf(path);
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

/**
 * Stores a result that is no plain number.
 * @type {(value: unknown, re: Float64Array, im: Float64Array, i: number) => void}
 */
function storeParts(value, re, im, i) {
  const given = Object(value);
  const isPair = Array.isArray(value) && value.length === 2;
  const real = isPair ? value[0] : (given.re ?? given.real);
  const imag = isPair ? value[1] : (given.im ?? given.imag);
  if (typeof real !== "number" || typeof imag !== "number") {
    if (value instanceof Promise) value.catch(() => {});
    const kind = value instanceof Promise ? "a promise" : value === null ? "null" : `a value of type ${typeof value}`;
    throw new Refusal(`it returned ${kind}, where a number or { re, im } is due`);
  }
  isComplex = true;
  re[i] = real;
  im[i] = imag;
}

/** @type {() => Promise<Loop>} */
async function load() {
  const { flag, expression, setup, along, scalars, uses_z } = settings;
  const scope = flag === "module" ? { exported: await exportedFunction(settings.sources[0]) } : await sourcesScope();
  /** @type {string[]} */
  const words = `${expression} ${setup}`.match(/[\w$]+/g) ?? [];
  const used = Object.entries(scope).filter(([name]) => name !== "default" && words.includes(name) && /^\D/.test(name));
  const loop = `(pvoigtAt, pvoigtScalars, pvoigtRe, pvoigtIm) => {
    ${scalars.map((name, i) => `const ${name} = pvoigtScalars[${i}];`).join(" ")}
    for (let pvoigtI = 0; pvoigtI < pvoigtAt.length; pvoigtI++) {
      const ${along} = pvoigtAt[pvoigtI]${uses_z ? ", z = { re: x, im: y }" : ""};
      const pvoigtValue = (${expression}\n);
      if (typeof pvoigtValue === "number") pvoigtRe[pvoigtI] = pvoigtValue;
      else pvoigtStore(pvoigtValue, pvoigtRe, pvoigtIm, pvoigtI);
    }
  }`;
  try {
    const imports = [...setup.matchAll(IMPORT)].map(([all, mark, name]) =>
      all.replace(mark + name + mark, () => JSON.stringify(urlOf(name))),
    );
    const body = `{{ ${setup.replace(IMPORT, "")}\n; return ${loop}; }}`;
    const code = `${imports.join("\n")}\nexport default async (pvoigtStore, ${used.map(([name]) => name)}) => ${body};`;
    const { default: build } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    return await build(storeParts, ...used.map(([, value]) => value));
  } catch (error) {
    throw new Refusal(
      `"${expression}" ${setup ? "or its --setup fails" : "is not an expression"}: ${messageOf(error)}`,
    );
  }
}

/**
 * The seconds that each pass takes.
 * @type {(pass: () => void, milliseconds: number) => number[]}
 */
function timesOf(pass, milliseconds) {
  for (const end = performance.now() + warmUp; performance.now() < end; ) pass();
  warmUp = 0;
  const times = [];
  let passes = 1;
  for (const end = performance.now() + milliseconds; times.length === 0 || performance.now() < end; ) {
    const start = performance.now();
    for (let i = 0; i < passes; i++) pass();
    const taken = performance.now() - start;
    if (taken < SHORTEST_SAMPLE_MS) passes *= 2;
    else times.push(taken / passes / 1000);
  }
  return times;
}

/** @type {(loop: Loop) => void} */
function answer(loop) {
  const request = new Float64Array(new Uint8Array(readFileSync(join(folder, "request"))).buffer);
  const [proof, seconds, count, points, scalars] = request;
  const parts = new Float64Array(2 * points);
  let end = 0;
  const rows = Array.from({ length: count }, (_row, row) => {
    const head = HEADER_SIZE + row * (1 + scalars);
    const first = end;
    end += request[head];
    return {
      at: request.subarray(request.length - points + first, request.length - points + end),
      fixed: request.subarray(head + 1, head + 1 + scalars),
      re: parts.subarray(first, end),
      im: parts.subarray(points + first, points + end),
    };
  });
  const pass = () => {
    for (const { at, fixed, re, im } of rows) loop(at, fixed, re, im);
  };
  isComplex = false;
  pass();
  const values = parts.slice(0, isComplex ? 2 * points : points);
  const times = seconds > 0 ? timesOf(pass, 1000 * seconds) : [];
  const numbers = new Float64Array(3 + values.length + times.length);
  numbers.set([proof / 2, Number(isComplex)]);
  numbers.set(values, 2);
  numbers.set([...times, numbers.length - 1], 2 + values.length);
  writeFileSync(join(folder, "answer"), numbers);
}

/** @type {(error: unknown) => void} */
function report(error) {
  const isUnknown = error instanceof ReferenceError && settings.flag !== "module";
  const remedy = isUnknown ? `; give its file with --source, or use ${settings.names_help}` : "";
  writeFileSync(
    join(folder, "failure"),
    (error instanceof Refusal ? error.message : String(error)) + remedy || "it threw",
  );
}

process.on("uncaughtException", (error) => {
  report(error);
  writeSync(CHANNEL, "\n");
  process.exit();
});
const loop = await load();
while (writeSync(CHANNEL, "\n") && readSync(CHANNEL, Buffer.alloc(1))) {
  try {
    answer(loop);
  } catch (error) {
    report(error);
  }
}
process.exit();
