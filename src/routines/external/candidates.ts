// The changes to a command that may answer a compiler's complaint.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { posixWord } from "../../support/shell.js";
import type { CallOrigin } from "../language.js";
import type { BuildError } from "./compiled/toolchain.js";
import { definedIn, readExpression, replaceVariables } from "./expression.js";
import { filesNear, installedHeaders } from "./nearby.js";

/** A command, with the types that we declare for it. */
export interface Candidate extends CallOrigin {
  types: Record<string, string>;
}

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

export function declared({ types, ...origin }: Candidate): CallOrigin {
  const { form, along } = readExpression(origin);
  const isC = origin.language.flag === "c";
  const isArray = (name: string): boolean => form === "row" && [along, "out", "re", "im"].includes(name);
  const asArray = (name: string): string => (isC ? `*${name}` : `${name}(:)`);
  const groups = new Map<string, string[]>();
  for (const [name, type] of Object.entries(types)) {
    const head = isC ? type : `${type}${isArray(name) ? ", allocatable" : ""} ::`;
    groups.set(head, [...(groups.get(head) ?? []), isArray(name) ? asArray(name) : name]);
  }
  const declarations = [...groups].map(([head, names]) => `${head} ${names.join(", ")}`).join("; ");
  return declarations ? { ...origin, setup: [declarations, ...origin.setup] } : origin;
}

/** One candidate for each file nearby that holds what is missing. */
export function withNearbyFiles(candidate: Candidate, { printed, missing }: BuildError): Candidate[] {
  const { language, sources, folders, text } = candidate;
  const near = (fits: (path: string) => boolean): string[] =>
    filesNear(sources[0] ?? resolve(folders[0], "here"), fits);
  const file = captured(MISSING_FILE.exec(printed))?.replace(/^(\.\.?\/)+/, "");
  if (file) {
    const isIt = (path: string): boolean => `/${path}`.replaceAll("\\", "/").endsWith(`/${file}`);
    const flags = [near(isIt), installedHeaders(file)]
      .find((paths) => paths.length > 0)
      ?.map((path) => posixWord(`-I${path.slice(0, -file.length - 1) || "."}`));
    return (flags ?? [])
      .filter((flag) => !candidate.flags.split(" ").includes(flag))
      .map((flag) => ({ ...candidate, flags: `${candidate.flags} ${flag}` }));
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
    if (paths.length > 0) return paths.map((path) => ({ ...candidate, sources: [...sources, path] }));
  }
  return [];
}

function withType(candidate: Candidate, names: string[], type: string): Candidate {
  return { ...candidate, types: { ...candidate.types, ...Object.fromEntries(names.map((name) => [name, type])) } };
}

/** A call that gives no value must put its result somewhere, and most routines list that first. */
function withOutput(
  candidate: Candidate,
  variables: string[],
  unknown: string[],
  printed: string,
): Candidate | undefined {
  const { form, names } = readExpression(candidate);
  const isSubroutine = /^call\s/i.test(candidate.text);
  if (form !== "value" || !(isSubroutine || NO_VALUE.test(printed))) return undefined;
  const mayBeOutput = (name: string): boolean => {
    if (names.includes(name)) return false;
    return isSubroutine || unknown.includes(name) ? name !== "pi" : name in candidate.types;
  };
  // A subroutine's first variable is the word `call`.
  const output = variables.slice(isSubroutine ? 1 : 0).find(mayBeOutput);
  if (!output) return undefined;
  const { [output]: type, ...types } = candidate.types;
  const text = replaceVariables(candidate, (name) => (name === output ? "re" : undefined));
  return { ...candidate, text, types: type ? { ...types, re: type } : types };
}

/** Changes to the types and outputs that may answer a complaint, the likeliest first. */
export function changesFor(candidate: Candidate, { printed }: BuildError): Candidate[] {
  const variables: string[] = [];
  replaceVariables(candidate, (name) => void variables.push(name));
  const undeclared = [...printed.matchAll(UNDECLARED)].map(captured);
  const unknown = variables.filter((name) => undeclared.includes(name));
  const rewritten = withOutput(candidate, variables, unknown, printed);
  if (rewritten) return [rewritten];
  if (unknown.length > 0) return [withType(candidate, unknown, candidate.language.flag === "c" ? "double" : "real(8)")];
  const wanted = captured(WANTED_TYPE.exec(printed))?.replace(/^\w+\(/, (name) => name.toLowerCase());
  if (!wanted) return [];
  // The complaint is about the first argument that does not fit, so a change to a later one leaves it as it is.
  return [...new Set(variables)].reverse().map((name) => withType(candidate, [name], FORTRAN_TYPES[wanted] ?? wanted));
}

/** What tells one complaint from another. */
export function complaint({ printed }: BuildError): string {
  return [/^.*(error|undefined).*/im, WANTED_TYPE].map((line) => line.exec(printed)?.[0]).join();
}
