import { copyFileSync, existsSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { packagePath } from "../../support/package-files.js";
import { readSource, writeInto } from "../external/workspace.js";
import {
  type CallOrigin,
  type Expression,
  type Language,
  type Program,
  SINGLE_POINTS,
  STRING_NOT_TRANSPOSE,
  type Syntax,
} from "../language.js";
import { withoutCommentsAndStrings } from "../source-text.js";

const QUIET = ["--no-gui", "--no-window-system", "--quiet", "--no-history", "--norc"];

const SYNTAX: Syntax = {
  comment: String.raw`[%#]\{\s*\n[\s\S]*?\n\s*[%#]\}|[%#].*`,
  string: STRING_NOT_TRANSPOSE,
  indexesWithParentheses: true,
};

/** The folder that must be on the path for a file: its own, or that above its +package or @class. */
function folderFor(path: string): string {
  const folder = dirname(resolve(path));
  return /^[+@]/.test(basename(folder)) ? folderFor(folder) : folder;
}

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** A function file loads itself when it is called. A script, or a file whose local function is called, must be run. */
function loading(path: string, called: string[], folder: string): string[] {
  const text = readSource(path);
  const code = withoutCommentsAndStrings(text, SYNTAX);
  if (!/\.m$/i.test(path) || /^\s*classdef\b/.test(code)) return [];
  if (!/^\s*function\b/.test(code)) return [`source(${literal(resolve(path))});`];
  const defines = (name: string): boolean => new RegExp(`^\\s*function\\b(.*=)?\\s*${name}\\b(?!.*=)`, "m").test(code);
  if (!called.some((name) => name !== parse(path).name && defines(name))) return [];
  return [`source(${literal(writeInto(folder, `${basename(path)}.txt`, `1; ${text}`, "latin1"))});`];
}

function callFunction({ text, along, scalars, names, form }: Expression): string {
  const parts = ["re", "im"].filter((name) => names.includes(name));
  return [
    `function [pvoigt_first, pvoigt_second] = pvoigt_call(${[along, ...scalars.map(({ name }) => name)].map((name) => `pvoigt_${name}`).join(", ")})`,
    "%SETUP",
    ...[along, ...scalars.map(({ name }) => name)].map((name) => `${name} = pvoigt_${name};`),
    names.includes("z") ? "z = complex(x, y);" : "",
    form === "value" ? `pvoigt_first = ${text};` : `${text};\npvoigt_first = ${parts[0]};`,
    `pvoigt_second = ${parts[1] ?? "[]"};`,
    "end\n",
  ].join("\n");
}

function build(origin: CallOrigin, expression: Expression, folder: string): Program {
  const folders = [...new Set([...origin.sources.map(folderFor), ...origin.folders])];
  const loads = [
    `addpath(${folders.map(literal).join(", ")});`,
    ...origin.sources.flatMap((path) => loading(path, expression.called, folder)),
  ];
  // Octave looks in its working folder first, so that is ours, and it holds any source that another file would hide.
  for (const path of origin.sources.filter((source) => folderFor(source) === dirname(resolve(source)))) {
    const first = folders.find((other) => existsSync(join(other, basename(path))));
    if (first !== dirname(resolve(path))) copyFileSync(path, join(folder, basename(path)));
  }
  writeInto(folder, "setup.txt", `${[...loads, ...origin.setup].join("\n")}\n`);
  writeInto(folder, "call.txt", callFunction(expression));
  copyFileSync(packagePath("src/routines/drivers/pvoigt_driver.m"), join(folder, "pvoigt_driver.m"));
  return { args: [...QUIET, "--eval", `pvoigt_driver(${literal(folder)})`], cwd: folder };
}

export const octave: Language = {
  flag: "octave",
  help: "a call in Octave, or to a MATLAB .m file",
  program: { name: "octave", variable: "OCTAVE" },
  files: /\.(m|oct|mex\w*)$/i,
  definitions: /^\s*function\b(?:.*=)?\s*(\w+)/gm,
  undefinedName: /^'(\w+)' undefined/,
  syntaxError: /^parse error/,
  syntax: SYNTAX,
  outputs: ["re", "im"],
  // A function for single points may take a vector, and divide by it as by a matrix.
  inputKinds: [
    { words: "on rows", mayMislead: true, packedAs: 4 },
    { words: "on columns", mayMislead: true, packedAs: 5 },
    { words: "on rows, of the widths too", mayMislead: true, packedAs: 4 },
    SINGLE_POINTS,
  ],
  spelling: () => ({ complex: (re, im) => `complex(${re}, ${im})`, abs: "abs", conjugate: "conj", real: "real" }),
  build,
};
