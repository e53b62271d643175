import { isSlope } from "../../numerics/methods/quantity.js";
import type { Comparison } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";

/** The template of each language, and the extensions that imply it. */
export const PORTS = {
  c: { file: "pvoigt.h", extensions: [".h", ".c", ".hpp", ".hh", ".cpp", ".cc"] },
  fortran: { file: "pvoigt.f90", extensions: [".f90", ".f95", ".f03", ".f08"] },
  python: { file: "pvoigt.py", extensions: [".py"] },
  julia: { file: "pvoigt.jl", extensions: [".jl"] },
  matlab: { file: "pvoigt.m", extensions: [".m"] },
};

export type PortLanguage = keyof typeof PORTS;

/** The language that the flag names or the file's extension implies. */
export function portLanguage(flagged: PortLanguage | undefined, extension: string): PortLanguage {
  const implied = (Object.keys(PORTS) as PortLanguage[]).find((name) =>
    PORTS[name].extensions.includes(extension.toLowerCase()),
  );
  if (/^\.(f|for|f77|ftn)$/i.test(extension))
    throw new InputError(`-o: compilers read ${extension} in fixed form, and the module is in free form; use .f90`);
  if (flagged && implied && flagged !== implied)
    throw new InputError(`-o: ${extension} is not for --lang ${flagged}; use ${PORTS[flagged].extensions[0]}`);
  const language = flagged ?? implied;
  if (!language)
    throw new InputError(
      "--lang is missing; give c, fortran, python, julia or matlab, or -o with .h, .f90, .py, .jl or .m",
    );
  return language;
}

/** How to take the first of these methods that can be exported into another language. */
export function exportAdvice(methods: string[], { quantity, method: truth }: Comparison): string[] {
  if (truth.shape) return [];
  const name = methods.find((method) => method === "fast" || method === "reference");
  if (!name) return [];
  const languages = name === "fast" ? "c, fortran, python, julia or matlab" : "c, fortran or julia";
  const call =
    name === "fast" ? "fast_w (in C and Fortran, pvoigt_fast_w)" : "faddeeva (in C and Fortran, pvoigt_faddeeva)";
  const rest =
    quantity === "real" ? "" : ` There ${call} gives w${isSlope(quantity) ? ", and w′ is −2zw + 2i/√π" : ""}.`;
  return isSlope(quantity) && name === "reference"
    ? []
    : [`To use "${name}" in your own code, run \`pvoigt export --lang LANGUAGE\`, with ${languages}.${rest}`];
}
