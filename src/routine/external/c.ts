import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { packagePath } from "../../support/package-files.js";
import type { ExpressionOrigin } from "../routine.js";
import type { Expression } from "./expression.js";
import {
  BINARY_FILE,
  type Compiler,
  compile,
  compileCall,
  link,
  type Program,
  readSource,
  writeInto,
} from "./toolchain.js";

interface Source {
  path: string;
  /** Without comments. Empty for a header on the compiler's path. */
  text: string;
}

const C: Compiler = { variable: "CC", fallback: "cc" };
const CXX: Compiler = { variable: "CXX", fallback: "c++" };
const HEADER = /\.(h|hh|hpp|hxx|inc)$|(^|\/)[^./]+$/i;
/** Each of these would otherwise compile, and give wrong numbers. */
const C_CHECKS = ["implicit-function-declaration", "incompatible-pointer-types", "int-conversion"].map(
  (name) => `-Werror=${name}`,
);

function isCxx({ path, text }: Source): boolean {
  if (/\.(cpp|cc|cxx|c\+\+|C|hh|hpp|hxx)$/.test(path)) return true;
  return (
    HEADER.test(path) &&
    !text.includes("__cplusplus") &&
    /\bnamespace\b|\btemplate\s*<|\bstd::|#\s*include\s*<\w+>/.test(text)
  );
}

/** The files that the call is compiled with, so that it sees their declarations and their static functions. */
function visibleTo({ called }: Expression, sources: Source[]): Source[] {
  const headers = sources.filter(({ path }) => HEADER.test(path));
  const bodies = sources.filter((source) => !headers.includes(source));
  const holding = (among: Source[], pattern: string): Source | undefined =>
    among.find(({ text }) => new RegExp(pattern).test(text));
  const needed = called.flatMap((name) => {
    const [mention, definition] = [`\\b${name}\\s*\\(`, `\\b${name}\\s*\\([^;{}()]*\\)[\\w\\s]*\\{`];
    return holding(headers, mention) ? [] : (holding(bodies, definition) ?? holding(bodies, mention) ?? []);
  });
  // A header without guards must not come twice.
  const isIncluded = ({ path }: Source): boolean => needed.some(({ text }) => text.includes(`${basename(path)}"`));
  return [...headers.filter((header) => !isIncluded(header)), ...new Set(needed)];
}

function assumedDeclaration(name: string, { text, form, along }: Expression): string {
  let call = text.slice(text.search(new RegExp(`\\b${name}\\s*\\(`))).replace(/^[^(]*\(/, "");
  while (/^[^)]*\(/.test(call)) call = call.replace(/\([^()]*\)/, "");
  const types = call
    .split(")")[0]
    .split(",")
    .map((argument) => {
      const isArray = form === "row" && ["out", along].includes(argument.trim());
      return isArray || argument.includes("&") ? "double *" : argument.trim() === "n" ? "size_t" : "double";
    });
  return `double ${name}(${types.join(", ")});`;
}

function statements({ text, form, along, names }: Expression, inCxx: boolean): string[] {
  if (form === "row")
    return [`double *${along} = pvoigt_at, *out = pvoigt_re;`, `${text};`, "(void)pvoigt_im;", "return 0;"];
  const z = inCxx ? "const std::complex<double> z(x, y);" : "const double _Complex z = x + y * _Complex_I;";
  const isComplex = Number(names.includes("re") && names.includes("im"));
  const store =
    form === "value"
      ? [`PVOIGT_STORE((${text}));`]
      : [
          "double re = NAN, im = NAN;",
          `${text};`,
          `pvoigt_re[pvoigt_i] = ${names.includes("re") ? "re" : "im"};`,
          `if ((pvoigt_is_complex = ${isComplex})) pvoigt_im[pvoigt_i] = im, (void)re;`,
        ];
  return [
    "int pvoigt_is_complex = 0;",
    "for (size_t pvoigt_i = 0; pvoigt_i < n; pvoigt_i++) {",
    `double ${along} = pvoigt_at[pvoigt_i];`,
    ...(names.includes("z") ? [z] : []),
    ...store,
    "}",
    "return pvoigt_is_complex;",
  ];
}

function callSource(expression: Expression, visible: Source[], inCxx: boolean, assumed: string[]): string {
  const { scalars, names } = expression;
  const include = ({ path }: Source): string =>
    existsSync(path) ? `#include "${resolve(path).replaceAll("\\", "/")}"` : `#include <${path}>`;
  return [
    "#include <stddef.h>",
    ...visible.flatMap((source, i) => [`#define main pvoigt_included_main_${i}`, include(source), "#undef main"]),
    `#include "${packagePath("drivers/call.h").replaceAll("\\", "/")}"`,
    ...[...names, "pi", "n", "x", "y"].map((name) => `#undef ${name}`),
    ...assumed.map((name) => assumedDeclaration(name, expression)),
    "int pvoigt_row(size_t n, double *pvoigt_at, const double *pvoigt_fixed, double *pvoigt_re, double *pvoigt_im) {",
    "const double pi = 3.141592653589793;",
    ...scalars.map(({ name }, i) => `double ${name} = pvoigt_fixed[${i}];`),
    `${["pi", "n", "pvoigt_fixed", ...scalars.map(({ name }) => name)].map((name) => `(void)${name}`).join(", ")};`,
    '#line 1 "the call"',
    ...statements(expression, inCxx),
    "}\n",
  ].join("\n");
}

export async function buildC(origin: ExpressionOrigin, expression: Expression, folder: string): Promise<Program> {
  const sources = origin.sources.flatMap((path) => {
    const text = HEADER.test(path) && !existsSync(path) ? "" : readSource(path);
    return BINARY_FILE.test(path) ? [] : { path, text: text.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "") };
  });
  const visible = visibleTo(expression, sources);
  const apart = sources.filter((source) => !visible.includes(source) && !HEADER.test(source.path));
  // A header is C++ if the file that defines its functions is.
  const needsCxx = visible.every(({ path }) => HEADER.test(path)) ? sources : visible;
  const inCxx = needsCxx.some(isCxx) || expression.text.includes("::");
  const objects = ["driver.o", "call.o", ...apart.map((_source, i) => `source${i}.o`)].map((name) =>
    join(folder, name),
  );
  for (const [i, source] of apart.entries()) {
    await compile(origin, isCxx(source) ? CXX : C, [
      "-c",
      `-Dmain=pvoigt_main_${i}`,
      resolve(source.path),
      "-o",
      objects[i + 2],
    ]);
  }
  const compiler = inCxx ? CXX : C;
  await compileCall(origin, expression.called, (assumed) => {
    const call = writeInto(folder, inCxx ? "call.cpp" : "call.c", callSource(expression, visible, inCxx, assumed));
    return compile(origin, compiler, ["-c", ...(inCxx ? [] : C_CHECKS), call, "-o", objects[1]]);
  });
  await compile(origin, compiler, ["-c", "-x", inCxx ? "c++" : "c", packagePath("drivers/driver.c"), "-o", objects[0]]);
  return link(origin, inCxx || sources.some(isCxx) ? CXX : C, objects, folder);
}
