import { readFileSync } from "node:fs";
import { build } from "rolldown";
import { expect, test } from "vitest";
import * as library from "../index.js";
import { packagePath } from "../support/package-files.js";
import { save } from "../testing/run.js";

const { analyzeErrors, getMethod, methods, voigt, voigtProfile } = library;
const FWHM_PER_SIGMA = Math.sqrt(8 * Math.LN2);

test("the exports are the promised ones", () => {
  expect(Object.keys(library).sort()).toEqual([
    "analyzeErrors",
    "erfcx",
    "faddeeva",
    "getMethod",
    "hartmannTranProfile",
    "methods",
    "voigt",
    "voigtFwhm",
    "voigtProfile",
    "voigtProfileGradient",
  ]);
});

test("the built library imports nothing, so it runs in a browser", () => {
  for (const name of ["index", "library", "erfcx"])
    expect(readFileSync(`dist/${name}.js`, "utf8")).not.toMatch(/^import |\bimport\(|"node:/m);
});

test("voigt takes a number or an array, and a method by name", () => {
  expect(voigt(0.5, 1)).toBeNear(0.3912340214521, 1e-12);
  expect(voigt([3, -3], 0.001)[1]).toBeNear(2.019724245573e-4, 1e-12);
  expect(voigt([], 1)).toEqual(new Float64Array(0));
  expect(voigt(3, 0.001, { method: "McLean" })).toBeNear(-2.534518147911e-4, 1e-10);
  expect(voigt(10, 0.1, { method: "fast" })).toBeNear(5.728123649611e-4, 1e-6);
});

test("bad arguments throw", () => {
  expect(() => voigt(1, -1)).toThrow(RangeError);
  expect(() => voigt("1", 1)).toThrow(TypeError);
  expect(() => voigt(1, 1, { method: "fsat" })).toThrow("did you mean fast?");
  expect(() => voigt(1, 1, { method: "liu", backend: "simd" })).toThrow("no simd back end");
  expect(() => voigtProfile(0, { sigma: 1 })).toThrow("lorentzianHwhm");
  expect(() => voigtProfile(0, { sigma: 1, gaussianFwhm: 1, lorentzianHwhm: 1 })).toThrow("exactly one");
  expect(() => voigtProfile(0, { sigma: -1, lorentzianHwhm: 1 })).toThrow(RangeError);
  expect(() => voigtProfile(0, { sigma: 0, lorentzianHwhm: 0 })).toThrow("both widths");
});

test.each([
  { sigma: 1, lorentzianHwhm: 0.5 },
  { gaussianFwhm: FWHM_PER_SIGMA, lorentzianFwhm: 1 },
  { gaussianHwhm: FWHM_PER_SIGMA / 2, lorentzianHwhm: 0.5 },
])("voigtProfile with %o gives SciPy's value", (widths) => {
  expect(voigtProfile(0, widths)).toBeNear(0.27895547, 1e-8);
});

test("either width may be zero, or all but zero", () => {
  for (const sigma of [0, 1e-310, 1e-20])
    expect(voigtProfile(0.5, { sigma, lorentzianHwhm: 1 })).toBeNear(0.8 / Math.PI, 1e-15);
  expect(voigtProfile([2], { sigma: 2, lorentzianFwhm: 0 })[0]).toBeNear(
    Math.exp(-0.5) / Math.sqrt(8 * Math.PI),
    1e-15,
  );
});

test("analyzeErrors takes a method or a function", () => {
  const x = Array.from({ length: 2501 }, (_x, i) => i / 100);
  expect(analyzeErrors("kielkopf", { x, y: [1, 0.1] }).map((row) => row.max_rel_error.toExponential(2))).toEqual([
    "2.98e-2",
    "5.80e-2",
  ]);
  expect(analyzeErrors((at, y) => 1.01 * voigt(at, y), { x, y: 1 })[0].rms_rel_error).toBeNear(0.01, 1e-12);
});

test("the registry describes each method", () => {
  expect(methods).toContain(getMethod("hum1wei24"));
  expect(getMethod("hum1wei24")).toMatchObject({ family: "rational", backends: ["js", "simd"] });
});

test("a method's name may stand for the options", () => {
  expect(voigt(3, 0.001, "mclean")).toBeNear(-2.534518147911e-4, 1e-10);
  const widths = { sigma: Math.SQRT1_2, lorentzianHwhm: 0.001 };
  expect(voigtProfile(3, widths, "mclean") * Math.sqrt(Math.PI)).toBeNear(-2.534518147911e-4, 1e-10);
  expect(() => voigt(1, 1, "kilkopf")).toThrow("did you mean kielkopf?");
  expect(() => voigt(1, 1, 5)).toThrow(TypeError);
});

test("an entry that is no number gives NaN", () => {
  const entries = [null, "", "1", undefined, true, []];
  expect([...voigt([...entries, 0], 0)]).toEqual([...entries.map(() => NaN), 1]);
  expect([...voigtProfile(entries, { sigma: 1, lorentzianHwhm: 1 })]).toEqual(entries.map(() => NaN));
});

test("erfcx alone bundles to under 10 kB", async () => {
  const input = save("only.js", `export { erfcx } from ${JSON.stringify(packagePath("dist/index.js"))};`);
  const { output } = await build({ input, write: false, output: { minify: true } });
  expect(output[0].code.length).toBeLessThan(10_000);
});

test("faddeeva takes arrays, over the whole plane", () => {
  const near = (value) => expect.toBeNear(value, 1e-11);
  const { re, im } = library.faddeeva([1, -1, 1e200], 1);
  expect([...re.subarray(0, 2), ...im]).toEqual(
    [0.304744205257, 0.304744205257, 0.208218938203, -0.208218938203, 5.64189583548e-201].map(near),
  );
  for (const y of [-2, [-2]]) expect(library.faddeeva([1], y).im[0]).toEqual(near(-30.3085711167));
  expect(() => library.faddeeva([1, 2], [1])).toThrow(RangeError);
});

test("the gradient is mpmath's, far into the wing", () => {
  const rows = readFileSync("src/jobs/gate/data/derivatives.txt", "utf8").trim().split("\n").slice(1);
  for (const [x, y, dx, dy, stretch] of rows
    .map((row) => row.split(" ").map(Number))
    .filter(([x, y]) => y > 1e-8 && x > 1e-8)) {
    const found = library.voigtProfileGradient(x, { gaussianHwhm: Math.sqrt(Math.LN2), lorentzianFwhm: 2 * y });
    const [byOffset, byGaussian, byLorentzian] = Object.values(found).map((slope) => slope * Math.sqrt(Math.PI));
    expect(byOffset).toBeNear(dx, 1e-12);
    expect(Math.abs(2 * byLorentzian - dy)).toBeLessThan(1e-12 * Math.hypot(dx, dy));
    expect(-byGaussian * Math.sqrt(Math.LN2)).toBeNear(stretch, 1e-9);
  }
  const lorentzian = library.voigtProfileGradient([1], { sigma: 0, lorentzianHwhm: 2 });
  expect(Object.values(lorentzian).map(([slope]) => slope * Math.PI)).toEqual(
    [-4 / 25, 0, -3 / 25].map((slope) => expect.toBeNear(slope, 1e-15)),
  );
});

test.each([
  [1, 1, 3.601135677203157],
  [1, 0, FWHM_PER_SIGMA],
  [0, 3, 6],
  [1e-200, 1e-200, 3.601135677203157e-200],
  // Far out, the half width is γ + 3σ²/(2γ).
  [1, 1e5, 2e5 + 3e-5],
])("voigtFwhm for σ = %s and γ = %s", (sigma, lorentzianHwhm, fwhm) => {
  expect(library.voigtFwhm({ sigma, lorentzianHwhm })).toBeNear(fwhm, 1e-14);
});
