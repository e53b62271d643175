import { describe, expect, test } from "vitest";
import { sample } from "../../measure/sample.js";
import { expectSum, inFolder, userRoutine, valuesOf } from "../../testing/routines.js";
import { hasProgram, lacks, pythonWithScipy } from "../../testing/run.js";

const python = pythonWithScipy();

async function expectPair(options) {
  const routine = await userRoutine({ ...options, quantity: "complex" });
  const rows = await sample(
    routine,
    [[1], [1, 2], [1, 2, 3]].map((x) => ({ x: Float64Array.from(x), y: 5 })),
  );
  expect(rows.map(({ out, imag }) => [...out, ...imag.out])).toEqual([
    [1, 6],
    [1, 2, 6, 7],
    [1, 2, 3, 6, 7, 8],
  ]);
  return routine;
}

describe.skipIf(lacks(python, "Python with SciPy"))("Python", () => {
  test("a source is imported within its package, even if the rest of that cannot be, and no namesake wins", () => {
    inFolder({
      "src/pkg/__init__.py": "import not_installed",
      "src/pkg/base.py": "TEN = 10",
      "src/pkg/sub/__init__.py": "",
      "src/pkg/sub/f.py":
        "import os, sys, one\nfrom ..base import TEN\nsys.stdin.read(); os.close(1)\ndef f(x, y): return x * one.ONE + TEN * y",
      "src/one.py": "ONE = 2",
      "new/one.py": "ONE = 1",
    });
    return expectSum({ python: "f.f(x, y)  # a comment", source: ["src/pkg/sub/f.py", "new/one.py"] });
  });

  test("--setup runs once, and the call sees it", () =>
    expectSum({ python: "add(x, ten * y)", setup: ["from numpy import add", "ten = int(math.sqrt(100))"] }));

  test.each(["x, x + y", "[float(x), x + y]"])("the pair %s is Re w and Im w", (call) => expectPair({ python: call }));

  test("an exception is headed by its type and first line", async () => {
    inFolder({ "f.py": "def f(x): raise ValueError('first\\nsecond')" });
    await expect(valuesOf({ python: "f(x)", source: ["f.py"] })).rejects.toThrow(/: ValueError: first$/);
  });
});

describe.skipIf(lacks(hasProgram("octave"), "Octave"))("Octave", () => {
  test.each([
    ["prints, and closes every file", "disp(1), fclose('all'); k = x + 10 * y;"],
    ["branches on a scalar", "if x > 1.5, k = x + 10 * y; else, k = 1 + 10 * y; end"],
    ["divides as if by a scalar", "k = 0 * x + (x .* x) / x + 10 * y;"],
    ["needs a column", "k = [x, ones(numel(x), 1)] * [1; 10 * y];"],
  ])("a function that %s wins over its namesake", (_what, body) => {
    inFolder({ "new/f.m": `function k = f(x, y)\n${body}\nend\n`, "f.m": "function k = f(x, y)\nk = x;\nend\n" });
    return expectSum({ octave: "one * f(x, y)' % a comment", source: ["new/f.m"], setup: ["one = 1"] });
  });

  test("two outputs of a local function are Re w and Im w, and it times itself", async () => {
    inFolder({ "f.m": "function f()\nend\nfunction [u, v] = local(x, y)\nu = x; v = x + y;\nend\n" });
    const { call } = await expectPair({ octave: "[re, im] = local(x, y)", source: ["f.m"] });
    expect((await call([{ at: Float64Array.of(1), fixed: [1] }], 0.01)).seconds[0]).toBeGreaterThan(0);
  });

  test("an error names its place", () =>
    expect(valuesOf({ octave: "[1, 2](x)" })).rejects.toThrow(/crashed at x = 3, y = 0.5: index \(3\): out of bound/));
});
