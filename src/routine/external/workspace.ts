import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { whenInterrupted } from "../../support/clean-up.js";
import { fileCause } from "../../support/file-error.js";
import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";

/** How to start a driver. */
export interface Program {
  words: string[];
  variables?: NodeJS.ProcessEnv;
  cwd?: string;
  /** The linker's refusal, if the program was linked without some of what it names. */
  unlinked?: InputError;
  /** Statements that may fill the routine's tables. */
  preparations?: string[];
}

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
  whenInterrupted(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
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
