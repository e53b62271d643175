import { chmodSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { expectSum, inFolder, valuesOf } from "../../../testing/routines.js";
import { hasLanguage } from "../../../testing/run.js";

const failureOf = (options) =>
  valuesOf(options, true).then(
    () => "",
    ({ message, excerpt }) => [message, ...excerpt].join("\n"),
  );

describe.skipIf(!hasLanguage("c"))("in C", () => {
  test.each([
    ['const char *files = "data/*.par";', "/* end */"],
    ['const char *home = "https://example.org", quote = \'"\';', '/* " */'],
    ["/* it's \"open */", "// /*"],
  ])("%s does not hide the function", async (before, after) => {
    inFolder({ "f.c": `${before} static double f(double x, double y) { return x + 10 * y; }\n${after}\n` });
    await expectSum({ c: "f(x, y)", source: ["f.c"] });
  });

  test("a function that only the source's own includes declare is found", async () => {
    inFolder({
      "types.h": "typedef double number;",
      "sum.h": "inline number sum(number x, number y) { return x + 10 * y; }",
      "f.cpp": '#include "types.h"\n#include "sum.h"\n',
    });
    await expectSum({ c: "sum(x, y)", source: ["f.cpp"] });
  });

  test("a constructor that nothing defines is named, or its file is added", async () => {
    const source =
      "struct Table { Table(); };\nstatic Table table;\ndouble f(double x, double y) { return x + 10 * y; }";
    inFolder({ "f.cpp": source });
    expect(await failureOf({ c: "f(x, y)", source: ["f.cpp"] })).toMatch("nothing defines Table");
    inFolder({ "f.cpp": source, "table.cpp": "struct Table { Table(); };\nTable::Table() {}" });
    await expectSum({ c: "f(x, y)", source: ["f.cpp"] }, true);
  });

  test("only a name in the call is to be checked", async () => {
    inFolder({
      "f.c": "double f(double x, double y) { return x + TEN * y; }",
      "g.c": "double g(double x) { return x; }",
    });
    expect(await failureOf({ c: "f(x, y)", source: ["f.c"] })).not.toMatch("check the name");
    expect(await failureOf({ c: "h(x)", source: ["g.c"] })).toMatch("check the name");
  });
});

describe.skipIf(!hasLanguage("fortran"))("in Fortran", () => {
  const SUM = "real(8) function f(x, y)\nreal(8), intent(in) :: x, y\nf = x + 10 * y\nend function";

  test.each(["operator(==)", "operator(>=)", "assignment(=)"])("the end of an interface %s is one", async (generic) => {
    inFolder({
      "f.f90": `module m\ninterface ${generic}\nend interface ${generic}\ncontains\n${SUM}\nend module\nprogram p\nend program\n`,
    });
    await expectSum({ fortran: "f(x, y)", source: ["f.f90"] });
  });

  test.each(["functions", "subroutine_library", "procedures"])("a module named %s is found", async (name) => {
    inFolder({ "f.f90": SUM.replace("\n", `\nuse ${name}\n`), "m.f90": `module ${name}\nend module\n` });
    await expectSum({ fortran: "f(x, y)", source: ["f.f90"] }, true);
  });

  test("a failed search shows the error that blocks it", async () => {
    inFolder({
      "f.f90": SUM.replace("\n", "\nuse a\n"),
      "a.f90": "module a\nuse b\nend module\n",
      "b.f90": "module b\nend module\n",
    });
    expect(await failureOf({ fortran: "f(x, 1)", source: ["f.f90"] })).toMatch(
      /with --source a.f90 --source b.f90.*Type mismatch/s,
    );
  });

  test("a compiler that knows no -ffunction-sections goes without", async () => {
    inFolder({
      "f.f90": SUM,
      other:
        '#!/bin/sh\ncase "$*" in *-ffunction-sections*) echo "unknown argument: -ffunction-sections" >&2; exit 1; esac\nexec gfortran "$@"',
    });
    chmodSync("other", 0o755);
    vi.stubEnv("FC", resolve("other"));
    await expectSum({ fortran: "f(x, y)", source: ["f.f90"] });
  });
});

describe.skipIf(!hasLanguage("octave"))("in Octave", () => {
  test("a function in a package is found", async () => {
    inFolder({ "lib/+shapes/+own/f.m": "function k = f(x, y)\nk = x + 10 * y;\nend" });
    await expectSum({ octave: "shapes.own.f(x, y)", source: ["lib/+shapes/+own/f.m"] });
  });

  test("a mistake in the syntax is no crash", async () => {
    inFolder({ "f.m": "function k = f(x, y)\nk = (x + y;\nend" });
    expect(await failureOf({ octave: "f(x, y)", source: ["f.m"] })).toMatch(/mistake in its syntax.*line 2/s);
  });
});
