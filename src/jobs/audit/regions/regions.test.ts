import fc from "fast-check";
import { expect, test } from "vitest";
import { K, surveyed } from "../../../testing/audits.js";
import { whereItIsGood } from "../render/accuracy.js";
import { findRegions, isUnrefuted } from "./regions.js";

const power = (least, greatest) => fc.integer({ min: 100 * least, max: 100 * greatest }).map((n) => 10 ** (n / 100));
const isJustInside = (share) => share >= 0.9 && share <= 1 + 1e-9;

async function regionsOf(routine, options) {
  const surveys = await surveyed(routine, options);
  const regions = await findRegions(surveys);
  return { surveys, regions, text: whereItIsGood({ measurement: { surveys }, regions }) };
}

test("both ends of a good run of y lie within 10 % inside the true limits", () =>
  fc.assert(
    fc.asyncProperty(power(-3, -2), power(-1, 0), async (low, high) => {
      const routine = (x, y) => K(x, y) * (1 + 1e-4 * Math.max(low / y, y / high));
      const [{ y }] = (await regionsOf(routine, { x: "1", y: "5e-4:2" })).regions;
      expect([low / y[0], y[1] / high]).toEqual([expect.toSatisfy(isJustInside), expect.toSatisfy(isJustInside)]);
    }),
    { numRuns: 4 },
  ));

test("where no y is good for every x, it is the largest box around x = 0", () =>
  fc.assert(
    fc.asyncProperty(power(0, 1.5), async (reach) => {
      const [{ x }] = (
        await regionsOf((at, y) => K(at, y) * (1 + 1e-4 * (at / reach) ** 4), { x: "lin:-50:50:21", y: "0.5" })
      ).regions;
      expect([x[0], x[1] / reach]).toEqual([-x[1], expect.toSatisfy(isJustInside)]);
    }),
    { numRuns: 4 },
  ));

test("where nothing meets the tolerance, the first power of ten that something meets is taken, and said", async () => {
  const { regions, text } = await regionsOf((x, y) => K(x, y) * (1.006 + y / 100), { x: "1", y: "0.1:1" });
  expect([regions[0].tolerance, regions[0].y[1]]).toEqual([0.01, expect.toBeNear(0.39, 0.03)]);
  expect(text).toMatch("No region was found in which it is within 1e-4, but it is within 1 %");
});

test.each([
  [1.2, 2],
  [0.8, 1],
])("with a second run of %d decades, there are %d regions", async (decades, count) => {
  const { regions } = await regionsOf((x, y) => K(x, y) * (y > 0.1 && y < 1 ? 1.5 : 1), {
    x: "1",
    y: `1e-3:${10 ** decades}`,
  });
  expect(regions).toHaveLength(count);
});

test("a good region may lie in the wing", async () => {
  const { text } = await regionsOf((x, y) => K(x, y) * (1 + 0.0162 / (1 + x * x)), { x: "0:1e3", y: "1" });
  expect(text).toMatch(/^It is within 1e-4 for x ≥ 12.[789], at y = 1\./);
});

test.each([
  [0.5e-20, 1e-12],
  [1e-17, expect.toSatisfy((start) => start < 1e-16)],
])("a fault that reaches only to x = %d leaves a region that starts clear of it", async (reach, start) => {
  const routine = (x, y) => (Math.abs(x) < reach ? 0 : K(x, y));
  const { regions } = await regionsOf(routine, { x: "0:1", y: "1" });
  expect(regions[0].x).toEqual([start, 1]);
});

test("where the error is noise, the region keeps clear of its rare peaks", async () => {
  // It first reaches the tolerance at y = 10, and then only at one point in a million.
  const noise = (y) => 1 - Math.abs(Math.sin(1e12 * y)) ** 0.25;
  const [{ y }] = (await regionsOf((x, at) => K(x, at) * (1 + 1e-5 * at * noise(at)), { x: "0", y: "1:100" })).regions;
  expect(y[1]).toBeLessThan(10);
  expect(y[1]).toBeGreaterThan(3);
});

test("a region in which the record holds a bad point is dropped", async () => {
  const surveys = await surveyed((x, y) => K(x, y) * (x > 2 ? 1.01 : 1), { x: "1:3", y: "1" }, true);
  const upTo = (end) => isUnrefuted(surveys, { x: [1, end], y: [1, 1], tolerance: 1e-4 });
  expect([upTo(2), upTo(2.01)]).toEqual([true, false]);
});
