import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { expectRefusal, records, save, saved, succeeds } from "../../testing/run.js";
import { compareShapes } from "./reference.js";

describe("a baseline", () => {
  const PINNED = packagePath("fixtures/baseline-v2.json");

  test("of version 2 opens whole, and brings its shape", async () => {
    const checks = await records("check --baseline", PINNED);
    expect(checks.filter(({ status, was }) => status === "pass" && was > 0.01).length).toBeGreaterThan(8);
    expect(checks.filter(({ status }) => status !== "pass")).toEqual([]);
    await expectRefusal(/another .*--shape/, "check --shape gamma2=0.2 --baseline", PINNED);
  });

  test("has version 2 only with a shape", async () => {
    save("shaped.json", readFileSync(PINNED));
    await succeeds("check --baseline shaped.json --update");
    expect(JSON.parse(saved("shaped.json"))).toMatchObject({ version: 2, shape: { gamma2: 0.1, delta2: 0.02 } });
    await succeeds("check --baseline shaped.json --update --shape gamma2=0");
    expect(Object.entries(JSON.parse(saved("shaped.json")))[1]).toEqual(["version", 1]);
    expect(saved("shaped.json")).not.toMatch("shape");
  });
});

test.each([
  [0.9e-10, "pass"],
  [1.1e-10, "fail"],
])("check takes a difference of %d from mpmath as a %s", (share, status) => {
  const [re, im] = [0.136405785005655, 0.220749656211165];
  const row = `2 1 0.1 0.02 0 0 ${re * (1 + share)} ${im + share * Math.hypot(re, im)}`;
  expect(compareShapes(row).map((check) => check.status)).toEqual([status, status]);
});
