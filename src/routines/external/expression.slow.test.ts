import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { audit } from "../../testing/audits.js";
import {
  BINARY,
  failed,
  hasProgram,
  lacks,
  pvoigt,
  pythonWithScipy,
  records,
  run,
  save,
  scratch,
  succeeds,
} from "../../testing/run.js";

const python = pythonWithScipy();

const sourcesOf = (files) => Object.entries(files).flatMap(([name, text]) => ["--source", save(name, text)]);
/** Every routine here is x + 10 y in some disguise. */
async function expectSum(flag, call, files = {}, ...more) {
  const rows = await records("eval --x 1,2,3 --y 0.5,1", flag, call, ...sourcesOf(files), ...more);
  expect(rows.map(({ value }) => value)).toEqual([6, 7, 8, 11, 12, 13]);
}
async function expectError(pattern, flag, call, files = {}, ...more) {
  const result = await pvoigt("eval --x 1,2,3 --y 0.5,1", flag, call, ...sourcesOf(files), ...more);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(pattern) });
}

describe.skipIf(lacks(python, "Python with SciPy"))("--python", () => {
  test.each([
    [
      "mine.H(y, x)",
      {
        "mine.py":
          "import os\nprint('banner'); os.system('echo more')\ndef H(a, u):\n    print('hi', end='')\n    return u + 10 * a",
      },
    ],
    ["f(x, y=y)", { "scalar-only.py": "import math\ndef f(x, y): return math.fabs(x) + 10 * y if x > 0 else 0" }],
    ["g.g(x, y)", { "g.py": "import numpy as np\ndef g(x, y): return np.array(float(x) + 10 * y, dtype='f4')" }],
    ["h(x, y)", { "h.py": "def h(x, y):\n    x += 10 * y[x > 0]\n    return x" }],
    ["np.real(z) + 10 * scipy.special.exp10(0) * z.imag", {}],
  ])("%s", (call, files) => expectSum("--python", call, files));

  test.each([
    [/sigmas is not defined/, "f(offset, sigmas)", { "f.py": "f = max" }],
    [/knows no nosuch; install/, "nosuch.f(x, y)"],
    [/knows no scipy.special.wof; check the name/, "scipy.special.wof(z)"],
    [/SyntaxError/, "x +* y"],
    [
      /crashed at x = 2, y = 1: ZeroDivisionError.*line 1, in f/s,
      "f(x, y)",
      { "f.py": "def f(x, y): return 1 / (float(x) - 2 * y) if y > 0.6 else 0" },
    ],
    [/crashed at x = 1, y = 0.5: it returned NoneType/, "f(x, y)", { "f.py": "def f(x, y): pass" }],
  ])("%s", (message, call, files) => expectError(message, "--python", call, files));

  test("a missing Python names the remedy", async () => {
    const { status, stderr } = await run(process.execPath, [BINARY, "eval", "--python", "x"], {
      env: { ...process.env, PYTHON: "no-python" },
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot run no-python.*PYTHON/)]);
  });

  test("a hang ends at the timeout", () =>
    expectError(/no answer in 2 s/, "--python", "time.sleep(99) or x", {}, "--timeout", "2"));

  test("Ctrl-C leaves no process and no folder", async () => {
    const folder = join(scratch, "temporary");
    mkdirSync(folder);
    const child = spawn(process.execPath, [BINARY, "eval", "--python", "time.sleep(99) or x"], {
      env: { ...process.env, TMPDIR: folder },
    });
    const isRunning = () => spawnSync("ps", ["-eo", "args"], { encoding: "utf8" }).stdout.includes(folder);
    await vi.waitFor(() => expect(isRunning()).toBe(true), { timeout: 30_000 });
    child.kill("SIGINT");
    await once(child, "exit");
    await vi.waitFor(() => expect(isRunning()).toBe(false));
    expect(readdirSync(folder)).toEqual([]);
  });

  test("SciPy's w passes, and its time is its own", async () => {
    expect(failed(await audit("--quantity complex --y 1e-8:10 --python scipy.special.wofz(z)"))).toEqual([]);
    expect(await records("bench --y 1 --time 20 --python scipy.special.wofz(z).real")).toMatchObject([
      { backend: "python" },
    ]);
  });
});

describe.skipIf(lacks(hasProgram("cc") && hasProgram("c++"), "C and C++ compilers"))("--c", () => {
  const SUM = "double f(double x, double y) { return x + 10 * y; }";
  test.each([
    ["f(x, y)", { "a.c": `#include <stdio.h>\nstatic ${SUM}\nint main(void) { puts("demo"); return 0; }` }],
    [
      "f(x, y)",
      {
        "b.h": "float f(float, float);",
        "b.c": '#include "b.h"\nstatic int n = 10;\nfloat f(float x, float y) { return x + n * y; }',
        "demo.c": "int main(void) { return 1; }",
      },
    ],
    [
      "row(n, x, y, out)",
      { "row.c": "void row(int n, const double *x, double y, double *k) { while (n--) k[n] += x[n] + 10 * y; }" },
    ],
    [
      "line::w(z).real()",
      {
        "w.cpp":
          "#include <complex>\nnamespace line { std::complex<double> w(std::complex<double> z) { return z.real() + 10 * z.imag(); } }",
      },
    ],
    ["fma(10, y, x)", {}],
  ])("%s of %o", (call, files) => expectSum("--c", call, files, "--flags", "-Wall -Wextra -Werror"));

  test("an object file alone, with a warning of what is assumed", async () => {
    await run("cc", ["-c", save("o.c", SUM)]);
    await expectSum("--c", "f(x, y)", {}, "--source", "o.o");
    expect((await succeeds("eval --c f(x,y) --source o.o")).stderr).toMatch("double precision is assumed");
  });

  test.each([
    [/check the name.*implicit declaration of function 'g'/s, "g(x, y)", { "a.c": SUM }],
    [/could not build.*broken.c:1/s, "f(x, y)", { "broken.c": "double f(double x, double y) { return x + ; }" }],
    [
      /crashed at x = 3, y = 1: the program was ended by SIG/,
      "f(x, y)",
      { "a.c": "#include <stdlib.h>\ndouble f(double x, double y) { if (x * y > 2) abort(); return 0; }" },
    ],
  ])("%s", (message, call, files) => expectError(message, "--c", call, files));
});

describe.skipIf(lacks(hasProgram("gfortran"), "gfortran"))("--fortran", () => {
  const SINGLE = `C     A DEMO
      PRINT *, VOIGT(1., 2.)
      END
      REAL*4 FUNCTION VOIGT(A,
     &  V)
      EXTERNAL TEN
      VOIGT = V + TEN() * A
      A = 0
      END
      FUNCTION TEN()
      TEN = 10
      END
`;
  const MODULES = {
    "b.f90":
      "module b\nuse a\ncontains\nelemental real(dp) function f(x, y)\nreal(dp), intent(in) :: x, y\nf = x + n * y\nend function\nend module",
    "a.f90": "module a\ninteger, parameter :: dp = kind(1d0), n = 10\nend module",
  };
  test.each([
    ["voigt(real(y), real(x))", { "voigt.f": SINGLE }],
    ["F(X, Y)", MODULES],
    ["row(x, y, out)", { "row.f90": "subroutine row(x, y, k)\nreal(8) :: x(:), y, k(:)\nk = x + 10 * y\nend" }],
    ["call w(x, y, re)", { "w.f90": "subroutine w(x, y, u)\nreal(8) :: x, y, u\nu = x + 10 * y\nend subroutine" }],
  ])("%s", (call, files) => expectSum("--fortran", call, files));

  test("a double given to a real*4 is declared as one", () =>
    expectSum("--fortran", "voigt(y, x)", { "voigt.f": SINGLE }));
});
