// Reads a compiler's complaint, changes the command accordingly, and builds again. Only a change that builds is shown.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { posixWord, shellWord } from "../../support/shell.js";
import type { CallOrigin } from "../language.js";
import { BuildError } from "./compiled/toolchain.js";
import { definedIn, readExpression, replaceVariables } from "./expression.js";
import { filesNear, installedHeaders } from "./nearby.js";

/** What came of building a call. With `lack` it runs at ordinary points, but reaches missing code elsewhere. */
export interface Attempt {
  failure?: InputError;
  lack?: BuildError;
  values?: Float64Array;
}

type Trial = (origin: CallOrigin, wantsValues?: boolean) => Promise<Attempt>;

/** A change with which the call was built. */
export interface Remedy {
  origin: CallOrigin;
  /** What it adds to the command. */
  flags: string;
  /** The same as advice. */
  words: string;
  /** Whether it leaves nothing to choose: the call is as it was, and no other files would do. */
  isOnly: boolean;
}

/** A command, with the types that we declare for it. */
interface Draft extends CallOrigin {
  types: Record<string, string>;
}

const MOST_BUILDS = 80;
/** These declare what other files define. */
const NO_BODY = /\.(h\w*|inc|inl|[it]pp|tcc|fi|s?mod|o|obj|a|lib|so[.\d]*|dylib|dll|oct|mex\w*)$/i;
const MISSING_FILE = /error: '?([^:'\s]+)(?:: No such file|' file not found)|open included file '(.+?)'/i;
const MISSING_MODULE = /Cannot open module file '(\w+)\.mod'|Module file '(\w+)\.smod'/;
const MISSING_FUNCTION = /(?:declaration of|undeclared) function '(\w+)'|Function '(\w+)' at .* no IMPLICIT/;
const UNDECLARED =
  /'(\w+)' (?:undeclared|was not declared)|undeclared identifier '(\w+)'|Symbol '(\w+)' at .* no IMPLICIT/g;
const NO_VALUE = /void (expression|value)|declared void|(type|to) 'void'|SUBROUTINE|not a function|return value/;
const WANTED_TYPE =
  /.*(?:passed \S+ to (\w+\(\d+\))|(?:expected|reference of type|parameter of type|conver(?:t|sion from) '.* to) '(?:const )?([\w ]+?) ?[*&]').*/;
const FORTRAN_TYPES: Record<string, string> = {
  "real(4)": "real",
  "integer(4)": "integer",
  "logical(4)": "logical",
  "complex(4)": "complex",
};

const captured = (match: RegExpMatchArray | null): string | undefined => match?.slice(1).find(Boolean);

function declared({ types, ...origin }: Draft): CallOrigin {
  const { form, along } = readExpression(origin);
  const shaped = (name: string): string =>
    form !== "row" || ![along, "out", "re", "im"].includes(name)
      ? name
      : origin.language.flag === "c"
        ? `*${name}`
        : `${name}(:)`;
  const groups = new Map<string, string[]>();
  for (const [name, type] of Object.entries(types)) {
    const head = origin.language.flag === "c" ? type : `${type}${shaped(name) === name ? "" : ", allocatable"} ::`;
    groups.set(head, [...(groups.get(head) ?? []), shaped(name)]);
  }
  const declarations = [...groups].map(([head, names]) => `${head} ${names.join(", ")}`).join("; ");
  return declarations ? { ...origin, setup: [declarations, ...origin.setup] } : origin;
}

/** One draft for each file nearby that holds what is missing. */
function withNearbyFiles(draft: Draft, { printed, missing }: BuildError): Draft[] {
  const { language, sources, folders, text } = draft;
  const near = (fits: (path: string) => boolean): string[] =>
    filesNear(sources[0] ?? resolve(folders[0], "here"), fits);
  const file = captured(MISSING_FILE.exec(printed))?.replace(/^(\.\.?\/)+/, "");
  if (file) {
    const isIt = (path: string): boolean => `/${path}`.replaceAll("\\", "/").endsWith(`/${file}`);
    const flags = [near(isIt), installedHeaders(file)]
      .find((paths) => paths.length > 0)
      ?.map((path) => posixWord(`-I${path.slice(0, -file.length - 1) || "."}`));
    return (flags ?? [])
      .filter((flag) => !draft.flags.split(" ").includes(flag))
      .map((flag) => ({ ...draft, flags: `${draft.flags} ${flag}` }));
  }
  const undeclared = [...printed.matchAll(UNDECLARED)].map(captured).filter((name) => text.includes(`${name}(`));
  const names = [
    ...[MISSING_MODULE, MISSING_FUNCTION].map((kind) => captured(kind.exec(printed))),
    ...undeclared,
    ...missing,
  ];
  const given = sources.map((path) => resolve(path));
  const isCandidate = (path: string): boolean =>
    language.files.test(path) && !NO_BODY.test(path) && !given.includes(resolve(path));
  for (const name of names.flatMap((each) => each ?? [])) {
    const defines = (code: string): boolean =>
      code.toLowerCase().includes(name.toLowerCase()) && definedIn(language, code).includes(name);
    const paths = near((path) => isCandidate(path) && defines(readFileSync(path, "latin1")));
    if (paths.length > 0) return paths.map((path) => ({ ...draft, sources: [...sources, path] }));
  }
  return [];
}

/** Changes to the types and outputs that may answer a complaint, the likeliest first. */
function changesFor(draft: Draft, { printed }: BuildError): Draft[] {
  const variables: string[] = [];
  replaceVariables(draft, (name) => void variables.push(name));
  const typed = (names: string[], type: string): Draft => ({
    ...draft,
    types: { ...draft.types, ...Object.fromEntries(names.map((name) => [name, type])) },
  });
  const unknown = variables.filter((name) =>
    [...printed.matchAll(UNDECLARED)].some((match) => captured(match) === name),
  );
  const { form, names } = readExpression(draft);
  const isCall = /^call\s/i.test(draft.text);
  const output = variables
    .slice(Number(isCall))
    .find((name) =>
      isCall || unknown.includes(name)
        ? !names.includes(name) && name !== "pi"
        : draft.types[name] && !names.includes(name),
    );
  // What gives no value must put its result somewhere, and most routines list that first.
  if (output && form === "value" && (isCall || NO_VALUE.test(printed))) {
    const { [output]: type, ...types } = draft.types;
    const text = replaceVariables(draft, (name) => (name === output ? "re" : undefined));
    return [{ ...draft, text, types: type ? { ...types, re: type } : types }];
  }
  if (unknown.length > 0) return [typed(unknown, draft.language.flag === "c" ? "double" : "real(8)")];
  const wanted = captured(WANTED_TYPE.exec(printed))?.replace(/^\w+\(/, (name) => name.toLowerCase());
  // The complaint is about the first argument that does not fit, so a change to a later one leaves it as it is.
  return wanted ? [...new Set(variables)].reverse().map((name) => typed([name], FORTRAN_TYPES[wanted] ?? wanted)) : [];
}

function complaint({ printed }: BuildError): string {
  return [/^.*(error|undefined).*/im, WANTED_TYPE].map((line) => line.exec(printed)?.[0]).join();
}

function flagsFor(origin: CallOrigin, draft: Draft): string {
  const { language, text, sources, flags, setup } = declared(draft);
  const added = flags.slice(origin.flags.length).trim();
  const words = [
    ...(text === origin.text ? [] : [`--${language.flag}`, text]),
    ...sources.slice(origin.sources.length).flatMap((path) => ["--source", path]),
    ...(added ? ["--flags", added] : []),
    ...(setup.length > origin.setup.length ? ["--setup", setup[0]] : []),
  ];
  return words.map(shellWord).join(" ");
}

/** The call without conversions such as real(re), which hand the routine a copy. */
export function unconverted(origin: CallOrigin): CallOrigin {
  const conversion = /\b(?:real|sngl|dble|float)\s*\(\s*(re|im|out)\s*(?:,[^()]*)?\)/gi;
  return { ...origin, text: origin.text.replace(conversion, "$1") };
}

/** Every draft that builds and that this one leads to, as far as the budget of builds reaches. */
async function* solutions(draft: Draft, trial: Trial, budget: { builds: number }): AsyncGenerator<Draft> {
  if (--budget.builds < 0) return;
  const { failure, lack } = await trial(declared(draft));
  const fault = failure ?? lack;
  const files = fault instanceof BuildError ? withNearbyFiles(draft, fault) : [];
  let isSolved = false;
  for (const changed of files) {
    for await (const solution of solutions(changed, trial, budget)) {
      isSolved = true;
      yield solution;
    }
  }
  if (!failure && !isSolved) yield draft;
  if (!(failure instanceof BuildError) || files.length > 0) return;
  const changes = changesFor(draft, failure);
  for (const changed of changes) {
    const after = changes.length > 1 && (await trial(declared(changed))).failure;
    if (!(after instanceof BuildError && complaint(after) === complaint(failure)))
      return yield* solutions(changed, trial, budget);
  }
}

/** A name that we had to declare may as well be a mistyped input. It is none if its first value leaves no trace. */
async function areOutputs(draft: Draft, names: string[], trial: Trial): Promise<boolean> {
  const results: string[] = [];
  for (const [number, truth] of [
    ["0", ".false."],
    ["3", ".true."],
  ]) {
    const starts = names.map((name) => `${name} = ${/^logical/.test(draft.types[name]) ? truth : number}`);
    const { values } = await trial(declared({ ...draft, setup: [...starts, ...draft.setup] }), true);
    results.push(values?.join() ?? number);
  }
  return results[0] === results[1];
}

/** What to change in `origin`, if changes that start from `first` lead to a program that builds. */
export async function workingChange(origin: CallOrigin, first: CallOrigin, trial: Trial): Promise<Remedy | undefined> {
  const budget = { builds: MOST_BUILDS };
  const search = solutions({ ...first, types: {} }, trial, budget);
  const draft: Draft | undefined = (await search.next()).value;
  if (!draft) return undefined;
  const rival: Draft | undefined = (await search.next()).value;
  const { names } = readExpression(draft);
  const spare = Object.keys(draft.types).filter((name) => !names.includes(name));
  const isSure = spare.length === 0 || (await areOutputs(draft, spare, trial));
  const condition = `if ${listed(spare)} ${spare.length > 1 ? "are spare outputs" : "is a spare output"}, `;
  const flags = flagsFor(origin, draft);
  const isSameCall = draft.text === origin.text;
  return {
    origin: declared(draft),
    flags,
    words: `${isSure ? "" : condition}${isSameCall ? "add" : "write"} ${flags}${rival ? `, or else ${flagsFor(origin, rival)}` : ""}`,
    isOnly: isSure && isSameCall && !rival && budget.builds >= 0,
  };
}
