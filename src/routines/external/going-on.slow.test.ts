import { chmodSync, readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { sample } from "../../measure/sample.js";
import { expectSum, inFolder, notes, userRoutine, valuesOf, warnings } from "../../testing/routines.js";
import { casePath, hasProgram, lacks, pvoigt, pythonWithScipy, save } from "../../testing/run.js";

const CALLER = "double ten(void);\ndouble f(double x, double y) { return x + ten() * y; }";
const TEN = (more = "") => `double ten(void) { return 10; } ${more}`;
const call = { c: "f(x, y)", source: ["src/f.c"] };

describe.skipIf(lacks(hasProgram("cc"), "a C compiler"))("C", () => {
  test("the only sibling and include folder are used, named in one line, and saved", async () => {
    inFolder({
      "src/f.c": `#include "lib/ten.h"\n${CALLER}`,
      "src/ten.c": "extern double table[];\ndouble ten(void) { return table[0]; }",
      "data/table.c": "double table[] = {10};",
      "include/lib/ten.h": "",
    });
    process.chdir("src");
    await expectSum({ ...call, source: ["f.c"], save: "../f.json" }, true);
    expect(notes).toEqual([
      "--c: the call needs --source ten.c --source ../data/table.c --flags -I../include, so that is used",
    ]);
    expect(JSON.parse(readFileSync("../f.json"))).toMatchObject({
      source: ["src/f.c", "src/ten.c", "data/table.c"],
      flags: "-Iinclude",
    });
  });

  test("two files that would do are a choice; a copy, or one that does not build, is none", async () => {
    inFolder({ "src/f.c": CALLER, "src/a/ten.c": TEN(), "src/b/ten.c": TEN("int other;") });
    await expect(valuesOf(call, true)).rejects.toThrow("add --source src/a/ten.c, or else --source src/b/ten.c");
    inFolder({ "src/f.c": CALLER, "src/a/ten.c": TEN("broken"), "src/b/ten.c": TEN(), "src/c/ten.c": TEN() });
    await expectSum(call, true);
  });

  test("code that only the wing needs is found too", async () => {
    inFolder({ "src/f.c": CALLER.replace("ten() *", "(x > 2.5 ? ten() : 10) *"), "src/ten.c": TEN() });
    await expectSum(call, true);
  });

  test("a spare output is declared, and a name that is read is not", async () => {
    inFolder({ "s.c": "void s(double x, double y, double *k, double *d) { *k = *d = x + 10 * y; }" });
    await expectSum({ c: "s(x, y, &re, &slope)", source: ["s.c"] }, true);
    await expect(valuesOf({ c: "x + ten * y" }, true)).rejects.toThrow("if ten is a spare output");
  });

  test("the one function that fills its table is called", async () => {
    inFolder({
      "src/f.c":
        "static double one;\nvoid idle(void) {}\nvoid fill(void) { one = 1; }\ndouble f(double x, double y) { return one * (x + 10 * y); }",
    });
    await expectSum(call, true);
    expect(notes).toEqual([expect.stringMatching(/needs --setup 'fill\(\)'/)]);
  });

  test("check never guesses", async () => {
    save("ten.c", TEN());
    const { status, stderr } = await pvoigt("check --max-error 1 --c f(x,y) --source", save("caller.c", CALLER));
    expect([status, stderr]).toEqual([2, expect.stringMatching("add --source ten.c")]);
  });

  test("a linker that words its refusal in its own way gets the remedy too", async () => {
    inFolder({
      "src/f.c": CALLER,
      "src/ten.c": TEN(),
      cc: `#!/bin/bash\nset -o pipefail\ncc "$@" 2>&1 | sed -E 's/.*undefined reference to .(\\w+).*/Undefined symbols for architecture arm64: "_\\1", referenced from: \\1/' >&2`,
    });
    chmodSync("cc", 0o755);
    vi.stubEnv("CC", "./cc");
    await expectSum(call, true);
  });

  test("old C builds under a compiler whose default is C23", async () => {
    vi.stubEnv("CC", "cc -std=c2x");
    const [first] = await valuesOf({
      c: "k(x, y) + 0 * (__STDC_VERSION__ == 201112L ? 1 : NAN)",
      source: [casePath("calls/old.c")],
    });
    expect(first).toBeNear(0.5 / 1.25 / Math.sqrt(Math.PI), 1e-15);
  });
});

test.skipIf(lacks(hasProgram("octave"), "Octave"))(
  "an Octave function for columns is not given a long row, and its helper is found",
  async () => {
    inFolder({
      "f.m": "function k = f(x, y)\nk = x + ten() * y * ones(numel(x), 1);\nend",
      "lib/ten.m": "function t = ten()\nt = 10;\nend",
    });
    const routine = await userRoutine({ octave: "f(x, y)", source: ["f.m"], timeout: 20 }, true);
    const [{ out }] = await sample(routine, [{ x: new Float64Array(6e4), y: 1 }]);
    expect([out.at(-1), routine.calling.words]).toEqual([10, "on columns"]);
  },
);

describe.skipIf(lacks(pythonWithScipy(), "Python with SciPy"))("Python", () => {
  const using = (options) => {
    vi.stubEnv("PYTHON", pythonWithScipy());
    return userRoutine(options);
  };
  const BREAKS = { python: "routines.breaks_on_arrays(x, y)", source: [casePath("audit/routines.py")] };
  const row = (...x) => [{ x: Float64Array.from(x), y: 1 }];

  test("a routine that breaks on its first array gets single points throughout, with a warning", async () => {
    const routine = await using(BREAKS);
    await sample(routine, row(1, 2, 2000));
    expect(routine.calling.words).toBe("one point at a time");
    expect(warnings).toEqual([expect.stringMatching(/takes some arrays, but crashed .* to x = 2000.*ValueError/)]);
  });

  test("one that breaks on a later array is not called in another way", async () => {
    const routine = await using(BREAKS);
    await sample(routine, row(1, 2));
    await expect(sample(routine, row(1, 2000))).rejects.toThrow("takes some arrays");
  });

  test("a row for each point is not read as a column where there are two points", async () => {
    const routine = await using({
      python: "columns.both(x, y)",
      source: [casePath("calls/columns.py")],
      quantity: "complex",
    });
    expect((await sample(routine, row(1, 2)))[0].imag.out[0]).toBeNear(0.2082189, 1e-6);
  });

  test("a folder without __init__.py still lies in its package", async () => {
    const routine = await using({ python: "lorentz.k(x, y)", source: [casePath("calls/pkg/sub/lorentz.py")] });
    expect((await sample(routine, row(1)))[0].out[0]).toBeNear(0.5 / Math.sqrt(Math.PI), 1e-15);
  });
});
