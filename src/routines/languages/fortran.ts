import type { Language } from "../language.js";
import { FORTRAN_SYNTAX } from "../source-text.js";

export const fortran: Language = {
  flag: "fortran",
  help: "a call in Fortran",
  program: { name: "gfortran", variable: "FC" },
  files: /\.(f|for|ftn|f\d\d|fpp|inc|fi|s?mod|c|cpp|cc|cxx|o|obj|a|lib|so(\.\d+)*|dylib|dll)$/i,
  // A declaration in an interface block is none.
  definitions:
    /^\s*interface\s*$[\s\S]*?^\s*end\s*interface|^(?![c*]\s|\s*end)[^\n]*?\b(?:function|subroutine|entry|module(?!\s+(?:procedure|function|subroutine)[ \t]+\w))\s+(\w+)/gim,
  takesFlags: true,
  syntax: FORTRAN_SYNTAX,
  staticFlag: "-fno-automatic",
  outputs: ["n", "out", "re", "im"],
  spelling: () => ({
    complex: (re, im) => `cmplx(${re}, ${im}, kind(1d0))`,
    number: (digits) => (digits.includes("e") ? digits.replace("e", "d") : `${digits}d0`),
    abs: "abs",
    conjugate: "conjg",
    real: "real",
    hasArrayArithmetic: true,
  }),
  build: async (...job) => (await import("../external/compiled/fortran.js")).buildFortran(...job),
};
