// Routines that look like a known fault and are none, or are one and do not look it.
import { expect, test } from "vitest";
import { audited, diagnoses, faddeeva, K, V } from "../../../testing/audits.js";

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
  const given = [{ key: "js", text: `peak(offset / fwhm, ${weight})` }];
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

test.each([37.3, 0.83])("a profile's hole at x = %d is met, though its width moves that number", async (border) => {
  const holed = (offset, gaussian, lorentzian) => {
    const unit = gaussian * 1.2011224087864498;
    return Math.abs(offset / unit) === border ? 0 : V(offset, unit / Math.SQRT2, lorentzian);
  };
  const { accuracy } = await audited(holed, { convention: "hwhm", x: "0:50", y: "0.5,2", scale: [1, 1] });
  expect(accuracy).toMatchObject({ diagnosis: "hole", cause: expect.stringMatching(String(border)) });
});

test("so is its hole at a border in y", async () => {
  const holed = (offset, gaussian, lorentzian) => {
    const unit = gaussian * 0.6005612043932249;
    return (lorentzian * 0.5) / unit === 0.00014 ? 0 : V(offset, unit / Math.SQRT2, lorentzian / 2);
  };
  const { accuracy } = await audited(holed, { convention: "fwhm", x: "0:5", y: "1e-4:2e-4", scale: [1, 1] });
  expect(accuracy).toMatchObject({ diagnosis: "hole", cause: expect.stringMatching("y = 1.4e-4") });
});
