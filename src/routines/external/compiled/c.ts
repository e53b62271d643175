import { copyFileSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { packagePath } from "../../../support/package-files.js";
import { IS_WINDOWS } from "../../../support/platform.js";
import type { CallOrigin, Expression, Program } from "../../language.js";
import { C_SYNTAX, withoutCommentsAndStrings } from "../../source-text.js";
import { readSource, writeInto } from "../workspace.js";
import { C_CHECKS, callSource, type HeaderPlace } from "./c-call.js";
import { BINARY_FILE, compileFlags, forOurCode } from "./flags.js";
import {
  BuildError,
  compile,
  compileCall,
  digestOf,
  firstThatBuilds,
  isInCall,
  type Job,
  link,
  run,
} from "./toolchain.js";

interface Source {
  path: string;
  /** Without comments and strings. Empty for a header on the compiler's path. */
  text: string;
  /** Where the compiler finds it. Undefined for a header on the compiler's path. */
  staged?: string;
  /** Called functions that its includes declare. */
  declared?: string[];
}

const HEADER = /\.(h|hh|hpp|hxx|h\+\+|inc|inl|ipp|tcc|tpp)$|(^|\/)[^./]+$/i;
export const C_FILE = /\.(c|cpp|cc|cp|cxx|c\+\+)$/i;
/** Newer compilers refuse what old C is full of. */
const OLD_C = [...C_CHECKS, "implicit-int"].map((name) => `-Wno-error=${name}`);
/** C23, the default since GCC 15, has no room for old C. So it is tried last, and --flags come after these. */
const DIALECTS = {
  CC: [["-std=gnu11", "-fcommon"], ["-std=gnu11", "-fcommon", "-fpermissive"], ["-std=gnu2x"]],
  CXX: [[], ["-std=gnu++14", "-fpermissive"], ["-std=gnu++20"]],
};
const isBeyondDialects = ({ printed }: BuildError): boolean =>
  /^(the call|--setup):|No such file|not found/.test(/^.*\berror\b.*/m.exec(printed)?.[0] ?? "");

function compileC(job: Job, inCxx: boolean, path: string, flags: string[], text?: string): Promise<string> {
  const compiler = inCxx ? "CXX" : "CC";
  const inDialect = (dialect: string[]): Promise<string> => compile(job, compiler, path, [...dialect, ...flags], text);
  return firstThatBuilds(DIALECTS[compiler], inDialect, isBeyondDialects);
}

function isCxx({ path, text }: Source): boolean {
  if (/\.(cpp|cc|cp|cxx|c\+\+|hh|hpp|hxx|h\+\+|ipp|tcc|tpp)$/i.test(path) || path.endsWith(".C")) return true;
  return (
    HEADER.test(path) &&
    !text.includes("__cplusplus") &&
    /\bnamespace\b|\btemplate\s*<|\bstd::|#\s*include\s*<\w+>/.test(text)
  );
}

/** Links each source into a folder with the given headers, where no other file of a header's name comes first. */
function stagedSources(job: Job, paths: string[]): Source[] {
  const headers = paths.filter((path) => HEADER.test(path) && existsSync(path));
  return paths.map((path) => {
    if (HEADER.test(path) && !existsSync(path)) return { path, text: "" };
    const text = withoutCommentsAndStrings(readSource(path), C_SYNTAX);
    const stage = join(job.folder, `source-${digestOf([path, ...headers])}`);
    mkdirSync(stage, { recursive: true });
    const [staged] = [path, ...headers.filter((other) => dirname(other) === dirname(path)), ...headers].map((file) => {
      const target = join(
        stage,
        basename(file)
          .replaceAll('"', "_")
          .replace(/(?<=.)\.CPP$/, ".cpp"),
      );
      try {
        // Links need a privilege on Windows, and not every compiler there follows them.
        if (!existsSync(target)) (IS_WINDOWS ? copyFileSync : symlinkSync)(resolve(file), target);
      } catch {
        copyFileSync(file, target);
      }
      if (!job.aliases?.has(target)) job.aliases?.set(target, file);
      return target;
    });
    return { path, text, staged };
  });
}

function flagsFor({ origin }: Job, sources: Source[], inCxx: boolean): string[] {
  const searched = sources.flatMap(({ path, staged }) =>
    staged ? [`-I${dirname(staged)}`, "-iquote", dirname(staged), "-iquote", dirname(resolve(path))] : [],
  );
  return [...searched, ...(inCxx ? [] : OLD_C), ...compileFlags(origin.flags, inCxx ? "CXX" : "CC")];
}

async function compileApart(job: Job, sources: Source[]): Promise<string[]> {
  const objects: string[] = [];
  for (const [i, source] of sources.entries()) {
    const flags = [`-Dmain=pvoigt_main_${i}`, ...flagsFor(job, [source], isCxx(source))];
    objects.push(await compileC(job, isCxx(source), source.staged ?? source.path, flags));
  }
  return objects;
}

/** The objects of C and C++ files that a call in Fortran needs. */
export function compileHelpers(job: Job, paths: string[]): Promise<string[]> {
  return compileApart(job, stagedSources(job, paths));
}

function holding(among: Source[], pattern: string): Source | undefined {
  return among.find(({ text }) => new RegExp(pattern).test(text));
}

function definitionOf(name: string): string {
  return String.raw`\b${name}\s*\((?:[^;{}()]|\([^;{}()]*\))*\)(?:[\w\s]*|(?:\s*\w[\w\s,*]*;)+\s*)\{`;
}

/** The files that the call is compiled with, so that it sees their declarations and their static functions. */
function visibleTo({ called }: Expression, headers: Source[], bodies: Source[]): Source[] {
  const needed = called.flatMap((name) => {
    const mention = `\\b${name}\\s*\\(`;
    if (holding(headers, mention)) return [];
    const including = bodies.find(({ declared }) => declared?.includes(name));
    return holding(bodies, definitionOf(name)) ?? holding(bodies, mention) ?? including ?? [];
  });
  const all = [...headers, ...new Set(needed)];
  // A header without guards must not come twice.
  return all.filter((source) => !isIncludedBy(all, source));
}

function isIncludedBy(sources: Source[], { path }: Source): boolean {
  const directives = sources.flatMap(({ text }) => [...text.matchAll(/^\s*#\s*include\s*["<](.+)[">]/gm)]);
  return directives.some(([, name]) => basename(name) === basename(path) && existsSync(path));
}

/** Asks the preprocessor which of these names a source has from its own includes. */
async function withIncludes(job: Job, source: Source, names: string[]): Promise<Source> {
  if (HEADER.test(source.path) || !source.staged) return source;
  const flags = flagsFor(job, [source], isCxx(source));
  const expanded = await run(job, isCxx(source) ? "CXX" : "CC", [...flags, "-E", "-P", source.staged]).catch(() => "");
  const declared = names.filter((name) => new RegExp(`\\b${name}\\s*\\(`).test(expanded));
  return { ...source, declared };
}

export async function buildC(origin: CallOrigin, expression: Expression, folder: string): Promise<Program> {
  const job = { origin, folder, aliases: new Map() };
  for (const path of origin.sources) if (BINARY_FILE.test(path)) readSource(path);
  const sources = stagedSources(
    job,
    origin.sources.filter((path) => !BINARY_FILE.test(path)),
  );
  try {
    return await buildFrom(job, expression, sources);
  } catch (error) {
    const complaint = error instanceof BuildError && isInCall(error.printed) ? error.excerpt.join("\n") : "";
    const unknown = expression.called.filter((name) => /declar/.test(complaint) && complaint.includes(`'${name}'`));
    if (unknown.length === 0) throw error;
    const expanded = await Promise.all(sources.map((source) => withIncludes(job, source, unknown)));
    if (!expanded.some(({ declared }) => declared?.length)) throw error;
    return buildFrom(job, expression, expanded);
  }
}

async function buildFrom(job: Job, expression: Expression, sources: Source[]): Promise<Program> {
  const { origin, folder } = job;
  const bodies = sources.filter(({ path }) => !HEADER.test(path));
  const defining = expression.called.flatMap((name) => holding(bodies, definitionOf(name)) ?? []);
  const visible = visibleTo(
    expression,
    sources.filter((source) => !bodies.includes(source)),
    bodies,
  );
  // A header is in the language of the file that defines its functions.
  const inCxx =
    [...visible, ...(defining.length > 0 ? defining : sources)].some(isCxx) ||
    [expression.text, ...origin.setup].join().includes("::");
  // C need not be C++, so a call in C++ gets only the declaration of a function in C.
  const foreign = inCxx
    ? visible.filter(
        (source) =>
          bodies.includes(source) && !isCxx(source) && holding([source], "\\b(malloc|_Complex|complex|restrict)\\b"),
      )
    : [];
  const included = visible.filter((source) => !foreign.includes(source));
  const apart = bodies.filter((source) => !included.includes(source) && !isIncludedBy(bodies, source));
  const includes = [
    ...included.flatMap(({ path, staged }, i) => [
      `#undef main\n#define main pvoigt_included_main_${i}`,
      staged ? `#include "${relative(folder, staged).replaceAll("\\", "/")}"` : `#include <${path}>`,
    ]),
    ...foreign.flatMap(({ text }) =>
      expression.called
        .flatMap((name) => text.match(new RegExp(`^[\\w \\t*]+\\b${name}\\s*\\([^;{}()]*\\)`, "m")) ?? [])
        .map((head) => `extern "C" ${head};`),
    ),
  ];
  copyFileSync(packagePath("src/routines/drivers/call.h"), join(folder, "pvoigt-call.h"));
  const flags = [
    ...forOurCode(flagsFor(job, included, inCxx)),
    ...(inCxx ? [] : OLD_C),
    ...origin.folders.flatMap((path) => ["-iquote", path]),
  ];
  const callObject = (assumed: string[]): Promise<string> =>
    firstThatBuilds<HeaderPlace, string>(
      ["after", "before", "nowhere"],
      (headers) => {
        const text = callSource(expression, { setup: origin.setup, includes, inCxx, headers, assumed });
        return compileC(job, inCxx, writeInto(folder, inCxx ? "call.cpp" : "call.c", text), flags, text);
      },
      ({ printed }) => isInCall(printed),
    );
  const program = await link(job, inCxx || sources.some(isCxx) ? "CXX" : "CC", async () => [
    await compileCall(origin, expression.called, callObject),
    ...(await compileApart(job, apart)),
  ]);
  const preparations = defining.flatMap(({ text }) =>
    [...text.matchAll(/\bvoid\s+(\w+)\s*\(\s*(?:void)?\s*\)\s*\{/g)].map(([, name]) => `${name}()`),
  );
  return { ...program, preparations };
}
