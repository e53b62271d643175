import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../support/package-files.js";
import {
  casePath,
  expectRefusal,
  pvoigt,
  records,
  run,
  save,
  saved,
  saveRoutine,
  scratch,
  succeeds,
} from "../../testing/run.js";
import { compareReference, referenceOn } from "./reference.js";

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
    for (const part of ["bin", "dist", "src/jobs/gate/data", "package.json"])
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
  const broken = (part, x, y) => (x === 0.125 ? NaN : referenceOn("js")(part, x, y));
  const [values, slopes] = ["faddeeva", "derivatives"].map((name) =>
    readFileSync(`src/jobs/gate/data/${name}.txt`, "utf8"),
  );
  expect(compareReference({ values, slopes }, "js", broken)[0]).toMatchObject({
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
  await succeeds("check --module mine.mjs --baseline mine.json --update --y 1");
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
  await succeeds("check --baseline own.json --update -m liu,fast --x 0:9 --y @ys.txt");
  const first = saved("own.json");
  expect(JSON.parse(first).grid).toEqual({ x: "lin:0:9:2501", y: "0.5,2" });
  await succeeds("check --baseline own.json --update");
  expect(saved("own.json")).toBe(first);
});

test("a table of values can be gated", async () => {
  save("table.csv", "x,y,value\n0.5,1,0.3912\n");
  await succeeds("check --values table.csv --baseline table.json --update");
  expect((await pvoigt("check --values table.csv --baseline table.json")).status).toBe(0);
  save("table.csv", "x,y,value\n0.6,1,0.3765712\n");
  await expectRefusal(/other x at y = 1/, "check --values table.csv --baseline table.json");
  save("table.csv", "x,y,value\n0.5,1,0.39\n");
  expect((await pvoigt("check --values table.csv --baseline table.json")).status).toBe(1);
});

describe("the gate covers what it says", () => {
  const gate = (name, flags) => pvoigt(`check ${flags} --module`, `${casePath("routines.mjs")}#${name}`);

  test.each([
    ["lateAsymptote", "--max-error 1e-6 --y 1e-8:1e4 --refine", 1],
    ["lateAsymptote", "--max-error 1e-6 --y 26,28 --refine", 0],
    ["seamInY", "--max-error 1e-4 --y 1e-8:1e4 --refine", 1],
    ["underflowGarbage", "--max-error 1e-12 --y 0,1", 1],
    ["properThompson", "--convention fwhm --max-error 1e-9 --against thompson", 0],
    ["properThompson", "--convention fwhm --max-error 0.02 --measure peak", 0],
    ["sharedSigma", "--convention fwhm --max-error 0.02 --measure peak", 1],
  ])("%s with %s exits %i", async (name, flags, status) => expect((await gate(name, flags)).status).toBe(status));

  test("a pass leads with its verdict, gives the grid, and warns of −x", async () => {
    const { status, stdout, stderr } = await gate("negativeSide", "--max-error 1e-6 --y 0,1");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/fails at −x.*audit/)]);
    expect(stdout).toMatch(
      /^Passed for 0 ≤ x ≤ 2000 at y = 0 and 1.\n.*give --x=-1e5:1e5.*lin:0:25:2501.*Skipped:\s+\d+\s+points/s,
    );
  });

  test("a stray value is a regression, also against a file that holds no count of them", async () => {
    await gate("sound", "--name mine --baseline stray.json --update --y 0");
    for (const text of [saved("stray.json"), saved("stray.json").replaceAll(',"stray":0', "")]) {
      save("stray.json", text);
      expect((await gate("underflowGarbage", "--name mine --baseline stray.json")).stdout).toMatch(
        /^Failed: mine, values that are not negligible/,
      );
    }
  });

  test("a table's column is named, and can be chosen", async () => {
    const table = casePath("two-columns.csv");
    expect(await pvoigt("check --max-error 1e-10 --values", table)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/"voigt".*"pseudo_voigt"/),
    });
    expect((await pvoigt("check --max-error 1e-10 --values", `${table}#pseudo_voigt`)).status).toBe(1);
  });
});

test("a baseline from another engine passes, though a last bit moves a point over a bound", async () => {
  expect((await pvoigt("check --baseline", casePath("other-engine.json"))).status).toBe(0);
  await succeeds("check --baseline bit.json --update -m fast --x 1,3.9999999999999996,5 --y 1");
  save("bit.json", saved("bit.json").replace("3.9999999999999996", "4"));
  expect((await pvoigt("check --baseline bit.json")).status).toBe(0);
});

test("--update keeps other routines, and shows what grew worse and what was dropped", async () => {
  const update = (name, error, flags = "") =>
    pvoigt(
      `check --baseline two.json --update --name ${name} ${flags}--module`,
      saveRoutine("mine.mjs", `(x, y) => K(x, y) * ${1 + error}`),
    );
  await update("one", 1e-3, "--y 1 ");
  await update("other", 1e-3);
  expect((await update("one", 2e-3)).stderr).toMatch(
    /one grew worse: max error.*was 0.001, now 0.002.*Kept as they were: other/s,
  );
  expect((await succeeds("check --baseline two.json --name one --module mine.mjs")).stdout).toMatch(
    /^Passed.*Not run: other/,
  );
  expect((await update("one", 2e-3, "--y 2 ")).stderr).toMatch("Kept as they were: other");
  await succeeds("check --baseline two.json --update -m liu,fast");
  expect((await succeeds("check --baseline two.json --update -m liu")).stderr).toMatch("no longer holds fast");
  await expectRefusal(/once/, "check --baseline two.json --baseline other.json");
});

test("a baseline remembers its quantity", async () => {
  await succeeds("check --baseline imag.json --update -m cpf12 --quantity imag --y 1");
  expect((await succeeds("check --baseline imag.json")).stdout).toMatch(/^Passed.*for Im w/s);
  await expectRefusal(/another --quantity/, "check --baseline imag.json --quantity real");
});

test.each(["--baseline absent.json", "--no-such-flag", "--module leaves.mjs --max-error 1"])(
  "after %s, a JUnit file holds the error",
  async (flags) => {
    save("leaves.mjs", "process.exit(0)");
    await succeeds("check -m fast --max-error 1e-6 -o report.xml");
    expect(saved("report.xml")).toMatch(/failures="0" errors="0".* time="\d/);
    expect((await pvoigt(`check ${flags} -o report.xml`)).status).toBe(2);
    expect(saved("report.xml")).toMatch(/errors="1".*<error message=/s);
  },
);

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
    [/newer format version 5/, changed({ version: 5 })],
    [/nothing to check/, changed({ cells: [] })],
    [/0 points/, changed({ cells: stored.cells.slice(1) })],
    [/appears twice/, changed({ cells: [...stored.cells, stored.cells[0]] })],
    [/cells.0.max is wrong/, changed({ cells: [{ ...stored.cells[0], max: null }] })],
    [/cannot name a file/, changed({ grid: { x: "@ys.txt", y: "1" } })],
    [/off the grid/, changed({ grid: { ...stored.grid, y: "1" } })],
  ])("exits 2 when %s", (message, content) => expectRefusal(message, "check --baseline", save("bad.json", content)));

  test("is not overwritten by an older pvoigt, and holds only its own methods", async () => {
    await expectRefusal(/newer/, "check --update --baseline", save("new.json", changed({ version: 5 })));
    await expectRefusal(/holds nothing for "liu"/, "check -m liu --baseline", save("old.json", text));
  });
});

test("under --shape the shipped baseline is refused for a method, and the reference is held to mpmath", async () => {
  await expectRefusal(/shipped baseline is of Voigt lines/, "check --shape gamma2=0.1 -m liu");
  expect((await succeeds("check --shape gamma2=0.1")).stdout).toMatch(/^Passed for the reference, against mpmath/);
});

test("the shipped baseline is also at its released path", () =>
  expect(readFileSync(packagePath("fixtures/baseline.json"))).toEqual(
    readFileSync(packagePath("src/jobs/gate/data/baseline.json")),
  ));
