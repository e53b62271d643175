import { statSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { inputMutants } from "../../../testing/trials/input-mutants.js";
import { mutantsOf, SUBJECTS } from "../../../testing/trials/mutants.js";
import { runGate } from "../gate.js";
import { gateResult } from "../tables.js";
import { updateBaseline } from "../update.js";
import "../../../testing/routines.js";
import { casePath, hasLanguage, hasProgram, lacks, save, saved } from "../../../testing/run.js";

/** Records a routine, and gives a function that checks it with further flags and gives the verdict's first paragraph. */
async function recorded(options) {
  const baseline = save("plane.json", "");
  await updateBaseline(baseline, options);
  return async (more) => gateResult(await runGate({ ...options, baseline, ...more })).blocks[0];
}
test.skipIf(lacks(hasProgram("gfortran"), "gfortran"))(
  "what broke fails wherever it lies, and a small change names its slack",
  async () => {
    const check = await recorded({ fortran: "w4(x, y)", source: [casePath("gate/w4.F90")] });
    expect(statSync(save("size.json", saved("plane.json"))).size).toBeLessThan(1e5);
    expect(await check({ flags: "-O0" })).toMatch(
      /^Passed for \|x\| ≤ 1e5 and 1e-8 ≤ y ≤ 1e4\. .* another call, path or flags/,
    );
    expect(await check({ flags: "-DNO_ABS" })).toMatch(/^Failed: w4.F90, error .*within -1e5 ≤ x ≤ -0.3 /);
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
    save("plane.json", JSON.stringify({ ...JSON.parse(saved("plane.json")), routines: undefined }));
    for (const name of ["quadrant.c", "helper.c"]) {
      save("plane.json", saved("plane.json").replaceAll("quadrant.c", name));
      expect(await check({ source: source.toReversed(), y: undefined })).toMatch(/^Passed for 0 ≤ x ≤ 2000 at y = 1\./);
    }
  });
});

for (const [i, subject] of SUBJECTS.entries()) {
  test.skipIf(!hasLanguage(subject.key))(
    `mutants of ${subject.file} ${subject.flags ?? ""} fail if a dense grid finds them worse`,
    async () => {
      const mutants = await mutantsOf(subject, 2, 24 + i);
      expect(mutants.filter(({ isWorse, isSame, fails }) => (isWorse && !fails) || (isSame && fails))).toEqual([]);
      expect(mutants.some(({ isWorse }) => isWorse)).toBe(true);
    },
  );
}

test.skipIf(!hasLanguage("python"))(
  "each kind of fault on rows, axes and widths fails, and a harmless change passes",
  async () => {
    const results = await inputMutants(1, 24);
    expect(results.filter(({ isFaulty, fails }) => isFaulty !== fails)).toEqual([]);
    expect(results.length).toBeGreaterThan(10);
  },
);
