import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { whenInterrupted } from "../../support/clean-up.js";
import { fileCause } from "../../support/file-error.js";
import { InputError, quote } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import type { ExpressionOrigin } from "../routine.js";
import { NAMES_HELP } from "./expression.js";
import { IS_WINDOWS, launch, missingTool, nonEmptyLines, toolFrom, wordsOf } from "./process.js";

/** How to start a driver. */
export interface Program {
  words: string[];
  variables?: NodeJS.ProcessEnv;
}

export interface Compiler {
  variable: string;
  fallback: string;
}

/** A compiler or linker refused. */
class BuildError extends InputError {}

export const BINARY_FILE = /\.(o|obj|a|lib|so(\.\d+)*|dylib|dll)$/i;

const LINES_SHOWN = 8;
const REMEDIES: [RegExp, string][] = [
  [
    /undefined reference|Undefined symbols|cannot find -l/,
    "give the missing code with --source, or its library with --flags",
  ],
  [/No such file|file not found|Cannot open module/, "give the right path, or its folder with --flags -IFOLDER"],
  [/Type mismatch in argument/, "convert the argument, as in real(x) for single precision"],
  [/implicit declaration|undeclared function/, "check the name, and give the file that declares it with --source"],
  [
    /undeclared|not declared|no IMPLICIT type/,
    `check the name: give a function's file with --source, and use ${NAMES_HELP}`,
  ],
];

/** A folder that lasts as long as the command. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "pvoigt-"));
  whenInterrupted(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export function writeInto(folder: string, name: string, text: string, encoding: BufferEncoding = "utf8"): string {
  writeFileSync(join(folder, name), text, encoding);
  return join(folder, name);
}

/** Byte for byte, so that it can be written again whatever its encoding. */
export function readSource(path: string): string {
  try {
    return readFileSync(path, "latin1").replace(/^\xef\xbb\xbf/, "");
  } catch (error) {
    throw new InputError(`--source: cannot read ${path}: ${fileCause(error)}`);
  }
}

/** Runs a compiler with -O2, then `args`, then the user's flags, and last any libraries of ours. */
export async function compile(
  origin: ExpressionOrigin,
  compiler: Compiler,
  args: string[],
  last: string[] = [],
): Promise<void> {
  const [command, ...own] = toolFrom(compiler.variable, compiler.fallback);
  // Linker flags would draw a warning where nothing is linked.
  const flags = wordsOf(origin.flags).filter(
    (flag) => !args.includes("-c") || !(/^-(l|L.|Wl,)/.test(flag) || BINARY_FILE.test(flag)),
  );
  const { child } = launch(command, [...own, "-O2", ...args, ...flags, ...last], { LC_ALL: "C" });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      if (printed.length < 1e6) printed += text;
    });
  }
  child.stdin.end();
  const [status] = await once(child, "close").catch(() => {
    throw missingTool(`--${origin.kind}`, command, compiler.variable);
  });
  if (status === 0) return;
  const lines = nonEmptyLines(printed);
  const firstError = lines.findIndex((line) => /error|undefined/i.test(line));
  // gfortran gives the place and the source above its message, and C compilers below.
  const shown = lines.slice(Math.max(0, firstError - (origin.kind === "fortran" ? 3 : 1))).slice(0, LINES_SHOWN);
  const remedy = REMEDIES.find(([pattern]) => pattern.test(shown.join("\n")))?.[1] ?? "mend the call or the source";
  throw new BuildError(`--${origin.kind}: ${command} could not build ${quote(origin.text)}; ${remedy}`, shown);
}

/** Compiles the call. A function that only a binary holds has no known type, so it is tried as double precision. */
export async function compileCall(
  origin: ExpressionOrigin,
  called: string[],
  attempt: (assumed: string[]) => Promise<void>,
): Promise<void> {
  const hasBinary = [...origin.sources, ...wordsOf(origin.flags)].some(
    (word) => BINARY_FILE.test(word) || /^-l(?!m$)/.test(word),
  );
  const assumed: string[] = [];
  for (;;) {
    try {
      await attempt(assumed);
      break;
    } catch (error) {
      const lines =
        error instanceof BuildError ? error.excerpt.filter((line) => /implicit|undeclared function/i.test(line)) : [];
      const unknown = called.find(
        (name) => !assumed.includes(name) && lines.some((line) => line.includes(`'${name}'`)),
      );
      if (!hasBinary || !unknown) throw error;
      assumed.push(unknown);
    }
  }
  if (assumed.length === 0) return;
  warn(
    `no --source declares ${listed(assumed)}, so double precision is assumed throughout; if that is wrong, so are the results`,
  );
}

export async function link(
  origin: ExpressionOrigin,
  compiler: Compiler,
  objects: string[],
  folder: string,
): Promise<Program> {
  const program = join(folder, IS_WINDOWS ? "driver.exe" : "driver");
  const binaries = origin.sources.filter((path) => BINARY_FILE.test(path)).map((path) => resolve(path));
  const folders = [
    ...binaries.map(dirname),
    ...wordsOf(origin.flags).flatMap((flag) => /^-L(.+)/.exec(flag)?.[1] ?? []),
  ];
  const searched = IS_WINDOWS ? [] : folders.map((path) => `-Wl,-rpath,${resolve(path)}`);
  // An object file may hold a main program of its own. Ours comes first, and wins.
  const hasObject = binaries.some((path) => path.endsWith(".o")) && process.platform !== "darwin";
  const twice = hasObject ? ["-Wl,--allow-multiple-definition"] : [];
  await compile(origin, compiler, [...objects, ...binaries, ...searched, ...twice, "-o", program], ["-lm"]);
  return { words: [program] };
}
