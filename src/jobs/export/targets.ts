import type { Routine } from "../../routines/routine.js";
import { REFERENCE_ERROR } from "../../support/constants.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";

/** A function of an exported file. */
export interface Exported {
  /** The built-in method that it is, or "trapezoid" for the rule that only the frameworks' files have. */
  method: string;
  /** Its largest relative error for y ≥ 0, in double precision. */
  error: number;
  /** Its names, for K and for w. */
  real?: string;
  complex: string;
}

/** One file that `pvoigt export` writes. Help, messages, advice and the conformance test follow from these records. */
export interface Target {
  /** Its value for `--lang`. */
  name: string;
  title: string;
  /** Its usual name, which is also its template's. */
  file: string;
  /** The extensions that it may have. One that several share implies the first of them. */
  extensions: string[];
  /** The flag of the routines to whose users it is offered, and the framework that those must have loaded. */
  language: string;
  framework?: string;
  /** Whether its framework can differentiate it. */
  hasGradients?: boolean;
  /** The fastest first. */
  functions: Exported[];
}

export const FAST_ERROR = 1e-6;

const fast = (prefix: string): Exported => ({
  method: "fast",
  error: FAST_ERROR,
  real: `${prefix}fast`,
  complex: `${prefix}fast_w`,
});
const reference = (prefix: string): Exported => ({
  method: "reference",
  error: Math.max(1e-14, REFERENCE_ERROR),
  complex: `${prefix}faddeeva`,
});

function forFramework(name: string, title: string, hasGradients: boolean): Target {
  const functions = [{ method: "trapezoid", error: 2e-13, real: "voigt", complex: "wofz" }];
  return {
    name,
    title,
    file: `pvoigt_${name}.py`,
    extensions: [".py"],
    language: "python",
    framework: name,
    hasGradients,
    functions,
  };
}

export const TARGETS: Target[] = [
  {
    name: "c",
    title: "C",
    file: "pvoigt.h",
    extensions: [".h", ".c", ".hpp", ".hh", ".cpp", ".cc"],
    language: "c",
    functions: [fast("pvoigt_"), reference("pvoigt_")],
  },
  {
    name: "fortran",
    title: "Fortran",
    file: "pvoigt.f90",
    extensions: [".f90", ".f95", ".f03", ".f08"],
    language: "fortran",
    functions: [fast("pvoigt_"), reference("pvoigt_")],
  },
  { name: "python", title: "NumPy", file: "pvoigt.py", extensions: [".py"], language: "python", functions: [fast("")] },
  {
    name: "julia",
    title: "Julia",
    file: "pvoigt.jl",
    extensions: [".jl"],
    language: "julia",
    functions: [fast("PVoigt."), reference("PVoigt.")],
  },
  {
    name: "matlab",
    title: "MATLAB",
    file: "pvoigt.m",
    extensions: [".m"],
    language: "octave",
    functions: [fast("pvoigt.")],
  },
  forFramework("jax", "JAX", true),
  forFramework("torch", "PyTorch", true),
  forFramework("numba", "Numba", false),
];

export const USUAL_EXTENSIONS: string[] = [...new Set(TARGETS.map(({ extensions }) => extensions[0]))];

/** The target that `--lang` names or the file's extension implies. */
export function chosenTarget(name: string | undefined, extension: string): Target {
  if (/^\.(f|for|f77|ftn)$/i.test(extension))
    throw new InputError(`-o: compilers read ${extension} in fixed form, and the module is in free form; use .f90`);
  const fitting = TARGETS.filter(({ extensions }) => extensions.includes(extension.toLowerCase()));
  const named = TARGETS.find((target) => target.name === name);
  if (named && fitting.length > 0 && !fitting.includes(named))
    throw new InputError(`-o: ${extension} is not for --lang ${name}; use ${named.extensions[0]}`);
  const target = named ?? fitting[0];
  if (target) return target;
  const names = listed(
    TARGETS.map((other) => other.name),
    "or",
  );
  throw new InputError(`--lang is missing; give ${names}, or -o with ${listed(USUAL_EXTENSIONS, "or")}`);
}

/** The file for a user's routine: that of the framework which it loaded, or else that of its language. */
export function targetFor({ origin, calling }: Routine): Target | undefined {
  if (origin.kind !== "call") return undefined;
  const ofLanguage = TARGETS.filter(({ language }) => language === origin.language.flag);
  const loaded = calling?.frameworks() ?? [];
  return ofLanguage.find(({ framework }) => framework && loaded.includes(framework)) ?? ofLanguage[0];
}

export function exportCommand({ name, file, framework }: Target): string {
  return `pvoigt export ${framework ? `--lang ${name} ` : ""}-o ${file}`;
}
