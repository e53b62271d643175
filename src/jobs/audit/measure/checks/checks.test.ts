import { describe, expect, test } from "vitest";
import { checked, K, V, voigt } from "../../../../testing/audits.js";

const method = (name) => (x, y) => voigt(x, y, name);
const RIGHT = { x: "0.001:30", y: "0.12,0.5,1.7,3.1" };

test("sign: mclean is negative at (3, 0.001)", async () => {
  const { status, worst } = await checked("sign", method("mclean"), { x: "3", y: "0.001" });
  expect([status, worst.value, worst.expected]).toEqual([
    "fail",
    expect.toBeNear(-2.5345e-4, 1e-4),
    expect.toBeNear(2.019724e-4, 1e-6),
  ]);
});

test("symmetry: an odd term is caught", async () => {
  const { status, worst } = await checked("symmetry", (x, y) => K(x, y) * (1 + (0.01 * x) / (1 + x * x)), {
    x: "-30:30",
    y: "1",
  });
  expect([status, Math.abs(worst.x)]).toEqual(["fail", expect.toBeNear(1, 0.01)]);
});

describe("accuracy", () => {
  test.each([
    [(x, y) => y > 3.3e-5 && y < 3.333e-5 && x > 2 && x < 3.1, { x: "1:9", y: "1e-5:1e-4" }],
    [(x, y) => x < -7.7e3 && x > -7.777e3 && y > 2 && y < 3.1, { y: "1:5" }],
    [(_x, y) => y > 4e-90 && y < 4.04e-90, { x: "1", y: "1e-100:1e-80" }],
    [(x) => x > 6e-40 && x < 6.06e-40, { x: "0:1", y: "1" }],
    // Far narrower than 1 %, but it starts at a round number.
    [(x, y) => y > 1.45 && y < 1.4502 && x < 1.2, { x: "1:3", y: "1:2" }],
    [(x) => x < 2.7 && x > 2.6999, { x: "1:3", y: "1" }],
  ])("a narrow fault is met (%#)", async (isInBand, domain) => {
    const { status, evidence } = await checked("accuracy", (x, y) => K(x, y) * (isInBand(x, y) ? 1.001 : 1), domain);
    expect([status, evidence.error]).toEqual(["fail", expect.toBeNear(1e-3, 1e-6)]);
  });

  test("the printed point shows the error", async () => {
    const routine = (x, y) => K(x, y) * (y < 1.4 ? 1 + y / 100 : 1);
    const y = Number(
      /at x = 1, y = ([\d.]+\d)/.exec((await checked("accuracy", routine, { x: "1", y: "1:2" })).text)[1],
    );
    expect(routine(1, y) / K(1, y) - 1).toBeNear(0.014, 0.01);
  });

  test("an error just above the tolerance does not read as the tolerance", async () => {
    const { text } = await checked("accuracy", (x, y) => K(x, y) * (1 + 1.0004e-4 / (1 + x * x)), { x: "0:5", y: "1" });
    expect(text).toMatch(" is 1.0004e-4");
  });
});

describe("continuity", () => {
  test("the seam of humlicek-w4 is located", async () => {
    const { status, worst } = await checked("continuity", method("humlicek-w4"), { x: "1:9", y: "1e-8,1e-6" });
    expect([status, worst.x + worst.y]).toEqual(["fail", expect.toBeNear(5.5, 1e-12)]);
  });

  test("so is a seam in y, beneath a larger smooth error", async () => {
    const routine = (x, y) => voigt(x, y, "matveev") * (y < 0.37 ? 1 : 1.0003);
    const { status, worst } = await checked("continuity", routine, { x: "1:2", y: "0.2:0.6" });
    expect([status, worst.y]).toEqual(["fail", expect.toBeNear(0.37, 1e-12)]);
  });

  test("a smooth rise in the wing fails, and a smooth error alone does not", async () => {
    const bump = (x, y) => K(x, y) * (1 + 3 * Math.exp(-((x - 12) ** 2)));
    expect((await checked("continuity", bump, { x: "1:30", y: "1" })).text).toMatch(/^The wing rises/);
    expect((await checked("continuity", method("kielkopf"), { x: "0.01:99", y: "0.001,1" })).status).toBe("pass");
  });

  test.each([
    ["a zero", (x) => 1e30 * (x - Math.PI / 2) * (x - 5), false],
    ["a pole", (x) => 1 / (x - Math.PI / 2 - 1e-16), true],
  ])("a change of sign at %s", async (_name, line, isJump) => {
    expect((await checked("continuity", line, { x: "1:1.9", y: "1" })).evidence.jump !== undefined).toBe(isJump);
  });

  test.each([
    [1, /^A jump of 20 % along y/],
    [30, /^A jump of 20 % along y/],
    [0.03, /^A jump along y/],
  ])("a fall by a fifth, at %d times the line, is given no other size", async (factor, words) => {
    const routine = (x, y) => factor * K(x, y) * (y < 1.234 ? 1 : 0.8);
    expect((await checked("continuity", routine, { x: "1", y: "1:2" })).text).toMatch(words);
  });
});

describe("edges", () => {
  test("exp(y²)·erfc(y) overflows at y = 30", async () => {
    const { worst } = await checked("edges", (x, y) => Math.exp(y * y) * (Math.exp(-y * y) * K(x, y)), {
      x: "0",
      y: "0.1:100",
    });
    expect(worst).toMatchObject({ x: 0, y: 30, value: NaN, expected: expect.toBeNear(0.0187958888614, 1e-11) });
  });

  test.each([
    ["x = 0", (x, y) => (K(x, y) * x) / x, { y: "1" }],
    ["tiny x", (x, y) => (x === 0 ? 1 : (x * x) / (x * x)) * K(x, y), { y: "1" }],
    ["y = 0", (x, y) => (K(x, y) * y) / y, { x: "2" }],
    ["large x", (x, y) => (K(x, y) * (1 + x ** 32)) / (1 + x ** 32), { y: "1" }],
    ["way there", (x, y) => (y > 5e6 && y < 5.05e6 ? Infinity : K(x, y)), { x: "1" }],
    ["way there", (x, y) => (x < -3e9 && x > -3.03e9 ? Infinity : K(x, y)), { y: "1" }],
  ])("a fault at %s alone is named", async (kind, routine, domain) => {
    expect((await checked("edges", routine, domain)).evidence.failures.map(({ edge }) => edge.kind)).toEqual([kind]);
  });

  test("a zero Gaussian width must give the Lorentzian", async () => {
    const routine = (x, s, g) => K(x / s / Math.SQRT2, g / s / Math.SQRT2) / (s * Math.sqrt(2 * Math.PI));
    const { text } = await checked("edges", routine, { convention: "sigma", x: "2" });
    expect(text).toBe('The edge "zero Gaussian width" fails at arguments 0.5, 0, 1: got NaN, right is 0.254647909.');
  });

  test("a pass gives the limit that it used, and calls nothing wrong", async () => {
    const { status, text } = await checked("edges", (x, y) => K(x, y) * (1 + 9e-5), { y: "1" });
    expect([status, text]).toEqual([
      "pass",
      expect.stringMatching(/^No crash, wrong sign or error above 1.8e-4 was seen/),
    ]);
  });
});

test("normalization: area, peak and half width are given apart", async () => {
  const textFor = async (routine) => (await checked("normalization", routine, { y: "1" })).text;
  expect(await textFor((x, y) => K(x, y) / Math.sqrt(Math.PI))).toMatch(
    /area is wrong at y = 1: got 1, right is 1.772454.*peak is wrong.*half width is right/,
  );
  expect(await textFor((x, y) => K(x * 1.01, y))).toMatch(/area is wrong.*peak is right.*half width is wrong/);
});

test.each(["whiting-plain", "matveev-printed", "thompson", "liu", "mclean"])(
  "convention: the roughness of %s is no convention error",
  async (name) => {
    expect((await checked("convention", method(name), { x: "0.001:50", y: "0.5" })).status).toBe("pass");
  },
);

test("batch: a branch that is chosen once for a whole row is caught", async () => {
  const routine = (x, y, row) => voigt(x, y, row.at(-1) > 15 || row[0] > 15 ? "reference" : "kielkopf");
  expect(await checked("batch", routine, RIGHT)).toMatchObject({ status: "fail", evidence: { kind: "batch change" } });
});

test("scale: a floor under the widths shows only at small ones", async () => {
  const floored = (x, sigma, gamma) => V(x, Math.max(sigma, 1e-6), gamma);
  const domain = { convention: "sigma", x: "0", y: "1" };
  expect((await checked("scale", floored, domain)).status).toBe("fail");
  expect((await checked("scale", floored, { ...domain, scale: [1e-3, 1e3] })).status).toBe("pass");
});
