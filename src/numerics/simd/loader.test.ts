import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { linear } from "../../support/spacing.js";
import { BINARY, run } from "../../testing/run.js";
import { kernelOf, registry } from "../methods/registry.js";
import { CAPACITY, hasSimd } from "./loader.js";

test("SIMD is available under Node", () => expect(hasSimd()).toBe(true));

describe.each(registry.filter(({ simd }) => simd).map((method) => [method.name, method]))(
  "the SIMD %s",
  (_name, method) => {
    const on = (backend, xs, y) => {
      const out = new Float64Array(xs.length);
      kernelOf(method, backend)(Float64Array.from(xs), y, out);
      return out;
    };
    const expectTwins = (xs, y) => {
      const [vector, scalar] = [on("simd", xs, y), on("js", xs, y)];
      // exp(−x²) amplifies the rounding of x² by up to 750.
      const wrong = xs.filter((_x, i) => !(Math.abs(vector[i] - scalar[i]) <= 5e-13 * Math.abs(scalar[i]) + 1e-307));
      expect(wrong, `y = ${y}`).toEqual([]);
    };
    const anyX = fc.oneof(
      fc.integer({ min: -60000, max: 60000 }).map((n) => n / 1000),
      fc.double({ noNaN: true }),
    );
    const anyY = fc.oneof(
      fc.constant(0),
      fc.integer({ min: -120, max: 100 }).map((n) => 10 ** (n / 10)),
    );

    test("matches its twin for any length, order and sign", () => {
      fc.assert(fc.property(fc.array(anyX, { maxLength: 41, size: "max" }), anyY, expectTwins));
    });

    test("matches its twin on long sorted rows, and on both sides of seams", () => {
      for (const y of [0, 1e-6, 0.001, 0.1, 1, 10, 14.9]) {
        const seams = [15 - y, Math.sqrt(Math.abs(81 - y * y)), Math.sqrt(2550 - y * y), 1e9, 1e30];
        expectTwins(
          seams.flatMap((x) => [-4, -2, -1, 0, 1, 2, 4].map((ulps) => x * (1 + ulps * 2 ** -53))),
          y,
        );
        expectTwins([...linear(-120, 120, 2 * CAPACITY + 7)], y);
      }
    });

    test("gives a point the same bits alone as among others", () => {
      const xs = [...linear(0, 70, 141)];
      expect(xs.map((x) => on("simd", [x], 0.01)[0])).toEqual([...on("simd", xs, 0.01)]);
    });

    test("keeps a NaN to its own place", () => {
      for (const x of [1, 20, 100]) {
        for (let place = 0; place < 16; place++) {
          const xs = Array(16).fill(x).with(place, NaN);
          expect([...on("simd", xs, 0.1)].map(Number.isNaN)).toEqual(xs.map(Number.isNaN));
        }
      }
    });
  },
);

test("the TypeScript kernels serve where WebAssembly is missing", async () => {
  const without = (...args) =>
    run(process.execPath, ["--import", "data:text/javascript,globalThis.WebAssembly=undefined", BINARY, ...args]);
  const { stdout } = await without("eval", "--method", "fast", "--x", "0.5", "--format", "json");
  expect(JSON.parse(stdout)[0].value).toBeNear(0.3912340214521, 1e-6);
  expect((await without("eval", "--method", "fast", "--backend", "simd")).stderr).toMatch("no WebAssembly SIMD");
});
