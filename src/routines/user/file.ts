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
import { posixWord, shellWord, wordsOf } from "../../support/shell.js";
import { usualShape } from "../external/expression.js";
import type { Routine } from "../routine.js";
import { checkOut } from "./revision.js";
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
const WITH_PATH = /^(-[ILJ]|@|--project=(?!@)|(?!-)(?=.*\.(?:[oa]|obj|lib|so[.\d]*|dylib|dll)$))(.+)$/;
const BEFORE_PATH = /^-([ILJ]|include|isystem|iquote|module)$/;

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
function splitRevision(text: string): [file: string, revision?: string] {
  const marks = existsSync(text) ? [] : [...text.matchAll(/(?<=.)@/g)].map(({ index }) => index);
  const at = marks.find((place) => /\.json$/i.test(text.slice(0, place)) || existsSync(text.slice(0, place)));
  if (at === text.length - 1) throw new InputError(`--routine: ${text} ends in @; add a revision, as in ${text}main`);
  return at === undefined ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

async function readRoutine(text: string): Promise<[Spec, Pick<UserOptions, "quantity" | "shape">]> {
  const [file, revision] = splitRevision(text);
  const inCopy = revision ? checkOut(resolve(file), revision) : (path: string): string => path;
  const path = revision ? inCopy(resolve(file)) : file;
  if (revision && !existsSync(path))
    throw new InputError(`--routine: ${revision} has no ${file}; commit it there first`);
  const stored = readStored(await readText(path), text, FORMAT, () => VERSION_1);
  const { format: _format, version: _version, quantity, shape, "unit-peak": unitPeak, ...rest } = stored;
  const keys = ROUTINE_KEYS.filter((key) => key in stored);
  if (keys.length !== 1)
    throw new InputError(
      `--routine: ${text} must have one of the keys ${ROUTINE_KEYS.join(", ")}, and has ${listed(keys) || "none"}`,
    );
  const spec: Spec = { ...rest, unitPeak, quantity, key: keys[0], text: Reflect.get(stored, keys[0]), file, revision };
  const language = languageOf(spec);
  const misfit = (language ? ["convention", !language.takesFlags && "flags"] : ["source", "setup", "flags"]).find(
    (key) => key && key in stored,
  );
  if (misfit) throw new InputError(`--routine: in ${text}, ${misfit} does not go with ${spec.key}; take it out`);
  const home = dirname(resolve(file));
  const move = (own: string): string =>
    isAbsolute(own) ? inCopy(own, true) : relative("", inCopy(resolve(home, own))) || ".";
  // A file that is missing there must not be taken from the working folder.
  const isFile = (own: string): boolean =>
    [move(own), resolve(home, own), own].some(existsSync) || /^\.|\.(?!h\w*$)\w+$/.test(own);
  const here = inCopy(process.cwd(), true);
  const folders = [revision && here === process.cwd() ? inCopy(home) : here, inCopy(home)];
  mkdirSync(folders[0], { recursive: true });
  const ratios = shape === undefined ? undefined : parseShape(shape);
  if (typeof ratios === "string") throw new InputError(`--routine: the shape in ${text} is wrong. ${ratios}`);
  return [
    { ...moved(spec, move, isFile), folders },
    { quantity, shape: ratios },
  ];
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
    quantity: options.quantity,
    // Only a call that uses the ratios needs to be told that they are 0.
    shape:
      options.shape && (shapeText(options.shape) || (origin.kind === "call" && usualShape(origin) ? "gamma2=0" : "")),
  }).filter(([, value]) => String(value ?? "") !== "");
  await file.write([`${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`]);
}
