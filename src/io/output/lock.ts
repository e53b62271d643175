import { closeSync, openSync, rmSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { whenInterrupted } from "../../support/clean-up.js";
import { errorCode, fileCause } from "../../support/file-error.js";
import { InputError } from "../../support/input-error.js";

const RETRY_MS = 20;
/** A lock is held only while a file is read and written. One this old was left by a process that was killed. */
const STALE_MS = 20_000;

async function take(lock: string): Promise<void> {
  for (;;) {
    try {
      return closeSync(openSync(lock, "wx"));
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw new InputError(`cannot write ${lock}: ${fileCause(error)}`);
    }
    const taken = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - taken) > STALE_MS) rmSync(lock, { force: true });
    await setTimeout(RETRY_MS);
  }
}

/** Changes a file while other pvoigt processes wait, so that none of them overwrites another's change. */
export async function whileLocked<T>(path: string, change: () => Promise<T>): Promise<T> {
  const lock = `${path}.lock`;
  await take(lock);
  const release = (): void => rmSync(lock, { force: true });
  const forget = whenInterrupted(release);
  try {
    return await change();
  } finally {
    release();
    forget();
  }
}
