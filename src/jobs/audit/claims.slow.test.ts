import { describe, expect, test } from "vitest";
import { audit, audited, diagnoses, K } from "../../testing/audits.js";
import { casePath, failed, hasLanguage, pvoigt, records, save, saved, succeeds } from "../../testing/run.js";
import { judged } from "../../testing/trials/audits.js";

const called = (key, text, ...source) => ({ given: [{ key, text }], source: source.map(casePath) });
const ofPython = (text, more = {}, flags = {}) =>
  audited({ ...called("python", `routines.${text}`, "audit/routines.py"), ...more }, flags);

describe("generated routines get no false pass, region, cause or next step", () => {
  test.each([
    [1, ["cutoff"]],
    [2, ["width"]],
    [3, ["piece"]],
    [4, ["clamp"]],
  ])("seed %d, with the fault %s, which is named", async (seed, kinds) => {
    const { faults, diagnoses } = await judged(seed, kinds);
    expect({ faults, first: diagnoses[0] }).toEqual({ faults: [], first: kinds[0] });
  });

  test.each([
    [27, "the steps of rounded values are no seam"],
    [153, "a Gaussian that is wrong where the wing is gone is no hole"],
    [523, "one step between two rounded values is no seam"],
    [2396, "a factor on the Lorentzian alone is none on the line"],
  ])("seed %d: %s", async (seed) => expect((await judged(seed)).faults).toEqual([]));
});

describe.skipIf(!hasLanguage("python"))("stand-ins for public routines in Python", () => {
  test("borders that no branch takes are holes, also where no grid meets them", async () => {
    const { accuracy } = await ofPython("gap(x, y)", {}, { x: "0:37", y: "1e-8:0.099" });
    expect(accuracy).toMatchObject({ status: "fail", diagnosis: "hole", cause: expect.stringMatching(/2.5 and 4/) });
  });

  test("a routine that raises on some arrays fails batch, with the exception and its x", async () => {
    const findings = await ofPython("breaks_on_arrays(x, y)", {}, { y: "1" });
    expect(failed(findings)).toEqual(["batch"]);
    expect(findings.batch.detail).toMatch(/x = .*ValueError/);
    expect(findings.lead).toMatch("called one point at a time");
  });

  test("a finite value where w overflows fails", async () => {
    const flags = `check --max-error 1e-12 --source ${casePath("audit/routines.py")} --x 0`;
    const status = async (ys) => (await pvoigt(`${flags} --y=${ys} --python routines.erfcx_capped(y)+0*x`)).status;
    expect([await status("-30,-1,1"), await status("-1,1")]).toEqual([1, 0]);
  });

  test.each([
    ["erfcx_by_subtraction(y) + 0*x", { x: "0" }, "precision", /at x = 0\..*digits cancel as y grows/s],
    ["eight_decimals(x, y)", { y: "1e-3,1" }, "precision", /only 8 decimals/],
    ["floored(x, y)", { y: "1e-3,0.1,1" }, "clamp", /1e-10 of the peak/],
    ["on_its_grid(offset, sigma, gamma)", { y: "0.1,1" }, "order", /true Voigt profile, divided by its area/],
    ["pseudo_flipped(offset, fwhm, eta)", {}, "mixture", /η weights the Gaussian.*\(1 - eta\)/s],
    ["own_widths(offset, gaussian_fwhm, lorentzian_fwhm)", {}, "mixture", /each keeps its own/],
    ["weight_on_heights(offset, gaussian_fwhm, lorentzian_fwhm)", {}, "mixture", /share of the height/],
    ["low_lorentz(offset, gaussian_fwhm, lorentzian_fwhm)", {}, "mixture", /area is 1\/π times/],
  ])("%s has one cause", async (text, flags, diagnosis, words) => {
    const findings = await ofPython(text, {}, flags);
    expect(diagnoses(findings)).toEqual([diagnosis]);
    expect(findings.lead).toMatch(words);
  });

  test("a pseudo-Voigt of one width passes", async () =>
    expect(failed(await ofPython("pseudo(offset, fwhm, eta)"))).toEqual([]));

  test("a good region may lie in the wing, and the next step does what it says", async () => {
    const { accuracy, lead } = await ofPython("wing(x, y)");
    expect(accuracy.good_wing_x).toBeNear(12.7, 0.02);
    const [, y] = /add --y (\S+)\. It then passes/.exec(lead);
    expect(failed(await ofPython("wing(x, y)", {}, { y }))).toEqual([]);
  });

  test("half of Im w gets one cause, and a corrected call with its flag", async () => {
    const { lead } = await ofPython("half_im(x, y)", {}, { y: "0.01,0.1,1,10" });
    expect(lead).toMatch(/1\/2 times Im w\. The corrected call:\n.*half_im\(x, y\)\*2' --quantity imag/);
  });

  test("each part of w has its own region, and noise names no formula", async () => {
    const findings = await ofPython("im_noise(x, y)", { quantity: "complex" }, { y: "1e-3,1" });
    expect(findings.lead).toMatch(/Re w is within 1e-4 in the whole domain; Im w is within 1e-4 for \|x\| ≥/);
    expect(diagnoses(findings)).not.toContain("formula");
  });

  test("a routine that needs a Gaussian leads with where it is right", async () => {
    const findings = await ofPython("needs_a_gaussian(offset, sigma, gamma)", {});
    expect(failed(findings)).toEqual(["edges"]);
    expect(findings.lead).toMatch(/^needs_a_gaussian is within 1e-4.*Gaussian width of 0/s);
  });
});

describe.skipIf(!hasLanguage("c"))("stand-ins in C", () => {
  test("a region is offered only if an audit there passes accuracy", async () => {
    const { lead } = await audited(called("c", "gautschi(x, y)", "audit/gautschi.c"), {});
    const least = Number(/With that, it is within 1e-4 for y ≥ ([\d.e-]+\d)/.exec(lead)[1]);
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

test("a check that runs out of time is skipped, and not passed", async () => {
  const slow = "Math.abs(x) > 1e6 ? (() => { for (;;); })() : faddeeva(x, y).re";
  const library = casePath("../../dist/index.js");
  const { edges, accuracy } = await audit(`--y 1 --timeout 1 --source ${library} --js`, slow);
  expect([accuracy.status, edges.status]).toEqual(["pass", "skip"]);
});

test("--x takes a good region as the CSV gives it", async () => {
  const [{ good_x }] = (await succeeds("audit --method hum1wei24 --y 1e-8:1 --format csv")).stdout
    .split("\n")
    .slice(1, 2)
    .map((row) => ({ good_x: /'-[^,"]+/.exec(row)[0] }));
  expect((await records("audit --method fast --y 1 --x", good_x))[0].status).toBe("pass");
});

test.each([
  [-1, "x ≥ 0"],
  [1, "x ≤ 0"],
])("a routine that is wrong where x has the sign %d is written for %s", async (sign, words) => {
  const { accuracy } = await audited((x, y) => K(x, y) * (sign * x > 0 ? 1 + Math.abs(x) : 1), { y: "1" });
  expect(accuracy).toMatchObject({ diagnosis: "side", cause: expect.stringMatching(words) });
});

test("one that is wrong on both sides, each in its way, is not", async () => {
  const uneven = (x, y) => K(x, y) * (1 + 0.3 * (x < 0 === Math.abs(x) < 1 ? 1 : 0.01));
  expect(diagnoses(await audited(uneven, { y: "1" }))).not.toContain("side");
});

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
