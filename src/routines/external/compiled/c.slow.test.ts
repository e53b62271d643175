import { execFileSync } from "node:child_process";
import { describe, expect, test, vi } from "vitest";
import { expectRemedy, expectSum, inFolder, valuesOf } from "../../../testing/routines.js";
import { hasProgram, lacks } from "../../../testing/run.js";

const SUM = "double f(double x, double y) { return x + 10 * y; }\n";

describe.each([
  ["cc", "c++"],
  ["clang", "clang++"],
])("with %s", (cc, cxx) => {
  const withCompilers = test.skipIf(lacks(hasProgram(cc) && hasProgram(cxx), cc));
  const using = (files, name) => {
    vi.stubEnv("CC", cc).stubEnv("CXX", cxx);
    inFolder(files, name);
  };

  withCompilers("old C with its own names, streams and loose ends is taken as it is", () => {
    const old = `#include <stdio.h>
#include "ten.h"
#define x 3
typedef struct { double r, i; } complex;
static double y1 = 1;
void complain(void); void idle(void) { complain(); }
double f(a, b) double a, b; { if (b < 0) complain(); if (freopen("/dev/null", "w", stdout)) getchar(); return a + TEN * b * y1; }`;
    using({ "f.c": old, "ten.h": "#define TEN 7", "new/ten.h": "#define TEN 10" }, 'a,"b');
    const flags = "-std=c89 -l m -Werror=shadow -I . -fpack-struct -fsingle-precision-constant";
    return expectSum({ c: "f(x, y) * sqrt(1); // a comment", source: ["f.c", "new/ten.h"], flags });
  });

  withCompilers("C goes beside C++, whose macros break no header of ours", () => {
    using({
      "f.cpp": `#include <cmath>\n#define isnan std::isnan\nextern "C" int ten(void);\ndouble f(double x, double y) { return x + ten() * y; }`,
      "ten.c": "int ten(void) { int class = 10; return class; }",
    });
    return expectSum({ c: "f(x, y)", source: ["f.cpp", "ten.c"], flags: "-std=c++17" });
  });

  withCompilers.each([
    ["s(x, y, &k, &slope)", "--c 's(x, y, &re, &slope)' --setup 'float slope, re'"],
    ["row(n, x, y, out)", "--setup 'float *x, *out'"],
    ["g(x, y)", "--source lib/f.c"],
  ])("%s gets a remedy that works", (c, remedy) => {
    const own = `void s(float x, float y, float *k, float *d) { *k = *d = x + 10 * y; }
void row(int n, const float *x, float y, float *k) { while (n--) k[n] = x[n] + 10 * y; }
double f(double, double); double g(double x, double y) { return f(x, y); }`;
    using({ "s.c": own, "lib/f.c": SUM });
    return expectRemedy({ c, source: ["s.c"] }, remedy);
  });
});

describe.skipIf(lacks(hasProgram("cc"), "a C compiler"))("C", () => {
  test("a missing header's folder is found", () => {
    inFolder({ "src/f.c": `#include <lib/f.h>\n${SUM}`, "include/lib/f.h": "" });
    return expectRemedy({ c: "f(x, y)", source: ["src/f.c"] }, "--flags -Iinclude");
  });

  test("a shared library is found by a relative -L, when the program runs too", () => {
    inFolder({ "a,b/f.c": SUM });
    execFileSync("cc", ["-shared", "-fPIC", "a,b/f.c", "-o", "a,b/libf.so"]);
    return expectSum({ c: "f(x, y)", flags: "-L a,b -lf", setup: ["double f(double x, double y)"] });
  });

  test("an output that is left unset is an error, unless the routine adds to it", async () => {
    const c = "for (int i = 0; i < n; i++) if (x[i] < 3) out[i] = x[i] + y";
    await expect(valuesOf({ c })).rejects.toThrow("out was never set at x = 3, y = 0.5");
    expect(await valuesOf({ c: c.replace("] =", "] +=") })).toEqual([1.5, 2.5, -0, 2, 3, -0]);
    expect(await valuesOf({ c: "re = -0.0 * x" })).toEqual(Array(6).fill(-0));
  });

  test("a TMPDIR that is relative or missing does no harm", async () => {
    inFolder({ "tmp/kept": "" });
    for (const folder of ["tmp", "nowhere"]) {
      vi.stubEnv("TMPDIR", folder);
      await expectSum({ c: "x + 10 * y" });
    }
  });
});
