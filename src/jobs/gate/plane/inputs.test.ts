import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { faddeeva, voigtProfile } from "../../../index.js";
import { scalesOf } from "../../../routines/convention.js";
import { withComparison } from "../../../routines/external/load.js";
import { PLAIN_COMPARISON, RoutineError } from "../../../routines/routine.js";
import { packagePath } from "../../../support/package-files.js";
import { exits, expectRefusal, save, saveRoutine } from "../../../testing/run.js";
import { compareInputs, recordInputs } from "./input-limits.js";
import { inputSetsFor } from "./inputs.js";

const K = (x, y) => faddeeva(x, y).re;
const wing = (x, y) => y / Math.sqrt(Math.PI) / (x * x + y * y);
const V = (offset, sigma, lorentzianHwhm) => voigtProfile(offset, { sigma, lorentzianHwhm });
const EVERYWHERE = [{ side: "both", x: [0, 1e5], y: [1e-8, 1e4], cells: [] }];

/** A routine in this process, from a function of a row and its y or widths. */
function ofRows(row, scales) {
  const call = async (calls) => ({
    values: Float64Array.from(calls.flatMap(({ at, fixed }) => row([...at], ...fixed))),
    seconds: [],
  });
  return withComparison({ name: "mine", origin: { kind: "exec" }, call, scales }, PLAIN_COMPARISON);
}

/** Records a routine, and gives a function that names the sets of inputs on which another one fails. */
async function recorded(row, scales) {
  const sets = inputSetsFor(ofRows(row, scales));
  const stored = [];
  for (const set of sets) stored.push(await recordInputs(ofRows(row, scales), set, EVERYWHERE));
  return async (changed) => {
    const failed = [];
    for (const [i, set] of sets.entries()) {
      const checks = await compareInputs(ofRows(changed, scales), set, stored[i], 0);
      if (checks.some(({ status }) => status === "fail")) failed.push(set.name);
    }
    return failed;
  };
}

const pointwise =
  (value) =>
  (xs, ...fixed) =>
    xs.map((x, i) => value(x, ...fixed, i, xs));
const crash = () => {
  throw new RoutineError("it crashed");
};

describe("for K", () => {
  const recording = recorded(pointwise(K));
  const failures = async (row) => (await recording)(row);

  test("the same routine passes", async () => expect(await failures(pointwise(K))).toEqual([]));

  test.each([
    [
      "a row across the center",
      (x, y, _i, xs) => (xs[0] < -20 && xs.at(-1) > 20 && xs.length < 99 ? wing(x, y) : K(x, y)),
    ],
    ["a descending row", (x, y, i, xs) => (xs[0] > 20 && xs[i - 1] > x ? wing(x, y) : K(x, y))],
    ["a shuffled row", (x, y, i, xs) => (xs[i - 1] > x && xs[i + 1] > x ? 0 : K(x, y))],
    ["a short row", (x, y, _i, xs) => (xs.length === 1 && y > 0 ? 0 : K(x, y))],
    ["a long row", (x, y, i) => (i < 4096 ? K(x, y) : 1.001 * K(x, y))],
    ["a long row", (x, y, i, xs) => K(i < 32768 ? x : xs[i - 32768], y)],
    ["a long row", (x, y, _i, xs) => (xs.length > 5000 ? crash() : K(x, y))],
    ["a round number", (x, y) => (x === -5.5 && y === 0.1 ? 1.001 * K(x, y) : K(x, y))],
    ["the real axis", (x, y) => (y === 0 && x > 3 ? 0 : K(x, y))],
    ["the real axis", (x, y) => (y === 0 && x === 0 ? NaN : K(x, y))],
  ])("a fault on %s fails", async (name, value) => expect(await failures(pointwise(value))).toContain(name));
});

test("what a routine could not do when it was recorded is not demanded, and the rest is", async () => {
  const limited = (factor) => (xs, y) =>
    xs.length > 5000 || y === 0 ? crash() : xs.map((x) => K(x, y) * (xs.length > 4000 ? factor : 1));
  const failures = await recorded(limited(1));
  expect(await failures(limited(1))).toEqual([]);
  expect(await failures(limited(1.001))).toEqual(["a long row"]);
});

test("an error may double at a round number, and may not grow fourfold", async () => {
  const withError = (factor) => pointwise((x, y) => K(x, y) * (1 + 1e-4 * (x === 2.5 ? factor : 1)));
  const failures = await recorded(withError(1));
  expect([await failures(withError(1.99)), await failures(withError(3.4))]).toEqual([[], ["a round number"]]);
});

describe("for a profile", () => {
  const recording = recorded(pointwise(V), scalesOf("sigma"));
  const failures = async (row) => (await recording)(row);

  test.each([
    [[], V],
    [["a Gaussian width of 0"], (offset, sigma, gamma) => V(offset, sigma, gamma) * (sigma === 0 ? Math.PI : 1)],
    [["a Lorentzian width of 0"], (offset, sigma, gamma) => V(offset, sigma, gamma || 1e-6 * sigma)],
    [["scaled widths"], (offset, sigma, gamma) => V(offset, sigma, gamma && sigma ? Math.min(gamma, 1e9) : gamma)],
  ])("the sets %j fail", async (names, value) => expect(await failures(pointwise(value))).toEqual(names));
});

describe("a baseline of format version 4", () => {
  const PINNED = packagePath("fixtures/baseline-v4.json");
  const stored = JSON.parse(readFileSync(PINNED, "utf8"));
  const pinned = (factor) => [
    "--name",
    "pinned",
    "--module",
    saveRoutine("pinned.mjs", `(x, y) => ${factor} * voigt(x, y, 'humlicek-w4')`),
  ];

  test("still opens whole, passes its routines, and fails a worse one", async () => {
    expect((await exits(0, "check --baseline", PINNED, ...pinned(1))).stdout).toMatch(
      /Not\s+run:\s+listed\..*a\s+long\s+row.*cpf12, ∂K\/∂y/s,
    );
    await exits(1, "check -m cpf12 --quantity real --baseline", PINNED, ...pinned("(y === 0 ? 1.01 : 1)"));
    save("points.csv", "x,y\n0.5,1\n-3,0.01\n20,0.01\n");
    const listed = stored.entries.filter(({ kind }) => kind === "listed");
    save("listed.json", JSON.stringify({ ...stored, entries: listed }));
    await exits(0, "check --at points.csv --baseline listed.json", ...pinned(1).with(1, "listed"));
    await exits(1, "check --at points.csv --baseline listed.json", ...pinned(1.001).with(1, "listed"));
  });

  test("is refused if its limits are cut short", async () => {
    const [entry] = stored.entries;
    const inputs = entry.inputs.map((set) => ({ ...set, limits: set.limits.slice(1) }));
    await expectRefusal(
      /limits for a round number are not whole/,
      "check --baseline",
      save("cut.json", JSON.stringify({ ...stored, entries: [{ ...entry, inputs }] })),
      ...pinned(1),
    );
  });
});
