// Reads a compiler's complaint, changes the command accordingly, and builds again. Only a change that builds is shown.

import { readFileSync } from "node:fs";
import { listed } from "../../../support/numerals.js";
import { shellWord } from "../../../support/shell.js";
import type { CallOrigin } from "../../language.js";
import { readExpression, replaceVariables } from "../expression.js";
import { C_FILE, definitionOf } from "./c.js";
import { filesNear, installedHeaders } from "./nearby.js";
import { BuildError } from "./toolchain.js";

/** A command, with the types that we declare for it. */
interface Draft extends CallOrigin {
  types: Record<string, string>;
}

const MOST_CHANGES = 16;
const FORTRAN_FILE = /\.(f|for|ftn|f\d\d|fpp)$/i;
const MISSING_FILE = /error: '?([^:'\s]+)(?:: No such file|' file not found)|open included file '(.+?)'/i;
const MISSING_MODULE = /Cannot open module file '(\w+)\.mod'|Module file '(\w+)\.smod'/;
const MISSING_CODE =
  /undefined reference to [`'](?:\w+::)*(\w+?)_?[('[]|declaration of function '(\w+)'|Function '(\w+)' at .* no IMPLICIT/;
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

function withNearbyFile(draft: Draft, printed: string): Draft | undefined {
  const [file, module, code] = [MISSING_FILE, MISSING_MODULE, MISSING_CODE].map((kind) => captured(kind.exec(printed)));
  if (!file && !module && !code) return undefined;
  const inFortran = new RegExp(
    module ? `^\\s*module\\s+${module}\\b` : `^[^c*!][^!\\n]*(function|subroutine)\\s+${code}\\b`,
    "im",
  );
  for (const path of [...filesNear(draft.sources[0] ?? "here"), ...(file ? installedHeaders(file) : [])]) {
    if (file && `/${path}`.endsWith(`/${file}`)) {
      return { ...draft, flags: `${draft.flags} ${shellWord(`-I${path.slice(0, -file.length - 1) || "."}`)}` };
    }
    const pattern =
      draft.language.flag === "fortran"
        ? FORTRAN_FILE.test(path) && inFortran
        : C_FILE.test(path) && new RegExp(definitionOf(code ?? ""));
    if (!file && pattern && !draft.sources.includes(path) && pattern.test(readFileSync(path, "latin1"))) {
      return { ...draft, sources: [...draft.sources, path] };
    }
  }
  return undefined;
}

/** Changes that may answer a complaint, the likeliest first. */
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
  const nearby = withNearbyFile(draft, printed);
  if (nearby) return [nearby];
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

function inWords(origin: CallOrigin, draft: Draft): string {
  const { language, text, sources, flags, setup } = declared(draft);
  const added = flags.slice(origin.flags.length).trim();
  const words = [
    ...(text === origin.text ? [] : [`--${language.flag}`, text]),
    ...sources.slice(origin.sources.length).flatMap((path) => ["--source", path]),
    ...(added ? ["--flags", added] : []),
    ...(setup.length > origin.setup.length ? ["--setup", setup[0]] : []),
  ];
  const { names } = readExpression(draft);
  const spare = Object.keys(draft.types).filter((name) => !names.includes(name));
  const condition =
    spare.length > 0 ? `if ${listed(spare)} ${spare.length > 1 ? "are spare outputs" : "is a spare output"}, ` : "";
  return `${condition}${text === origin.text ? "add" : "write"} ${words.map(shellWord).join(" ")}`;
}

/** The call without conversions such as real(re), which hand the routine a copy. */
export function unconverted(origin: CallOrigin): CallOrigin {
  const conversion = /\b(?:real|sngl|dble|float)\s*\(\s*(re|im|out)\s*(?:,[^()]*)?\)/gi;
  return { ...origin, text: origin.text.replace(conversion, "$1") };
}

/** What to change in `origin`, in words to paste, if changes that start from `start` lead to a program that builds. */
export async function workingChange(
  origin: CallOrigin,
  start: CallOrigin,
  build: (changed: CallOrigin) => Promise<void>,
): Promise<string | undefined> {
  const failureOf = (draft: Draft): Promise<unknown> => build(declared(draft)).catch((error: unknown) => error);
  let draft: Draft = { ...start, types: {} };
  let failure = await failureOf(draft);
  for (let count = 0; failure instanceof BuildError && count < MOST_CHANGES; count++) {
    const before = failure;
    failure = new Error("no change helps");
    const changes = changesFor(draft, before);
    for (const changed of changes) {
      const after = await failureOf(changed);
      if (changes.length > 1 && after instanceof BuildError && complaint(after) === complaint(before)) continue;
      [draft, failure] = [changed, after];
      break;
    }
  }
  return failure ? undefined : inWords(origin, draft);
}
