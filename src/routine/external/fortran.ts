import { dirname, extname, join, parse, resolve } from "node:path";
import { packagePath } from "../../support/package-files.js";
import type { ExpressionOrigin } from "../routine.js";
import type { Expression } from "./expression.js";
import { type Unit, unitsOf } from "./fortran-units.js";
import {
  BINARY_FILE,
  type Compiler,
  compile,
  compileCall,
  link,
  type Program,
  readSource,
  writeInto,
} from "./toolchain.js";

interface Source {
  path: string;
  lines: string[];
  units: Unit[];
  used: string[];
}

const FORTRAN: Compiler = { variable: "FC", fallback: "gfortran" };
const FORM_FLAG = /(?:^|\s)-f(free|fixed)-form\b/;

function sourceAt(path: string, form?: string): Source {
  const lines = readSource(path).split(/\r*\n|\r/);
  return { path, lines, ...unitsOf(lines, form ? form === "fixed" : /\.(f|for|ftn|f77)$/i.test(path)) };
}

function modulesIn({ units }: Source): string[] {
  return units.filter(({ kind }) => kind === "module").map(({ name }) => name);
}

/** A module comes before the files that use it. */
function inBuildOrder(sources: Source[]): Source[] {
  const isReady = (source: Source): boolean =>
    sources.every((other) => other === source || !modulesIn(other).some((name) => source.used.includes(name)));
  const next = sources.find(isReady);
  return next ? [next, ...inBuildOrder(sources.filter((source) => source !== next))] : sources;
}

/** The file with only these units, each on the lines where it stood. */
function keeping({ lines }: Source, units: Unit[]): string {
  const isKept = (line: string, i: number): boolean =>
    line.startsWith("#") || units.some(({ first, last }) => i >= first && i <= last);
  return `${lines.map((line, i) => (isKept(line, i) ? line : "")).join("\n")}\n`;
}

/** A statement of any length, in lines that every compiler takes. */
function folded(statement: string): string {
  return statement.replace(/\s+/g, " ").replace(/.{100}(?=.)/g, "$&&\n&");
}

function statements({ text, form, along, names }: Expression): string[] {
  const action = folded(/^(call\s|\w+\s*=)/i.test(text) ? text : `call ${text}`);
  if (form === "row") return [action, "pvoigt_im(1:0) = 0"];
  const isComplex =
    form === "value"
      ? folded(`pvoigt_is_complex = storage_size(${text}) /= storage_size(abs(${text}))`)
      : `pvoigt_is_complex = .${names.includes("re") && names.includes("im")}.`;
  const value =
    form === "value"
      ? [folded(`pvoigt_value = cmplx(${text}, kind=pvoigt_dp)`)]
      : ["re = 0", "im = 0", action, `pvoigt_value = cmplx(${names.includes("re") ? "re" : "im"}, im, pvoigt_dp)`];
  return [
    isComplex,
    "do pvoigt_i = 1, n",
    `${along} = pvoigt_at(pvoigt_i)`,
    ...(names.includes("z") ? ["z = cmplx(x, y, pvoigt_dp)"] : []),
    ...value,
    "pvoigt_re(pvoigt_i) = real(pvoigt_value, pvoigt_dp)",
    "if (pvoigt_is_complex) pvoigt_im(pvoigt_i) = aimag(pvoigt_value)",
    "end do",
  ];
}

/** The modules are used one scope further out, so that our names hide theirs. */
function callSource(expression: Expression, modules: string[], assumed: string[]): string {
  const { form, along, scalars, names, text } = expression;
  const isRow = form === "row";
  const lines = statements(expression);
  // A routine may write to its arguments, so each point gets them afresh.
  const settings = scalars.map(({ name }, i) => `${name} = pvoigt_fixed(${i + 1})`);
  const body = isRow ? ["pvoigt_is_complex = .false.", ...settings, ...lines] : lines.toSpliced(2, 0, ...settings);
  return [
    "module pvoigt_call",
    "use, intrinsic :: iso_fortran_env, only: pvoigt_dp => real64",
    ...modules.map((name) => `use ${name}`),
    "implicit none",
    "contains",
    `subroutine pvoigt_row(n, pvoigt_at, pvoigt_fixed, ${isRow ? "out" : "pvoigt_re"}, pvoigt_im, pvoigt_is_complex)`,
    "integer, value :: n",
    `real(pvoigt_dp), intent(inout) :: pvoigt_at(n), pvoigt_fixed(*), ${isRow ? "out" : "pvoigt_re"}(n), pvoigt_im(n)`,
    "logical, intent(out) :: pvoigt_is_complex",
    ...(/\bpi\b/i.test(text) ? ["real(pvoigt_dp), parameter :: pi = 3.141592653589793_pvoigt_dp"] : []),
    ...scalars.map(({ name }) => `real(pvoigt_dp) :: ${name}`),
    ...(isRow ? [] : [`real(pvoigt_dp) :: ${along}`, "complex(pvoigt_dp) :: pvoigt_value", "integer :: pvoigt_i"]),
    ...(form === "parts" ? ["real(pvoigt_dp) :: re, im"] : []),
    ...(names.includes("z") ? ["complex(pvoigt_dp) :: z"] : []),
    ...assumed.map((name) => `real(pvoigt_dp), external :: ${name}`),
    ...body,
    "end subroutine pvoigt_row",
    "end module pvoigt_call\n",
  ]
    .join("\n")
    .replaceAll("pvoigt_at", isRow ? along : "pvoigt_at");
}

export async function buildFortran(origin: ExpressionOrigin, expression: Expression, folder: string): Promise<Program> {
  const form = FORM_FLAG.exec(origin.flags)?.[1];
  const compiledModules = origin.sources.filter((path) => /\.mod$/i.test(path));
  for (const path of origin.sources) readSource(path);
  const sources = origin.sources
    .filter((path) => !BINARY_FILE.test(path) && !compiledModules.includes(path))
    .map((path) => sourceAt(path, form));
  const moduleFlag = /ifort|ifx|nvfortran/.test(process.env.FC ?? "") ? "-module" : "-J";
  const folders = [folder, ...origin.sources.map((path) => dirname(resolve(path)))].map((path) => `-I${path}`);
  const objects: string[] = [];
  const build = async (path: string, flags: string): Promise<void> => {
    const object = join(folder, `${parse(path).name}.o`);
    await compile({ ...origin, flags }, FORTRAN, ["-c", moduleFlag, folder, ...folders, path, "-o", object]);
    objects.unshift(object);
  };

  const modules = [...compiledModules.map((path) => parse(path).name), ...sources.flatMap(modulesIn)];
  for (const [i, source] of inBuildOrder(sources).entries()) {
    const copy = (name: string, text: string): string =>
      writeInto(folder, `${i}-${name}${extname(source.path)}`, text, "latin1");
    const withoutMain = keeping(
      source,
      source.units.filter(({ kind }) => kind !== "program"),
    );
    await build(copy(parse(source.path).name, withoutMain), origin.flags);
    // A copy inside a module gives an external procedure its interface, so the compiler checks the call.
    const called = source.units.filter(
      ({ kind, name }) => kind !== "module" && kind !== "program" && expression.called.includes(name),
    );
    if (called.length === 0) continue;
    const module = `pvoigt_source_${i}`;
    modules.push(module);
    await build(
      copy("interface", `      module ${module}\n      contains\n${keeping(source, called)}      end module\n`),
      origin.flags,
    );
  }
  const ownFlags = origin.flags.replace(FORM_FLAG, "");
  await compileCall(origin, expression.called, (assumed) =>
    build(writeInto(folder, "call.f90", callSource(expression, modules, assumed)), ownFlags),
  );
  await build(packagePath("drivers/driver.f90"), ownFlags);
  return link(origin, FORTRAN, objects, folder);
}
