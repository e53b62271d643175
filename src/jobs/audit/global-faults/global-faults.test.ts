import { describe, expect, test } from "vitest";
import { voigtProfile } from "../../../index.js";
import { packagePath } from "../../../support/package-files.js";
import { audited, faddeeva, K, proposed, V, voigt } from "../../../testing/audits.js";
import { failed } from "../../../testing/run.js";
import { conventionError } from "./convention.js";
import { wrongFactor } from "./factor.js";
import { otherMixture } from "./mixture.js";
import { normalizedOnItsPoints } from "./normalized.js";
import { otherPart } from "./part.js";
import { oneSide } from "./side.js";

const SMALL = { x: "lin:0.001:30:61", y: "0.12,0.5,1.7,3.1" };
const TWO_YS = { x: "lin:0.001:9:21", y: "0.12,1.7" };
const BOTH_SIDES = { x: "lin:-30:30:61", y: "1.7" };
const SQRT_PI = Math.sqrt(Math.PI);
const LIBRARY = { source: [packagePath("dist/index.js")] };

describe("the argument model", () => {
  test.each([
    ["sigma", (x, s, g) => V(x, g, s), "swap", /^the Gaussian and Lorentzian widths are swapped$/],
    ["sigma", (x, s, g) => V(x - 0.933, g, s), "swap", /swapped; the center is at an offset of 0.933$/],
    ["sigma", (x, s, g) => V(x, s / Math.SQRT2, g), "width", /^the Gaussian width is read as √2σ.*gives σ/],
    [
      "sigma",
      (x, s, g) => V(x, s, g / 2),
      "width",
      /^the Lorentzian width is read as a FWHM, but the call gives a HWHM$/,
    ],
    ["sigma", (x, s, g) => V(x, s / 1.17741, g), "width", /read as a HWHM.*--convention hwhm$/],
    ["sigma", (x, s, g) => V(x, s, g) / V(0, s, g), "factor", /^it has unit peak, but a profile has unit area$/],
    ["sigma", (x, s, g) => K(x / s / Math.SQRT2, g / s / Math.SQRT2), "factor", /not divided by the Gaussian width/],
    ["sigma", (x, s, g) => V(x, s, g) * Math.SQRT2, "factor", /^the result is √2 times the expected one$/],
    ["sigma", (x, s, g) => V(x, Math.sqrt(s), g), "width", /Gaussian width is multiplied by 1 over the root of/],
    ["sigma", (x, s, g) => V(x, s, g / (4 * Math.PI)), "width", /Lorentzian width is 1\/\(4π\) times/],
    ["sigma", (x, s, g) => V(x, 1.003 * s, g), "width", /Gaussian width is 1.003 times/],
    ["sigma", (x, s, g) => V(x - 0.2 * s, s, g), "shift", /offset of 0.2 times the Gaussian σ/],
    ["sigma", (x, s) => V(x, s, 0), "width", /^the Lorentzian width leaves no trace.*pure Gaussian$/],
    ["sigma", (x, s, g) => V(x, s, g * 1000), "width", /^the Lorentzian width is 1000 times the expected one$/],
    ["sigma", (x, s, g) => V(x, s / 1000, g / 1000), "width", /^both widths are 1000 times too small$/],
    [
      "sigma",
      (x, s, g) => V(x, s * 60, g / 60),
      "width",
      /Gaussian width is 60 times.*Lorentzian width is 0.01666+7 times/,
    ],
    [
      "sigma",
      (x, s, g) => V(x, s / 60, g * 60),
      "width",
      /Gaussian width is 0.01666+7 times.*Lorentzian width is 60 times/,
    ],
    ["sigma", (x, s, g) => V(x - 40, s, g), "shift", /^the center is at an offset of 40$/],
    ["hwhm", (x, s, g) => V(x, s, g), "width", /read as σ.*--convention sigma$/],
    [
      "fwhm",
      (x, g, l) => voigtProfile(x, { gaussianFwhm: 4 * g, lorentzianFwhm: 4 * l }),
      "width",
      /^both widths are 4 times too large$/,
    ],
    [
      "fwhm",
      (x, g, l) => ((Math.PI * l) / 2) * voigtProfile(x, { gaussianFwhm: g, lorentzianFwhm: l }),
      "factor",
      /π\/2 times the Lorentzian FWHM/,
    ],
    [
      "fwhm",
      (x, g, l) => voigtProfile(x, { gaussianHwhm: g, lorentzianHwhm: l }, "thompson"),
      "width",
      /--convention hwhm$/,
    ],
    ["k", (y, x) => K(x, Math.abs(y)), "swap", /^x and y are swapped$/],
    ["k", (x, y) => K(x / Math.SQRT2, y / Math.SQRT2), "width", /^x and y are taken in units of σ/],
    ["k", (x, y) => K(x, y) / K(0, y), "factor", /unit peak/],
    ["k", (x, y) => K(x, y) / SQRT_PI, "factor", /^it has unit area, but K\(x, y\) has an area of √π$/],
    ["k", (x, y) => K(x + 0.01, y), "shift", /^the center is at x = -0.01$/],
    ["k", (x, y) => y / SQRT_PI / (x * x + y * y), "width", /^the Gaussian width leaves no trace.*pure Lorentzian$/],
    ["k", (x, y) => 3.7 * voigt(x, y, "kielkopf"), "factor", /3.7 times/],
  ])("%s: %s", async (convention, routine, diagnosis, words) => {
    const found = await proposed(conventionError, routine, { ...SMALL, x: "log:1e-3:1e5:40", convention });
    expect(found).toMatchObject({ diagnosis, text: expect.stringMatching(words) });
  });

  test("the top of another line is not taken for a Voigt profile of another width", async () => {
    const line = (x, y) => (1 + (x / y) ** 2) ** -1.5;
    expect((await proposed(conventionError, line, { x: "0:100", y: "1e4:1e12" }))?.diagnosis).not.toBe("width");
  });
});

test.each([
  ["it gives Im w", (x, y) => faddeeva(x, y).im, "real"],
  ["it gives 1/2 times Im w", (x, y) => faddeeva(x, y).im / 2, "real"],
  ["it gives |w|", (x, y) => Math.hypot(K(x, y), faddeeva(x, y).im), "real"],
  ["it gives the conjugate of w, whose imaginary part has the opposite sign", (x, y) => faddeeva(-x, y), "complex"],
])("%s", async (text, routine, quantity) => {
  expect((await proposed(otherPart, routine, { ...SMALL, quantity })).text).toBe(text);
});

test("the plasma dispersion function is i√π times w", async () => {
  const plasma = (x, y) => ({ re: -SQRT_PI * faddeeva(x, y).im, im: SQRT_PI * K(x, y) });
  expect((await proposed(wrongFactor, plasma, { ...SMALL, quantity: "complex" })).text).toMatch(
    /i√π.*plasma dispersion/,
  );
});

test.each([
  ["much of the left", 1, (x) => x < -3],
  ["much of the right", -1, (x) => x > 3],
  ["the left wing", 1, (x) => x < -22],
  ["the far left", undefined, (x) => x < -24],
  ["the left, and the right's last stretch", 1, (x) => (x < -0.01 && x > -28) || x > 29],
  ["the left, and much of the right", undefined, (x) => (x < -0.01 && x > -2) || x > 2],
])("a routine that is wrong on %s has the good sign %s", async (_where, goodSign, isWrong) => {
  const routine = (x, y) => K(x, y) * (isWrong(x) ? 2 + Math.sin(x) / 2 : 1);
  expect((await proposed(oneSide, routine, { x: "lin:-30:30:61", y: "1" }))?.statement.goodSign).toBe(goodSign);
});

test("full widths that are taken for σ and γ in a mixture are named as multiples", async () => {
  const sigma = 2 * Math.sqrt(Math.LN2);
  const mixed = (x, y) => (Math.exp(-0.5 * (x / sigma) ** 2) + y / (x * x + 4 * y * y)) / 3;
  const { text } = await proposed(otherMixture, mixed, { x: "0:30", y: "0.1:3" });
  expect(text).toMatch(/Gaussian has √\(8 ln 2\) times its own width.*Lorentzian has 2 times its own width/);
});

test.each([
  [1, true],
  [1.01, false],
])(
  "divided by its peak, and %d times the line in the wing at small y, it is called true: %s",
  async (factor, hasTrueShape) => {
    const line = (x, y) => K(x, y) * (y < 0.2 && x > 20 ? factor : 1);
    const last = {};
    const peakOf = (row, y) => {
      if (last.row !== row || last.y !== y)
        Object.assign(last, { row, y, peak: row.reduce((top, x) => Math.max(top, line(x, y)), 0) });
      return last.peak;
    };
    const { statement } = await proposed(normalizedOnItsPoints, (x, y, row) => line(x, y) / peakOf(row, y), {
      x: "0:30",
      y: "0.1,0.5,2",
    });
    expect(statement).toEqual({ kind: "normalized", divisor: "largest value", hasTrueShape });
  },
);

describe("corrections", () => {
  test("a factor and a side are taken off a rough formula, in one call that works", async () => {
    const js = "voigt(x, y, 'thompson')*(x < 0 ? 1 - x : 1)/Math.sqrt(Math.PI)";
    const { accuracy, audit } = await audited({ js, ...LIBRARY }, BOTH_SIDES);
    expect([...audit.correction.findings, ...audit.findings].map(({ diagnosis }) => diagnosis)).toEqual([
      "side",
      "factor",
      "formula",
    ]);
    const corrected = new Function("voigt", "sqrt", "abs", "pi", "x", "y", `return ${accuracy.correction}`);
    expect(corrected(voigt, Math.sqrt, Math.abs, Math.PI, -2, 1.7)).toBeNear(voigt(2, 1.7, "thompson"), 1e-14);
  });

  test.each([
    ["x", true],
    // The correction reaches only the x that is multiplied by 0.
    ['eval("\\x78") + 0*x', false],
  ])("a call on %s gets a corrected call only if that works: %s", async (argument, isPrinted) => {
    const js = `((at) => faddeeva(at, y).re * (at < 0 ? 1 - at : 1))(${argument})`;
    const { accuracy, summary } = await audited({ js, ...LIBRARY }, BOTH_SIDES);
    expect([accuracy.diagnosis, Boolean(accuracy.correction)]).toEqual(["side", isPrinted]);
    expect(summary).toMatch(isPrinted ? "What follows is about the corrected call" : "corrected it internally");
  });

  test("a profile of unit height is led to --unit-peak, and what is left is measured", async () => {
    const wrong = (x, s, g) => (V(x, s, g) / V(0, s, g)) * (2 - 1 / (1 + (x / (s + g) / 8) ** 8));
    const { accuracy, summary } = await audited(wrong, {
      x: "lin:0.001:30:21",
      y: "0.12,0.5,1.7",
      convention: "sigma",
      scale: [1, 2],
    });
    expect(accuracy).toMatchObject({ diagnosis: "factor", remaining_error: expect.toBeNear(1, 0.01) });
    expect(summary).toMatch(/unit peak.*\n--unit-peak\n/s);
  });

  test.each([
    ["eta", /is the same at every width.*add:\n--unit-peak\n.*fails no check/s],
    ["1 - eta", /is the same at every width.*η weights the Gaussian.*\(1 - eta\).* --unit-peak\n.*fails no check/s],
  ])("a pseudo-Voigt of unit height, with the weight %s", async (weight, words) => {
    const setup = ["const peak = (t, share) => share / (1 + 4 * t * t) + (1 - share) * 2 ** (-4 * t * t)"];
    const given = [{ key: "js", text: `peak(offset / fwhm, ${weight})` }];
    expect((await audited({ given, setup }, { x: "0:30", y: "0.1,2", scale: [1, 2] })).summary).toMatch(words);
  });

  test("a slight factor is not blamed for a formula's own error", async () => {
    const { accuracy, convention } = await audited((x, y) => 1.001 * voigt(x, y, "thompson"), SMALL);
    expect([accuracy.diagnosis, convention.diagnosis]).toEqual(["formula", "factor"]);
  });

  test("the 0/0 of a correction is not laid to the routine", async () => {
    const js = "Math.PI*gamma*voigtProfile(offset, { sigma, lorentzianHwhm: gamma })";
    const { audit } = await audited({ js, ...LIBRARY }, { x: "lin:0.5:3:11", scale: [1, 2] });
    expect(audit.findings.map(({ statement }) => statement)).toEqual([
      { kind: "correction divides by zero", width: "lorentzian" },
    ]);
  });

  test.each([
    ["Im w", [1, 0.5]],
    ["Re w", [0.5, 1]],
  ])("a factor in %s alone is named with its part", async (part, [a, b]) => {
    const halved = (x, y) => ({ re: a * K(x, y), im: b * faddeeva(x, y).im });
    const rows = await audited(halved, { ...TWO_YS, quantity: "complex" });
    expect(rows.summary).toMatch(`factor: in ${part}, the result is 1/2 times the expected one`);
    expect(failed(rows)).toContain("convention");
  });
});
