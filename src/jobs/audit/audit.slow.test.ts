import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { audit, audited, diagnoses } from "../../testing/audits.js";
import { casePath, exits, failed, hasLanguage, pvoigt, records, save, saved, succeeds } from "../../testing/run.js";
import { judged } from "../../testing/trials/audits.js";
import { planted } from "../../testing/trials/faulty.js";
import { seeded } from "../../testing/trials/random.js";

const PINNED = JSON.parse(readFileSync(casePath("audit/generated.json"), "utf8"));
// A mixture is fitted along x at a few y, and its finding needs no more.
const AT_THREE_YS = { y: "0.12,0.35,2.1", scale: [1, 2] };
const called = (key, text, ...source) => ({ given: [{ key, text }], source: source.map(casePath) });
const ofPython = (text, more = {}, flags = {}) =>
  audited({ ...called("python", `routines.${text}`, "audit/routines.py"), ...more }, flags);

describe("generated routines get no false pass, region, finding or next command", () => {
  test.each(["cutoff", "width", "piece", "clamp"])("with the fault %s, which is named", async (kind) => {
    const { faults, diagnoses } = await judged(planted(seeded(1), [kind]));
    expect({ faults, first: diagnoses[0] }).toEqual({ faults: [], first: kind });
  });

  test.each(PINNED)("$name", async (routine) => expect((await judged(routine)).faults).toEqual([]));

  test("the judge does hold a statement to the routine's values", async () => {
    // The judge's copy of the routine runs in this process, and so gives other values than the audit's.
    const setup =
      "const state = {}; const f = (x, y) => Math.abs(x) > 20 ? (process.env.PVOIGT_FOLDER ? 0 : 1e-9) : faddeeva(x, y).re;";
    const { faults } = await judged({ setup, call: "f(x, y)", kinds: ["cutoff"], samplePoints: [] });
    expect(faults).toContainEqual(expect.stringMatching(/^false zero/));
  });
});

test.each(["-m fast --tolerance 1e-6 --quantity complex", "-m fast --tolerance 1e-6 --quantity complex --backend js"])(
  "%s passes on the whole domain",
  async (flags) => expect(failed(await audit(flags))).toEqual([]),
);

test.each(["dx", "dy"])("the derivative %s of fast is as good as `list` says", async (quantity) => {
  const { derivative_error } = (await records("list")).find(({ method }) => method === "fast");
  const { accuracy } = await audit(`-m fast --quantity ${quantity} --tolerance ${derivative_error}`);
  expect([derivative_error, accuracy.status]).toEqual([1e-3, "pass"]);
});

describe.skipIf(!hasLanguage("python"))("stand-ins for public routines in Python", () => {
  test("wrong values exactly on a border are holes, also where no grid meets them", async () => {
    const { accuracy } = await ofPython("gap(x, y)", {}, { x: "0:37", y: "1e-8:0.099" });
    expect(accuracy).toMatchObject({ status: "fail", diagnosis: "hole", cause: expect.stringMatching(/2.5 and 4/) });
  });

  test("a routine that raises on some arrays fails batch, with the exception and its x", async () => {
    const rows = await ofPython("breaks_on_arrays(x, y)", {}, { y: "1" });
    expect(failed(rows)).toEqual(["batch"]);
    expect(rows.batch.detail).toMatch(/x = .*ValueError/);
    expect(rows.summary).toMatch("called one point at a time");
  });

  test("a finite value where w overflows fails", async () => {
    const flags = `check --max-error 1e-12 --source ${casePath("audit/routines.py")} --x 0`;
    const status = async (ys) => (await pvoigt(`${flags} --y=${ys} --python routines.erfcx_capped(y)+0*x`)).status;
    expect([await status("-30,-1,1"), await status("-1,1")]).toEqual([1, 0]);
  });

  test.each([
    [
      "erfcx_by_subtraction(y) + 0*x",
      { x: "0" },
      "precision",
      /at x = 0, the error scatters as rounding noise does, and grows/,
    ],
    ["eight_decimals(x, y)", { y: "1e-3,1" }, "precision", /only 8 decimals/],
    ["floored(x, y)", { y: "1e-3,0.1,1" }, "clamp", /1e-10 of the peak/],
    ["on_its_grid(offset, sigma, gamma)", { y: "0.1,1" }, "order", /true Voigt profile, divided by its area/],
    ["pseudo_flipped(offset, fwhm, eta)", AT_THREE_YS, "mixture", /η weights the Gaussian.*\(1 - eta\)/s],
    ["own_widths(offset, gaussian_fwhm, lorentzian_fwhm)", AT_THREE_YS, "mixture", /each keeps its own/],
    ["weight_on_heights(offset, gaussian_fwhm, lorentzian_fwhm)", AT_THREE_YS, "mixture", /share of the height/],
    ["low_lorentz(offset, gaussian_fwhm, lorentzian_fwhm)", AT_THREE_YS, "mixture", /area is 1\/π times/],
  ])("%s has one cause", async (text, flags, diagnosis, words) => {
    const rows = await ofPython(text, {}, flags);
    expect(diagnoses(rows)).toEqual([diagnosis]);
    expect(rows.summary).toMatch(words);
  });

  test("a pseudo-Voigt of one width passes", async () =>
    expect(failed(await ofPython("pseudo(offset, fwhm, eta)"))).toEqual([]));

  test("a good region may lie in the wing", async () => {
    expect((await ofPython("wing(x, y)")).accuracy.good_wing_x).toBeNear(12.7, 0.02);
  });

  test("half of Im w gets one cause, and a corrected call with its flag", async () => {
    const { summary } = await ofPython("half_im(x, y)", {}, { y: "0.01,0.1,1,10" });
    expect(summary).toMatch(/1\/2 times Im w.*This call corrects that:\n.*half_im\(x, y\)\*2' --quantity imag/);
  });

  test("each part of w has its own region, and noise names no formula", async () => {
    const rows = await ofPython("im_noise(x, y)", { quantity: "complex" }, { y: "1e-3,1" });
    expect(rows.summary).toMatch(/Re w is within 1e-4 in the whole domain; Im w is within 1e-4 for \|x\| ≥/);
    expect(diagnoses(rows)).not.toContain("formula");
  });

  test("a routine that needs a Gaussian leads with where it is right", async () => {
    const rows = await ofPython("needs_a_gaussian(offset, sigma, gamma)", {});
    expect(failed(rows)).toEqual(["edges"]);
    expect(rows.summary).toMatch(/^needs_a_gaussian is within 1e-4.*"zero Gaussian width" fails/s);
  });
});

describe.skipIf(!hasLanguage("c"))("stand-ins in C", () => {
  test("a region is offered only if an audit there passes accuracy", async () => {
    const { summary } = await audited(called("c", "gautschi(x, y)", "audit/gautschi.c"), {});
    const least = Number(/corrected call.* It is within 1e-4 for y ≥ ([\d.e-]+\d)/.exec(summary)[1]);
    // The corrected routine is off by 1.19e-4 at x = 5.3286, y = 1e-6, as SciPy shows.
    expect(least).toBeGreaterThanOrEqual(1.19e-6);
    expect(least).toBeLessThan(2e-6);
  });

  test("what a routine printed before it crashed at an edge is kept", async () => {
    await succeeds("export -o pvoigt.h");
    save(
      "far.c",
      `#include <stdio.h>\n#include <stdlib.h>\n#include "pvoigt.h"
double far(double x, double y) { if (fabs(x) > 1e6) { puts("x is off the table"); abort(); } return pvoigt_fast(x, y); }`,
    );
    const { edges } = await audit("--y 1 --source far.c --c far(x,y)");
    expect(edges).toMatchObject({ status: "fail", detail: expect.stringMatching("x is off the table") });
  });
});

test.skipIf(!hasLanguage("fortran"))("a slip in one region's formula is laid to that piece", async () => {
  const { accuracy } = await audited({ ...called("fortran", "w4(x, y)", "gate/w4.F90"), flags: "-DTYPO" }, {});
  expect(accuracy).toMatchObject({ diagnosis: "piece", cause: expect.stringMatching(/reaches 1.69 %/) });
});

test.skipIf(!hasLanguage("fortran"))(
  "code that expects its local variables to be kept is run with -fno-automatic too",
  async () => {
    save(
      "kept.f90",
      `double precision function kept(x, y)
  double precision :: x, y, root
  logical :: first = .true.
  if (first) root = sqrt(acos(-1d0))
  first = .false.
  kept = y / root / (x * x + y * y)
end`,
    );
    const { stdout } = await exits(
      1,
      "audit --y 1000:2000 --source kept.f90 --flags=-O0 --flags=-finit-real=nan --fortran",
      "kept(x, y)",
    );
    expect(stdout).toMatch(/pvoigt audit .* --flags=-fno-automatic\n/);
  },
);

test.each([
  ["real", "w.re"],
  ["complex", 'w.re + " " + w.im'],
])("a command that passes for the quantity %s is launched at most 40 times", async (quantity, printed) => {
  save("launches", "");
  // The seam at |x| = 3 makes the audit search on, as for any approximation.
  save(
    "counted.mjs",
    `import { appendFileSync, readFileSync } from "node:fs";
import { faddeeva } from ${JSON.stringify(casePath("../../dist/index.js"))};
appendFileSync("launches", "|");
console.log(readFileSync(0, "utf8").trim().split("\\n").map((line) => {
  const [x, y] = line.split(" ").map(Number), { re, im } = faddeeva(x, y), off = Math.abs(x) > 3 ? 1 + 1e-6 : 1;
  const w = { re: re * off, im: im * off };
  return ${printed};
}).join("\\n"));`,
  );
  expect(failed(await audit(`--quantity ${quantity} --y 0.1:1 --exec`, "node counted.mjs"))).toEqual([]);
  expect(saved("launches").length).toBeLessThanOrEqual(40);
});
