import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { faddeeva } from "../faddeeva/faddeeva.js";
import { packagePath } from "../support/package-files.js";
import { expectRefusal, pvoigt, records, run, save, saved, saveRoutine, scratch } from "../testing/run.js";
import { compareReference } from "./reference.js";

test("the shipped gate passes, on both back ends and against mpmath", async () => {
  const rows = await records("check");
  expect(rows.filter(({ status }) => status !== "pass")).toEqual([]);
  const covered = new Set(rows.map(({ method, backend }) => `${method} ${backend}`));
  const all = (await records("list")).flatMap(({ method, backends }) =>
    backends.split(" ").map((backend) => `${method} ${backend}`),
  );
  expect([...covered]).toEqual(all);
});

describe("a copy of the product", () => {
  const copy = join(scratch, "copy");
  beforeAll(() => {
    for (const part of ["bin", "dist", "fixtures", "package.json"])
      cpSync(packagePath(part), join(copy, part), { recursive: true });
    symlinkSync(packagePath("node_modules"), join(copy, "node_modules"));
  });

  test.each([
    [
      "a coefficient changed in its last digit",
      /0?\.8029\b/,
      "0.8028",
      /kielkopf +simd +fail +m\w+ error at y = .*was .*now/s,
    ],
    ["a change that a larger error would hide", /0?\.033723366855\d+/, "0.033723366955", /hum1wei24 +js +fail/],
    ["a NaN", /0?\.68188\b/, "NaN", /liu +js +fail +non-finite values/],
    ["a slip in the reference", /0?\.24789998861930\d+/, "0.24789998861931", /reference +js +fail/],
  ])("fails the gate with %s", async (_fault, coefficient, changed, message) => {
    const source = readFileSync(packagePath("dist/cli.cjs"), "utf8");
    expect(source).toMatch(coefficient);
    writeFileSync(join(copy, "dist/cli.cjs"), source.replace(coefficient, changed));
    const { status, stdout } = await run(process.execPath, [join(copy, "bin/pvoigt.js"), "check"]);
    expect(status).toBe(1);
    expect(stdout).toMatch(message);
  });
});

test("one NaN from the reference fails it", () => {
  const broken = (x, y) => (x === 0.125 ? { re: NaN, im: 0 } : faddeeva(x, y));
  expect(compareReference(readFileSync("fixtures/faddeeva.txt", "utf8"), broken)[0]).toMatchObject({
    status: "fail",
    x: 0.125,
  });
});

test("--max-error gates without a file", async () => {
  expect((await pvoigt("check --max-error 1e-4 -m hum1wei24")).status).toBe(0);
  expect((await pvoigt("check --max-error 1e-4 -m hum1wei24 --y 1e-8")).status).toBe(1);
  await expectRefusal(/nothing to check/, "check --max-error 1e-4 -m fast --x 40 --y 0");
});

test("a regression in the core cannot hide beneath a larger error in the wing", async () => {
  const withCoreError = (error) =>
    saveRoutine("mine.mjs", `(x, y) => K(x, y) * (x > 100 ? 1.1 : x < 1 ? 1 + ${error} : 1)`);
  withCoreError(1e-6);
  await pvoigt("check --module mine.mjs --baseline mine.json --update --y 1");
  expect((await pvoigt("check --module mine.mjs --baseline mine.json")).status).toBe(0);
  withCoreError(1.01e-6);
  const { status, stdout } = await pvoigt("check --module mine.mjs --baseline mine.json --format junit");
  expect(status).toBe(1);
  const failure = new DOMParser().parseFromString(stdout, "text/xml").querySelector("testcase failure");
  expect(failure.textContent).toMatch(/y = 1.*\(core\): was 1e-6, now 1.01e-6/);
  await expectRefusal(/"mine.mjs", which is not built in/, "check --baseline mine.json");
});

test("--update keeps the methods and grid that it is not given, and stores no path or command", async () => {
  save("ys.txt", "0.5\n2\n");
  await pvoigt("check --baseline own.json --update -m liu,fast --x 0:9 --y @ys.txt");
  const first = saved("own.json");
  expect(JSON.parse(first).grid).toEqual({ x: "lin:0:9:2501", y: "0.5,2" });
  await pvoigt("check --baseline own.json --update");
  expect(saved("own.json")).toBe(first);
});

test("a table of values can be gated", async () => {
  save("table.csv", "x,y,value\n0.5,1,0.3912\n");
  await pvoigt("check --values table.csv --baseline table.json --update");
  expect((await pvoigt("check --values table.csv --baseline table.json")).status).toBe(0);
  save("table.csv", "x,y,value\n0.5,1,0.39\n");
  expect((await pvoigt("check --values table.csv --baseline table.json")).status).toBe(1);
});

describe("a baseline of format version 1", () => {
  const text = readFileSync("fixtures/baseline-v1.json", "utf8");
  const stored = JSON.parse(text);
  const changed = (changes) => JSON.stringify({ ...stored, ...changes });

  test("still opens and passes, however it was saved", async () => {
    for (const content of [text, Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")]) {
      expect((await pvoigt("check --baseline", save("old.json", content))).status).toBe(0);
    }
  });

  test.each([
    [/is empty/, ""],
    [/not JSON/, text.slice(0, 200)],
    [/format is wrong/, "{}"],
    [/newer format version 2/, changed({ version: 2 })],
    [/nothing to check/, changed({ cells: [] })],
    [/no points/, changed({ cells: stored.cells.slice(1) })],
    [/appears twice/, changed({ cells: [...stored.cells, stored.cells[0]] })],
    [/cells.0.max is wrong/, changed({ cells: [{ ...stored.cells[0], max: null }] })],
    [/cannot name a file/, changed({ grid: { x: "@ys.txt", y: "1" } })],
    [/off the grid/, changed({ grid: { ...stored.grid, y: "1" } })],
  ])("exits 2 when %s", (message, content) => expectRefusal(message, "check --baseline", save("bad.json", content)));

  test("is not overwritten by an older pvoigt, and holds only its own methods", async () => {
    await expectRefusal(/newer/, "check --update --baseline", save("new.json", changed({ version: 2 })));
    await expectRefusal(/holds nothing for "liu"/, "check -m liu --baseline", save("old.json", text));
  });
});
