import { describe, expect, test } from "vitest";
import { detected, faddeeva, K, surveyed, V, voigt } from "../../../testing/audits.js";
import { FEWEST_DISCRIMINATING, matchingFormula, similarFormula } from "./formula.js";
import { tableOfValues } from "./table.js";

const SMALL = { x: "lin:0.001:30:61", y: "0.001,0.12,1.7" };
const WIDE = { x: "log:1e-3:1e5:40", y: "0.001,0.12,1.7" };
const SQRT_PI = Math.sqrt(Math.PI);
const lorentzian = (x, y) => y / SQRT_PI / (x * x + y * y);
const single = Math.fround;

function interpolated(x, y) {
  const left = Math.floor(x / 0.2) * 0.2;
  return K(left, y) + ((x - left) / 0.2) * (K(left + 0.2, y) - K(left, y));
}

/** The asymptotic series of w, to twelve terms. */
function wing(x, y) {
  const square = x * x + y * y;
  const inverse = { re: x / square, im: -y / square };
  const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
  let sum = { re: 1, im: 0 };
  for (let n = 12; n > 0; n--) {
    const { re, im } = times(sum, times(inverse, inverse));
    sum = { re: 1 + (n - 0.5) * re, im: (n - 0.5) * im };
  }
  return -times(sum, inverse).im / SQRT_PI;
}

/** Thompson's formula, with a change to the Lorentzian's share. */
const thompsonWith = (change) => (x, y) => {
  const s = Math.sqrt(Math.LN2);
  const h =
    (s ** 5 +
      2.69269 * s ** 4 * y +
      2.42843 * s ** 3 * y * y +
      4.47163 * s * s * y ** 3 +
      0.07842 * s * y ** 4 +
      y ** 5) **
    0.2;
  const r = y / h;
  const share = change(1.36603 * r - 0.47719 * r * r + 0.11116 * r ** 3);
  return (((1 - share) * s) / h) * 2 ** -((x / h) ** 2) + share * lorentzian(x, h);
};

test.each([
  [
    "clamp",
    /the true line with y held at a floor of 0.02, to 1e-1\d$/,
    (x, y) => K(x, Math.max(y, 0.02)),
    { x: "lin:1:4:5", y: "0.001:0.1" },
  ],
  ["clamp", /\|x\| held at a cap of 12, to/, (x, y) => K(Math.min(x, 12), y), SMALL],
  ["clamp", /the value held at a floor of 1e-6, to/, (x, y) => Math.max(K(x, y), 1e-6), WIDE],
  ["clamp", /the value held at a floor of 1e-6 of the peak/, (x, y) => Math.max(K(x, y), 1e-6 * K(0, y)), WIDE],
  [
    "clamp",
    /Lorentzian's share held at a floor of 1e-6/,
    thompsonWith((share) => Math.max(share, 1e-6)),
    { x: "0:50", y: "1e-8:1e-4" },
  ],
  ["background", /^it equals the true line plus 3e-7, to/, (x, y) => K(x, y) + 3e-7, SMALL],
  [
    "limit",
    /^for y ≤ 0.00\d+|^for y ≤ \d.*e-3, it equals a pure Gaussian/,
    (x, y) => (y < 0.01 ? Math.exp(-x * x) : K(x, y)),
    { x: "lin:0.1:3:11", y: "0.001:0.1" },
  ],
  [
    "limit",
    /^for y ≥ 5[.\d]*, it equals a pure Lorentzian, to 1e-12$/,
    (x, y) => (y < 5 ? K(x, y) : lorentzian(x, y)),
    { x: "0:9", y: "1:100" },
  ],
  [
    "gaussian",
    /^for x ≥ 4.\d+, it equals the true line without its Gaussian term/,
    (x, y) => (x > 4 ? wing(x, y) : K(x, y)),
    { x: "0:30", y: "1e-12,1e-8,1e-3" },
  ],
  ["table", /run straight between points that are 0.2 apart in x/, interpolated, SMALL],
  ["table", /stay level between points that are 0.01 apart in x/, (x, y) => K(Math.round(100 * x) / 100, y), SMALL],
  ["table", /0.02 apart in y/, (x, y) => K(x, Math.round(50 * y) / 50), { x: "0.01:5", y: "0.1:2" }],
  ["cutoff", /^for x ≥ 25[.\d]*, it is 0$/, (x, y) => Math.max(0, K(x, y) - K(25, y)), SMALL],
  ["overflow", /^for x ≥ 9[.\d]*, the value is not finite$/, (x, y) => (x > 9 ? NaN : K(x, y)), SMALL],
  ["precision", /single precision/, (x, y) => single(K(x, y)), { ...SMALL, tolerance: 1e-9 }],
  ["precision", /only 6 decimals/, (x, y) => Number(K(x, y).toFixed(6)), WIDE],
  ["precision", /is a multiple of 2.22e-16/, (x, y) => K(x, y) + 1 - 1, WIDE],
  ["formula", /^it equals the formula cpf12/, (x, y) => single(voigt(x, y, "cpf12")), { ...SMALL, tolerance: 1e-6 }],
  [
    "formula",
    /it equals the formula humlicek-w4/,
    (x, y) => single(voigt(single(x), single(y), "humlicek-w4")),
    { ...SMALL, tolerance: 5e-5 },
  ],
  [
    "mixture",
    /share of the area is 1\/2 times Thompson's/,
    thompsonWith((share) => share / 2),
    { x: "0:50", y: "0.1:3" },
  ],
  [
    "piece",
    /reaches [\d.]+ % above the seam at x = 2, and/,
    (x, y) => K(x, y) * (1 + (x > 2 ? 0.1 * Math.exp(2 - x) : 0)),
    { x: "0:30", y: "1" },
  ],
  [
    "piece",
    /reaches 3 % between the seams at x = 2 and 5, and/,
    (x, y) => K(x, y) * (x > 2 && x < 5 ? 1.03 : 1),
    { x: "0:30", y: "1" },
  ],
  [
    "hole",
    /^exactly at \|x\| = 2.5 and 4 it is wrong/,
    (x, y) => (x === 2.5 || x === 4 ? 0 : K(x, y)),
    { x: "0:9", y: "0.1:3" },
  ],
  [
    "hole",
    /^at some points with exactly \|x\| = 2.5 it is wrong/,
    (x, y) => (x === 2.5 && y < 1 ? 0 : K(x, y)),
    { x: "0:9", y: "0.1:3" },
  ],
  [
    "overflow",
    /^for x = 0 and y ≥ 26.\d+, the value is not finite/,
    (x, y) => (x === 0 && y * y > 709.78 ? NaN : K(x, y)),
    { x: "0:9", y: "1:100" },
  ],
])("%s: %s", async (diagnosis, words, routine, options) => {
  expect(await detected(routine, options)).toMatchObject({ diagnosis, text: expect.stringMatching(words) });
});

test("a wing formula lacks the Gaussian also where its own error is a good share of that", async () => {
  const routine = (x, y) => (x > 5.5 ? wing(x, y) * (1 - 5e-5) : K(x, y));
  expect((await detected(routine, { x: "1:30", y: "1e-8,1e-7" }, false)).diagnosis).toBe("gaussian");
});

test("a 0 among values that are far too large is no entry of a table", async () => {
  const roundedCap = (x, y) => Number(K(Math.min(x, 110), y).toFixed(5));
  const [survey] = await surveyed(roundedCap, { x: "1e4:1e5", y: "1e-3:10" });
  const point = { x: 1e5, y: 0.322, value: roundedCap(1e5, 0.322), expected: K(1e5, 0.322) };
  expect(await tableOfValues({ survey, point })).toEqual([]);
});

test("a cap that follows the line's width is one cap", async () => {
  const halfWidth = (y) => 0.5346 * y + Math.sqrt(0.2166 * y * y + Math.LN2);
  const { statement } = await detected((x, y) => K(Math.min(x, 20 * halfWidth(y)), y), { x: "0:1e5", y: "1e-3:100" });
  expect(statement).toMatchObject({ subject: "x in half widths", level: expect.toBeNear(20, 0.01) });
});

test("a tiny difference at a tiny x is given as that", async () => {
  const cancelling = (x, y) => ({ re: 0, im: 0.3 + faddeeva(x, y).im - 0.3 });
  const { statement, text } = await detected(cancelling, { x: "1e-17:1e-10", y: "0.1", quantity: "imag" });
  expect(statement.reach).toBeLessThan(1e-12);
  expect(text).toMatch(/with differences up to [\d.]+e-17$/);
});

describe("places", () => {
  test("a place has both sides, though one ends a little sooner", async () => {
    const routine = (x, y) => (x > -0.9 && x < 0.91 ? Math.exp(-x * x) : K(x, y));
    expect((await detected(routine, { x: "-3:3", y: "1,10" }, false)).text).toMatch(
      /^for \|x\| ≤ 0.8999, it equals a pure Gaussian/,
    );
  });

  test("a limit begins where its slanted seam passes the point, and covers the rest too", async () => {
    const routine = (x, y) => (y >= 20 - x / 10 ? lorentzian(x, y) : K(x, y));
    const { place, covers } = await detected(routine, { x: "3:4", y: "10:40" }, false);
    expect(place.y[0]).toBeNear(19.65, 0.005);
    const row = {
      x: Float64Array.of(0),
      y: 21,
      out: Float64Array.of(routine(0, 21)),
      exact: Float64Array.of(K(0, 21)),
    };
    expect([covers(row)(0), covers({ ...row, out: row.out.map((value) => 1.00002 * value) })(0)]).toEqual([
      true,
      false,
    ]);
  });

  test("a cutoff in y has its place too", async () => {
    expect((await detected((x, y) => (y > 40 ? 0 : K(x, y)), { x: "1", y: "10:100" }, false)).text).toBe(
      "for y ≥ 40.01, it is 0",
    );
  });

  test.each([37.3, 0.83])("a profile's hole at x = %d is met, though its width moves that number", async (border) => {
    const holed = (offset, gaussian, lorentzianHwhm) => {
      const unit = gaussian * 1.2011224087864498;
      return Math.abs(offset / unit) === border ? 0 : V(offset, unit / Math.SQRT2, lorentzianHwhm);
    };
    const { statement } = await detected(holed, { convention: "hwhm", x: "0.5:50", y: "0.5,2" }, false);
    expect(statement.borders).toEqual([{ border: "x", values: [border] }]);
  });

  test("so is its hole at a border in y", async () => {
    const holed = (offset, gaussian, lorentzianFwhm) => {
      const unit = gaussian * 0.6005612043932249;
      return (lorentzianFwhm * 0.5) / unit === 0.00014 ? 0 : V(offset, unit / Math.SQRT2, lorentzianFwhm / 2);
    };
    const { statement } = await detected(holed, { convention: "fwhm", x: "1:1.5", y: "1e-4:2e-4" }, false);
    expect(statement.borders).toEqual([{ border: "y", values: [0.00014] }]);
  });
});

test.each([
  [
    "a wrong wing, though it is the same for every y",
    (x, y) => K(x, y) + 1e-5 / (9 + x * x),
    { x: "1:1e5", y: "1e-8:1e-6" },
  ],
  ["a smooth ripple", (x, y) => K(x, y) * (1 + 0.01 * Math.sin(Math.log(1 + x * x)) ** 2), WIDE],
  ["the mean of two formulas", (x, y) => (voigt(x, y, "thompson") + voigt(x, y, "whiting-plain")) / 2, WIDE],
  ["a constant", () => 0.1, WIDE],
  ["the flat top of a very wide line", (x, y) => (y < 1 ? 2 : 1) / (1 + (x / y) ** 4), { x: "0:1e5", y: "1e-8:1e4" }],
  ["the top of another line", (x, y) => 1 / (1 + (x / (1 + y)) ** 2), { x: "-1e5:1e5", y: "1:1e8" }],
  [
    "a series that meets the routine by chance",
    (x, y) => K(x, y) * (x < -0.1 ? 2 + Math.sin(x) / 2 : 1.3),
    { x: "-2:2", y: "1" },
  ],
])("nothing is found for %s", async (_name, routine, options) => {
  expect((await detected(routine, options))?.text).toBeUndefined();
});

describe("a formula", () => {
  const firstSurvey = async (...routine) => (await surveyed(...routine, true))[0];

  test.each([
    [FEWEST_DISCRIMINATING - 1, undefined],
    [FEWEST_DISCRIMINATING, "kielkopf"],
  ])("on %d points is named as %s", async (count, name) => {
    const y = Array.from({ length: count }, (_y, i) => 0.1 * (i + 1)).join(",");
    expect(FEWEST_DISCRIMINATING).toBe(8);
    expect(matchingFormula(await firstSurvey((at, each) => voigt(at, each, "kielkopf"), { x: "2", y }))?.name).toBe(
      name,
    );
  });

  test("with a wrong digit is not called that formula, but said to resemble it", async () => {
    const survey = await firstSurvey((x, y) => voigt(x, y, "kielkopf") * (1 + (1e-3 * y) / (1 + y * y + x)), WIDE);
    expect([matchingFormula(survey), similarFormula(survey).name]).toEqual([undefined, "kielkopf"]);
  });
});
