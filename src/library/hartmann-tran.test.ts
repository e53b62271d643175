import { describe, expect, test } from "vitest";
import { faddeeva, hartmannTranProfile, voigtProfile } from "../index.js";
import { packagePath } from "../support/package-files.js";
import { expectRefusal, pvoigt, records } from "../testing/run.js";

const NATURAL = Math.SQRT1_2;
const line = (ratios, offset = "offset") =>
  `hartmannTranProfile(${offset}, { sigma, lorentzianHwhm: gamma }, { ${ratios} })`;

describe("the reference", () => {
  // From mpmath, by the closed form and by the integral over speeds.
  test.each([
    [0, 1, [0.1, 0, 0, 0], 0.441233399575828, 0],
    [2, 1, [0.1, 0.02, 0, 0], 0.136405785005655, 0.220749656211165],
    [0.7, 0.5, [0, 0, 0.3, 0], 0.462962326279006, 0.309856072668851],
    [5, 1e-6, [0.1, 0, 0, 0], 2.42644411554894e-8, 0.115245961830931],
    [500, 1000, [0.3, 0, 0, 0], 4.59169422851364e-4, 2.67971163680682e-4],
    [-0.8, 0.3, [0.1, 0.02, 0.3, 0.05], 0.460231185081661, -0.42930118850368],
  ])("at x = %d, y = %d, with %j", (x, y, ratios, re, im) => {
    const [gamma2, delta2, narrowing, narrowingIm] = ratios.map((ratio) => 3 * y * ratio);
    const widths = { sigma: 3 * NATURAL, lorentzianHwhm: 3 * y };
    const found = hartmannTranProfile(3 * x, widths, { gamma2, delta2, narrowing, narrowingIm });
    expect(found.re * 3 * Math.sqrt(Math.PI)).toBeNear(re, 1e-12);
    expect(Math.abs(found.im * 3 * Math.sqrt(Math.PI) - im)).toBeLessThan(1e-12 * Math.hypot(re, im));
  });

  test("it is the Voigt profile without ratios, and has a limit without a Gaussian", async () => {
    const widths = { sigma: 0.3, lorentzianHwhm: 0.2 };
    expect(hartmannTranProfile([0, 1, 40], widths).re).toEqual(voigtProfile([0, 1, 40], widths));
    expect(await records("eval --complex --shape gamma2=0")).toEqual(await records("eval --complex"));
    const at = (sigma) => hartmannTranProfile(0.7, { sigma, lorentzianHwhm: 1 }, { gamma2: 0.2 }).re;
    expect(at(0)).toBeNear(at(1e-7), 1e-10);
    const tiny = hartmannTranProfile(9, { sigma: NATURAL, lorentzianHwhm: 1e-60 }, { gamma2: 1e-61 });
    expect(tiny.re * Math.sqrt(Math.PI)).toBeNear(faddeeva(9, 0).re, 1e-12);
    expect(() => hartmannTranProfile(0, widths, { gamma2: 0.11 })).toThrow(/gamma2 is 0.55 times/);
  });
});

test("a Voigt fit to such a line goes wrong as SciPy's does, and a routine with the ratios does not", async () => {
  const [fast] = await records("bias --shape gamma2=0.1 -m fast --y 1");
  expect([fast.gaussian_bias, fast.lorentzian_bias]).toEqual([
    expect.toBeNear(-0.13239, 1e-4),
    expect.toBeNear(0.032505, 1e-4),
  ]);
  const [own] = await records(
    "bias --y 1 --js",
    `${line("gamma2, delta2")}.re`,
    "--source",
    packagePath("dist/index.js"),
  );
  expect(Math.abs(own.gaussian_bias)).toBeLessThan(1e-8);
});

test.each([
  ["eval --shape gamma2=0.51", /gamma2 is 0.51/],
  ["eval --shape gamma2=-0.01", /gamma2 is -0.01/],
  ["eval --shape delta2=-0.51", /delta2 is -0.51/],
  ["eval --shape narrowing=10.1", /narrowing is 10.1/],
  ["eval --shape narrowing=1,narrowing_im=-1.01", /narrowing_im is -1.01/],
  ["eval --shape eta=0.1", /NAME=NUMBER/],
  ["eval --shape gamma2=0.1 --quantity dx", /--quantity dx/],
  ["eval --shape gamma2=0.1 --y=-1", /--y: .*--shape/],
  ["audit -m fast --shape gamma2=0.1 --tolerance 9e-11", /--tolerance: .*1e-10/],
  ["errors --shape gamma2=0.1 --against thompson", /--against/],
  ["plot weights --shape gamma2=0.1", /--shape does not go/],
])("%s is refused", (words, message) => expectRefusal(message, words));

test("the limits themselves are allowed", async () => {
  expect((await pvoigt("eval --shape gamma2=0.5,delta2=-0.5,narrowing=10,narrowing_im=10")).status).toBe(0);
});
