// Whole audits: one for each diagnosis that only the whole can give, and the order and truth of the answer.
import { describe, expect, test } from "vitest";
import { audit, audited, diagnoses, faddeeva, K, V, voigt } from "../../testing/audits.js";
import { failed } from "../../testing/run.js";

const CHECKS = ["accuracy", "sign", "symmetry", "continuity", "edges", "normalization", "convention", "batch"];
const ONE_Y = { x: "lin:0.01:30:61", y: "1" };
const withStatus = (rows, wanted) => CHECKS.filter((check) => rows[check].status === wanted);
const kindsOf = ({ audit: { findings } }) => findings.map(({ statement }) => statement.kind);

test.each([
  "-m reference --tolerance 1e-13",
  "-m fast --tolerance 1e-6 --quantity complex --x=-1e300:1e300 --y 0,1e-300,1e-4,1e7,1e9",
  "-m hum1wei24 --y 1e-3:100 --x=-99:99",
])("%s passes every check", async (flags) => expect(withStatus(await audit(flags), "pass")).toEqual(CHECKS));

test("hum1wei24 is 26 % off near (12.57, 1e-8)", async () => {
  const { accuracy } = await audit("-m hum1wei24 --x 1:30 --y 1e-8:1e-7");
  expect(accuracy).toMatchObject({ status: "fail", diagnosis: "formula", x: expect.toBeNear(12.57, 1e-3), y: 1e-8 });
  expect(accuracy.max_error).toBeNear(0.26, 0.01);
});

describe("the largest error", () => {
  test("is over every point of the domain that the routine was asked for", async () => {
    let largest = 0;
    const noisy = (x, y) => {
      const error = 1e-3 * Math.abs(Math.sin(1e9 * x));
      if (x >= 1 && x <= 2 && y === 1) largest = Math.max(largest, error);
      return K(x, y) * (1 + error);
    };
    expect((await audited(noisy, { x: "1:2", y: "1" })).accuracy.max_error).toBeNear(largest, 1e-9);
  });

  test("is no tiny difference at a tiny x, in the headline", async () => {
    const cancelling = (x, y) => ({ re: 0, im: (0.3 + faddeeva(x, y).im - 0.3) * (x > 2 ? 1.01 : 1) });
    const rows = await audited(cancelling, { x: "0:5", y: "0.1", quantity: "imag" });
    expect(rows.summary).toMatch("Apart from tiny differences near x = 0, the largest error is 1 %");
    expect([rows.accuracy.max_error >= 1, kindsOf(rows)]).toEqual([true, ["piece", "tiny x"]]);
  });

  test("that is the largest double, as nan_to_num puts for an overflow, fails as any other", async () => {
    expect((await audited((x, y) => (x > 9 ? Number.MAX_VALUE : K(x, y)), ONE_Y)).accuracy.status).toBe("fail");
  });
});

describe("what a finding leaves is measured", () => {
  const bump = (x) => 1 + 0.3 * Math.exp(-((x - 3) ** 2));

  test("beside a cutoff", async () => {
    const { accuracy, summary } = await audited((x, y) => (x > 20 ? 0 : K(x, y) * bump(x)), ONE_Y);
    expect(accuracy).toMatchObject({
      diagnosis: "cutoff",
      max_error: 1,
      unexplained_error: expect.toBeNear(0.3, 1e-3),
    });
    expect(summary).toMatch(/it is 0.\nApart from this, the error reaches 30 %, at x = 3/);
  });

  test("and is empty if nothing is left", async () => {
    const { accuracy, summary } = await audited((x, y) => (x > 20 ? 0 : K(x, y)), ONE_Y);
    expect([accuracy.unexplained_error, summary]).toEqual([
      undefined,
      expect.stringMatching("no error above 1e-4 was seen"),
    ]);
  });

  test("a row gets no diagnosis from a finding that does not cover its worst point", async () => {
    const { accuracy, continuity } = await audited((x, y) => (x > 20 ? 0 : K(x, y) * bump(x) ** 5), ONE_Y);
    expect([accuracy.diagnosis, continuity.diagnosis]).toEqual([undefined, "cutoff"]);
    expect(accuracy.unexplained_error).toBe(accuracy.max_error);
  });

  test("a seam is about its jump, and covers no error", async () => {
    const { accuracy, continuity } = await audited((x, y) => K(x, y) * (x > 20 ? 1 + 7e-5 : 1 - 7e-5) * bump(x), ONE_Y);
    expect([accuracy.diagnosis, continuity.diagnosis]).toEqual([undefined, "seam"]);
  });

  test("at most three findings are shown, worst first, and the fourth fault is what is left", async () => {
    const routine = (x, y) => {
      if (x > 20) return 0;
      if (x > 10) return y / Math.sqrt(Math.PI) / (x * x + y * y);
      return x > 6 && x < 8 ? NaN : K(x, y) * (x > 2 && x < 4 ? 1.002 : 1);
    };
    const rows = await audited(routine, ONE_Y);
    expect(kindsOf(rows)).toEqual(["not finite", "zero", "limit"]);
    expect(rows.accuracy.unexplained_error).toBeNear(0.002, 1e-6);
  });
});

test("a routine that needs ascending x fails batch alone", async () => {
  const rows = await audited((x, y, row) => (row[0] > row.at(-1) ? 0 : K(x, y)), ONE_Y);
  expect([failed(rows), rows.batch.diagnosis, kindsOf(rows)]).toEqual([["batch"], "order", ["needs ascending x"]]);
});

test("a floor under the widths is named on the row scale", async () => {
  const rows = await audited((x, sigma, gamma) => V(x, Math.max(sigma, 1e-3), gamma), {
    convention: "sigma",
    x: "0",
    y: "1",
  });
  expect([failed(rows), rows.scale.cause]).toEqual([
    ["scale"],
    expect.stringMatching("the Gaussian width held at a floor of 1e-3"),
  ]);
});

test("a conjugate is one finding, and an edge that fails besides is another", async () => {
  const rows = await audited((x, y) => (x > 1e7 ? { re: NaN, im: NaN } : faddeeva(-x, y)), {
    y: "1",
    quantity: "complex",
  });
  expect([rows.accuracy.diagnosis, rows.audit.findings]).toMatchObject(["part", [{ diagnosis: "overflow" }]]);
});

test("a fault of Im w alone is laid to that part", async () => {
  const routine = (x, y) => ({ re: K(x, y), im: (y < 1e-8 * x ? -1 : 1) * faddeeva(x, y).im });
  const { sign, summary } = await audited(routine, { x: "1:1e3", y: "1e-6", quantity: "complex" });
  expect([sign.detail, summary]).toEqual([
    expect.stringMatching(/^Im w: .*opposite sign/),
    expect.stringMatching("Re w is within 1e-4 in the whole domain"),
  ]);
});

test("below the axis a true overflow must be infinite, and a mirrored value is wrong", async () => {
  expect(failed(await audited(faddeeva, { quantity: "complex", x: "1:5", y: "-30,-2" }))).toEqual([]);
  const { accuracy } = await audited((x, y) => K(x, Math.abs(y)), { x: "1", y: "-2,2" });
  expect(accuracy).toMatchObject({ status: "fail", y: -2, expected: expect.toBeNear(-26.4760587782, 1e-10) });
});

test("the textbook derivative fails from single precision, and holds in the core from double", async () => {
  const slope = (round) => (x, y) => 2 * (y * round(faddeeva(x, y).im) - x * round(K(x, y)));
  const rows = await audited(slope(Math.fround), { quantity: "dx", x: "1:1e5", y: "1" });
  expect(rows.accuracy).toMatchObject({ status: "fail", diagnosis: "precision" });
  expect(failed(await audited(slope(Number), { quantity: "dx", x: "0.01:20", y: "1" }))).toEqual([]);
});

test.each([{ against: "thompson" }, { measure: "peak", tolerance: 0.02 }])(
  "%o tells a sound pseudo-Voigt from a broken one",
  async (options) => {
    const domain = { x: "0.001:99", y: "0.12,1.7", ...options };
    expect(failed(await audited((x, y) => voigt(x, y, "thompson"), domain))).toEqual([]);
    const broken = await audited((x, y) => (Math.exp(-x * x) + y / (x * x + y * y)) / 2, domain);
    expect([broken.accuracy.status, diagnoses(broken)]).toEqual(["fail", ["mixture"]]);
  },
);

test("a copy of a method may take the other side of its seam", async () => {
  const copy = (x, y) => voigt(x * (1 - 3e-16), y * (1 - 3e-16), "hum1wei24");
  expect(failed(await audited(copy, { against: "hum1wei24", tolerance: 1e-7, x: "1:30", y: "1,2" }))).toEqual([]);
});

test("a formula that cancels near the center is named for the rest of the line", async () => {
  const { audit: found } = await audited((x, y) => voigt(x, y, "tepper-garcia") * (1 + 1e-15 * Math.sin(x)), {
    x: "0:30",
    y: "1e-3,0.1",
  });
  expect(found.findings.find(({ diagnosis }) => diagnosis === "formula").place.x[1]).toBe(30);
});
