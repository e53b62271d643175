import { readFileSync, statSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { gateResult, mutantsOf, runGate, SUBJECTS, updateBaseline } from "../../../.test-build/jobs.js";
import { packagePath } from "../../support/package-files.js";
import "../../testing/audits.js";
import {
  BINARY,
  casePath,
  expectRefusal,
  hasLanguage,
  hasProgram,
  lacks,
  pvoigt,
  run,
  save,
  saved,
  saveRoutine,
} from "../../testing/run.js";

/** Records a routine, and gives a function that checks it with further flags and gives the verdict's first paragraph. */
async function recorded(options) {
  const baseline = save("plane.json", "");
  await updateBaseline(baseline, options);
  return async (more) => gateResult(await runGate({ ...options, baseline, ...more })).blocks[0];
}
const ofBody = (body) => ({ module: saveRoutine("mine.mjs", body) });

test.skipIf(lacks(hasProgram("gfortran"), "gfortran"))(
  "what broke fails wherever it lies, and a small change names its slack",
  async () => {
    const check = await recorded({ fortran: "w4(x, y)", source: [casePath("gate/w4.F90")] });
    expect(statSync(save("size.json", saved("plane.json"))).size).toBeLessThan(1e5);
    expect(await check({ flags: "-O0" })).toBe("Passed for |x| ≤ 1e5 and 1e-8 ≤ y ≤ 1e4.");
    expect(await check({ flags: "-DNO_ABS" })).toMatch(/^Failed: w4.F90, max error .*within -1e5 ≤ x ≤ -0.3 /);
    expect(await check({ flags: "-DFACTOR" })).toMatch(/now 0.77.*and 10 ≤ y ≤ 1e4/);
    expect(await check({ flags: "-DSHORTCUT" })).toMatch(/^Failed.*1e-8 ≤ y ≤ 1e-3/);
    expect(await check({ flags: "-DTYPO" })).toMatch(/^Failed(?!.*slack)/);
    expect(await check({ flags: "-DDIGITS" })).toMatch("--slack 1e-7 passes it");
    expect(await check({ flags: "-DDIGITS", slack: 1e-7 })).toMatch(/^Passed/);
    expect(await check({ flags: "-DDIGITS", slack: 1e-8 })).toMatch(/^Failed/);
  },
);

describe.skipIf(lacks(hasProgram("cc"), "a C compiler"))("in C", () => {
  test.each([
    ["weideman32", "", "-DSPLIT", {}],
    ["weideman32", "", "-DSPLIT", { y: "0.01,1" }],
    ["regions", "-DSINGLE", "-DPOWERS -O3 -march=native", {}],
  ])("%s %s passes with %s, on %j", async (name, flags, change, grid) => {
    const check = await recorded({ c: `${name}(x, y)`, source: [casePath(`gate/${name}.c`)], flags, ...grid });
    if (hasProgram("clang")) vi.stubEnv("CC", "clang");
    expect(await check({ flags: `${flags} ${change}`, y: undefined }).finally(vi.unstubAllEnvs)).toMatch(/^Passed/);
  });

  test("a routine that crashes on a part is recorded on the rest, and each check says so", async () => {
    const check = await recorded({ c: "quadrant(x, y)", source: [casePath("audit/quadrant.c")] });
    expect(await check()).toMatch(/^Passed for 0 ≤ x ≤ 1e5 and 1e-8 ≤ y ≤ 1e4\. quadrant crashed on the rest/);
    expect(await check({ maxError: 1e-3 })).toMatch(/^Failed.*limit 0.001/);
  });

  test("an entry keeps its name when the sources are reordered, in a file of an older release too", async () => {
    const source = [save("helper.c", "int unused;"), casePath("audit/quadrant.c")];
    const check = await recorded({ c: "quadrant(x, y)", source, y: "1" });
    expect(saved("plane.json")).toMatch('"method":"quadrant.c"');
    for (const name of ["quadrant.c", "helper.c"]) {
      save("plane.json", saved("plane.json").replaceAll("quadrant.c", name));
      expect(await check({ source: source.toReversed(), y: undefined })).toMatch(/^Passed for 0 ≤ x ≤ 2000 at y = 1\./);
    }
  });
});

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
  expect(saved("plane.json").length).toBeLessThan(1e5);
  expect(await check(withParts(1.001))).toMatch(/^Failed: mine.mjs, max error of Im w/);
});

for (const [i, subject] of SUBJECTS.entries()) {
  test.skipIf(!hasLanguage(subject.way))(
    `mutants of ${subject.file} ${subject.flags ?? ""} fail if a dense grid finds them worse`,
    async () => {
      const mutants = await mutantsOf(subject, 2, 24 + i);
      expect(mutants.filter(({ isWorse, isSame, fails }) => (isWorse && !fails) || (isSame && fails))).toEqual([]);
      expect(mutants.some(({ isWorse }) => isWorse)).toBe(true);
    },
  );
}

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

test.runIf(process.platform === "linux")(
  "without room for WebAssembly, the verdict names the back end that was left out",
  async () => {
    const { stdout } = await run("sh", ["-c", `ulimit -v 4000000; "${process.execPath}" "${BINARY}" check -m fast`]);
    // Newer releases of Node.js do without the large reservation.
    expect(stdout.replace(/\s+/g, " ")).toMatch(
      /Not run: the SIMD back end \(WebAssembly got no memory|fast simd pass/,
    );
  },
);
