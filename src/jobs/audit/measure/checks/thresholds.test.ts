import { describe, expect, test } from "vitest";
import { checked, K, V } from "../../../../testing/audits.js";

const SMALL = { x: "lin:-8:8:21", y: "1" };
const RIGHT = { x: "lin:0.01:8:21", y: "1" };
const PROFILE = { convention: "sigma", x: "lin:0.5:3:5", y: "1", scale: [0.5, 1000] };
const lorentzian = (x, gamma) => gamma / Math.PI / (x * x + gamma * gamma);
const bump = (x) => Math.exp(-((x - 20) ** 2));

// Each fault has the size s, where the manual puts the threshold at s = 1e-4.
describe.each([
  ["accuracy", (s) => (x, y) => K(x, y) * (1 + s), RIGHT],
  ["symmetry", (s) => (x, y) => K(x, y) * (1 + (s / 2) * Math.tanh(5 * x)), SMALL],
  ["continuity", (s) => (x, y) => K(x, y) * (x > 2.2 ? 1 - s / 2 : 1 + s / 2), RIGHT],
  ["continuity", (s) => (x, y) => K(x, y) * (y > 1.1 ? 1 - s / 2 : 1 + s / 2), { x: "1", y: "1:1.2" }],
  ["continuity", (s) => (x) => 1 + s * bump(x), { x: "10:30", y: "1" }],
  ["edges", (s) => (x, y) => K(x, y) * (x > 1e7 ? 1 + s : 1), { y: "1" }],
  ["edges", (s) => (x, y) => K(x, y) + (y === 0 ? s : 0), { x: "2" }],
  ["normalization", (s) => (x, y) => K(x, y) * (1 + s), SMALL],
  ["normalization", (s) => (x, y) => K(x / (1 + s), y), { y: "1" }],
  ["normalization", (s) => (x, y) => K(x, y) * (x === 0 ? 1 + s : 1), SMALL],
  ["convention", (s) => (x, y) => K(x, y) * (1 + s), RIGHT],
  ["batch", (s) => (x, y, row) => K(x, y) * (row.length === 1 ? 1 + s : 1), RIGHT],
  ["scale", (s) => (x, sigma, gamma) => V(x, sigma, gamma) * (sigma > 100 ? 1 + s : 1), PROFILE],
])("%s (%#)", (check, fault, options) => {
  test.each([
    [0.95e-4, "pass"],
    [1.05e-4, "fail"],
  ])("a fault of %s is a %s", async (size, status) => {
    expect((await checked(check, fault(size), options)).status).toBe(status);
  });
});

test.each([
  [{}, "half width", 2],
  [{ measure: "peak" }, "half width", 3],
  [{ measure: "peak" }, "area", 10],
])("with %o, the %s may be off by %d times the tolerance", async (options, measure, times) => {
  for (const [share, words] of [
    [0.95, "right"],
    [1.05, "wrong"],
  ]) {
    const normalization = await checked("normalization", (x, y) => K(x / (1 + share * times * 1e-4), y), {
      y: "1",
      ...options,
    });
    expect(normalization.text).toMatch(`The ${measure} is ${words}`);
  }
});

test.each([
  [1.9, "pass"],
  [2.1, "fail"],
])("an edge that is %d times as wrong as the inside is a %s", async (times, status) => {
  const edges = await checked("edges", (x, y) => K(x, y) * (1 + 0.01 * (x > 1e7 ? times : 1)), { y: "1" });
  expect(edges.status).toBe(status);
});

test.each([
  [0.9e-290, "pass"],
  [1.1e-290, "fail"],
])("where K underflows, %d is a %s", async (value, status) => {
  expect((await checked("accuracy", (x, y) => (x > 30 ? value : K(x, y)), { x: "0:40", y: "0" })).status).toBe(status);
});

test("a zero Gaussian width is held to the tolerance too", async () => {
  const statusAt = async (size) => {
    const routine = (x, sigma, gamma) => (sigma ? V(x, sigma, gamma) : lorentzian(x, gamma) * (1 + size));
    return (await checked("edges", routine, { ...PROFILE, x: "0.5", y: undefined })).status;
  };
  expect([await statusAt(0.95e-4), await statusAt(1.05e-4)]).toEqual(["pass", "fail"]);
});

test("the smallest negative value fails sign, and --x bounds that check", async () => {
  const routine = (x, y) => (x < -5 ? -1e-300 : K(x, y));
  expect((await checked("sign", routine, SMALL)).status).toBe("fail");
  expect((await checked("sign", routine, { ...SMALL, x: "-4:8" })).status).toBe("pass");
});

test.each([
  [0.95e-4, "pass"],
  [1.05e-4, "fail"],
])("under --measure peak, a negative value of %d of the peak is a %s", async (depth, status) => {
  const sign = await checked("sign", (x, y) => (x > 7 ? -depth * K(0, y) : K(x, y)), { ...RIGHT, measure: "peak" });
  expect(sign.status).toBe(status);
});

test.each([0.9e12, 1.1e-12])("scale reaches a width of %d", async (width) => {
  const routine = (x, sigma, gamma) => V(x, sigma, gamma) * (Math.abs(sigma / width - 1) < 0.01 ? 2 : 1);
  expect((await checked("scale", routine, { ...PROFILE, scale: undefined })).status).toBe("fail");
});

test("batch notices a row that keeps something of a larger y before it", async () => {
  let [rowBefore, before, current] = [undefined, 0, 0];
  const routine = (x, y, row) => {
    if (row !== rowBefore || y !== current) [rowBefore, before, current] = [row, current, y];
    return K(x, y) * (row.length > 1 && before === 2 && y === 1 ? 1.1 : 1);
  };
  expect((await checked("batch", routine, { ...RIGHT, y: "0.5,1,2,3" })).text).toMatch("with the y in another order");
});
