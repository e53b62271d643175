// Which entries of a baseline are a routine's own. A name alone cannot tell: two functions of one file have the same.

import { createHash } from "node:crypto";
import { basename, dirname, relative, resolve } from "node:path";
import { isSlope } from "../../../numerics/methods/quantity.js";
import type { Identity, Routine } from "../../../routines/routine.js";
import type { Entry, Fingerprint } from "./entry.js";

/** The same from any working folder, and in any clone of the project. */
function fromBaseline(baselinePath: string, path: string): string {
  return relative(dirname(resolve(baselinePath)), resolve(path)).replaceAll("\\", "/");
}

export function fingerprintOf({ files, member, text, savedIn }: Identity, baselinePath: string): Fingerprint {
  const digest = (...parts: unknown[]): string =>
    createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 12);
  return {
    call: digest(files[0] && fromBaseline(baselinePath, files[0]), member, text),
    file: savedIn && digest(fromBaseline(baselinePath, savedIn)),
  };
}

/** The names that a routine's entry may have, from the plainest to the most exact. */
export function entryNames({ name, identity }: Routine, baselinePath: string): string[] {
  if (!identity || identity.isNamed) return [name];
  const [file] = identity.files;
  const plain = file ? [basename(file), fromBaseline(baselinePath, file)] : [name];
  const exact = identity.member ? plain.map((each) => `${each}#${identity.member}`) : [];
  return [...new Set([plain[0], ...exact.slice(0, 1), ...plain.slice(1), ...exact.slice(1)])];
}

/** Earlier releases named an entry for the command line at hand, and on a grid for any one of its sources. */
function hasOlderName(routine: Routine, { name, fingerprint, errors }: Entry, mayBeAnySource: boolean): boolean {
  const sources = routine.identity?.files.map((path) => basename(path)) ?? [];
  if (fingerprint) return false;
  if (!sources.includes(name)) return name === routine.name || name === routine.identity?.member;
  return name === sources[0] || (errors.kind === "grid" && (mayBeAnySource || name === routine.name));
}

/** The entries that are surely this routine's: by the name that the user gave, by its call, or by its routine file. */
function surelyOwn(routine: Routine, entries: Entry[], baselinePath: string): Entry[] {
  const { identity } = routine;
  const named = entries.filter(({ name }) => name === routine.name);
  if (!identity) return named;
  const own = fingerprintOf(identity, baselinePath);
  const among = identity.isNamed ? named : entries;
  const byCall = among.filter(({ fingerprint }) => fingerprint?.call === own.call);
  if (byCall.length > 0) return byCall;
  const byFile = among.filter(({ fingerprint }) => own.file && fingerprint?.file === own.file);
  return byFile.length > 0 || !identity.isNamed ? byFile : ofOneCall(named);
}

/** Where entries of one name came from several calls, and nothing tells which this is, it is taken for the values'. */
function ofOneCall(entries: Entry[]): Entry[] {
  const first = entries.find(({ quantity }) => !isSlope(quantity)) ?? entries[0];
  return entries.filter(({ fingerprint }) => fingerprint?.call === first.fingerprint?.call);
}

/** What `--update` may replace. */
export function entriesToReplace(routine: Routine, entries: Entry[], baselinePath: string): Entry[] {
  const own = surelyOwn(routine, entries, baselinePath);
  if (own.length > 0 || routine.identity?.isNamed) return own;
  return entries.filter((entry) => hasOlderName(routine, entry, false)).slice(0, 1);
}

/** What a routine is checked against. If its call has changed, a name will do, as long as it leaves no doubt. */
export function entriesToCheck(
  routine: Routine,
  entries: Entry[],
  baselinePath: string,
): { own: Entry[]; hasChanged: boolean } {
  const own = surelyOwn(routine, entries, baselinePath);
  if (own.length > 0 || !routine.identity) return { own, hasChanged: false };
  if (routine.identity.isNamed) return { own, hasChanged: false };
  const older = entries.filter((entry) => hasOlderName(routine, entry, true));
  const [plainest, ...exact] = entryNames(routine, baselinePath);
  if (older.length > 0) return { own: [older.find(({ name }) => name === plainest) ?? older[0]], hasChanged: false };
  const isHeld = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  const hasNamesakes = entries.some(
    ({ name }) => name !== plainest && basename(name).replace(/(#\w+!?)?( \(\d+\))?$/, "") === plainest,
  );
  const name = exact.findLast(isHeld) ?? (hasNamesakes ? undefined : plainest);
  return { own: ofOneCall(entries.filter((entry) => entry.name === name)), hasChanged: true };
}
