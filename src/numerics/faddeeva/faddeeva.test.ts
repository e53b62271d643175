import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { erfcx, faddeeva } from "./faddeeva.js";

const mpmath = readFileSync("src/jobs/gate/data/faddeeva.txt", "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(" ").map(Number));
const isNormal = (value) => Math.abs(value) >= 2 ** -1022;

test("K is within 2e-15 and Im w within 1e-14 of mpmath for y ≥ 0", () => {
  const upper = mpmath.filter(([, y]) => y >= 0);
  expect(upper.length).toBeGreaterThan(3000);
  for (const [x, y, re, im] of upper) {
    if (isNormal(re)) expect(faddeeva(x, y).re).toBeNear(re, 2e-15);
    if (isNormal(im)) expect(faddeeva(x, y).im).toBeNear(im, 1e-14);
  }
});

test("below the axis w is as good as its condition allows", () => {
  for (const [x, y, re, im] of mpmath.filter(([, y]) => y < 0)) {
    const got = faddeeva(x, y);
    expect(Math.hypot(got.re - re, got.im - im) / Math.hypot(re, im)).toBeLessThan(2e-15 * (1 + x * x + y * y));
  }
});

test.each([
  [0, 0, 1, 0],
  [-0, 0, 1, -0],
  [0, -0, 1, 0],
  [Infinity, 0, 0, 0],
  [1, Infinity, 0, 0],
  [Infinity, Infinity, 0, 0],
  [Infinity, -1, 0, 0],
  [0, -30, Infinity, 0],
  [0, -1e308, Infinity, 0],
  [0, -Infinity, Infinity, 0],
  [Infinity, -Infinity, NaN, NaN],
  [NaN, 1, NaN, NaN],
  [Infinity, NaN, NaN, NaN],
])("w(%s, %s) is (%s, %s)", (x, y, re, im) => {
  expect(faddeeva(x, y)).toEqual({ re, im });
});

test("huge arguments give the Lorentzian limit", () => {
  expect(faddeeva(1e300, 1e300).re).toBeNear(0.5e-300 / Math.sqrt(Math.PI), 1e-15);
  expect(faddeeva(-1e307, 1).im).toBeNear(-1e-307 / Math.sqrt(Math.PI), 1e-15);
  expect(faddeeva(1e308, 1e308).re).toBeNear(2.820947917738e-309, 1e-12);
});

test("no finite argument gives NaN", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(finite, finite, (x, y) => !Object.values(faddeeva(x, y)).some(Number.isNaN)),
    { numRuns: 5000 },
  );
});

test.each([
  [0, 1],
  [1, 0.427583576155807],
  [30, 0.01879588886141675],
  [-1, 5.008980080762283],
  [-26, 7.657724931490568e293],
  [-27, Infinity],
  [Infinity, 0],
])("erfcx(%s) is %s", (x, expected) => {
  expect(erfcx(x)).toBeNear(expected, 2e-15);
});
