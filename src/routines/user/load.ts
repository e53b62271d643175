import { basename, parse } from "node:path";
import { splitSpecifier } from "../../io/input/specifier.js";
import { type Shape, shapeText, VOIGT_SHAPE } from "../../numerics/faddeeva/shape.js";
import { isSlope } from "../../numerics/methods/quantity.js";
import { lookUpMethod } from "../../numerics/methods/registry.js";
import { InputError, quote } from "../../support/input-error.js";
import { counted } from "../../support/numerals.js";
import { note, warn } from "../../support/progress.js";
import { shellWord } from "../../support/shell.js";
import { usualShape } from "../external/expression.js";
import { type ExternalOrigin, loadRoutine } from "../external/load.js";
import type { Comparison, Identity, Routine } from "../routine.js";
import { calledBy, homesOf, sharedSources } from "./sources.js";
import { DEFAULT_TIMEOUT_SECONDS, languageOf, type Spec, type UserOptions } from "./spec.js";

const MOST_SETUP_TRIALS = 32;

function originOf(spec: Spec, options: UserOptions, mayGuess: boolean): ExternalOrigin {
  const { key, text, source: sources = [], setup = [], flags = "", convention = "k", folders = [process.cwd()] } = spec;
  const running = { timeoutSeconds: spec.timeout ?? DEFAULT_TIMEOUT_SECONDS, revision: spec.checkout };
  const language = languageOf(spec);
  const onFailure = mayGuess ? "go on" : "advise";
  if (language)
    return { kind: "call", language, text: text.trim(), sources, setup, flags, folders, onFailure, ...running };
  if (key === "module") return { kind: key, specifier: text, convention, folders, ...running };
  if (key === "exec") return { kind: key, command: text, convention, folder: folders[1], ...running };
  return { kind: "values", path: text, convention: spec.convention, takesNegativeY: options.quantity !== undefined };
}

/** Never the call itself, so that a baseline holds no code and outlasts a change of the call. */
function defaultName({ key, text, source = [] }: Spec): string {
  if (key === "module" || key === "values") return basename(text);
  return key === "exec" ? "command" : source[0] ? basename(source[0]) : key;
}

/** For each routine a name that no other has: the one given, or else the first of its descriptions that is its own. */
function namesOf(specs: Spec[], given: string[]): string[] {
  if (specs.length > 1 && given.length > specs.length)
    throw new InputError(
      `--name is given ${given.length} times for ${counted(specs.length, "routine")}; give one for each`,
    );
  const choices = specs.map((spec, i) => {
    const label = specs.length > 1 ? given[i] : given.at(-1);
    const at = spec.revision && specs.length > 1 ? `@${spec.revision}` : "";
    const usual = spec.name ?? defaultName(spec);
    const others = spec.file
      ? [parse(spec.file).name, spec.file]
      : [calledBy(spec.text) ?? usual, spec.source?.[0] ?? usual];
    return label === undefined ? [usual, ...others, `${usual} (${i + 1})`].map((name) => name + at) : [label];
  });
  const names = choices.map((own, i) => {
    const isTaken = (name: string, rank: number): boolean =>
      lookUpMethod(name) !== undefined || choices.some((other, k) => k !== i && (other[rank] ?? other[0]) === name);
    return own.length > 1 && specs.length > 1 ? (own.find((name, rank) => !isTaken(name, rank)) ?? own[0]) : own[0];
  });
  for (const [i, name] of names.entries()) {
    if (name.trim() === "") throw new InputError("--name is empty; give a label");
    if (lookUpMethod(name)) throw new InputError(`--name: ${quote(name)} is a built-in method; choose another label`);
    if (names.indexOf(name) < i) throw new InputError(`--name: ${quote(name)} is given twice; choose another label`);
  }
  return names;
}

/** One true line for all: `--shape`, or else a usual size for each ratio that a call uses. */
function shapeFor(origins: ExternalOrigin[], given?: Shape): Shape | undefined {
  const usual = given ? [] : origins.flatMap((origin) => (origin.kind === "call" && usualShape(origin)) || []);
  if (usual.length === 0) return given;
  const shape = { ...VOIGT_SHAPE, ...Object.fromEntries(usual.flatMap(Object.entries).filter(([, size]) => size)) };
  warn(`the call goes beyond Voigt, so it gets --shape ${shapeText(shape)}`);
  return shape;
}

function* choicesOf<T>(items: T[], count: number): Generator<T[]> {
  if (count === 0) yield [];
  for (const [i, item] of count > 0 ? items.slice(0, items.length - count + 1).entries() : [])
    for (const rest of choicesOf(items.slice(i + 1), count - 1)) yield [item, ...rest];
}

/** Choices among the items, the longest first, as many as may be tried. */
function subsetsOf<T>(items: T[]): T[][] {
  const subsets: T[][] = [];
  for (let count = items.length; count >= 0; count--) {
    for (const subset of choicesOf(items, count)) if (subsets.push(subset) === MOST_SETUP_TRIALS) return subsets;
  }
  return subsets;
}

function identityOf(spec: Spec, isNamed: boolean, savedIn: string | undefined = spec.file): Identity {
  const { key, text, quantity, source = [], setup = [], flags = "" } = spec;
  const language = languageOf(spec);
  if (key === "module" || key === "values") {
    const [path, member] = splitSpecifier(text);
    return { isNamed, savedIn, quantity, files: [path], member, text: key };
  }
  const files = language ? [...homesOf(language, text, source).sort(), ...source.toSorted()] : [];
  const whole = [key, text, ...setup, flags].join(";").replace(/\s+/g, "");
  return { isNamed, savedIn, quantity, files, member: language && calledBy(text), text: whole };
}

/** A `--setup` or the `--flags` of the command line. */
type Extra = [flag: "setup" | "flags", text: string];

function withExtras(spec: Spec, extras: Extra[]): Spec {
  const texts = (wanted: string): string[] => extras.flatMap(([flag, text]) => (flag === wanted ? text : []));
  return {
    ...spec,
    setup: [...(spec.setup ?? []), ...texts("setup")],
    flags: [spec.flags ?? "", ...texts("flags")].join(" ").trim(),
  };
}

export async function loadUserRoutines(
  given: Spec[],
  options: UserOptions,
  comparisonFor: (shape?: Shape) => Comparison,
  mayGuess: boolean,
): Promise<Routine[]> {
  const isSeveral = given.length > 1;
  if (isSeveral && options.save) throw new InputError("--save writes one routine; give just that one");
  const shared = isSeveral ? sharedSources(given, options.source ?? []) : [options.source ?? []];
  const specs = given.map((spec, i) => ({
    ...spec,
    source: [...(spec.source ?? []), ...shared[i]],
    convention: languageOf(spec) ? undefined : (options.convention ?? spec.convention),
    unitPeak: options.unitPeak ?? spec.unitPeak,
    timeout: options.timeout ?? spec.timeout,
  }));
  if (specs.some(({ unitPeak }) => unitPeak) && isSlope(options.quantity ?? "real"))
    throw new InputError("--unit-peak does not go with a derivative; judge the profile itself");
  const labels = [options.name ?? []].flat();
  const names = namesOf(specs, labels);
  const shape = shapeFor(
    specs.map((spec) => originOf(spec, options, mayGuess)),
    options.shape,
  );
  const comparison = comparisonFor(shape);
  const extras = [
    ...(options.setup ?? []).map((text): Extra => ["setup", text]),
    ...(options.flags ? [["flags", options.flags] as Extra] : []),
  ];
  const isMixed = new Set(specs.map(({ key }) => key)).size > 1;
  const unused = new Map<Extra, unknown>(extras.map((extra) => [extra, undefined]));

  /** Among several calls, each takes as many of the extras as it builds with. */
  async function load(spec: Spec, name: string): Promise<Routine> {
    const language = languageOf(spec);
    const offered = extras.filter(([flag]) => (flag === "setup" ? language : language?.takesFlags));
    const kept = offered.filter(([flag]) => !isSeveral || (flag === "flags" && !isMixed));
    let first: unknown;
    for (const subset of subsetsOf(offered.filter((extra) => !kept.includes(extra)))) {
      const taken = offered.filter((extra) => kept.includes(extra) || subset.includes(extra));
      const origin = originOf(withExtras(spec, taken), options, mayGuess);
      try {
        const routine = await loadRoutine(
          name,
          origin.kind === "call" ? { ...origin, shape } : origin,
          comparison,
          spec.unitPeak,
        );
        for (const extra of offered) {
          if (taken.includes(extra)) unused.delete(extra);
          else note(`${name} does not build with --${extra[0]} ${shellWord(extra[1].trim())}, and goes without`);
          if (unused.has(extra)) unused.set(extra, first);
        }
        return routine;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        first ??= error;
      }
    }
    throw first;
  }

  const routines: Routine[] = [];
  for (const [i, spec] of specs.entries()) {
    const routine = await load(spec, names[i]);
    if (comparison.quantity === "dsigma" && !routine.scales)
      throw new InputError(
        `--quantity dsigma is a profile's derivative by σ, and ${names[i]} takes x and y; ${languageOf(spec) ? "write the call on offset, sigma and gamma" : "if it is a profile, add --convention sigma"}`,
      );
    const language = languageOf(spec);
    const isNamed = labels[i] !== undefined || spec.name !== undefined || names[i] !== defaultName(spec);
    const word = language && !isNamed && !isSeveral ? (calledBy(spec.text) ?? "your formula") : names[i];
    const isGivenName = labels[i] !== undefined || names[i] === spec.name;
    const identity = identityOf(withExtras(spec, extras), isGivenName, options.save);
    routines.push({ ...routine, title: lookUpMethod(word) ? `your ${word}` : word, identity });
  }
  for (const error of unused.values()) if (error) throw error;
  if (options.save)
    await (await import("./file.js")).saveRoutine(
      options.save,
      { ...specs[0], name: labels.at(-1) ?? specs[0].name },
      routines[0],
      options,
    );
  return routines;
}
