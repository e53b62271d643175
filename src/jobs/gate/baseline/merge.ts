import { type Shape, shapeText } from "../../../numerics/faddeeva/shape.js";
import type { Routine } from "../../../routines/routine.js";
import { listed } from "../../../support/numerals.js";
import { note, warn } from "../../../support/progress.js";
import { storedMethod } from "../subjects.js";
import { type Baseline, type Entry, type Errors, keyOf } from "./entry.js";
import { entryNames, fingerprintOf } from "./match.js";

/** Newly measured errors, and the entry that they take the place of. */
export interface Fresh {
  routine: Routine;
  errors: Errors;
  earlier?: Entry;
}

/** The plainest name that no other routine's entry has. A name that the user gave is used as it is. */
function freeName({ routine, earlier }: Fresh, entry: Entry, entries: Entry[], path: string): string {
  if (!routine.identity || routine.identity.isNamed) return routine.name;
  const isFree = (name: string): boolean => {
    const holder = entries.find((other) => keyOf(other) === keyOf({ ...entry, name }));
    const isEarlier = name === earlier?.name && holder?.fingerprint?.call === earlier.fingerprint?.call;
    return !holder || isEarlier || holder.fingerprint?.call === entry.fingerprint?.call;
  };
  const names = [...(earlier ? [earlier.name] : []), ...entryNames(routine, path)];
  const numbered = entries.map((_entry, i) => `${names[0]} (${i + 2})`);
  const name = [...names, ...numbered].find(isFree) ?? names[0];
  if (name !== names[0])
    note(
      `${path} holds ${names[0]} from another call or file, so this one is named ${name}; to replace the other, add --name ${names[0]}`,
    );
  return name;
}

/** A built-in method that is left out of a new recording of its quantity is meant to go. */
function isLeftOut(entry: Entry, fresh: Entry[]): boolean {
  const isAlike = (other: Entry): boolean => other.quantity === entry.quantity && other.measure === entry.measure;
  return (
    storedMethod(entry.name) !== undefined &&
    !fresh.includes(entry) &&
    fresh.some((other) => storedMethod(other.name) && isAlike(other))
  );
}

/** The old entries with the new ones among them, in the file's own order, so that a diff shows only what moved. */
export function merged(
  old: Baseline | undefined,
  shape: Shape | undefined,
  recordings: Fresh[],
  path: string,
): { all: Entry[]; fresh: Entry[] } {
  const entries = [...(old?.entries ?? [])];
  const fresh = recordings.map((recording) => {
    const { name, identity, comparison } = recording.routine;
    const fingerprint = identity && fingerprintOf(identity, path);
    const entry: Entry = {
      name,
      quantity: comparison.quantity,
      measure: comparison.measure,
      fingerprint,
      errors: recording.errors,
    };
    entry.name = freeName(recording, entry, entries, path);
    const place = entries.findIndex((other) => keyOf(other) === keyOf(entry));
    // Recorded by its flags, it is still the routine of its file.
    if (fingerprint && entries[place]?.fingerprint?.call === fingerprint.call)
      fingerprint.file ??= entries[place].fingerprint?.file;
    entries[place < 0 ? entries.length : place] = entry;
    return entry;
  });
  const isSameShape = shapeText(old?.shape) === shapeText(shape);
  const dropped = entries.filter((entry) => (isSameShape ? isLeftOut(entry, fresh) : !fresh.includes(entry)));
  if (old && !isSameShape) warn(`${path} had another shape; its old figures were dropped`);
  if (dropped.length > 0)
    warn(`${path} no longer holds ${listed(dropped.map(({ name }) => name))}; to keep a method, name it in --method`);
  return { all: entries.filter((entry) => !dropped.includes(entry)), fresh };
}
