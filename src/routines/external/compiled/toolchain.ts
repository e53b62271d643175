import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { InputError, quote } from "../../../support/input-error.js";
import { listed } from "../../../support/numerals.js";
import { packagePath } from "../../../support/package-files.js";
import { IS_MAC, IS_WINDOWS } from "../../../support/platform.js";
import { warn } from "../../../support/progress.js";
import { wordsOf } from "../../../support/shell.js";
import type { CallOrigin, Program } from "../../language.js";
import { NAMES_HELP } from "../expression.js";
import { launch, missingTool, nonEmptyLines, toolFrom } from "../process.js";
import { BINARY_FILE, flagsIn, linkFlags } from "./flags.js";

const COMPILERS = { CC: "cc", CXX: "c++", FC: "gfortran" };
export type Compiler = keyof typeof COMPILERS;

/** One build: the user's call, and the temporary folder. */
export interface Job {
  origin: CallOrigin;
  folder: string;
  /** What each temporary path stands for, so that messages name the user's files. */
  aliases?: Map<string, string>;
}

const LINES_SHOWN = 8;
/** With a section for each function, the linker can leave out what the call does not reach. */
const SECTION_FLAGS = ["-ffunction-sections", "-fdata-sections"];
const ADVICE: [RegExp, string][] = [
  [
    /undefined (ref|sym)|(cannot|unable to) find (library )?-l/i,
    "give the missing code with --source, or its library with --flags",
  ],
  [/Cannot open module/, "give the module's file with --source"],
  [/No such file|file not found|open included file/, "give the right path, or its folder with --flags -IFOLDER"],
  [
    /Type mismatch in argument/,
    "convert an input, as in real(x) for single precision, and declare an output with --setup",
  ],
];
/** These fit only a name in the call itself. */
const ADVICE_ON_NAMES: [RegExp, string][] = [
  [/implicit declaration|undeclared function/, "check the name, and give the file that declares it with --source"],
  [
    /undeclared|not declared|no IMPLICIT type/,
    `check the name: give a function's file with --source, declare a spare output with --setup, and use ${NAMES_HELP}`,
  ],
];

/** Whether the first message of a compiler that names a line is about the call or its setup, and not a source. */
export function isInCall(printed: string): boolean {
  const place = /^(.+?):\d+:(?:\d+:)?(?: (?:fatal )?error\b|$)/m.exec(printed)?.[1];
  return place === "the call" || place === "--setup";
}

function adviceOn(excerpt: string[], missing: string[]): string {
  const seen = missing.length > 0 ? "undefined reference" : excerpt.join("\n");
  const known = [...ADVICE, ...(isInCall(seen) ? ADVICE_ON_NAMES : [])].find(([pattern]) => pattern.test(seen));
  if (known) return known[1];
  return isInCall(seen)
    ? "correct the call"
    : "see the compiler's message below, and add any --flags that your own build uses";
}

/** A compiler or linker refused, or an interpreter missed a name. */
export class BuildError extends InputError {
  constructor(
    readonly fault: string,
    /** All that it printed. */
    readonly printed: string,
    excerpt: string[],
    /** The functions and variables that nothing defines. */
    readonly missing: string[] = [],
  ) {
    super(`${fault}; ${adviceOn(excerpt, missing)}`, excerpt);
  }

  /** With a fix that was tried, in place of the general advice. */
  with(fix?: string): InputError {
    return fix ? new InputError(`${this.fault}; ${fix}`, this.excerpt) : this;
  }
}

/** Runs a compiler, and gives what it printed on stdout. */
export async function run(
  { origin, folder, aliases }: Job,
  compiler: Compiler,
  args: string[],
  cwd?: string,
): Promise<string> {
  const tool = { name: COMPILERS[compiler], variable: compiler };
  const [command, ...own] = toolFrom(tool);
  const { child } = launch(command, [...own, ...args], {
    cwd: cwd ?? (origin.revision && origin.folders[0]),
    variables: { ...origin.revision?.variables, LC_ALL: "C", TMPDIR: folder },
  });
  let [output, printed] = ["", ""];
  child.stdout.setEncoding("latin1").on("data", (text) => {
    output += text;
  });
  child.stderr.on("data", (text) => {
    if (printed.length < 1e6) printed += text;
  });
  child.stdin.end();
  const [status] = await once(child, "close").catch(() => {
    throw missingTool(origin.language.flag, tool);
  });
  if (status === 0) return output;
  for (const [path, alias] of aliases ?? []) printed = printed.replaceAll(path, alias);
  const lines = nonEmptyLines((printed || output).replaceAll(join(folder, "/"), ""));
  const firstError = lines.findIndex((line) => /\berror\b|undefined (ref|sym)/i.test(line) && !/^[\s\d]*\|/.test(line));
  // gfortran gives the place and the source above its message, and C compilers below.
  const shown = lines.slice(Math.max(0, firstError - (compiler === "FC" ? 3 : 1))).slice(0, LINES_SHOWN);
  throw new BuildError(
    `--${origin.language.flag}: ${command} could not build ${quote(origin.text)}`,
    lines.join("\n"),
    shown,
  );
}

export function digestOf(texts: string[]): string {
  return createHash("sha256").update(texts.join("\0")).digest("hex").slice(0, 8);
}

/** Compiles to an object file, unless the same was compiled before. `text` is what the file holds, if that varies. */
export async function compile(
  job: Job,
  compiler: Compiler,
  path: string,
  flags: string[],
  text: string = "",
): Promise<string> {
  const object = join(job.folder, `${digestOf([path, ...flags, text])}.o`);
  if (existsSync(object)) return object;
  // Fortran looks for a module in the working folder first, and there an old one may lie.
  const cwd = compiler === "FC" ? job.folder : undefined;
  const { revision } = job.origin;
  const listing = revision && compiler !== "FC" ? ["-MD", "-MF", `${object}.d`] : [];
  const withFlags = (more: string[]): Promise<string> =>
    run(job, compiler, ["-O2", ...more, ...listing, ...flags, "-c", path, "-o", object], cwd);
  await withFlags(SECTION_FLAGS).catch((error: unknown) => {
    const isUnknownFlag = error instanceof BuildError && SECTION_FLAGS.some((flag) => error.printed.includes(flag));
    return isUnknownFlag ? withFlags([]) : Promise.reject(error);
  });
  if (listing.length > 0) refuseTodaysFiles(job, wordsOf(readFileSync(`${object}.d`, "utf8").replace(/\\\r?\n/g, " ")));
  return object;
}

/** For a routine at a git revision: the files that a compiler or the linker read. */
export function refuseTodaysFiles({ origin }: Job, paths: string[]): void {
  origin.revision?.refuseTodaysCode(paths.map((path) => resolve(origin.folders[0], path)));
}

/** The first attempt that the compiler takes; otherwise the first one's error, or an error that `isFinal`. */
export async function firstThatBuilds<Choice, Built>(
  choices: Choice[],
  attempt: (choice: Choice) => Promise<Built>,
  isFinal: (error: BuildError) => boolean = () => false,
): Promise<Built> {
  let first: unknown;
  for (const choice of choices) {
    try {
      return await attempt(choice);
    } catch (error) {
      if (!(error instanceof BuildError) || isFinal(error)) throw error;
      first ??= error;
    }
  }
  throw first;
}

/** Compiles the call. A function that only a binary holds has no known type, so it is tried as double precision. */
export async function compileCall(
  { sources, flags }: CallOrigin,
  called: string[],
  attempt: (assumed: string[]) => Promise<string>,
): Promise<string> {
  const hasBinary = [...sources, ...flagsIn(flags)].some((word) => BINARY_FILE.test(word) || /^-l(?!m$)/.test(word));
  const assuming = (assumed: string[]): Promise<string> =>
    attempt(assumed).then(
      (object) => {
        const risk = "so double precision is assumed throughout; if that is wrong, so are the results";
        if (assumed.length > 0) warn(`no --source declares ${listed(assumed)}, ${risk}`);
        return object;
      },
      (error: unknown) => {
        const lines =
          error instanceof BuildError ? error.excerpt.filter((line) => /implicit|undeclared function/i.test(line)) : [];
        const unknown = called.find(
          (name) => !assumed.includes(name) && lines.some((line) => line.includes(`'${name}'`)),
        );
        if (!hasBinary || !unknown) throw error;
        return assuming([...assumed, unknown]);
      },
    );
  return assuming([]);
}

/** Of the user's flags the driver gets only the machine's. Without a C compiler, the linker's own front end serves. */
function compileDriver(job: Job, linker: Compiler): Promise<string> {
  const flags = [
    "-x",
    "c",
    ...flagsIn(job.origin.flags).flatMap((flag) => (/^-(m32|m64|arch)/.test(flag) ? flag.split(" ") : [])),
  ];
  const path = packagePath("src/routines/drivers/driver.c");
  return compile(job, "CC", path, flags).catch(() => compile(job, linker, path, flags));
}

/** What the objects use and do not define, of which the linker spoke. Linkers word that differently, and nm does not. */
function missingFrom(objects: string[], printed: string): string[] {
  const [nm, ...own] = toolFrom({ name: "nm", variable: "NM" });
  const listing =
    spawnSync(nm, [...own, "-g", "-C", ...objects], { encoding: "utf8", maxBuffer: 1 << 26 }).stdout ?? "";
  const symbols = [...listing.matchAll(/^[\da-f ]* ([A-Za-z]) (.+?)\r?$/gm)];
  const defined = new Set(symbols.flatMap(([, kind, name]) => (kind === "U" ? [] : name)));
  const words = new Set(printed.match(/\w+/g));
  const names = symbols
    .filter(([, , name]) => !defined.has(name))
    .flatMap(([, , name]) => /(\w+)(?:\[abi:\w+\])?(?:\(|$)/.exec(name)?.[1] ?? [])
    .filter((name) => words.has(name));
  const read = [...printed.matchAll(/undefined (?:reference to|symbol:) [`']?(?:\w+::)*(\w+)/g)].map(
    ([, name]) => name,
  );
  // Apple's tools put an underscore before a name, and Fortran one after it.
  return [...new Set(listing ? names : read)].flatMap((name) => [...new Set([name, name.replace(/^_|_$/g, "")])]);
}

/** Links what `build` compiles with the driver. */
export async function link(
  job: Job,
  linker: Compiler,
  build: () => Promise<string[]>,
  libraries: string[] = [],
): Promise<Program> {
  const driver = compileDriver(job, linker);
  const objects = await build().finally(() => driver.catch(() => {}));
  const program = join(job.folder, IS_WINDOWS ? "driver.exe" : "driver");
  const binaries = job.origin.sources.filter((path) => BINARY_FILE.test(path)).map((path) => resolve(path));
  const flags = linkFlags(job.origin.flags);
  const shared = [...binaries, ...flags.filter((flag) => BINARY_FILE.test(flag))];
  const folders = [...shared.map(dirname), ...flags.flatMap((flag) => /^-L(.+)/.exec(flag)?.[1] ?? [])];
  const searched = IS_WINDOWS ? [] : folders.flatMap((path) => ["-Xlinker", "-rpath", "-Xlinker", resolve(path)]);
  // Windows has no such path in a program, and looks for a DLL along PATH.
  const variables = IS_WINDOWS
    ? { PATH: [...folders.map((path) => resolve(path)), process.env.PATH].join(delimiter) }
    : {};
  // An object file may hold a main program of its own, or an older copy of a source. Ours come first, and win.
  const twice = shared.length > 0 && !IS_MAC ? ["-Wl,--allow-multiple-definition"] : [];
  const pruning = IS_MAC ? "-Wl,-dead_strip" : "-Wl,--gc-sections";
  const args = [
    "-O2",
    ...objects,
    await driver,
    ...binaries,
    ...searched,
    ...twice,
    pruning,
    "-o",
    program,
    ...flags,
    ...libraries,
    "-lm",
  ];
  try {
    const read = await run(job, linker, job.origin.revision ? [...args, "-Wl,-t"] : args);
    refuseTodaysFiles(
      job,
      nonEmptyLines(read).map((line) => line.replace(/\(.*\)$/, "")),
    );
    return { path: program, args: [], variables };
  } catch (refusal) {
    if (!(refusal instanceof BuildError)) throw refusal;
    const missing = missingFrom([...objects, await driver], refusal.printed);
    const error = new BuildError(
      missing.length > 0 ? `${refusal.fault}, since nothing defines ${missing[0]}` : refusal.fault,
      refusal.printed,
      refusal.excerpt,
      missing,
    );
    if (!/undefined|unresolved/i.test(error.printed)) throw refusal;
    // What is missing may lie on a branch that is never taken, such as the report of an error.
    const lenient = IS_MAC ? ["-Wl,-undefined,dynamic_lookup"] : ["-static", "-Wl,--unresolved-symbols=ignore-all"];
    const choices = IS_WINDOWS ? [["-Wl,--noinhibit-exec"]] : [["-no-pie", ...lenient.slice(-1)], lenient];
    await firstThatBuilds(choices, (more) => run(job, linker, [...args, ...more])).catch(() => Promise.reject(error));
    return { path: program, args: [], variables, unlinked: error };
  }
}
