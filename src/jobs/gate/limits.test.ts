import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { warnings } from "../../testing/routines.js";
import { save } from "../../testing/run.js";
import { runGate } from "./gate.js";
import { compareCell } from "./grid/compare.js";
import { compareReference } from "./reference.js";
import { updateBaseline } from "./update.js";

const CELL = { method: "m", y: 1, region: "core", points: 9, max: 0, mean: 0, non_finite: 0, skipped: 0 };
const failures = (checks) => checks.filter(({ status }) => status === "fail").map(({ measure }) => measure);

describe.each([
  [0.9, false],
  [1.1, true],
])("at %d times what is allowed", (share, fails) => {
  test.each([
    ["max", 0, 1e-14],
    ["mean", 0, 1e-14],
    ["max", 0.5, 0.5e-6],
    ["mean", 0.5, 0.5e-6],
  ])("the %s of a cell that was %d", (key, was, slack) => {
    const found = compareCell({ ...CELL, [key]: was + share * slack }, { ...CELL, [key]: was }, "js", 0);
    expect(failures(found)).toEqual(fails ? [`${key} error`] : []);
  });

  test.each([
    ["real", 1, 2e-15 * 0.6, "max error of K"],
    ["imag", 1, 1e-14 * 0.8, "max error of Im w"],
    ["real", -1, 2e-15 * 3, "max error of w for y < 0, divided by the condition number"],
    ["dx", 1, 1e-12 * 0.6, "max error of ∂K/∂x"],
    ["dy", 1, 1e-12, "max error of ∂K/∂y, over |w′|"],
  ])("the reference's %s at y = %d", (part, height, allowed, measure) => {
    const exact = { values: "1 1 0.6 0.8\n1 -1 0.6 0.8", slopes: "1 1 0.6 0.8" };
    const evaluate = (which, _x, y) =>
      (which === "real" || which === "dx" ? 0.6 : 0.8) + (which === part && y === height ? share * allowed : 0);
    expect(failures(compareReference(exact, "js", evaluate))).toEqual(fails ? [measure] : []);
  });
});

test("one more NaN or stray value fails a cell", () => {
  const before = { ...CELL, non_finite: 2, stray: 3 };
  expect(failures(compareCell(before, before, "js", 0))).toEqual([]);
  expect(failures(compareCell({ ...before, non_finite: 3, stray: 4 }, before, "js", 0))).toHaveLength(2);
});

test("a baseline holds the worse back end's figure", async () => {
  const cellsOf = async (backend) => {
    const path = save("backends.json", "");
    await updateBaseline(path, { method: "fast,hum1wei24", y: "300,1e4", backend });
    return JSON.parse(readFileSync(path, "utf8")).cells;
  };
  const [both, js, simd] = [await cellsOf(), await cellsOf("js"), await cellsOf("simd")];
  for (const key of ["max", "mean"]) {
    expect(js.some((cell, i) => cell[key] !== simd[i][key])).toBe(true);
    expect(both.map((cell) => cell[key])).toEqual(js.map((cell, i) => Math.max(cell[key], simd[i][key])));
  }
});

test("the regions end at 2 and 8 times 1 + y", async () => {
  const path = save("regions.json", "");
  await updateBaseline(path, { method: "liu", y: "1", x: "-3.99,4,15.99,-4.01,16,99,-16.01,17" });
  const { cells } = JSON.parse(readFileSync(path, "utf8"));
  expect(cells.map(({ region, points }) => `${points} ${region}`)).toEqual(["1 core", "3 shoulder", "4 wing"]);
});

test("the shipped gate holds the reference beyond Voigt to all 800 values", async () => {
  const { suites } = await runGate({ method: "reference", backend: "js" });
  expect(
    suites[0].checks.filter(({ measure }) => measure.includes("beyond Voigt")).map(({ points }) => points),
  ).toEqual([800, 800]);
});

test("a cell holds the mean of its errors", async () => {
  const path = save("mean.json", "");
  await updateBaseline(path, { js: "y/sqrt(pi)/(x*x + y*y)*(1 + x/10)", y: "1e6", x: "1,2,6" });
  expect(JSON.parse(readFileSync(path, "utf8")).cells).toMatchObject([{ max: 0.6, mean: 0.3 }]);
});

test.each([
  ["0.5*y + 0*x", 0],
  ["y/sqrt(pi)/(x*x + y*y)*(x < 0 ? 2 : 1)", 1],
])("%s gets %d warnings of −x", async (js, count) => {
  await runGate({ js, y: "1e4", maxError: 1e-5 });
  expect(warnings.filter((warning) => warning.includes("fails at −x"))).toHaveLength(count);
});
