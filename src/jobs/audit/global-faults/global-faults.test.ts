import { expect, test } from "vitest";
import { packagePath } from "../../../support/package-files.js";
import { audited, faddeeva, K, V, voigt } from "../../../testing/audits.js";
import { failed } from "../../../testing/run.js";

const SMALL = { x: "lin:0.001:30:61", y: "0.001,0.12,0.5,1.7,3.1" };
const BOTH_SIDES = { x: "lin:-30:30:61", y: "0.001,1.7" };
const PROFILE = { ...SMALL, convention: "sigma", scale: [1, 2] };
const SQRT_PI = Math.sqrt(Math.PI);

function interpolated(x, y) {
  const left = Math.floor(x / 0.2) * 0.2;
  return K(left, y) + ((x - left) / 0.2) * (K(left + 0.2, y) - K(left, y));
}

test.each([
  ["clamp", /y is held at a floor of 0.02$/, (x, y) => K(x, Math.max(y, 0.02)), { x: "lin:1:4:5", y: "0.001:0.1" }],
  ["clamp", /\|x\| is held at a cap of 12$/, (x, y) => K(Math.min(Math.abs(x), 12), y), SMALL],
  ["background", /^3e-7 is added/, (x, y) => K(x, y) + 3e-7, SMALL],
  [
    "limit",
    /a pure Gaussian/,
    (x, y) => (y < 0.01 ? Math.exp(-x * x) : K(x, y)),
    { x: "lin:0.1:3:11", y: "0.001:0.1" },
  ],
  ["table", /linearly.*0.2 apart/, interpolated, SMALL],
  ["part", /^this is Im w$/, (x, y) => faddeeva(x, y).im, SMALL],
  ["part", /^this is \|w\|$/, (x, y) => Math.hypot(K(x, y), faddeeva(x, y).im), SMALL],
  ["part", /conjugate/, (x, y) => faddeeva(-x, y), { ...SMALL, quantity: "complex" }],
  ["side", /needs \|x\|/, (x, y) => K(x, y) * (x < 0 ? 1 - x : 1), BOTH_SIDES],
])("%s: %s", async (diagnosis, words, routine, options) => {
  expect((await audited(routine, options)).accuracy).toMatchObject({ diagnosis, cause: expect.stringMatching(words) });
});

test("a routine that needs ascending x fails batch alone", async () => {
  const findings = await audited((x, y, row) => (row[0] > row.at(-1) ? 0 : K(x, y)), SMALL);
  expect([failed(findings), findings.batch.diagnosis]).toEqual([["batch"], "order"]);
  expect(findings.lead).toMatch("it needs ascending x");
});

test("a factor and a side are peeled off a rough formula, in one call that works", async () => {
  const own = {
    js: "voigt(x, y, 'thompson')*(x < 0 ? 1 - x : 1)/Math.sqrt(Math.PI)",
    source: [packagePath("dist/index.js")],
  };
  const { accuracy, lead } = await audited(own, BOTH_SIDES);
  expect(lead).toMatch(/needs \|x\|/);
  expect(lead).toMatch(/unit area.*What remains \(formula\): this is thompson/s);
  const again = await audited({ ...own, js: accuracy.correction }, { ...BOTH_SIDES, tolerance: 1 });
  const rough = await audited((x, y) => voigt(x, y, "thompson"), { ...BOTH_SIDES, tolerance: 1 });
  expect(again.accuracy.value).toBeNear(rough.accuracy.value, 1e-9);
  expect(accuracy.remaining_error).toBeNear(Math.abs(rough.accuracy.value / rough.accuracy.expected - 1), 1e-3);
});

test("the plasma dispersion function is i√π times w, and nothing else remains", async () => {
  const plasma = (x, y) => ({ re: -SQRT_PI * faddeeva(x, y).im, im: SQRT_PI * K(x, y) });
  const { accuracy, lead } = await audited(plasma, { ...SMALL, quantity: "complex" });
  expect([accuracy.diagnosis, accuracy.remaining_error < 1e-13]).toEqual(["factor", true]);
  expect(lead).toMatch(/i√π.*plasma dispersion.*Nothing else remains/s);
});

test("a conjugate is one cause, and an edge that fails besides is another", async () => {
  const routine = (x, y) => (y > 1e7 ? { re: NaN, im: NaN } : faddeeva(-x, y));
  const { lead } = await audited(routine, { x: "0.1:9", quantity: "complex" });
  expect(lead.match(/(Cause|remains) \(\w+\)|Nothing else/g)).toEqual(["Cause (part)", "remains (overflow)"]);
});

test("a sound profile of unit height is told from one with a wrong wing", async () => {
  const sound = (x, s, g) => V(x, s, g) / V(0, s, g);
  const wrong = (x, s, g) => sound(x, s, g) * (2 - 1 / (1 + (x / (s + g) / 8) ** 8));
  expect((await audited(sound, PROFILE)).lead).toMatch(/unit peak.*--unit-peak.*Nothing else remains/s);
  expect((await audited(wrong, PROFILE)).accuracy).toMatchObject({
    diagnosis: "factor",
    remaining_error: expect.toBeNear(1, 0.01),
  });
  expect(failed(await audited(sound, { ...PROFILE, unitPeak: true }))).toEqual([]);
  expect(failed(await audited(wrong, { ...PROFILE, unitPeak: true }))).toContain("accuracy");
});

test("a wrong wing is no background, though it is the same for every y", async () => {
  const { accuracy } = await audited((x, y) => K(x, y) + 1e-5 / (9 + x * x), { x: "1:1e5", y: "1e-8:1e-6" });
  expect([accuracy.status, accuracy.diagnosis]).toEqual(["fail", undefined]);
});

test("a y that is rounded is a table, and no background", async () => {
  const { accuracy } = await audited((x, y) => K(x, Math.round(50 * y) / 50), { x: "0.01:5", y: "0.1:2" });
  expect(accuracy).toMatchObject({ diagnosis: "table", cause: expect.stringMatching("at y that are 0.02 apart") });
});

test("a limit begins where its slanted seam passes the point", async () => {
  const routine = (x, y) => (y >= 20 - x / 10 ? y / SQRT_PI / (x * x + y * y) : K(x, y));
  const { accuracy } = await audited(routine, { x: "0:4", y: "1e-8:1e4" });
  const y = Number(/y ≥ ([\d.]+)/.exec(accuracy.cause)[1]);
  expect(y).toBeNear(20 - accuracy.x / 10, 1e-3);
});

test("one point cannot tell formulas apart", async () => {
  expect((await audited(() => 42, { x: "0", y: "0.1:10" })).accuracy.diagnosis).not.toBe("formula");
});

test("a seam does not explain an error far from it", async () => {
  const routine = (x, y) => K(x, y) * (x > 20 ? 1.01 : 1) * (1 + 0.012 * Math.exp(-((x - 3) ** 2)));
  const { accuracy, continuity } = await audited(routine, { x: "1:30", y: "1" });
  expect([accuracy.diagnosis, continuity.diagnosis]).toEqual([undefined, "seam"]);
});

test("a printed point shows its error", async () => {
  const routine = (x, y) => K(x, y) * (y < 1.4 ? 1 + y / 100 : 1);
  const { accuracy, lead } = await audited(routine, { x: "1", y: "1:2" });
  for (const text of [accuracy.summary, lead]) {
    const y = Number(/at x = 1, y = ([\d.]+\d)/.exec(text)[1]);
    expect(routine(1, y) / K(1, y) - 1).toBeNear(0.014, 0.01);
  }
});

test.each([
  ["x", true],
  // The correction reaches only the x that is multiplied by 0.
  ['eval("\\x78") + 0*x', false],
])("a call on %s gets a corrected call only if that mends it: %s", async (argument, isPrinted) => {
  const js = `((at) => faddeeva(at, y).re * (at < 0 ? 1 - at : 1))(${argument})`;
  const { accuracy } = await audited({ js, source: [packagePath("dist/index.js")] }, BOTH_SIDES);
  expect([accuracy.diagnosis, Boolean(accuracy.correction)]).toEqual(["side", isPrinted]);
});

test.each([
  ["much of the left", true, (x) => x < -3],
  ["the left wing", true, (x) => x < -22],
  ["the far left", false, (x) => x < -24],
  ["the left, and the right's last stretch", true, (x) => (x < -0.01 && x > -28) || x > 29],
  ["the left, and much of the right", false, (x) => (x < -0.01 && x > -2) || x > 2],
])("a routine that is wrong on %s is written for one side: %s", async (_where, isSide, isWrong) => {
  const routine = (x, y) => K(x, y) * (isWrong(x) ? 2 + Math.sin(x) / 2 : 1);
  const { accuracy } = await audited(routine, { x: "lin:-30:30:61", y: "1" });
  expect(accuracy.diagnosis === "side").toBe(isSide);
});

test("at one y, a series that meets the routine by chance near the center is no cause", async () => {
  const routine = (x, y) => K(x, y) * ((x < -0.1 && x > -2) || x > 2 ? 2 + Math.sin(x) / 2 : 1);
  expect((await audited(routine, { x: "lin:-30:30:61", y: "1" })).lead).not.toMatch("order in y");
});
