import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { audit, diagnoses } from "../../testing/audits.js";
import { casePath, exits, expectRefusal, failed, pvoigt, saveRoutine } from "../../testing/run.js";

const FEW_YS = "--y 0.001,0.12,0.5,1.7,3.1";
const SMALL = `${FEW_YS} --x log:1e-3:1e5:40`;
const ofCase = (name, flags) => audit(`${flags} --module`, `${casePath("routines.mjs")}#${name}`);
const ofBody = (body, flags) => audit(`${flags} --module`, saveRoutine("routine.mjs", body));

describe("a fault is found wherever it lies", () => {
  test("at negative x", async () => {
    const findings = await ofCase("negativeSide", "--y 1");
    expect(failed(findings)).toEqual(expect.arrayContaining(["accuracy", "sign", "symmetry"]));
    expect(findings.accuracy.cause).toMatch("written for x ≥ 0");
    expect((await ofCase("negativeSide", "--y 1 --x -1")).accuracy).toMatchObject({
      x: -1,
      expected: expect.toBeNear(0.304744205257, 1e-11),
    });
  });

  test("in the band where exp(y²) overflows", async () => {
    const { accuracy } = await ofCase("lateAsymptote", "--x 1:2 --y 1e-8:1e4");
    expect(accuracy).toMatchObject({
      status: "fail",
      diagnosis: "overflow",
      cause: expect.stringMatching(/26.65 ≤ y ≤ 27.19.*exp\(y²\)/),
    });
  });

  test("on the far side of a seam in y", async () => {
    const { accuracy } = await ofCase("seamInY", "--y 1:1e4");
    expect(accuracy).toMatchObject({ status: "fail", diagnosis: "limit", x: 0, y: expect.toBeNear(70.55, 1e-9) });
    expect(1 - accuracy.expected / accuracy.value).toBeNear(1.00436e-4, 2e-4);
  });

  test.each([
    ["y > 3.3e-5 && y < 3.333e-5 && x > 2 && x < 3.1", "--y 1e-6:1e-3"],
    ["x < -7.7e3 && x > -7.777e3 && y > 2 && y < 3.1", "--y 0.1:10"],
    ["y > 4e-90 && y < 4.04e-90", "--y 1e-100:1 --x 0:3"],
    ["x > 6e-40 && x < 6.06e-40", "--y 1"],
  ])("in the band %s", async (band, flags) => {
    const findings = await ofBody(`(x, y) => K(x, y) * (${band} ? 1.001 : 1)`, flags);
    expect(failed(findings)).toEqual(expect.arrayContaining(["accuracy", "continuity"]));
  });

  test.each([
    ["y > 5e6 && y < 5.05e6", "--x 0.5:1"],
    ["x < -3e9 && x > -3.03e9", "--y 1"],
  ])("on the way to the edges, for %s", async (band, flags) => {
    const findings = await ofBody(`(x, y) => (${band} ? Infinity : K(x, y))`, flags);
    expect([failed(findings), diagnoses(findings)]).toEqual([["edges"], ["overflow"]]);
  });

  test("where K underflows, and nothing to judge is exit 2", async () => {
    expect(failed(await ofBody("(x, y) => Math.max(K(x, y), Math.abs(x) > 30 ? 1e-30 : 0)", "--y 0"))).toContain(
      "accuracy",
    );
    await expectRefusal(/nothing to judge/, "audit -m fast --x 40:50 --y 0");
  });

  test("in other units", async () => {
    const findings = await ofCase("widthFloor", "--convention sigma --x 0 --y 0.5:1");
    expect(failed(findings)).toEqual(["scale"]);
    expect(findings.scale.detail).toMatch(/0, 1e-12, 1e-12: .*right is 2.08709281e11/);
    expect(failed(await ofCase("widthFloor", "--convention sigma --x 0 --y 1 --scale 1e-3:1e3"))).toEqual([]);
  });

  test("below the real axis", async () => {
    const { accuracy } = await ofCase("mirroredBelowAxis", "--x 1 --y=-2,2");
    expect(accuracy).toMatchObject({ status: "fail", y: -2, expected: expect.toBeNear(-26.4760587782, 1e-10) });
  });

  test("and a routine for x ≥ 0 alone can still be audited", async () => {
    const findings = await ofCase("positiveOnly", "--x 0:25 --y 1");
    expect([failed(findings), findings.symmetry.status, findings.accuracy.status]).toEqual([[], "skip", "pass"]);
    const { edges, accuracy } = await ofCase("positiveOnly", "--y 1");
    expect([edges.status, accuracy.good_x]).toEqual(["fail", "0:1e5"]);
    expect(edges.summary).toMatch(/must not be negative.*went on with --x 0:1e5/);
  });
});

describe("a cause is measured", () => {
  test.each([
    ["doubledWidths", "fwhm", "width", "both widths are 4 times too large"],
    ["lorentzAmplitude", "fwhm", "factor", "π/2 times the Lorentzian FWHM"],
    ["offCenter", "k", "shift", "the center is at x = -0.01"],
    ["cutWing", "k", "cutoff", "for x ≥ 41.64 and y = 1e-3, 0.12, 0.5, the line is cut off"],
    ["properThompson", "fwhm", "formula", "this is thompson, coded rightly"],
  ])("%s", async (name, convention, diagnosis, words) => {
    const findings = await ofCase(
      name,
      `--convention ${convention === "k" ? "k" : `${convention} --scale 0.5:2`} ${SMALL}`,
    );
    expect(findings.accuracy).toMatchObject({ diagnosis, cause: expect.stringContaining(words) });
    expect(diagnoses(findings)).toEqual([diagnosis]);
  });

  test.each([
    ["(x, s, g) => V(x, Math.sqrt(s), g)", "sigma", "width", /Gaussian width is multiplied by 1 over the root of/],
    ["(x, s, g) => V(x, s, g / (4 * Math.PI))", "sigma", "width", /Lorentzian width is 1\/\(4π\) times/],
    ["(x, s, g) => V(x, 1.003 * s, g)", "sigma", "width", /Gaussian width is 1.003 times/],
    ["(x, s, g) => V(x - 0.2 * s, s, g)", "sigma", "shift", /offset of 0.2 times the Gaussian σ/],
    [
      "(x, y) => y / Math.sqrt(Math.PI) / (x * x + y * y)",
      "k",
      "width",
      /^the Gaussian width leaves no trace.*pure Lorentzian$/,
    ],
    ["(x, s) => V(x, s || 1, 0)", "sigma", "width", /^the Lorentzian width leaves no trace.*pure Gaussian$/],
    ["(x, s, g) => V(x, s, g * 1000)", "sigma", "width", /^the Lorentzian width is 1000 times what is due$/],
    ["(x, s, g) => V(x, s / 1000, g / 1000)", "sigma", "width", /^both widths are 1000 times too small$/],
    [
      "(x, s, g) => V(x, s * 60, g / 60)",
      "sigma",
      "width",
      /Gaussian width is 60 times.*Lorentzian width is 0.01666+7 times/,
    ],
    [
      "(x, s, g) => V(x, s / 60, g * 60)",
      "sigma",
      "width",
      /Gaussian width is 0.01666+7 times.*Lorentzian width is 60 times/,
    ],
    ["(x, s, g) => V(x - 40, s, g)", "sigma", "shift", /^the center is at an offset of 40$/],
    ["(x, y) => 3.7 * voigt(x, y, 'kielkopf')", "k", "factor", /3.7 times/],
    ["(x, y) => Math.fround(voigt(x, y, 'cpf12'))", "k --tolerance 1e-6", "formula", /this is cpf12/],
    [
      "(x, y) => Math.fround(voigt(Math.fround(x), Math.fround(y), 'humlicek-w4'))",
      "k --tolerance 5e-5",
      "formula",
      /this is humlicek-w4/,
    ],
    ["(x, y) => Math.fround(K(x, y))", "k --tolerance 1e-9", "precision", /single precision/],
    ["(x, y) => Number(K(x, y).toFixed(6))", "k", "precision", /only 6 decimals/],
    ["(x, y) => K(Math.round(100 * x) / 100, y)", "k", "table", /0.01 apart/],
    ["(x, y) => K(x, y) + 1 - 1", "k", "precision", /digits are lost/],
    ["(x, y) => Math.max(0, K(x, y) - K(25, y))", "k", "cutoff", /^for x ≥ 25, .* the value is 0/],
  ])("%s", async (body, flags, diagnosis, words) => {
    const { accuracy } = await ofBody(body, `--convention ${flags === "sigma" ? "sigma --scale 1:2" : flags} ${SMALL}`);
    expect(accuracy).toMatchObject({ status: "fail", diagnosis, cause: expect.stringMatching(words) });
  });

  test.each([
    ["(x, y) => K(x, y) * (1 + 0.01 * Math.sin(Math.log(1 + x * x)) ** 2)", SMALL],
    ["(x, y) => (voigt(x, y, 'thompson') + voigt(x, y, 'whiting-plain')) / 2", SMALL],
    ["(x, y) => 0.1", SMALL],

    ["(x, y) => voigt(x, y * 1.01, 'liu') * 0.5 + voigt(x, y, 'matveev-plain') * 0.5", "--y 0.5"],
  ])("none is named for %s", async (body, flags) => {
    const findings = await ofBody(body, flags);
    expect(diagnoses(findings)).toEqual([]);
    expect(findings.accuracy.detail).toMatch(/No cause was found.$/);
  });

  test("a slight mix-up is not blamed for a formula's own error", async () => {
    const { accuracy, convention } = await ofBody("(x, y) => 1.001 * voigt(x, y, 'thompson')", SMALL);
    expect([accuracy.diagnosis, convention.diagnosis]).toEqual(["formula", "factor"]);
    expect(accuracy.detail).toMatch("this is thompson");
  });

  test("a cutoff in y has its place too", async () => {
    expect((await ofBody("(x, y) => (y > 40 ? 0 : K(x, y))", "--x 1:2 --y 10:100")).accuracy).toMatchObject({
      diagnosis: "cutoff",
      cause: "for y ≥ 40.01, the line is cut off: the value is 0",
    });
  });

  test("a formula with a wrong digit is not called rightly coded, but the formula is named", async () => {
    const { accuracy } = await ofBody("(x, y) => voigt(x, y, 'kielkopf') * (1 + 1e-3 * y / (1 + y * y + x))", SMALL);
    expect(accuracy).toMatchObject({ diagnosis: undefined, detail: expect.stringMatching("near kielkopf, but") });
  });

  test("the output leads with it", async () => {
    const { stdout } = await exits(1, "audit --y 1 --name mine --module", `${casePath("routines.mjs")}#offCenter`);
    expect(stdout).toMatch(/^mine fails .*\n\nCause \(shift\).*The area is right/s);
  });
});

test.each(["--against thompson", "--measure peak --tolerance 0.02"])(
  "%s tells a sound pseudo-Voigt from a broken one",
  async (flags) => {
    expect(
      failed(await ofCase("properThompson", `--convention fwhm --scale 1:2 --x=-99:-0.001 --y 0,1e-8,1,1e4 ${flags}`)),
    ).toEqual([]);
    const broken = await ofCase("sharedSigma", `--convention fwhm --scale 1:2 ${SMALL} ${flags}`);
    expect([broken.accuracy.status, diagnoses(broken)]).toEqual(["fail", ["mixture"]]);
  },
);

test("a copy of a method may take the other side of its seam", async () => {
  const body = "(x, y) => voigt(x * (1 - 3e-16), y * (1 - 3e-16), 'hum1wei24')";
  expect(failed(await ofBody(body, "--against hum1wei24 --tolerance 1e-7 --y 1,2"))).toEqual([]);
});

test("JUnit has a case for each check", async () => {
  const { status, stdout } = await pvoigt("audit -m mclean --x 3 --y 0.001 --format junit");
  const cases = [...new DOMParser().parseFromString(stdout, "text/xml").querySelectorAll("testcase[time]")];
  expect([status, cases.length, cases[1].firstElementChild.tagName]).toEqual([1, 8, "failure"]);
  expect(stdout).toMatch("<skipped");
});

describe("--quantity", () => {
  const W = "(x, y) => faddeeva(x, y)";
  const slope = (round) =>
    `(x, y) => { const { re, im } = faddeeva(x, y); return 2 * (y * ${round}(im) - x * ${round}(re)); }`;

  test("a sound w passes on both sides of the axis, where a true overflow must be infinite", async () => {
    expect(failed(await ofBody(W, "--quantity complex --y=-30,-2,0,1"))).toEqual([]);
    const spoilt = "(x, y) => { const { re, im } = faddeeva(x, y); return re + 0 * im; }";
    expect((await ofBody(spoilt, "--y=-30")).accuracy).toMatchObject({ status: "fail", value: NaN });
  });

  test("a fault of Im w alone fails complex, and not the default", async () => {
    const body = "(x, y) => ({ re: K(x, y), im: (y < 1e-8 * Math.abs(x) ? -1 : 1) * faddeeva(x, y).im })";
    expect((await ofBody(body, "--quantity complex --y 1e-6")).sign.detail).toMatch(/^Im w: .*opposite sign/);
    expect(await pvoigt("audit --y 1e-6 --module routine.mjs")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching("--quantity complex"),
    });
  });

  test("the textbook derivative fails from single precision, and holds in the core from double", async () => {
    expect((await ofBody(slope("Math.fround"), "--quantity dx --y 1")).accuracy).toMatchObject({
      status: "fail",
      diagnosis: "precision",
    });
    expect(failed(await ofBody(slope(""), "--quantity dx --y 1 --x=-20:20"))).toEqual([]);
  });
});
