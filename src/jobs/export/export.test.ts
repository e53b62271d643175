import { expect, test } from "vitest";
import { expectRefusal, saved, succeeds } from "../../testing/run.js";

test("the head gives the version, the bound, the audit and the licence", async () => {
  await succeeds("export -o mine.f90");
  expect(saved("mine.f90")).toMatch(/^! .*pvoigt \d+\.\d+.*1e-6.*pvoigt audit --fortran.*\n! MIT License/s);
  expect((await succeeds("export --lang fortran")).stdout).toBe(saved("mine.f90"));
  await expectRefusal(/--lang is missing/, "export");
  await expectRefusal(/not for --lang c/, "export --lang c -o mine.py");
});

test.each(["c", "fortran", "python", "julia", "matlab"])("the file for %s is whole", async (language) => {
  const { stdout } = await succeeds(`export --lang ${language}`);
  expect(stdout).toMatch(/MIT License.*fast/s);
  expect(stdout).not.toMatch(/undefined|\{\{|@[A-Z_]+@/);
});
