import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { whenInterrupted } from "../../support/clean-up.js";
import { fileCause } from "../../support/file-error.js";
import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";
import type { CallOrigin, Expression } from "../language.js";
import { NAMES_HELP } from "./expression.js";

function newFolder(): string {
  const wanted = resolve(tmpdir());
  for (const parent of [wanted, "/tmp", process.cwd()]) {
    try {
      const folder = mkdtempSync(join(parent, "pvoigt-"));
      if (parent !== wanted) warn(`TMPDIR: cannot write in ${wanted}, so ${parent} is used`);
      // Compilers read it too, and some run in another folder.
      process.env.TMPDIR = parent;
      return folder;
    } catch {
      // The next one may do.
    }
  }
  throw new InputError(`cannot write in ${wanted}; name a folder for temporary files in the variable TMPDIR`);
}

/** A folder that lasts as long as the command. */
export function temporaryFolder(): string {
  const folder = newFolder();
  whenInterrupted(() => {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    } catch (error) {
      // Windows holds a program's files for a while after it has ended. The verdict stands all the same.
      warn(`cannot remove ${folder}: ${fileCause(error)}`);
    }
  });
  return folder;
}

export function writeInto(folder: string, name: string, text: string, encoding: BufferEncoding = "utf8"): string {
  writeFileSync(join(folder, name), text, encoding);
  return join(folder, name);
}

/** Byte for byte, so that it can be written again whatever its encoding. */
export function readSource(path: string): string {
  try {
    return readFileSync(path, "latin1").replace(/^\xef\xbb\xbf/, "");
  } catch (error) {
    throw new InputError(`--source: cannot read ${path}: ${fileCause(error)}`);
  }
}

/** The call, for a driver that reads JSON. A source that is no file is left to it: it may be a package. */
export function writeSettings(
  { language, sources, setup, folders }: CallOrigin,
  expression: Expression,
  folder: string,
): void {
  const settings = {
    flag: language.flag,
    expression: expression.text,
    setup: setup.map((lines) => lines.trim()).join("\n"),
    along: expression.along,
    scalars: expression.scalars.map(({ name }) => name),
    uses_z: expression.names.includes("z"),
    sources: sources.map((path) =>
      existsSync(path.replace(/#[^#]*$/, "")) || existsSync(path) ? resolve(path) : path,
    ),
    folders,
    names_help: NAMES_HELP,
  };
  writeInto(folder, "settings.json", JSON.stringify(settings));
}
