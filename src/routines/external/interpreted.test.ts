import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { sample } from "../../measure/sample.js";
import { expectSum, inFolder, ownRoutine, valuesOf } from "../../testing/routines.js";
import { BINARY, expectRefusal, hasProgram, lacks, pythonWithScipy, save } from "../../testing/run.js";
import { answerIn } from "./request.js";

const python = pythonWithScipy();
if (python) process.env.PYTHON = python;

async function expectPair(options) {
  const routine = await ownRoutine({ ...options, quantity: "complex" });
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

describe("JavaScript", () => {
  test("a source or an import may be an installed package", () => {
    inFolder({
      "node_modules/ten/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
      "node_modules/ten/main.js": "export const times = (y) => 10 * y, one = 1;",
    });
    return expectSum({
      js: "same(x) + times(y)",
      source: ["ten"],
      setup: ['import { one } from "ten"; const same = (v) => one * v'],
    });
  });

  test.each(["errors", "bench"])("a hang ends %s at the timeout", (command) =>
    expectRefusal(
      /no answer in 1 s/,
      `${command} --timeout 1 --module`,
      save("hang.mjs", "export default () => { for (;;); }"),
    ),
  );

  test.each(["SIGINT", "SIGQUIT"])("%s ends a hang, and leaves nothing", async (signal) => {
    inFolder({});
    const hang = "require('fs').writeFileSync('begun', ''), (() => { for (;;); })(x)";
    const child = spawn(process.execPath, [BINARY, "errors", "--js", hang, "-o", "out.csv"]);
    await vi.waitFor(() => expect(existsSync("begun")).toBe(true), { timeout: 30_000 });
    child.kill(signal);
    await once(child, "exit");
    expect(readdirSync(".")).toEqual([".git", "begun"]);
  });
});

test("an answer counts only with the known number and its own length", () => {
  const read = (...numbers) => answerIn(new Uint8Array(Float64Array.from(numbers).buffer), 2);
  expect(read(Math.PI / 2, 0, 7, 8, 0.5, 5)).toEqual({ values: Float64Array.of(7, 8), seconds: [0.5] });
  expect([read(1, 0, 7, 8, 4), read(Math.PI / 2, 0, 7, 3), read(Math.PI / 2, 0, 7, 8, 5)]).toEqual(
    Array(3).fill(undefined),
  );
});
