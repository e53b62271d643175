import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { audit, faddeeva } from "../../testing/audits.js";
import {
  casePath,
  exits,
  failed,
  hasLanguage,
  hasProgram,
  lacks,
  pythonWithScipy,
  records,
  run,
  save,
  saved,
  scratch,
  succeeds,
} from "../../testing/run.js";

const python = pythonWithScipy();
const STRICT = "-Wall -Wextra -Werror -pedantic";
/** Every form of the core, both sides of each seam in y, and the ends. */
const YS = "--y 0,1e-300,1e-26,1e-24,1e-8,4.88e-4,4.89e-4,0.49,0.5,6.2,6.3,9.1,51,1e8";

/** K(26.616516275736082, 1e-300), from mpmath. */
const TINY_K = 7.980977224353375e-304;

beforeAll(async () => {
  for (const extension of ["h", "f90", "py", "jl", "m"]) await succeeds(`export -o pvoigt.${extension}`);
});

async function expectSound(flag, file, call, flags, ...more) {
  expect(failed(await audit(`${flags} --source ${file} ${flag}`, call, ...more))).toEqual([]);
}

describe.each([
  ["--c", "pvoigt.h", "cc", "-std=c99", "pvoigt_fast_row(n, x, y, out)", "pvoigt_faddeeva(x, y, &re, &im)"],
  ["--fortran", "pvoigt.f90", "gfortran", "-std=f2008", "pvoigt_fast_row(x, y, out)", "pvoigt_faddeeva(z)"],
])("%s", (flag, file, compiler, standard, row, complex) => {
  const ifCompiler = test.skipIf(lacks(hasProgram(compiler), compiler));
  const sound = (call, flags, more = "") =>
    expectSound(flag, file, call, flags, "--flags", `${standard} ${STRICT} ${more}`);

  ifCompiler("the row passes the whole audit at 1e-6", () => sound(row, "--tolerance 1e-6"));
  ifCompiler("so it does with -ffast-math", () => sound(row, "--tolerance 1e-6 --y 1e-8:1e4", "-O3 -ffast-math"));
  ifCompiler("so does the profile, and with it the scalar call", () =>
    sound("pvoigt_profile(offset, sigma, gamma)", "--tolerance 1e-6 --x=-70:70", "-ffast-math"),
  );
  ifCompiler("the reference passes at 1e-14", () => sound(complex, `--tolerance 1e-14 --quantity complex ${YS}`));
  ifCompiler("with room to spare where Im w cancels, also with fused multiply-add", () =>
    sound(
      complex,
      "--tolerance 4e-15 --quantity imag --x 0.05:0.7 --y 1e-7,0.0224,0.3",
      "-O3 -march=native -ffp-contract=fast",
    ),
  );
  const W_ROW =
    flag === "--c"
      ? ["pvoigt_fast_w_row(n, x, y, re, im)"]
      : ["pvoigt_fast_w_row(x, y, out)", "--setup", "complex(kind(1d0)), allocatable :: out(:)"];
  ifCompiler("the row of w passes at 1e-6", () =>
    expectSound(
      flag,
      file,
      W_ROW[0],
      `--tolerance 1e-6 --quantity complex ${YS}`,
      ...W_ROW.slice(1),
      "--flags",
      "-O3 -march=native",
    ),
  );
  ifCompiler("so does its scalar call", () =>
    sound(complex.replace("faddeeva", "fast_w"), `--tolerance 1e-6 --quantity complex ${YS}`),
  );
  ifCompiler("-ffast-math loses no subnormal term of a normal result", async () => {
    const call = "pvoigt_fast(x, y)";
    const [{ value }] = await records(
      `eval --x 26.616516275736082 --y 1e-300 --flags=-ffast-math --source ${file} ${flag}`,
      call,
    );
    expect(value).toBeNear(TINY_K, 1e-6);
  });
  ifCompiler("and holds below the axis", async () => {
    const [{ value, imag }] = await records(`eval --x 1 --y=-2 --complex --source ${file} ${flag}`, complex);
    expect([value, imag]).toEqual([expect.toBeNear(-26.4760587782, 1e-11), expect.toBeNear(-30.3085711167, 1e-11)]);
  });
});

test.skipIf(lacks(hasProgram("clang"), "Clang")).each(["-march=native", "-DPVOIGT_PLAIN_C"])(
  "under Clang, with %s, the rows pass, also in place",
  async (form) => {
    vi.stubEnv("CC", "clang");
    const call =
      "memcpy(re, x, n * sizeof *x), pvoigt_fast_w_row(n, re, y, re, im), memcpy(re, x, n * sizeof *x), pvoigt_fast_row(n, re, y, re)";
    await expectSound("--c", "pvoigt.h", call, `--tolerance 1e-6 --quantity complex ${YS}`, "--flags", form).finally(
      vi.unstubAllEnvs,
    );
  },
);

test.skipIf(lacks(python, "Python with SciPy"))(
  "the NumPy file keeps masks, and is silent for a huge sigma",
  async () => {
    const script = `import numpy as np, pvoigt as p
m = np.ma.array([1., 2.], mask=[0, 1])
print(p.fast(m, 1).mask, p.fast_w(1, m).mask, p.profile(1, sigma=m, gamma=1).mask, p.profile(0, sigma=1.7e308, gamma=1))`;
    expect(await run(python, ["-W", "error", "-c", script])).toMatchObject({
      stderr: "",
      stdout: `${"[False  True] ".repeat(3)}0.0\n`,
    });
  },
);

test.skipIf(lacks(hasProgram("c++"), "a C++ compiler"))(
  "the header is C++ too, and serves two translation units",
  async () => {
    save("one.cpp", '#include "pvoigt.h"\n#include "pvoigt.h"\ndouble one() { return pvoigt_fast(0, 0); }');
    save("two.cpp", '#include "pvoigt.h"\ndouble one();\nint main() { return one() == pvoigt_fast(0, 0) ? 0 : 1; }');
    expect((await run("c++", [...STRICT.split(" "), "one.cpp", "two.cpp", "-o", "both"])).stderr).toBe("");
    expect((await run("./both", [])).status).toBe(0);
  },
);

test.skipIf(lacks(python, "Python with SciPy")).each([
  ["fast(x, y)", YS],
  ["fast(x[:, None], numpy.array([y, 1e-5, 1e200]))[:, 0]", YS],
  ["fast_w(x, y)", `${YS} --quantity complex`],
  ["fast_w(x[:, None], numpy.array([y, 1e-5, 1e200]))[:, 0]", `${YS} --quantity complex`],
  ["profile(offset, sigma=sigma, gamma=gamma)", "--y 0,0.1,3 --scale 1e-12:1e-11"],
])("Python's %s passes at 1e-6", (call, flags) =>
  expectSound("--python", "pvoigt.py", call, `--tolerance 1e-6 ${flags}`),
);

test.skipIf(lacks(hasProgram("cc") && hasProgram("clang"), "GCC and Clang")).each([
  ["cc", "-O3 -march=native"],
  ["clang", "-O2"],
  ["cc", "-O1 -DPVOIGT_PLAIN_C"],
])("under %s %s, the arrays give the scalar functions' values, in any order and in place", async (compiler, flags) => {
  const words = `-std=c99 ${STRICT} ${flags} -I. ${casePath("arrays.c")} -lm -o arrays`;
  expect((await run(compiler, words.split(" "))).stderr).toBe("");
  const [ofW, ofK] = (await run("./arrays", [])).stdout.split(" ").map(Number);
  expect(ofW).toBeLessThan(3e-15);
  // At small y the sum over poles cancels, which magnifies its rounding.
  expect(ofK).toBeLessThan(1e-10);
});

describe.each([
  ["c", "pvoigt.h", /_array/, 1],
  ["julia", "pvoigt.jl", /./, 3],
  ["octave", "pvoigt.m", /./, 1],
])("the audits in the head of the file for %s", (flag, file, chosen, count) =>
  test.skipIf(!hasLanguage(flag))("pass", async () => {
    const commands = [...saved(file).matchAll(/pvoigt audit (--\w+) '(.*)'[\s\\*]+(.*)/g)].filter(([, , call]) =>
      chosen.test(call),
    );
    expect(commands).toHaveLength(count);
    for (const [, way, call, flags] of commands) expect(failed(await audit(`${flags} ${way}`, call))).toEqual([]);
  }),
);

test.skipIf(!hasLanguage("julia"))(
  "Julia's file is type-stable, allocates nothing, and takes dual numbers",
  async () => {
    const { stdout, stderr } = await run(process.env.JULIA ?? "julia", [
      casePath("duals.jl"),
      join(scratch, "pvoigt.jl"),
    ]);
    expect(stderr).toBe("");
    const stated = Number(/within (\S+) of \|w'\|/.exec(saved("pvoigt.jl"))[1]);
    expect(Number.parseFloat(stdout)).toBeLessThan(stated);
    expect(Number.parseFloat(stdout)).toBeGreaterThan(stated / 2);
  },
);

describe.skipIf(!hasLanguage("octave"))("MATLAB's file", () => {
  test("expands its arguments, in syntax that MATLAB has too", async () => {
    const script = `warning("error", "Octave:language-extension");
x = [0; 1; 7; 1e200]; y = [0, 1e-30, 1e-5, 0.1, 1, 1e10];
k = pvoigt.fast(x, y); w = pvoigt.fast_w(bsxfun(@plus, x, 1i * y)); v = pvoigt.profile(1, [0, 1, -1], [1; 0]);
special = [pvoigt.fast([1, NaN, Inf], [-1, 1, 1]), size(pvoigt.fast(zeros(0, 3), 1)), pvoigt.fast(int8(1), single(1))];
warning("off", "Octave:language-extension");
disp(jsonencode(struct("k", k, "re", real(w), "im", imag(w), "v", v, "special", special)));`;
    const { k, re, im, v, special } = JSON.parse((await run("octave", ["-q", "--eval", script])).stdout);
    const due = (part) => [0, 1, 7].map((x) => [0, 1e-30, 1e-5, 0.1, 1, 1e10].map((y) => faddeeva(x, y)[part]));
    // jsonencode keeps 15 decimals.
    const near = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 6)));
    expect([k, re, im].map((rows) => rows.slice(0, 3))).toEqual([due("re"), due("re"), due("im")].map(near));
    const gaussian = Math.exp(-0.5) / Math.sqrt(2 * Math.PI);
    // The middle one is SciPy's voigt_profile(1, 1, 1).
    expect(v).toEqual([
      [expect.toBeNear(0.5 / Math.PI, 1e-12), expect.toBeNear(0.165795662689166, 1e-6), null],
      [null, expect.toBeNear(gaussian, 1e-6), null],
    ]);
    expect(special).toEqual([null, null, 0, 0, 3, expect.toBeNear(0.304744205257, 1e-6)]);
  });

  test("is within 1e-6 with a y for each point, at every seam in y", () =>
    expectSound(
      "--octave",
      "pvoigt.m",
      "pvoigt.fast_w(x(:) + 1i * [y, 1e-5, 1e200])(:, 1)",
      `--tolerance 1e-6 --quantity complex ${YS}`,
    ));
});

describe.each([
  ["julia", "exp(-x^2)", "pvoigt.jl"],
  ["octave", "exp(-x.^2)", "pvoigt.m"],
])("an audit of a call in %s", (flag, call, file) =>
  test.skipIf(!hasLanguage(flag))("offers the file in that language", async () =>
    expect((await exits(1, `audit --y 1 --${flag} ${call}+0*y`)).stdout).toMatch(file),
  ),
);

test.skipIf(!hasLanguage("fortran"))("Fortran's functions take real32 too, and can still be passed on", async () => {
  save(
    "single.f90",
    `use pvoigt
real :: x(1500), k(1500)
complex :: w(1500)
x = 1
call pvoigt_fast_row(x, 1.0, k)
call pvoigt_fast_w_row(x, 1.0, w)
print *, pvoigt_fast(1.0, 1.0), k(1), k(1500), real(w(1500)), real(pvoigt_fast_w((1.0, 1.0))), real(pvoigt_faddeeva((1.0, 1.0)))
print *, pvoigt_profile(1.0, 1.0, 1.0), kind(pvoigt_fast(1.0, 1.0))
call take(pvoigt_fast_row)
contains
subroutine take(row)
procedure(pvoigt_fast_row) :: row
end subroutine
end`,
  );
  expect((await run("gfortran", ["pvoigt.f90", "single.f90", "-o", "single"])).stderr).toBe("");
  const printed = (await run("./single", [])).stdout.trim().split(/\s+/).map(Number);
  // SciPy's wofz(1 + 1j).real and voigt_profile(1, 1, 1).
  const expected = [...Array(6).fill(0.304744205257), 0.165795662689, 4];
  expect(printed).toEqual(expected.map((value) => expect.toBeNear(value, 1.1e-6)));
});

test.skipIf(lacks(hasProgram("cc") && hasProgram("clang"), "GCC and Clang")).each(["cc", "clang"])(
  "under %s, NaN stays NaN beside infinity, and -ffast-math takes the largest numbers",
  async (compiler) => {
    save(
      "ends.c",
      `#include <stdio.h>
#include <stdlib.h>
#include "pvoigt.h"
int main(int count, char **words) { printf("%g", pvoigt_fast(atof(words[1]), atof(words[count - 1]))); }`,
    );
    const valuesWith = async (flags, ...points) => {
      expect((await run(compiler, [...flags, "ends.c", "-lm", "-o", "ends"])).stderr).toBe("");
      return Promise.all(points.map(async (point) => Number((await run("./ends", point.split(" "))).stdout)));
    };
    expect(await valuesWith(["-O2"], "nan inf", "inf nan", "inf 1")).toEqual([NaN, NaN, 0]);
    for (const value of await valuesWith(["-O3", "-ffast-math"], "1.7e308 1", "1 1.7e308", "1.7e308 1.7e308"))
      expect(value).toBeLessThan(1e-308);
  },
);

test.skipIf(!hasLanguage("julia"))("in Julia too, NaN stays NaN beside infinity", async () => {
  const script = 'include("pvoigt.jl"); print(PVoigt.fast(NaN, Inf), PVoigt.fast(Inf, NaN), PVoigt.fast(Inf, 1))';
  expect((await run(process.env.JULIA ?? "julia", ["-e", script])).stdout).toBe("NaNNaN0.0");
});

test.skipIf(!hasLanguage("octave")).each(["fast(1+2i, 1)", "fast(1, 2i)", "profile(1, 1i, 1)"])(
  "MATLAB's %s is refused",
  async (call) =>
    expect((await run("octave", ["-q", "--eval", `pvoigt.${call}`])).stderr).toMatch("take real arguments"),
);
