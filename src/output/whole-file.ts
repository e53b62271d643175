import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { whenInterrupted } from "../support/cleanup.js";
import { errorCode, fileCause } from "../support/file-error.js";
import { InputError } from "../support/input-error.js";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Checks at once that the file can be written, and returns a function that writes it whole or not at all. */
export function wholeFileWriter(path: string, flag: string): (chunks: Chunks) => Promise<void> {
  const refusal = (cause: string): InputError => new InputError(`${flag}: cannot write ${path}: ${cause}`);
  let target = path;
  let temporary: string | undefined;
  let mode: number | undefined;
  try {
    if (path === "" || /[\\/]$/.test(path)) throw new Error("name a file");
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder; name a file");
    if (existing) accessSync(path, constants.W_OK);
    // A device or pipe cannot be replaced, so it is written directly.
    if (!existing || (existing.isFile() && !path.startsWith("/dev/std"))) {
      if (existing) [target, mode] = [realpathSync(path), existing.mode];
      temporary = join(dirname(target), `.pvoigt-${process.pid}.tmp`);
      closeSync(openSync(temporary, "wx"));
      rmSync(temporary);
    }
  } catch (error) {
    throw refusal(fileCause(error));
  }

  const discard = (): void => {
    if (temporary) rmSync(temporary, { force: true });
  };
  return async (chunks) => {
    let handle: FileHandle | undefined;
    let release = (): void => {};
    try {
      for await (const chunk of chunks) {
        if (!handle) release = whenInterrupted(discard);
        handle ??= await open(temporary ?? target, temporary ? "wx" : "a");
        await handle.appendFile(chunk);
      }
      if (temporary && mode !== undefined) chmodSync(temporary, mode);
      await handle?.close();
      if (temporary) renameSync(temporary, target);
    } catch (error) {
      await handle?.close();
      discard();
      throw /^E[A-Z]+$/.test(errorCode(error)) ? refusal(fileCause(error)) : error;
    } finally {
      release();
    }
  };
}
