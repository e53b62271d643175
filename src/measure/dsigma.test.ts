import { expect, test } from "vitest";
import { expectRefusal, records, save, saveRoutine } from "../testing/run.js";

/** Offset, σ, γ and ∂V/∂σ, by mpmath's differentiation. */
const TRUE_SLOPES = [
  [100, 1, 1, 1.9111333592468562e-8],
  [0, 2, 0.5, -0.06785480374661605],
  [1.5, 0.5, 0.1, 0.15224679004742045],
  [9, 1, 0, 8.223818857335131e-17],
  [12, 1, 3, 0.0002386461618856794],
];

async function largestError(rows) {
  save("slopes.csv", ["offset,sigma,gamma,dsigma", ...rows].join("\n"));
  const found = await records("errors --quantity dsigma --values slopes.csv");
  return Math.max(...found.map((row) => row.max_rel_error));
}

test("the derivative by sigma agrees with mpmath", async () =>
  expect(await largestError(TRUE_SLOPES)).toBeLessThan(1e-12));

test("its error is a fraction of |w + z w′| / (σ² √(2π))", async () => {
  // Far out, |w + z w′| is 1 / (√π |z|³).
  const size = 1 / (Math.sqrt(Math.PI) * (100 / Math.SQRT2) ** 3) / Math.sqrt(2 * Math.PI);
  expect(await largestError([[100, 1, 1, -7.7e-8]])).toBeNear((7.7e-8 + 1.9111e-8) / size, 2e-3);
});

test("a routine on x and y has no such derivative", async () => {
  saveRoutine("k.mjs", "K");
  await expectRefusal(/takes x and y.*--convention sigma/, "errors --quantity dsigma --module k.mjs");
});
