// A routine's file: JSON whose keys are the names of the flags, with paths that are relative to the file.

import { existsSync, mkdirSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import * as v from "valibot";
import { parseShape } from "../../io/input/shape.js";
import { readStored } from "../../io/input/stored.js";
import { readText } from "../../io/input/text-file.js";
import { refuseToReplaceInput } from "../../io/output/replaced-input.js";
import { WholeFile } from "../../io/output/whole-file.js";
import { shapeText } from "../../numerics/faddeeva/shape.js";
import { QUANTITIES } from "../../numerics/methods/quantity.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { note, warn } from "../../support/progress.js";
import { posixWord, shellWord, wordsOf } from "../../support/shell.js";
import { usualShape } from "../external/expression.js";
import { type Checkout, checkOut } from "../revision/check-out.js";
import type { Routine } from "../routine.js";
import { languageOf, ROUTINE_KEYS, type Spec, type UserOptions } from "./spec.js";

const FORMAT = {
  name: "pvoigt-routine",
  version: 1,
  noun: "routine's file",
  remedy: "mend it, or write it with --save",
};
const TEXT = v.optional(v.string());
const TEXTS = v.optional(
  v.union([
    v.array(v.string()),
    v.pipe(
      v.string(),
      v.transform((text) => [text]),
    ),
  ]),
);
const VERSION_1 = v.strictObject({
  ...Object.fromEntries(ROUTINE_KEYS.map((key) => [key, TEXT])),
  format: v.string(),
  version: v.number(),
  name: TEXT,
  source: TEXTS,
  setup: TEXTS,
  flags: TEXT,
  convention: v.optional(v.picklist(["k", "sigma", "hwhm", "fwhm"])),
  "unit-peak": v.optional(v.boolean()),
  timeout: v.optional(v.pipe(v.number(), v.gtValue(0))),
  quantity: v.optional(v.picklist(QUANTITIES)),
  shape: TEXT,
});

/** The words of `--flags` that hold a path, and those that a path follows. */
const WITH_PATH =
  /^(-[ILJ]|-i(?:system|quote|dirafter)(?=.)|@|--project=(?!@)|(?!-)(?=.*\.(?:[oa]|obj|lib|so[.\d]*|dylib|dll)$))(.+)$/;
const BEFORE_PATH = /^-([ILJ]|include|imacros|isystem|iquote|idirafter|module)$/;

/** The routine with each of its paths moved. A source that `isFile` denies is a package, or a header of the system. */
function moved(spec: Spec, move: (path: string) => string, isFile: (path: string) => boolean): Spec {
  const words = wordsOf(spec.flags ?? "");
  const changed = words.map((word, i) =>
    BEFORE_PATH.test(words[i - 1] ?? "")
      ? move(word)
      : word.replace(WITH_PATH, (_all, head: string, path: string) => head + move(path)),
  );
  const isPath = spec.key === "values" || (spec.key === "module" && isFile(spec.text.replace(/#[^#]*$/, "")));
  return {
    ...spec,
    text: isPath ? move(spec.text) : spec.text,
    source: spec.source?.map((path) => (isFile(path) ? move(path) : path)),
    flags: String(changed) === String(words) ? spec.flags : changed.map(posixWord).join(" "),
  };
}

/** `FILE@REV`. Either part may hold an @ of its own. */
function splitRevision(text: string, flag: string): [file: string, revision?: string] {
  const marks = existsSync(text) ? [] : [...text.matchAll(/(?<=.)@/g)].map(({ index }) => index);
  const at = marks.find((place) => /\.json$/i.test(text.slice(0, place)) || existsSync(text.slice(0, place)));
  if (at === text.length - 1) throw new InputError(`${flag}: ${text} ends in @; add a revision, as in ${text}main`);
  return at === undefined ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

/** The file as it was at the revision. The change that adds a routine's file is judged with today's. */
function pathAt({ inCopy }: Checkout, file: string, revision: string, flag: string): string {
  const then = inCopy(resolve(file));
  if (then && existsSync(then)) return then;
  if (!existsSync(file))
    throw new InputError(`${flag}: ${revision} has no ${file}, and neither has the work tree; check its name`);
  note(`${revision} has no ${file}, so today's file is used on the sources of ${revision}`);
  return file;
}

/** A routine whose paths, which the file gives from `home`, lead to today's files. */
function inWorkTree(spec: Spec, home: string): Spec {
  const move = (path: string): string => (isAbsolute(path) ? path : relative("", resolve(home, path)) || ".");
  return { ...moved(spec, move, (path) => isFileName(path, [move(path)])), folders: [process.cwd(), home] };
}

/** The same with every path, also one inside a text, leading into the revision's copy. */
function atRevision(spec: Spec, home: string, checkout: Checkout, flag: string): Spec {
  const { inCopy, withPathsMoved } = checkout;
  const move = (path: string): string => {
    const [today, then] = [resolve(home, path), inCopy(resolve(home, path))];
    if (!then && !isAbsolute(path))
      warn(`${today} lies outside the repository, so it is taken as it is now, and not as at ${spec.revision}`);
    return then ?? today;
  };
  const found = moved(spec, move, (path) => isFileName(path, [move(path), resolve(home, path)]));
  const absent = spec.source?.find((path, i) => found.source?.[i] !== path && !existsSync(found.source?.[i] ?? ""));
  if (absent)
    throw new InputError(
      `${flag}: ${spec.revision} has no ${relative("", resolve(home, absent))}; commit it there first`,
    );
  const folders = [inCopy(process.cwd()) ?? move("."), move(".")];
  for (const folder of folders) mkdirSync(folder, { recursive: true });
  const { text, setup, flags } = found;
  return {
    ...found,
    text: withPathsMoved(text),
    setup: setup?.map(withPathsMoved),
    flags: flags && withPathsMoved(flags),
    folders,
    checkout,
  };
}

/** A source that is no file is a package, or a header of the system. A missing file must not pass for one. */
function isFileName(path: string, places: string[]): boolean {
  return [...places, path].some(existsSync) || /^\.|\.(?!h\w*$)\w+$/.test(path);
}

export async function readRoutine(
  text: string,
  flag: string = "--routine",
): Promise<[Spec, Pick<UserOptions, "quantity" | "shape">]> {
  const [file, revision] = splitRevision(text, flag);
  const checkout = revision ? checkOut(resolve(file), revision, flag) : undefined;
  const path = checkout && revision ? pathAt(checkout, file, revision, flag) : file;
  const stored = readStored(await readText(path), text, FORMAT, () => VERSION_1);
  const { format: _format, version: _version, quantity, shape, "unit-peak": unitPeak, ...rest } = stored;
  const keys = ROUTINE_KEYS.filter((key) => key in stored);
  if (keys.length !== 1)
    throw new InputError(
      `${flag}: ${text} must have one of the keys ${ROUTINE_KEYS.join(", ")}, and has ${listed(keys) || "none"}`,
    );
  const spec: Spec = { ...rest, unitPeak, quantity, key: keys[0], text: Reflect.get(stored, keys[0]), file, revision };
  const language = languageOf(spec);
  const foreignKeys = language
    ? ["convention", ...(language.takesFlags ? [] : ["flags"])]
    : ["source", "setup", "flags"];
  const misfit = foreignKeys.find((key) => key in stored);
  if (misfit) throw new InputError(`${flag}: in ${text}, ${misfit} does not go with ${spec.key}; take it out`);
  const ratios = shape === undefined ? undefined : parseShape(shape);
  if (typeof ratios === "string") throw new InputError(`${flag}: the shape in ${text} is wrong. ${ratios}`);
  const home = dirname(resolve(file));
  return [checkout ? atRevision(spec, home, checkout, flag) : inWorkTree(spec, home), { quantity, shape: ratios }];
}

/** Puts each file's routine in the place of its `--routine`. Its quantity and shape hold unless the command gives others. */
export async function readRoutineFiles(options: UserOptions): Promise<UserOptions> {
  const given: Spec[] = [];
  const judged: Pick<UserOptions, "quantity" | "shape">[] = [];
  for (const spec of options.given ?? []) {
    const [read, says] = spec.key === "routine" ? await readRoutine(spec.text) : [spec];
    given.push(read);
    if (says) judged.push(says);
  }
  const agreed = <Value>(
    key: "quantity" | "shape",
    values: (Value | undefined)[],
    textOf: (value?: Value) => string,
  ): Value | undefined => {
    if (new Set(values.map(textOf)).size < 2) return values.find((value) => value !== undefined);
    // A baseline knows each routine's quantity.
    if (key === "quantity" && "baseline" in options) return undefined;
    throw new InputError(`--routine: the files differ in their ${key}; choose one with --${key}`);
  };
  return {
    given,
    quantity:
      options.quantity ??
      agreed(
        "quantity",
        judged.map((each) => each.quantity),
        (quantity) => quantity ?? "real",
      ),
    shape:
      options.shape ??
      agreed(
        "shape",
        judged.map((each) => each.shape),
        shapeText,
      ),
  };
}

/** Writes the flags with which a routine was built, those that had to be added included. */
export async function saveRoutine(path: string, spec: Spec, { origin }: Routine, options: UserOptions): Promise<void> {
  if (spec.revision) throw new InputError("--save: a routine at a revision has no files of its own; leave out the @");
  const others = ["output", "baseline"].map((key) => Reflect.get(options, key));
  if (others.some((other) => other && resolve(other) === resolve(path)))
    throw new InputError(`--save: this command has another use for ${path}; write to another file`);
  refuseToReplaceInput(path, "--save", { ...spec, file: undefined });
  const file = new WholeFile(path, "--save");
  const old = existsSync(path) && !path.startsWith("/dev/") ? await readText(path) : "";
  if (old.trim() && !old.includes(FORMAT.name))
    throw new InputError(`--save: ${path} holds something else; write to another file`);
  const home = dirname(resolve(path));
  const move = (own: string): string =>
    isAbsolute(own) && relative(home, own).startsWith("..") ? own : relative(home, own).replaceAll("\\", "/") || ".";
  const used =
    origin.kind === "call"
      ? { ...spec, source: origin.sources, setup: origin.setup, flags: origin.flags.trim() }
      : spec;
  const { key, text, name, source, setup, flags, convention, unitPeak, timeout } = moved(used, move, existsSync);
  const folder = move(spec.folders?.[1] ?? ".");
  const entries = Object.entries({
    format: FORMAT.name,
    version: FORMAT.version,
    name,
    [key]: key === "exec" && folder !== "." ? `cd ${shellWord(folder)} && ${text}` : text,
    source,
    setup,
    flags,
    convention,
    "unit-peak": unitPeak,
    timeout,
    // For a table, even the default says something: that negative y is meant.
    quantity: options.quantity === "real" && key !== "values" ? undefined : options.quantity,
    // Only a call that uses the ratios needs to be told that they are 0.
    shape:
      options.shape && (shapeText(options.shape) || (origin.kind === "call" && usualShape(origin) ? "gamma2=0" : "")),
  }).filter(([, value]) => String(value ?? "") !== "");
  await file.write([`${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`]);
}
