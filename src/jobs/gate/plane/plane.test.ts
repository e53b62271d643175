import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../../support/package-files.js";
import { runGate } from "../gate.js";
import { gateResult } from "../tables.js";
import { updateBaseline } from "../update.js";
import "../../../testing/routines.js";
import { expectRefusal, pvoigt, save, saved, saveRoutine } from "../../../testing/run.js";

/** Records a routine, and gives a function that checks it with further flags and gives the verdict's first paragraph. */
async function recorded(options) {
  const baseline = save("plane.json", "");
  await updateBaseline(baseline, options);
  return async (more) => gateResult(await runGate({ ...options, baseline, ...more })).blocks[0];
}
const ofBody = (body) => ({ module: saveRoutine("mine.mjs", body) });

test("a patch cannot hide under a larger error that improves, nor a hole at a border", async () => {
  const withPatch = (large, small) =>
    ofBody(`(x, y) => K(x, y) * (1 + (x > 70 ? ${large} : x > 41 && x < 45.2 && y > 0.13 && y < 0.27 ? ${small} : 0))`);
  const check = await recorded(withPatch(0.01, 1e-6));
  expect(await check(withPatch(0.009, 1.0001e-6 - 1e-10))).toMatch(/^Passed/);
  expect(await check(withPatch(0.009, 1.0004e-6))).toMatch(/^Failed: mine.mjs, error at y = 0.2\d+, x = 4\d/);
  expect(await check({ ...withPatch(0.009, 3e-6), slack: 2.01e-6 })).toMatch(/^Passed/);
  expect(await check({ ...withPatch(0.009, 3e-6), slack: 1.99e-6 })).toMatch(/^Failed/);
  expect(await check(ofBody("(x, y) => (x === -2.5 ? 0 : K(x, y))"))).toMatch(/missing values at .*x = -2.5/);
});

test("each part of w has its own record", async () => {
  const withParts = (imag) => ({
    ...ofBody(`(x, y) => [1.01 * K(x, y), ${imag} * faddeeva(x, y).im]`),
    quantity: "complex",
  });
  const check = await recorded(withParts(1));
  expect(saved("plane.json").length).toBeLessThan(1.4e5);
  expect(await check(withParts(1.001))).toMatch(/^Failed: mine.mjs, max error of Im w/);
});

describe("a baseline of format version 3", () => {
  const text = readFileSync(packagePath("fixtures/baseline-v3.json"), "utf8");
  const stored = JSON.parse(text);
  const withSheet = (changes) => JSON.stringify({ ...stored, sheets: [{ ...stored.sheets[0], ...changes }] });
  const flags = (factor) => [
    "--name",
    "pinned",
    "--module",
    saveRoutine("pinned.mjs", `(x, y) => ${factor} * voigt(x, y, 'humlicek-w4')`),
  ];

  test("still opens, passes its routine, and fails a worse one", async () => {
    const status = async (factor) =>
      (await pvoigt("check --baseline", packagePath("fixtures/baseline-v3.json"), ...flags(factor))).status;
    expect([await status(1), await status(1 + 1e-12)]).toEqual([0, 1]);
  });

  test.each([
    [/row of probes is damaged/, { probes: stored.sheets[0].probes.with(3, "AAA") }],
    [/do not cover/, { cells: stored.sheets[0].cells.slice(1) }],
    [/lacks a sheet/, { part: "imag" }],
  ])("exits 2 when %s", (message, changes) =>
    expectRefusal(message, "check --baseline", save("bad.json", withSheet(changes)), ...flags(1)),
  );
});

test("a ratio that a baseline sets to 0 is named", async () => {
  const check = await recorded({ js: "x + y", y: "1" });
  expect(await check({ js: "x + y + gamma2 + narrowing", y: undefined })).toMatch(
    "gamma2 and narrowing were 0 throughout, and so not tested",
  );
});
