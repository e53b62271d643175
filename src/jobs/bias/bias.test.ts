import { expect, test } from "vitest";
import { expectRefusal, records, saveRoutine, succeeds } from "../../testing/run.js";

const BIASES = ["area_bias", "gaussian_bias", "lorentzian_bias"];

test.each([
  ["-m thompson --y 1", 6.7792e-3, -2.5084e-3, -5.179e-4],
  ["-m thompson --y 0.1 --weights poisson", 1.0468e-3, 1.227e-2, -9.0544e-2],
  ["-m kielkopf --y 0.1", 1.0581e-3, -2.289e-3, 3.1399e-2],
])("%s gives what SciPy's least_squares does", async (flags, ...expected) => {
  const [row] = await records(`bias ${flags}`);
  expect(BIASES.map((key) => row[key])).toEqual(expected.map((bias) => expect.toBeNear(bias, 1e-3)));
});

test("the reference has none, with any weights, window or background", async () => {
  for (const row of await records("bias -m reference --background --weights poisson --window 5")) {
    expect([...BIASES, "fwhm_bias"].map((key) => Math.abs(row[key]) < 1e-9)).toEqual([true, true, true, true]);
  }
});

test("a known stretch of a user's profile is recovered, and a background takes up a constant", async () => {
  const mine = saveRoutine("mine.mjs", "(x, s, g) => 2 * V(x - 0.1, 2 * s, 2 * g) + 1e-3");
  const [row] = await records("bias --y 1 --background --convention sigma --module", mine);
  expect([...BIASES, "fwhm_bias"].map((key) => row[key])).toEqual(Array(4).fill(expect.toBeNear(-0.5, 1e-8)));
  expect(row.max_residual).toBeLessThan(1e-9);
});

test.each([
  ["-m fast --y 0", "lorentzian_bias", /cannot determine the Lorentzian/],
  ["-m fast --y 1e6", "gaussian_bias", /cannot determine the Gaussian/],
  ["-m liu --y 1e-5", "lorentzian_bias", /Lorentzian width falls to 0/],
  ["-m tepper-garcia --y 0.1", "area_bias", /not finite/],
  ["--js Math.random()+x --y 1", "area_bias", /did not converge/],
])("%s gives no number for %s", async (flags, key, status) => {
  expect(await records(`bias ${flags}`)).toMatchObject([{ [key]: null, status: expect.stringMatching(status) }]);
});

test("the default run has the promised columns, and every fit converges", async () => {
  const lines = (await succeeds("bias --format csv")).stdout.trim().split("\n");
  expect(lines[0]).toMatch(/^method,y,area_bias,gaussian_bias,lorentzian_bias,fwhm_bias,max_residual/);
  expect(lines.filter((line) => line.includes(",ok,"))).toHaveLength(32);
  await expectRefusal(/negative/, "bias --y -1");
});

test.each([
  [0.01, 0.08],
  [0.1, 0.101],
])(
  "on a background of %d, Thompson's Lorentzian width is too large by %d, as SciPy's least squares finds",
  async (level, bias) => {
    const [row] = await records(`bias -m tch --y 0.1 --weights poisson --background-level ${level}`);
    expect(row).toMatchObject({
      method: "thompson",
      lorentzian_bias: expect.toBeNear(bias, 0.007),
      fwhm_ratio: expect.toBeNear(0.12011, 1e-4),
    });
  },
);

test("the answer ends with the least biased formula", async () =>
  expect((await succeeds("bias --y 0.1")).stdout).toMatch(/least biased.*pseudo-Voigt formulas it is\s+ida/s));
