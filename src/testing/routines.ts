import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, vi } from "vitest";
import { sample } from "../measure/sample.js";
import { userRoutines } from "../routines/choice.js";
import { cleanUpNow } from "../support/clean-up.js";
import { watchWith } from "../support/progress.js";
import { wordsOf } from "../support/shell.js";
import { scratch } from "./run.js";

/** What the jobs have warned of in this test. */
export const warnings = [];
export const notes = [];
beforeEach(() =>
  watchWith({
    warn: (message) => warnings.push(message),
    note: (message) => notes.push(message),
    startProgress: () => () => {},
  }),
);
afterEach(() => {
  cleanUpNow();
  vi.unstubAllEnvs();
  warnings.length = 0;
  notes.length = 0;
});

/** Makes a new folder with these files the working folder. */
export function inFolder(files, name = "project") {
  const folder = join(mkdtempSync(join(scratch, "own-")), name);
  for (const [path, text] of Object.entries({ ".git": "", ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  process.chdir(folder);
}

export const userRoutine = async (options, mayGuess = false) => (await userRoutines(options, mayGuess))[0];

export async function valuesOf(options, mayGuess) {
  const rows = [0.5, 1].map((y) => ({ x: Float64Array.of(1, 2, 3), y }));
  return (await sample(await userRoutine(options, mayGuess), rows)).flatMap(({ out }) => [...out]);
}

/** Every routine that is given to this is x + 10 y in some disguise. */
export async function expectSum(options, mayGuess) {
  expect(await valuesOf(options, mayGuess)).toEqual([6, 7, 8, 11, 12, 13]);
}

/** The call is refused with this remedy, and the remedy, as a user would paste it, works. */
export async function expectRemedy(options, remedy) {
  const { message } = await valuesOf(options).catch((error) => error);
  expect(message?.replace(/.*(?:add|write) (?=--)/, "")).toBe(remedy);
  const mended = { ...options };
  for (const words = wordsOf(remedy); words.length > 0; ) {
    const [flag, text] = [words.shift().slice(2), words.shift()];
    mended[flag] = ["source", "setup"].includes(flag) ? [...(mended[flag] ?? []), text] : text;
  }
  await expectSum(mended);
}
