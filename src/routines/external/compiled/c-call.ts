import type { Expression } from "../../language.js";

/** Where the headers that the call may need go: the user's macros can break them, and they the user's names. */
export type HeaderPlace = "after" | "before" | "nowhere";

interface Parts {
  setup: string[];
  /** The lines that bring in the user's code. */
  includes: string[];
  inCxx: boolean;
  headers: HeaderPlace;
  /** Functions that nothing declares. */
  assumed: string[];
}

/** Each of these would otherwise compile, and give wrong numbers. */
export const C_CHECKS = ["implicit-function-declaration", "incompatible-pointer-types", "int-conversion"];

function assumedDeclaration(name: string, { text, form, along }: Expression): string {
  let call = text.slice(text.search(new RegExp(`\\b${name}\\s*\\(`))).replace(/^[^(]*\(/, "");
  while (/^[^)]*\(/.test(call)) call = call.replace(/\([^()]*\)/, "");
  const types = call
    .split(")")[0]
    .split(",")
    .map((argument) => {
      const isArray = form === "row" && ["out", "re", "im", along].includes(argument.trim());
      return isArray || argument.includes("&")
        ? "pvoigt_real *"
        : argument.trim() === "n"
          ? "pvoigt_size"
          : "pvoigt_real";
    });
  return `pvoigt_real ${name}(${text.includes(name) ? types.join(", ") : "void"});`;
}

/** Each output of the call, and the driver's array that it goes to. */
export function outputsOf({ names }: Expression): [name: string, store: string][] {
  const outputs = names.includes("out") ? ["out"] : ["re", "im"].filter((name) => names.includes(name));
  return outputs.map((name, i) => [name, i === 0 ? "pvoigt_re" : "pvoigt_im"]);
}

const EACH = "for (pvoigt_i = 0; pvoigt_i < pvoigt_n; pvoigt_i++)";

/** What stands before and after a call that gives a real or a complex value. */
const KEEPING = {
  cxx: ["pvoigt_is_complex = pvoigt_store((", "), pvoigt_re + pvoigt_i, pvoigt_im + pvoigt_i);"],
  c: [
    "{ __extension__ __auto_type pvoigt_value = (",
    `); pvoigt_re[pvoigt_i] = __real__ pvoigt_value;
    pvoigt_is_complex = __builtin_classify_type(pvoigt_value) == PVOIGT_COMPLEX_CLASS;
    if (pvoigt_is_complex) pvoigt_im[pvoigt_i] = __imag__ pvoigt_value; }`,
  ],
};

function rowStatements(expression: Expression, inCxx: boolean): string[] {
  const { text, form, along, names, scalars } = expression;
  const outputs = outputsOf(expression);
  const settings = ["n = pvoigt_n;", ...scalars.map(({ name }, i) => `${name} = pvoigt_scalar${i};`)];
  const [before, after] = form !== "value" ? ["", ";"] : KEEPING[inCxx ? "cxx" : "c"];
  const call = [before, '#line 1 "the call"', text, after];
  if (form === "row") {
    const arrays = [[along, "pvoigt_at"], ...outputs];
    const copy = (name: string, store: string, statement: string): string =>
      `if ((void *)${name} != ${store}) ${EACH} ${statement};`;
    return [
      ...arrays.flatMap(([name, store], i) => [
        `pvoigt_point(&${name}, sizeof ${name}, sizeof *${name}, pvoigt_n, ${i}, ${store});`,
        copy(name, store, `${name}[pvoigt_i] = ${store}[pvoigt_i]`),
      ]),
      ...settings,
      ...call,
      ...outputs.map(([name, store]) => copy(name, store, `${store}[pvoigt_i] = ${name}[pvoigt_i]`)),
    ];
  }
  const z = inCxx ? "z.real(x), z.imag(y);" : "__real__ z = x, __imag__ z = y;";
  return [
    `${EACH} {`,
    ...settings,
    `${along} = pvoigt_at[pvoigt_i];`,
    names.includes("z") ? z : "",
    ...outputs.map(([name, store]) => `${name} = ${store}[pvoigt_i];`),
    ...call,
    ...outputs.map(([name, store]) => `${store}[pvoigt_i] = ${name};`),
    "}",
  ];
}

/** The program around a call. The setup has a scope inside that of our names, so that it can declare them anew. */
export function callSource(expression: Expression, { setup, includes, inCxx, headers, assumed }: Parts): string {
  const { form, along, scalars, names } = expression;
  const setupLines = setup.flatMap((text) => `${text}\n;`.split("\n"));
  const isDirective = (line: string): boolean => /^\s*#\s*include/.test(line);
  const standard = ["#include <math.h>", `#include <${inCxx ? "complex" : "complex.h"}>`];
  const varying = [along, ...outputsOf(expression).map(([name]) => name)];
  const ours = ["pi", "n", ...varying, ...scalars.map(({ name }) => name), ...names.filter((name) => name === "z")];
  return [
    "#include <stddef.h>",
    '#include "pvoigt-call.h"',
    ...(headers === "before" ? standard : []),
    ...includes,
    ...setupLines.filter(isDirective),
    ...(headers === "after" ? standard : headers === "nowhere" ? ["#undef sqrt", "#define sqrt __builtin_sqrt"] : []),
    ...[...ours, "main"].map((name) => `#undef ${name}`),
    ...(inCxx ? [] : C_CHECKS.map((name) => `#pragma GCC diagnostic error "-W${name}"`)),
    ...assumed.map((name) => assumedDeclaration(name, expression)),
    // GCC takes `main` for code that runs once, and does not tune it for speed.
    "__attribute__((noinline, hot)) static void pvoigt_serve(void) {",
    "pvoigt_real pvoigt_told[3] = {1.5, -0.375, 0}, *pvoigt_row[4], pi = (pvoigt_real)3.14159265358979323846L;",
    `pvoigt_real ${[...varying.map((name) => (form === "row" ? `*${name}` : name)), ...scalars.map(({ name }) => name)].join(" = 0, ")} = 0;`,
    names.includes("z") ? `${inCxx ? "std::complex<pvoigt_real>" : "pvoigt_complex"} z = 0;` : "",
    `pvoigt_size n = 0; int pvoigt_is_complex = ${Number(varying.length > 2)};`,
    `${ours.map((name) => `(void)${name}`).join(", ")}; {`,
    '#line 1 "--setup"',
    ...setupLines.filter((line) => !isDirective(line)),
    '#line 1 "the call"',
    "for (;;) { pvoigt_told[2] = pvoigt_is_complex; pvoigt_next(pvoigt_told, pvoigt_row); {",
    "pvoigt_size pvoigt_i, pvoigt_n = (pvoigt_size)pvoigt_row[0][0];",
    "pvoigt_real *pvoigt_at = pvoigt_row[1], *pvoigt_re = pvoigt_row[2], *pvoigt_im = pvoigt_row[3];",
    ...scalars.map((_scalar, i) => `const pvoigt_real pvoigt_scalar${i} = pvoigt_row[0][${i + 1}];`),
    "(void)pvoigt_im;",
    ...rowStatements(expression, inCxx),
    "}}}}",
    "int main(void) { pvoigt_serve(); return 0; }\n",
  ].join("\n");
}
