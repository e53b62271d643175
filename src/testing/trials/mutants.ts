// Changes a routine at random, and holds the gate to a dense grid that shares no point and no code with it.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { faddeeva } from "../../index.js";
import { runGate } from "../../jobs/gate/gate.js";
import { failuresIn } from "../../jobs/gate/limit-check.js";
import { updateBaseline } from "../../jobs/gate/update.js";
import { type RoutineOptions, userRoutines } from "../../routines/choice.js";
import { temporaryFolder, writeInto } from "../../routines/external/workspace.js";
import { cleanUpNow } from "../../support/clean-up.js";
import { InputError } from "../../support/input-error.js";
import { packagePath } from "../../support/package-files.js";
import { type Random, seeded } from "./random.js";

export interface Subject {
  key: string;
  text: string;
  file: string;
  flags?: string;
  isSingle?: boolean;
}

export const SUBJECTS: Subject[] = [
  { key: "fortran", text: "w4(x, y)", file: "w4.F90" },
  { key: "c", text: "regions(x, y)", file: "regions.c" },
  { key: "python", text: "regions(x, y)", file: "regions.py" },
  { key: "c", text: "regions(x, y)", file: "regions.c", flags: "-DSINGLE", isSingle: true },
];

const SWAPS: Record<string, string[]> = {
  "+": ["-"],
  "-": ["+"],
  "<": ["<=", ">"],
  ">": [">=", "<"],
  ">=": [">", "<"],
};
/** A patch is this many steps of the grid wide and high: 10 % in x, and a factor of 2 in y. */
const PATCH = { x: 6, y: 5 };
const SIZES = Array.from({ length: 1159 }, (_size, i) => 1.003e-3 * 1.1 ** (i / PATCH.x));
const XS = Float64Array.from([...SIZES.map((size) => -size).reverse(), ...SIZES]);
const YS = Array.from({ length: 199 }, (_y, i) => 1.02e-8 * 2 ** (i / PATCH.y));
/** The share of itself by which docs/gate.md lets an error at a point grow. */
const RESOLUTION = 2e-4;

let exact: Float64Array[] | undefined;

/** One changed number, sign or comparison, in a line of arithmetic. */
function mutated(source: string, random: Random): { text: string; change: string } {
  const spots = [
    ...source.matchAll(/(?<![\w.(]|\*\*|\(8)\d+\.?\d*(?![\w.]*[\]:])|(?<=\()\d+\.\d+|(?<= )(?:>=|[-+<>])(?= )/g),
  ].filter(({ index }) => {
    const line = source.slice(source.lastIndexOf("\n", index) + 1, source.indexOf("\n", index));
    return !/^\s*([!#"]|\/\*|for|while|import)/.test(line);
  });
  const { index, 0: old } = random.pick(spots);
  const nudge = random.pick([-1, 1]) * (random.chance(0.5) ? random.size(1e-8, 1e-2) : random.size(0.01, 0.6));
  const fresh = SWAPS[old] ? random.pick(SWAPS[old]) : (Number(old) * (1 + nudge)).toFixed(12);
  const line = source.slice(0, index).split("\n").length;
  return {
    text: source.slice(0, index) + fresh + source.slice(index + old.length),
    change: `line ${line}: ${old} → ${fresh}`,
  };
}

async function errorsOf(options: RoutineOptions): Promise<Float64Array[]> {
  const right = exact ?? YS.map((y) => XS.map((x) => faddeeva(x, y).re));
  exact = right;
  const [routine] = await userRoutines(options, false);
  const rows = YS.map((y) => ({ x: XS, y, out: new Float64Array(XS.length) }));
  await routine.fill(rows);
  return rows.map(({ out }, k) =>
    out.map((value, i) => (Number.isFinite(value) ? Math.abs(value / right[k][i] - 1) : Infinity)),
  );
}

/** Whether some patch is worse at every point; and whether the largest error of some patch is. */
function worsePatches(
  before: Float64Array[],
  after: Float64Array[],
  noises: Float64Array[],
): { throughout: boolean; atMost: boolean } {
  const isWorse = (was: number, now: number, noise: number): boolean =>
    now > was * (1 + RESOLUTION) + noise * Math.max(1, was);
  const found = { throughout: false, atMost: false };
  for (let row = 0; row + PATCH.y < YS.length && !found.throughout; row++) {
    for (let first = 0; first + PATCH.x < XS.length; first++) {
      let [was, now, isAll] = [0, 0, true];
      for (let k = row; k <= row + PATCH.y; k++) {
        for (let i = first; i <= first + PATCH.x; i++) {
          was = Math.max(was, before[k][i]);
          now = Math.max(now, after[k][i]);
          isAll &&= isWorse(before[k][i], after[k][i], noises[k][i]);
        }
      }
      found.throughout ||= isAll;
      found.atMost ||= isWorse(was, now, noises[row][first]);
    }
  }
  return found;
}

export interface Mutant {
  change: string;
  /** What the dense grid shows. */
  isWorse: boolean;
  hasWorseMaximum: boolean;
  isSame: boolean;
  fails: boolean;
}

/** So many mutants of a subject that build and run. */
export async function mutantsOf(
  { key, text, file, flags, isSingle }: Subject,
  count: number,
  seed: number,
): Promise<Mutant[]> {
  const random = seeded(seed);
  const source = readFileSync(packagePath(`fixtures/cases/gate/${file}`), "utf8");
  const optionsFor = (code: string): RoutineOptions => ({
    given: [{ key, text }],
    source: [writeInto(temporaryFolder(), basename(file), code)],
    flags,
  });
  const path = join(temporaryFolder(), "baseline.json");
  await updateBaseline(path, optionsFor(source));
  const recorded = readFileSync(path, "utf8");
  const before = await errorsOf(optionsFor(source));
  // In single precision, K is rounded on the scale of |w|.
  const noises = YS.map((y) =>
    XS.map((x) => (isSingle ? 1e-5 * Math.hypot(1, faddeeva(x, y).im / faddeeva(x, y).re) : 1e-12)),
  );
  const mutants: Mutant[] = [];
  while (mutants.length < count) {
    cleanUpNow();
    const { text: code, change } = mutated(source, random);
    const options = { ...optionsFor(code), timeout: 10 };
    const after = await errorsOf(options).catch((error: unknown) =>
      error instanceof InputError ? undefined : Promise.reject(error),
    );
    if (!after) continue;
    const { suites } = await runGate({ ...options, baseline: writeInto(temporaryFolder(), "baseline.json", recorded) });
    const { throughout, atMost } = worsePatches(before, after, noises);
    const isSame = after.every((row, k) => row.every((error, i) => error === before[k][i]));
    mutants.push({
      change,
      isWorse: throughout,
      hasWorseMaximum: atMost,
      isSame,
      fails: failuresIn(suites[0].checks).length > 0,
    });
  }
  cleanUpNow();
  return mutants;
}

export async function main([count = "200", seed = "1"]: string[]): Promise<boolean> {
  let isSound = true;
  for (const [i, subject] of SUBJECTS.entries()) {
    const all = await mutantsOf(subject, Number(count) / SUBJECTS.length, Number(seed) + 1000 * i);
    const failing = (some: Mutant[]): string => `${some.filter(({ fails }) => fails).length} of ${some.length} fail`;
    console.log(`${subject.file} ${subject.flags ?? ""}`);
    console.log(`  worse throughout a patch: ${failing(all.filter(({ isWorse }) => isWorse))}`);
    console.log(
      `  worse only in a patch's maximum: ${failing(all.filter((each) => each.hasWorseMaximum && !each.isWorse))}`,
    );
    console.log(`  unchanged: ${failing(all.filter(({ isSame }) => isSame))}`);
    for (const { change } of all.filter((each) => (each.isWorse || each.hasWorseMaximum) && !each.fails))
      console.log(`  passes: ${change}`);
    isSound &&= all.every(({ isWorse, fails }) => fails || !isWorse);
  }
  return isSound;
}
