import fc from "fast-check";
import { expect, test } from "vitest";
import { pointsInCalls } from "../convention.js";
import { expectationFrom, meets, paddedGroups } from "./packing.js";

const answer = (...values) => ({ values: Float64Array.from(values) });

test("groups have one of three lengths, and hold every point in order with its own y", () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 20 }), (lengths) => {
      const calls = lengths.map((length, y) => ({ at: new Float64Array(length).map((_x, i) => i), fixed: [y] }));
      const points = (some) => some.flatMap(({ at, fixed }) => Array.from(at, (x) => 1000 * fixed[0] + x)).join();
      const groups = [...paddedGroups(calls)];
      for (const group of groups) expect([8, 256, 8192]).toContain(pointsInCalls(group));
      expect(points(groups.flat()).startsWith(points(calls))).toBe(true);
    }),
    { numRuns: 30 },
  ));

test.each([
  [0.1, 0.1 * (1 + 0.8e-15), true],
  [0.1, 0.1 * (1 + 1.3e-15), false],
  [1, 1 + 2 ** -21, true],
  [1, 1 + 2 ** -20, false],
  [NaN, NaN, true],
  [1, NaN, false],
])("without noise, %d and %d are the same: %s", (value, other, isSame) =>
  expect(meets(expectationFrom([], answer(value), answer(value)), answer(other))).toBe(isSame),
);

test.each([
  [3.9e-12, true],
  [4.1e-12, false],
])("beside noise of 1e-12, a difference of %d is allowed: %s", (difference, isAllowed) => {
  const expectation = expectationFrom([], answer(0.1, 0.2), answer(0.1, 0.2 + 1e-12));
  expect(meets(expectation, answer(0.1 + difference, 0.2))).toBe(isAllowed);
});
