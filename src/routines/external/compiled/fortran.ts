import { copyFileSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import type { CallOrigin, Expression, Program } from "../../language.js";
import { readSource, writeInto } from "../workspace.js";
import { C_FILE, compileHelpers } from "./c.js";
import { BINARY_FILE, compileFlags, forOurCode } from "./flags.js";
import { callSource } from "./fortran-call.js";
import { type FortranText, fortranText } from "./fortran-text.js";
import { DECLARATION, expose, keeping, reachedFrom, type Statement, type Unit, unitsOf } from "./fortran-units.js";
import { compile, compileCall, firstThatBuilds, type Job, link, refuseTodaysFiles } from "./toolchain.js";

interface Source extends FortranText {
  /** Those of its units that the call reaches. */
  units: Unit[];
  all: Unit[];
}

const COMPILED_MODULE = /\.s?mod$/i;
const LEGACY = ["-std=legacy", "-fdec", "-fno-range-check", "-fallow-invalid-boz"];

/** Flags that only gfortran knows. */
function ifGnu(...flags: string[]): string[] {
  return /ifort|ifx|nvfortran|flang|lfortran/.test(process.env.FC ?? "") ? [] : flags;
}

/** A module comes before the files that use it. */
function inBuildOrder(sources: Source[]): Source[] {
  const isReady = (source: Source): boolean =>
    sources.every(
      (other) =>
        other === source ||
        !other.units.some(
          ({ name, kind }) => kind.endsWith("module") && source.units.some(({ needs }) => needs.includes(name)),
        ),
    );
  const next = sources.find(isReady);
  return next ? [next, ...inBuildOrder(sources.filter((source) => source !== next))] : sources;
}

/** The sources with the units that the call reaches. The rest need not even compile. */
async function reachedSources(job: Job, { text, names }: Expression, paths: string[]): Promise<Source[]> {
  const texts: FortranText[] = [];
  for (const path of paths) texts.push(await fortranText(job, path));
  refuseTodaysFiles(
    job,
    texts.flatMap(({ included, lines }) => [
      ...included,
      ...lines.flatMap((line) => /^# \d+ "(.*)"/.exec(line)?.[1] ?? []),
    ]),
  );
  const sources = texts
    .filter(({ path }) => !texts.some(({ included }) => included.includes(resolve(path))))
    .map((source) => ({ ...source, units: unitsOf(source).filter(({ kind }) => kind !== "program") }));
  const words =
    [text, ...job.origin.setup]
      .join(" ")
      .toLowerCase()
      .match(/[a-z]\w*/g) ?? [];
  const all = sources.flatMap(({ units }) => units);
  // Code in another language may call any of them.
  const isAllFortran = paths.length === job.origin.sources.length && !/(^|\s)-l/.test(job.origin.flags);
  const bound = all.filter(({ letters }) => letters.includes("bind(c")).flatMap(({ offers }) => offers);
  const reached = isAllFortran ? reachedFrom([...words.filter((word) => !names.includes(word)), ...bound], all) : all;
  return sources.map((source) => ({
    ...source,
    units: source.units.filter((unit) => reached.includes(unit)),
    all: source.units,
  }));
}

/** Subroutines without arguments that set a variable of a COMMON block or a module, which what is called reads. */
function preparationsFor(called: string[], units: Unit[]): string[] {
  const wordsIn = (statements: Statement[]): string[] =>
    statements.flatMap(({ text }) => text.match(/[a-z]\w*/g) ?? []);
  const callees = units.filter(({ offers }) => offers.some((name) => called.includes(name)));
  const shared = wordsIn(
    units.flatMap(({ kind, own }) => own.filter(({ text }) => kind === "module" || /^common\b/.test(text))),
  );
  const read = wordsIn(callees.flatMap(({ statements }) => statements.filter(({ text }) => !DECLARATION.test(text))));
  const isSetIn = (code: string, name: string): boolean => new RegExp(`[;\\d)]${name}(\\([^=;]*\\))?=`).test(code);
  const tables = [...new Set(read)].filter(
    (name) =>
      shared.includes(name) && !callees.some(({ kind, letters }) => kind !== "module" && isSetIn(letters, name)),
  );
  return units
    .flatMap(({ letters }) => [...letters.matchAll(/(?<=^|;)subroutine(\w+)(?:\(\))?(;.*?;)end(?:subroutine\w*)?;/g)])
    .map(([, name, code]) => ({ name, count: tables.filter((table) => isSetIn(code, table)).length }))
    .filter(({ count }, _i, all) => count > 0 && all.every((other) => other.count <= count))
    .map(({ name }) => `call ${name}`);
}

export async function buildFortran(origin: CallOrigin, expression: Expression, folder: string): Promise<Program> {
  const job = { origin, folder, aliases: new Map() };
  origin.sources.forEach(readSource);
  const [compiled, helpers] = [COMPILED_MODULE, C_FILE].map((kind) => origin.sources.filter((path) => kind.test(path)));
  for (const path of compiled) copyFileSync(path, join(folder, basename(path)));
  const paths = origin.sources.filter((path) => ![...compiled, ...helpers].includes(path) && !BINARY_FILE.test(path));
  const sources = await reachedSources(job, expression, paths);
  const searched = [...origin.sources.map((path) => dirname(resolve(path))), ...origin.folders].map(
    (path) => `-I${path}`,
  );
  const given = [...compileFlags(origin.flags, "FC"), ...searched, ...ifGnu("-nocpp")];
  const ours = [...forOurCode(given), ...ifGnu("-std=gnu")];

  /** Old code may need the extensions of its day, or the other length of line. */
  const build = ({ isFixed, isOnCards }: Source, name: string, text: string, flags: string[]): Promise<string> => {
    const path = writeInto(folder, `${name}.${isFixed ? "f" : "f90"}`, text, "latin1");
    const length = (isCut: boolean): string => `-f${isFixed ? "fixed" : "free"}-line-length-${isCut ? 72 : "none"}`;
    const dialects = [
      [length(isOnCards)],
      [length(isOnCards), ...LEGACY],
      ...(isFixed ? [[length(!isOnCards), ...LEGACY]] : []),
    ];
    return firstThatBuilds(dialects, (dialect) => compile(job, "FC", path, [...ifGnu(...dialect), ...flags], text));
  };

  const imports = compiled.filter((path) => /\.mod$/i.test(path)).map((path) => `use ${parse(path).name}`);
  const externals: string[] = [];
  const compileAll = async (): Promise<string[]> => {
    const objects = await compileHelpers(job, helpers);
    for (const source of inBuildOrder(sources.filter(({ units }) => units.length > 0))) {
      const [lines, place] = [[...source.lines], sources.indexOf(source)];
      const modules = source.units.filter(({ kind }) => kind === "module");
      for (const module of modules) expose(lines, module, expression.called);
      imports.push(...modules.map(({ name }) => `use ${name}`));
      objects.push(await build(source, `source-${place}`, keeping(lines, source.units), given));
      for (const unit of source.units.filter(({ kind }) => !kind.endsWith("module"))) {
        for (const name of unit.offers.filter((offered) => expression.called.includes(offered))) {
          // A copy inside a module lends an external procedure its interface, so that the compiler checks the call.
          const module = `pvoigt_of_${name}`;
          await build(
            source,
            module,
            `      module ${module}\n      contains\n${keeping(lines, [unit])}      end module\n`,
            [...ours, ...ifGnu("-std=legacy"), "-fsyntax-only"],
          );
          const isBound = /\bbind\s*\(/.test(unit.statements[0].text);
          imports.push(`use ${module}, only: ${isBound ? "" : `pvoigt_like_${name} => `}${name}`);
          if (!isBound) externals.push(`procedure(pvoigt_like_${name}) :: ${name}`);
        }
      }
    }
    const call = await compileCall(origin, expression.called, (assumed) => {
      const unknown = assumed.map((name) => `double precision, external :: ${name}`);
      const text = callSource(expression, origin.setup, imports, [...externals, ...unknown]);
      const flags = [...ours, ...ifGnu("-ffree-form", "-ffree-line-length-none", "-fno-module-private")];
      return compile(job, "FC", writeInto(folder, "call.f90", text), flags, text);
    });
    return [call, ...objects];
  };
  const libraries = helpers.some((path) => !path.endsWith(".c"))
    ? [process.platform === "darwin" ? "-lc++" : "-lstdc++"]
    : [];
  const program = await link(job, "FC", compileAll, libraries);
  return {
    ...program,
    variables: { ...program.variables, GFORTRAN_UNBUFFERED_PRECONNECTED: "y" },
    preparations: preparationsFor(
      expression.called,
      sources.flatMap(({ all }) => all),
    ),
  };
}
