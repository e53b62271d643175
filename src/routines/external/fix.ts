// Reads a compiler's complaint, changes the command accordingly, and builds again. Only a change that builds is shown.

import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { note } from "../../support/progress.js";
import { shellWord } from "../../support/shell.js";
import type { CallOrigin } from "../language.js";
import { type Candidate, changesFor, complaint, declared, withNearbyFiles } from "./candidates.js";
import { BuildError } from "./compiled/toolchain.js";
import { readExpression } from "./expression.js";

/** What came of building a call. With `lack` it runs at ordinary points, but reaches missing code elsewhere. */
export interface Attempt {
  failure?: InputError;
  lack?: BuildError;
  values?: Float64Array;
}

type Builder = (origin: CallOrigin, wantsValues?: boolean) => Promise<Attempt>;

/** A change with which the call was built. */
export interface Fix {
  origin: CallOrigin;
  /** What it adds to the command. */
  flags: string;
  /** The same as advice. */
  words: string;
  /** Whether it leaves nothing to choose: the call is as it was, and no other files would do. */
  isOnly: boolean;
}

/** The search ends after so many builds or seconds, and says that it is at work after a few. */
const LIMITS = { builds: 80, seconds: 40, quietSeconds: 3 };

/** The state of one search. */
interface Search {
  build: Builder;
  builds: number;
  started: number;
  isCutShort: boolean;
  /** The most files that were added without a guess at the call, and the error that they left. */
  farthest?: { candidate: Candidate; failure: InputError };
}

/** What a search found: a fix, or else the error that remains once the files nearby are added. */
export interface Found {
  fix?: Fix;
  blocker?: InputError;
}

function flagsFor(origin: CallOrigin, candidate: Candidate): string {
  const { language, text, sources, flags, setup } = declared(candidate);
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

function mayGoOn(search: Search, { language }: Candidate): boolean {
  const seconds = (Date.now() - search.started) / 1000;
  if (seconds > LIMITS.quietSeconds)
    note(
      `--${language.flag}: the call does not build as given; trying the files nearby, for up to ${LIMITS.seconds} s`,
    );
  search.isCutShort ||= ++search.builds > LIMITS.builds || seconds > LIMITS.seconds;
  return !search.isCutShort;
}

/** The first of the changes that moves the compiler on to another complaint, or to none. */
async function firstThatHelps(
  changes: Candidate[],
  failure: BuildError,
  { build }: Search,
): Promise<Candidate | undefined> {
  if (changes.length < 2) return changes[0];
  for (const changed of changes) {
    const after = (await build(declared(changed))).failure;
    if (!(after instanceof BuildError && complaint(after) === complaint(failure))) return changed;
  }
  return undefined;
}

/** Every candidate that builds and that this one leads to, as far as the search may go. */
async function* solutions(candidate: Candidate, search: Search): AsyncGenerator<Candidate> {
  if (!mayGoOn(search, candidate)) return;
  const { failure, lack } = await search.build(declared(candidate));
  const isFarther = candidate.sources.length >= (search.farthest?.candidate.sources.length ?? 0);
  if (failure && isFarther && Object.keys(candidate.types).length === 0) search.farthest = { candidate, failure };
  const fault = failure ?? lack;
  const withFiles = fault instanceof BuildError ? withNearbyFiles(candidate, fault) : [];
  let isSolved = false;
  for (const changed of withFiles) {
    for await (const solution of solutions(changed, search)) {
      isSolved = true;
      yield solution;
    }
  }
  if (!failure && !isSolved) yield candidate;
  if (!(failure instanceof BuildError) || withFiles.length > 0) return;
  const changed = await firstThatHelps(changesFor(candidate, failure), failure, search);
  if (changed) yield* solutions(changed, search);
}

function blockerOf(origin: CallOrigin, { farthest, isCutShort }: Search): InputError | undefined {
  const added = farthest && farthest.candidate.text === origin.text && flagsFor(origin, farthest.candidate);
  if (!farthest || !added) return undefined;
  const ending = isCutShort ? ", where the search for files was stopped" : "";
  return new InputError(
    `${farthest.failure.message}. That is with ${added}, which it needs too${ending}`,
    farthest.failure.excerpt,
  );
}

/** A name that we had to declare may as well be a mistyped input. It is none if its first value leaves no trace. */
async function areOutputs(candidate: Candidate, names: string[], build: Builder): Promise<boolean> {
  const results: string[] = [];
  for (const [number, truth] of [
    ["0", ".false."],
    ["3", ".true."],
  ]) {
    const starts = names.map((name) => `${name} = ${/^logical/.test(candidate.types[name]) ? truth : number}`);
    const { values } = await build(declared({ ...candidate, setup: [...starts, ...candidate.setup] }), true);
    results.push(values?.join() ?? number);
  }
  return results[0] === results[1];
}

/** What to change in `origin`, if changes that start from `first` lead to a program that builds. */
export async function findFix(origin: CallOrigin, first: CallOrigin, build: Builder): Promise<Found> {
  const search: Search = { build, builds: 0, started: Date.now(), isCutShort: false };
  const working = solutions({ ...first, types: {} }, search);
  const candidate: Candidate | undefined = (await working.next()).value;
  if (!candidate) return { blocker: blockerOf(origin, search) };
  const rival: Candidate | undefined = (await working.next()).value;
  const { names } = readExpression(candidate);
  const spare = Object.keys(candidate.types).filter((name) => !names.includes(name));
  const isSure = spare.length === 0 || (await areOutputs(candidate, spare, build));
  const condition = `if ${listed(spare)} ${spare.length > 1 ? "are spare outputs" : "is a spare output"}, `;
  const flags = flagsFor(origin, candidate);
  const isSameCall = candidate.text === origin.text;
  const fix = {
    origin: declared(candidate),
    flags,
    words: `${isSure ? "" : condition}${isSameCall ? "add" : "write"} ${flags}${rival ? `, or else ${flagsFor(origin, rival)}` : ""}`,
    isOnly: isSure && isSameCall && !rival && !search.isCutShort,
  };
  return { fix };
}
