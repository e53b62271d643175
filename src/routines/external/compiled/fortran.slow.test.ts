import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { expectRemedy, expectSum, inFolder, valuesOf, warnings } from "../../../testing/routines.js";
import { hasProgram, lacks } from "../../../testing/run.js";

const F = (body = "f = x + 10 * y", more = "") => `real(8) function f(x, y)\n${more}\nreal(8) x, y\n${body}\nend\n`;
const fixed = (...lines) => lines.map((line) => `      ${line}\n`).join("");
const CONSTANTS = (ten) => `module constants\nreal(8), parameter :: ten = ${ten}\nend module\n`;
const USER = F("f = x + ten * y", "use constants");
const TWO = "subroutine s(x, y, u, slope, flag)\nreal x, y, u, slope\nlogical flag\nu = x + 10 * y\nend\n";

describe.skipIf(lacks(hasProgram("gfortran"), "gfortran"))("Fortran", () => {
  test("an old module in the working folder or on -I does not win, and nothing is written there", async () => {
    inFolder({ "c.f90": CONSTANTS(7), "u.f90": USER, "inc/more.inc": "" });
    execFileSync("sh", ["-c", "gfortran -c c.f90 && cp constants.mod inc"]);
    writeFileSync("c.f90", CONSTANTS("10\ninclude 'more.inc'"));
    const [before, module] = [readdirSync("."), readFileSync("inc/constants.mod")];
    await expectSum({ fortran: "f(x, y)", source: ["u.f90", "c.f90"], flags: "-I inc -Jinc" });
    expect([readdirSync("."), readFileSync("inc/constants.mod")]).toEqual([before, module]);
  });

  test("flags and variables do not reach the driver", async () => {
    inFolder({ "f.f90": F("open (6, file='log'); read (*, *, end=1) f\n1 close (5); f = x + 10 * y") }, 'a,"b');
    vi.stubEnv("GFORTRAN_CONVERT_UNIT", "big_endian");
    const flags = "-fconvert=big-endian -fdefault-integer-8 -fimplicit-none -fcheck=all -l m -c -o f.o -Wall";
    await expectSum({ fortran: "f(x, y)", source: ["f.f90"], flags });
    await expect(valuesOf({ fortran: "x + y", flags: "-freal-8-real-16 -std=f95" })).rejects.toMatchObject({
      excerpt: [expect.stringMatching("size of a double precision number")],
    });
  });

  test.each([
    [
      "a private procedure, in a list, beside a module that cannot compile",
      {
        "m.f90": `module m\nprivate :: g, &\n f\ncontains\n${F("f = x + g() * y")}real function g()\ng = 10\nend\nend\nmodule idle\nuse mpi_of_ours\nend module`,
      },
    ],
    [
      "a private generic, and a submodule before its parent",
      {
        "s.f90": "submodule (p) s\ncontains\nmodule procedure f8\nk = x + 10 * y\nend procedure\nend submodule",
        "p.f08": `module p; private\ntype t\nprivate\ninteger i\nend type\ninterface f\nmodule function f8(x, y) result(k)\nreal(8) x, y, k\nend function\nend interface\nend module`,
      },
    ],
    [
      "bind(c), the preprocessor and a demo, in free form under an old name",
      {
        "f.f77": `#ifdef SINGLE\nreal function f(x, y)\n#else\nreal(8) function f(x, y) bind(c)\n#endif\nreal(8), value :: x, y\nf = x + 10 * y\nend\nprint *, 1\nend`,
      },
    ],
    [
      "a long line that is also valid when cut",
      { "f.for": fixed("REAL*8 FUNCTION F(X, Y)", "REAL*8 X, Y", `F = X${" ".repeat(63)}+ 10 * Y`, "END") },
    ],
    [
      "card numbers, an ENTRY, an INCLUDE in another case and a call that is never made",
      {
        "f.f": fixed(
          ...[
            "REAL*8 FUNCTION G(X, Y)",
            "INCLUDE 'TEN.INC'",
            "ENTRY F(X, Y)",
            "IF (Y .LT. 0) CALL ABEND",
            "F = X + TEN * Y",
            "END",
          ].map((line, i) => `${line.padEnd(66)}VGT000${i}0`),
        ),
        "ten.inc": fixed("REAL*8 X, Y, F", "PARAMETER (TEN = 10)"),
      },
    ],
    [
      "long lines of which only half end as a card would",
      {
        "f.f": fixed(
          "REAL*8 FUNCTION F(X, Y)",
          "REAL*8 X, Y, TEN",
          `${"TEN = 1".padEnd(66)}0`,
          `${"F = X".padEnd(66)}+ TEN * Y`,
          "END",
        ),
      },
    ],
    [
      "cards of which a third have an odd label",
      {
        "f.f": fixed(
          `${"REAL*8 FUNCTION F(X, Y)".padEnd(66)}VGT00010`,
          "REAL*8 X, Y",
          `${"F = X + 10 * Y".padEnd(66)}*REV 2*`,
          `${"END".padEnd(66)}VGT00030`,
        ),
      },
    ],
    ["a helper in C", { "f.f90": F("external ten\nf = x + ten() * y"), "ten.c": "float ten_(void) { return 10; }" }],
  ])("takes %s", (_what, files) => {
    inFolder(files);
    return expectSum({
      fortran: "f(x, y) ! a comment",
      source: Object.keys(files).filter((name) => name !== "ten.inc"),
    });
  });

  test.each([
    [
      "call s(x, y, k, slope, flag)",
      "--fortran 'call s(x, y, re, slope, flag)' --setup 'real :: slope, x, y, re; logical :: flag'",
    ],
    ["one(real(x), real(y), real(re))", "--fortran 'one(real(x), real(y), re)' --setup 'real :: re'"],
    ["row(n - 1, x, real(y), out)", "--setup 'real, allocatable :: x(:), out(:)'"],
    ["f(x, y)", "--source lib/c.f90"],
  ])("%s gets a remedy that works", (fortran, remedy) => {
    const more = `subroutine one(x, y, u)\nreal, intent(out) :: u\nu = x + 10 * y\nend
subroutine row(n, x, y, u)\nreal x(0:n), u(0:n)\nu = x + 10 * y\nend\n`;
    inFolder({ "s.f90": TWO + more + USER, "lib/c.f90": CONSTANTS(10) });
    return expectRemedy({ fortran, source: ["s.f90"] }, remedy);
  });

  test("a table that is not filled gets a hint, and --setup fills it", async () => {
    const COMMON = "common /t/ one, ten, other\n";
    inFolder({
      "t.f90": `subroutine idle\n${COMMON}other = 1\nend\nsubroutine fill\n${COMMON}one = 1; ten = 10\nend\n${F("f = one * x + ten * y", COMMON)}`,
    });
    await valuesOf({ fortran: "f(x, y)", source: ["t.f90"] });
    expect(warnings).toEqual([expect.stringMatching(/nothing but 0.*: add --setup 'call fill'$/)]);
    await expectSum({
      fortran: "f(x, y) * one",
      source: ["t.f90"],
      setup: ["call fill", "integer, parameter :: one = 1"],
    });
  });
});
