import { describe, expect, test } from "vitest";
import { judged } from "../../.test-build/jobs.js";
import { audit, audited, faddeeva, K, V } from "../testing/audits.js";
import { casePath, failed, hasLanguage, pvoigt, pythonWithScipy, records, save, saved } from "../testing/run.js";

const python = pythonWithScipy();
if (python) process.env.PYTHON = python;
const diagnoses = (findings) => [...new Set(Object.values(findings).flatMap(({ diagnosis }) => diagnosis ?? []))];
const called = (way, text, ...source) => ({ given: [{ way, text }], source: source.map(casePath) });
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
    await pvoigt("export -o pvoigt.h");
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
  const [{ good_x }] = (await pvoigt("audit --method hum1wei24 --y 1e-8:1 --format csv")).stdout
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

test("a routine for x ≥ 0 is known as such, though it goes wrong only in the other wing", async () => {
  const { accuracy, lead } = await audited((x, y) => (x < -9 ? K(x, y) * Math.exp(-9 - x) : K(x, y)), { y: "0.01,1" });
  expect(accuracy.diagnosis).toBe("side");
  expect(lead).toMatch("Once that is corrected, it is within 1e-4 in the whole domain");
});

test("the place of a cause has both sides, though one ends a little sooner", async () => {
  const { accuracy } = await audited((x, y) => (x > -0.9 && x < 0.91 ? Math.exp(-x * x) : K(x, y)), { y: "1e-3:10" });
  expect(accuracy.cause).toMatch(/^for \|x\| ≤ 0.8999, it is a pure Gaussian/);
});

test("full widths that are taken for σ and γ are named as multiples", async () => {
  const sigma = 2 * Math.sqrt(Math.LN2);
  const mixed = (x, y) => (Math.exp(-0.5 * (x / sigma) ** 2) + y / (x * x + 4 * y * y)) / 3;
  const { accuracy } = await audited(mixed, { x: "0:30", y: "0.1:3" });
  expect(accuracy.cause).toMatch(/Gaussian has √\(8 ln 2\) times its own width.*Lorentzian has 2 times its own width/);
});

test.each([
  ["eta", /is the same at every width.*add:\n--unit-peak\n.*Nothing else remains/s],
  ["1 - eta", /is the same at every width.*η weights the Gaussian.*\(1 - eta\).* --unit-peak\n.*Nothing else remains/s],
])("a pseudo-Voigt of unit height, with the weight %s, is led to --unit-peak", async (weight, words) => {
  const setup = ["const peak = (t, share) => share / (1 + 4 * t * t) + (1 - share) * 2 ** (-4 * t * t)"];
  const given = [{ way: "js", text: `peak(offset / fwhm, ${weight})` }];
  expect((await audited({ given, setup }, { x: "-30:30", y: "0.1,0.5,2" })).lead).toMatch(words);
});

test("the flat top of a very wide line is no floor", async () => {
  expect(diagnoses(await audited((x, y) => (y < 1 ? 2 : 1) / (1 + (x / y) ** 4), {}))).not.toContain("clamp");
});

test("a sum of Lorentzians is not called one because it too vanishes at y = 0", async () => {
  const nodes = [-1, 0, 1];
  const sum = (x, y) =>
    nodes.reduce((total, t) => total + (y * Math.exp(-t * t)) / Math.PI / ((x - t) ** 2 + y * y), 0);
  const { edges } = await audited(sum, { x: "-5:5" });
  expect([edges.status, edges.diagnosis === "limit"]).toEqual(["fail", false]);
});

test.each([
  ["a zero", (x) => 1e30 * (x - Math.PI / 2) * (x - 5), false],
  ["a pole", (x) => 1 / (x - Math.PI / 2 - 1e-16), true],
])("a change of sign at %s is no seam", async (_name, line, isJump) => {
  const { continuity } = await audited(line, { x: "1:1.9", y: "1" });
  expect([continuity.detail.startsWith("A jump"), continuity.diagnosis === "seam"]).toEqual([isJump, false]);
});

test("the largest double, which nan_to_num puts for an overflow, is judged as any wrong value", async () => {
  const findings = await audited((x, y) => (x > 9 ? Number.MAX_VALUE : K(x, y)), { x: "0:30", y: "0.1,1,3" });
  expect(findings.accuracy.status).toBe("fail");
});

test("a piece with one seam is not said to reach the end of the domain", async () => {
  const { accuracy } = await audited((x, y) => K(x, y) * (1 + (x > 2 ? 0.1 * Math.exp(2 - x) : 0)), {
    x: "0:30",
    y: "1",
  });
  expect(accuracy.cause).toMatch("the formula just above the seam at x = 2 is wrong");
});

test.each([
  ["Im w", [1, 0.5]],
  ["Re w", [0.5, 1]],
])("a factor in %s alone is named with its part", async (part, [a, b]) => {
  const halved = (x, y) => ({ re: a * K(x, y), im: b * faddeeva(x, y).im });
  const { lead } = await audited(halved, { quantity: "complex", x: "-9:9", y: "0.1,0.5,2" });
  expect(lead).toMatch(`Cause (factor): in ${part}, the result is 1/2 times what is due.`);
});

test.each([
  ["a Gaussian", "limit", (x, y) => 1 / (1 + (x / (1 + y)) ** 2), { x: "-1e5:1e5", y: "1:1e8" }],
  ["a Voigt profile of another width", "width", (x, y) => (1 + (x / y) ** 2) ** -1.5, { x: "0:100", y: "1e4:1e12" }],
])("the top of another line is not taken for %s", async (_name, diagnosis, line, flags) => {
  expect(diagnoses(await audited(line, flags))).not.toContain(diagnosis);
});

test.each([
  [1, /^A jump of 20 % along y/],
  [30, /^A jump of 20 % along y/],
  [0.03, /^A jump along y/],
])("a fall by a fifth, at %d times the line, is given no other size", async (factor, words) => {
  const { continuity } = await audited((x, y) => factor * K(x, y) * (y < 1.234 ? 1 : 0.8), { x: "0:3", y: "1:2" });
  expect(continuity.detail).toMatch(words);
});

test("a mixture is claimed only where it is one, and explains no error elsewhere", async () => {
  const mixed = (x, y) => (0.5 * Math.exp(-x * x) + (0.5 * y) / Math.sqrt(Math.PI) / (x * x + y * y)) / (1 + y);
  const flags = { x: "0:30", y: "0.1:20" };
  const whole = await audited(mixed, flags);
  const partly = await audited((x, y) => (y < 3 ? mixed(x, y) : K(x, y)), flags);
  const worseElsewhere = await audited((x, y) => (y < 3 ? mixed(x, y) : K(x, y) * (50 + Math.sin(x))), flags);
  expect(whole.accuracy).toMatchObject({ diagnosis: "mixture", cause: expect.stringMatching(/^it is a Gaussian/) });
  expect(worseElsewhere.accuracy.diagnosis).not.toBe("mixture");
  expect(partly.lead).toMatch(/at each y tried from 0.1 to 2\.\d+, it is a Gaussian plus a Lorentzian/);
});

test.each([
  [1, true],
  [1.01, false],
])(
  "divided by its peak, and %d times the line in the wing at small y, it is called true: %s",
  async (factor, isTrue) => {
    const line = (x, y) => K(x, y) * (y < 0.2 && x > 20 ? factor : 1);
    const last = {};
    const peakOf = (row, y) => {
      if (last.row !== row || last.y !== y)
        Object.assign(last, { row, y, peak: row.reduce((top, x) => Math.max(top, line(x, y)), 0) });
      return last.peak;
    };
    const { lead } = await audited((x, y, row) => line(x, y) / peakOf(row, y), { x: "0:30", y: "0.1,0.5,2" });
    expect(lead).toMatch(`it is ${isTrue ? "a true Voigt profile, " : ""}divided by its largest value`);
  },
);

test("an error just above the tolerance does not read as the tolerance", async () => {
  const { accuracy, lead } = await audited((x, y) => K(x, y) * (1 + 1.0004e-4 / (1 + x * x)), { x: "0:5", y: "1" });
  expect([accuracy.detail, lead]).toEqual(Array(2).fill(expect.stringMatching(/ is 1.0004e-4/)));
});

test("a swap is still named, and mended, when the center is off too", async () => {
  const { convention } = await audited((offset, sigma, gamma) => V(offset - 0.933, gamma, sigma), {
    convention: "sigma",
    x: "lin:-9:9:19",
    y: "0.12,0.5,1.7",
    scale: [1, 1],
  });
  expect(convention).toMatchObject({ diagnosis: "swap", cause: expect.stringMatching("offset of 0.933") });
});

test("a profile's hole at a border of three digits is met, though its width moves that number", async () => {
  const holed = (offset, gaussian, lorentzian) => {
    const unit = gaussian * 1.2011224087864498;
    return Math.abs(offset / unit) === 37.3 ? 0 : V(offset, unit / Math.SQRT2, lorentzian);
  };
  const { accuracy } = await audited(holed, { convention: "hwhm", x: "0:50", y: "0.5,2", scale: [1, 1] });
  expect(accuracy).toMatchObject({ diagnosis: "hole", cause: expect.stringMatching("37.3") });
});

test("so is its hole at a border in y", async () => {
  const holed = (offset, gaussian, lorentzian) => {
    const unit = gaussian * 0.6005612043932249;
    return (lorentzian * 0.5) / unit === 0.00014 ? 0 : V(offset, unit / Math.SQRT2, lorentzian / 2);
  };
  const { accuracy } = await audited(holed, { convention: "fwhm", x: "0:5", y: "1e-4:2e-4", scale: [1, 1] });
  expect(accuracy).toMatchObject({ diagnosis: "hole", cause: expect.stringMatching("y = 1.4e-4") });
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
