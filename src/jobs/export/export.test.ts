import { expect, test } from "vitest";
import { expectRefusal, saved, succeeds } from "../../testing/run.js";
import { TARGETS } from "./targets.js";

test("the head gives the version, the bound, the audit and the licence", async () => {
  await succeeds("export -o mine.f90");
  expect(saved("mine.f90")).toMatch(/^! .*pvoigt \d+\.\d+.*1e-6.*pvoigt audit --fortran.*\n! MIT License/s);
  expect((await succeeds("export --lang fortran")).stdout).toBe(saved("mine.f90"));
  await expectRefusal(/--lang is missing/, "export");
  await expectRefusal(/not for --lang c/, "export --lang c -o mine.py");
});

test.each(TARGETS)("the file for $title is whole, and has what its record promises", async ({ name, functions }) => {
  const { stdout } = await succeeds(`export --lang ${name}`);
  const [head] = stdout.split("MIT License");
  expect(stdout).not.toMatch(/\bundefined\b(?!\.)|\{\{|@[A-Z_]+[@ ]/);
  expect(head).toMatch(/precision/);
  for (const { real, complex } of functions)
    for (const call of [real ?? complex, complex]) expect(head).toMatch(`${call}(`);
});

test(".py alone means NumPy, and goes with each framework", async () => {
  await succeeds("export -o plain.py");
  await succeeds("export --lang torch -o other.py");
  expect([saved("plain.py"), saved("other.py")].map((text) => /for (\w+)/.exec(text)[1])).toEqual(["NumPy", "PyTorch"]);
});

test("recommend ends on a method that can be exported", async () => {
  const words = "recommend --time 5 --x 0:5 --y 1 --tolerance 1e-4 --backend js --method";
  const advice = async (methods) => (await succeeds(words, methods)).stdout.replace(/\s+/g, " ");
  expect(await advice("weideman24,reference")).toMatch(/^Use "reference".*pvoigt export --lang/);
  expect(await advice("weideman24")).toMatch(/^"weideman24" is the fastest.*does not write it/);
});
