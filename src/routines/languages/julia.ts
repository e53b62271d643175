import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packagePath } from "../../support/package-files.js";
import { wordsOf } from "../../support/shell.js";
import { readSource, writeInto } from "../external/workspace.js";
import {
  type CallOrigin,
  type Expression,
  type Language,
  ON_ARRAYS,
  type Program,
  SINGLE_POINTS,
  STRING_NOT_TRANSPOSE,
} from "../language.js";

const ROW_KINDS = [{ words: "on rows" }, { words: "on rows, with a complex out" }];

/** The nearest folder with a Project.toml, from a source upward and within its repository. */
function projectOf(folder: string): string[] {
  if (["Project.toml", "JuliaProject.toml"].some((name) => existsSync(join(folder, name)))) return [folder];
  return dirname(folder) === folder || existsSync(join(folder, ".git")) ? [] : projectOf(dirname(folder));
}

/** The driver reads the call as lines of a key and a text, since Julia has no JSON of its own. */
function build({ sources, setup, flags, folders }: CallOrigin, expression: Expression, folder: string): Program {
  sources.forEach(readSource);
  const { text, along, scalars, names, form } = expression;
  const settings = {
    call: [text],
    setup,
    along: [along],
    scalar: scalars.map(({ name }) => name),
    uses: names,
    source: sources.map((path) => resolve(path)),
  };
  const entries = Object.entries(settings).flatMap(([key, texts]) => texts.map((each) => `${key}=${each}`));
  writeInto(folder, "settings.txt", entries.join("\0"));
  const starts = [...sources.map((path) => dirname(resolve(path))), ...folders];
  const found = process.env.JULIA_PROJECT ? [] : starts.flatMap(projectOf).slice(0, 1);
  const options = ["--startup-file=no", "--color=no", ...found.map((path) => `--project=${path}`), ...wordsOf(flags)];
  return {
    args: [...options, packagePath("src/routines/drivers/driver.jl"), folder],
    inputKinds: form === "row" ? ROW_KINDS : undefined,
  };
}

export const julia: Language = {
  flag: "julia",
  help: "a call in Julia",
  program: { name: "julia", variable: "JULIA" },
  files: /\.jl$/i,
  definitions: /^\s*(?:@\w+\s+)*(?:(?:function|module|const|struct)\s+([^\s({=<]+)|([^\s(=]+)\(.*\)[^=\n]*=(?!=))/gm,
  undefinedName: /^(\S+) is not defined/,
  takesFlags: true,
  syntax: { comment: String.raw`#=[\s\S]*?=#|#.*`, string: STRING_NOT_TRANSPOSE, juxtaposes: true },
  outputs: ["n", "out"],
  inputKinds: [SINGLE_POINTS, ON_ARRAYS],
  spelling: ({ text }) => {
    // A call that broadcasts may be given arrays.
    const dot = /\w\.\(|\bout\b/.test(text) ? "." : "";
    return {
      complex: (re, im) => `complex${dot}(${re}, ${im})`,
      abs: `abs${dot}`,
      conjugate: "conj",
      real: "real",
      hasArrayArithmetic: true,
      assignment: ".=",
    };
  },
  build,
};
