import type { Language } from "../language.js";
import { C_SYNTAX } from "../source-text.js";

const CXX_FILE = /\.(cpp|cc|cp|cxx|c\+\+|C|hh|hpp|hxx)$/;
/** C++ does not divide a complex number by an integer. */
const number = (digits: string): string => (/^\d+$/.test(digits) ? `${digits}.0` : digits);

export const c: Language = {
  flag: "c",
  help: "a call in C or C++",
  program: { name: "cc", variable: "CC" },
  files: /\.(c|cpp|cc|cp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inc|inl|ipp|tcc|tpp|o|obj|a|lib|so(\.\d+)*|dylib|dll)$/i,
  // A function, in the old style too, or a variable at the start of a line.
  definitions:
    /\b(?!(?:if|for|while|switch|main)\b)(\w+)\s*\((?:[^;{}()]|\([^;{}()]*\))*\)(?:[\w\s]*|(?:\s*\w[\w\s,*]*;)+\s*)\{|^(?!extern|static|typedef|return)\w[\w \t]*[ *]+(\w+)(?:\[.*?\])*\s*[=;]/gm,
  takesFlags: true,
  syntax: C_SYNTAX,
  outputs: ["n", "out", "re", "im"],
  spelling: ({ text, sources }) =>
    text.includes("::") || sources.some((path) => CXX_FILE.test(path))
      ? {
          complex: (re, im) => `std::complex<double>(${re}, ${im})`,
          number,
          abs: "fabs",
          conjugate: "std::conj",
          real: "std::real",
        }
      : { complex: (re, im) => `(${re} + I*${im})`, number, abs: "fabs", conjugate: "conj", real: "creal" },
  build: async (...job) => (await import("../external/compiled/c.js")).buildC(...job),
};
