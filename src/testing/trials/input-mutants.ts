// Gives a sound Python routine a fault that ascending rows of one sign cannot show, with random constants.

import { join } from "node:path";
import { runGate } from "../../jobs/gate/gate.js";
import { failuresIn } from "../../jobs/gate/limit-check.js";
import { updateBaseline } from "../../jobs/gate/update.js";
import type { RoutineOptions } from "../../routines/choice.js";
import { temporaryFolder, writeInto } from "../../routines/external/workspace.js";
import { type Random, seeded } from "./random.js";

const PRELUDE = `import numpy as np
from scipy.special import wofz
def wing(x, y):
    z = x + 1j * y
    return (1j / np.sqrt(np.pi) * z / (z * z - 0.5)).real
def K(x, y):
    return np.where(np.abs(x) + y > 15, wing(x, y), wofz(x + 1j * y).real)
def V(x, s, g):
    return K(x / s / 2**0.5, g / s / 2**0.5) / s / (2 * np.pi) ** 0.5 if s else g / np.pi / (x * x + g * g)
`;

/** Each gives the body of a profile of x, s and g. */
const FAULTS: Record<string, (random: Random) => string> = {
  "the ends decide": (r) =>
    `V(x, 0 if min(abs(x[0]), abs(x[-1])) > ${r.size(15, 25)} * s and x[0] * x[-1] < 0 else s, g)`,
  "a block repeats": (r) => `V(x[np.arange(len(x)) % ${r.pick([1024, 2048, 4096, 8192, 32768])}], s, g)`,
  "it sorts": () => "V(np.sort(x), s, g)",
  "it stops in the wing": (r) =>
    `np.where(np.maximum.accumulate(x) > ${r.size(15, 25)} * s, V(x + 1e3 * s * (x < 10 * s), s, g), V(x, s, g))`,
  "a border is lost": (r) =>
    `V(x, s, g) * np.where(np.abs(x) == ${r.pick([1.5, 2.5, 5.5, 8, 12])} * 4, ${1 + r.size(0.01, 1)}, 1)`,
  "gamma has a floor": (r) => `V(x, s, max(g, ${r.size(1e-12, 1e-9)} * s))`,
  "sigma has a floor": (r) => `V(x, max(s, ${r.size(1e-11, 1e-2)}), g)`,
  "sigma has a ceiling": (r) => `V(x, min(s, ${r.size(1e3, 1e11)}), g)`,
  "the Lorentzian is off": (r) => `V(x, s, g) * (1 if s else ${1 + r.size(1e-6, 1)})`,
  "one point is off": () => "V(x, s, g) * (len(x) > 1)",
};
const HARMLESS = ["V(x[::-1], s, g)[::-1]", "V(3 * x, 3 * s, 3 * g) * 3"];

export interface InputMutant {
  body: string;
  isFaulty: boolean;
  fails: boolean;
}

/** So many of each kind of fault, and the harmless changes. */
export async function inputMutants(count: number, seed: number): Promise<InputMutant[]> {
  const random = seeded(seed);
  const optionsFor = (body: string): RoutineOptions => ({
    given: [{ key: "python", text: "profile(offset, sigma, gamma)" }],
    source: [writeInto(temporaryFolder(), "lines.py", `${PRELUDE}def profile(x, s, g):\n    return ${body}\n`)],
    name: "mutant",
  });
  const baseline = join(temporaryFolder(), "baseline.json");
  await updateBaseline(baseline, optionsFor("V(x, s, g)"));
  const faulty = Object.values(FAULTS).flatMap((fault) => Array.from({ length: count }, () => fault(random)));
  const mutants: InputMutant[] = [];
  for (const body of [...new Set(faulty), ...HARMLESS]) {
    const { suites } = await runGate({ ...optionsFor(body), baseline });
    mutants.push({ body, isFaulty: faulty.includes(body), fails: failuresIn(suites[0].checks).length > 0 });
  }
  return mutants;
}

export async function main([count = "10", seed = "1"]: string[]): Promise<boolean> {
  const all = await inputMutants(Number(count), Number(seed));
  const failing = (some: InputMutant[]): string => `${some.filter(({ fails }) => fails).length} of ${some.length} fail`;
  console.log(
    `faulty: ${failing(all.filter(({ isFaulty }) => isFaulty))}; harmless: ${failing(all.filter(({ isFaulty }) => !isFaulty))}`,
  );
  const misjudged = all.filter(({ isFaulty, fails }) => isFaulty !== fails);
  for (const { body } of misjudged) console.log(`  misjudged: ${body}`);
  return misjudged.length === 0;
}
