import { resolve } from "node:path";
import { wordsOf } from "../../../support/shell.js";

export const BINARY_FILE = /\.(o|obj|a|lib|so(\.\d+)*|dylib|dll)$/i;

const JOINS_NEXT = /^-[lLIJDU]$/;
const TAKES_NEXT = /^-(o|x|M[FTQ]|arch|include|isystem|iquote|isysroot|framework|Xlinker|Xpreprocessor|module)$/;
/** These say what to make of a file, which is for us to say. */
const NOT_TAKEN = /^-([cSE]|[ox] .*|M.*|shared|fsyntax-only|fwhole-program|save-temps.*)$/;
const FOR_LINKER = /^-(l|L|Wl,|Xlinker |framework |static|rdynamic)/;
const FOR_CXX = /^-(std=\w+\+\+|stdlib=|fpermissive|f(no-)?(rtti|exceptions))/;
const FOR_C = /^-std=(c|gnu|iso)\d/;
const FOR_FORTRAN =
  /^-(std=(f\d|legacy|gnu$)|(no)?cpp$|J|f(no-)?(fixed|free|default|convert|real-|implicit|automatic|allow|check|init|fpe))/;

/** One entry a flag; one that takes a separate word holds it after a blank. */
export function flagsIn(text: string): string[] {
  const [words, flags]: string[][] = [wordsOf(text), []];
  for (let i = 0; i < words.length; i++) {
    const gap = JOINS_NEXT.test(words[i]) ? "" : TAKES_NEXT.test(words[i]) ? " " : undefined;
    flags.push(gap === undefined ? words[i] : words[i] + gap + (words[++i] ?? ""));
  }
  return flags.filter((flag) => !NOT_TAKEN.test(flag));
}

function asWords(flag: string): string[] {
  const [name] = flag.split(" ");
  return TAKES_NEXT.test(name) ? [name, flag.slice(name.length + 1)] : [flag];
}

/** The flags that suit one compiler. Fortran runs in another folder, so it gets whole paths, and writes no module there. */
export function compileFlags(text: string, compiler: "CC" | "CXX" | "FC"): string[] {
  const foreign = { CC: [FOR_CXX, FOR_FORTRAN], CXX: [FOR_C, FOR_FORTRAN], FC: [FOR_C, FOR_CXX] }[compiler];
  return flagsIn(text)
    .filter((flag) => ![FOR_LINKER, ...foreign].some((kind) => kind.test(flag)) && !BINARY_FILE.test(flag))
    .map((flag) => flag.replace(/^(?:-I|-J|-module )(.+)/, (_all, path: string) => `-I${resolve(path)}`))
    .map((flag) => flag.replace(/^@(.+)/, (_all, path: string) => `@${resolve(path)}`))
    .flatMap(asWords);
}

/** Warnings are for the user's code, and our call has checks of its own. */
export function forOurCode(flags: string[]): string[] {
  return flags.filter((flag) => !/^-(W(?![pal],)|w$|pedantic)/.test(flag));
}

export function linkFlags(text: string): string[] {
  return forOurCode(flagsIn(text).filter((flag) => !/^-(J|module |std=)/.test(flag))).flatMap(asWords);
}
