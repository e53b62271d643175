import { describe, expect, test } from "vitest";
import { overallStatistics } from "../../measure/errors.js";
import { productGrid } from "../../routines/grid.js";
import { builtIn } from "../../routines/routine.js";
import { linear, logarithmic, sortedDistinct } from "../../support/spacing.js";
import { readCsv } from "../../testing/run.js";
import { faddeeva } from "../faddeeva/faddeeva.js";
import { backendsOf, findMethod, kernelOf, registry } from "./registry.js";

const published = readCsv("fixtures/method-values.csv");
const PAPER_METHODS = [...new Set(published.map(({ method }) => method))];

function values(name, xs, y, backend) {
  const out = new Float64Array(xs.length);
  kernelOf(findMethod(name), backend)(Float64Array.from(xs), y, out);
  return [...out];
}

describe.each(PAPER_METHODS.flatMap((name) => backendsOf(findMethod(name)).map((backend) => [name, backend])))(
  "%s on %s",
  (name, backend) => {
    test("matches a separate NumPy implementation to 1e-10", () => {
      for (const { x, y, value } of published.filter(({ method }) => method === name)) {
        const scale =
          findMethod(name).family === "rational" ? Math.hypot(...Object.values(faddeeva(x, y))) : Math.abs(value);
        expect(Math.abs(values(name, [x], y, backend)[0] - value)).toBeLessThan(1e-10 * scale);
      }
    });

    test("is even in x, and finite at y = 0 and for huge x and y", () => {
      const xs = [0, 1e-300, 0.7, 3, 14.9, 40, 1e9, 1e20, 1e80, 1e160, 1e308];
      for (const y of [0, 1e-300, 0.1, 30, 1e8, 1e20, 1e160, 1e308]) {
        const right = values(name, xs, y, backend);
        expect(right.every(Number.isFinite), `y = ${y}`).toBe(true);
        expect(
          values(
            name,
            xs.map((x) => -x),
            y,
            backend,
          ),
        ).toEqual(right);
      }
    });
  },
);

test.each([
  ["ida", 3.911853045166e-1, 2.038738623149e-4, 5.741846047629e-4],
  ["mclean", 3.91262392455e-1, -2.534518147911e-4, 5.763971737091e-4],
  ["humlicek-w4", 3.912340549058e-1, 2.019731044148e-4, 5.728122948884e-4],
  ["cpf12", 3.912340149197e-1, 2.019724282451e-4, 5.728123685463e-4],
  ["hui", 3.91234021402e-1, 2.019370194621e-4, 5.728135839541e-4],
  ["tepper-garcia", 1.505916674222e-1, 1.965451173832e-4, 5.72652427301e-4],
])("%s gives its check values", (name, ...expected) => {
  for (const [i, [x, y]] of [
    [0.5, 1],
    [3, 0.001],
    [10, 0.1],
  ].entries()) {
    expect(values(name, [x], y)[0]).toBeNear(expected[i], 1e-10);
    expect(values(name, [-x], y)[0]).toBeNear(expected[i], 1e-10);
  }
});

test("every kernel can write over its own input", () => {
  const xs = [...linear(-30, 70, 201)];
  for (const method of registry) {
    for (const backend of backendsOf(method)) {
      const shared = Float64Array.from(xs);
      kernelOf(method, backend)(shared, 0.01, shared);
      expect([...shared], method.name).toEqual(values(method.name, xs, 0.01, backend));
    }
  }
});

test("published faults are kept", () => {
  expect(values("tepper-garcia", [0], 0.001)).toEqual([NaN]);
  expect(Math.abs(values("humlicek-w4", [5.5], 0)[0])).toBe(0);
  expect(values("humlicek-w4", [20], 1)[0]).toBeNear(1.412212886041e-3, 1e-10);
});

test.each(backendsOf(findMethod("fast")))("fast on %s is within 1e-6 for all y, seams included", (backend) => {
  const xs = [...linear(0, 60, 6001), 1e3, 1e9, 1e30, 1e150];
  for (const y of [
    0,
    1e-305,
    1e-26,
    1e-25,
    1e-8,
    2 ** -11 - 1e-19,
    2 ** -11,
    0.01,
    0.4999,
    0.5,
    8.99,
    9,
    50.4,
    51,
    1e9,
    1e200,
  ]) {
    const exact = values("reference", xs, y);
    const errors = values("fast", xs, y, backend).map(
      (value, i) => Math.abs(value - exact[i]) / Math.max(exact[i], 2 ** -1022),
    );
    expect(Math.max(...errors), `y = ${y}`).toBeLessThan(1e-6);
  }
});

test("names are distinct, letter case is ignored, and a misspelling gets a suggestion", () => {
  expect(new Set(registry.map(({ name }) => name)).size).toBe(registry.length);
  expect(findMethod("KielKopf").name).toBe("kielkopf");
  expect(() => findMethod("kilkopf")).toThrow("did you mean kielkopf?");
  expect(() => findMethod("constructor")).toThrow("unknown method");
});

test.each(registry.filter(({ domain, name }) => domain && name !== "reference").map((method) => [method.name, method]))(
  "the stated domain of %s holds, and its error is no idle bound",
  async (_name, method) => {
    const { x = [0, Infinity], y = [0, Infinity], error } = method.domain;
    // Finely where methods change their form, and by decades out to the ends of the doubles.
    const decades = [0, ...logarithmic(1e-300, 1e300, 301)];
    const within = (values, [least, greatest]) =>
      values.filter((value) => value >= least && value <= greatest && value < Infinity);
    const ys = sortedDistinct(within([...decades, ...y, ...logarithmic(1e-8, 100, 101)], y));
    const xs = sortedDistinct(within([...decades, ...x, ...linear(0, 60, 1201)], x));
    const [{ largest }] = await overallStatistics([builtIn(method)], productGrid(xs, ys), { strict: true });
    expect(largest).toBeLessThanOrEqual(error);
    expect(largest).toBeGreaterThan(error / 4);
  },
);

test.each(registry.filter(({ complex }) => complex).map((method) => [method.name, method]))(
  "the complex form of %s is its own K, and near mpmath's Im w",
  (name, { complex }) => {
    for (const [x, y, im] of [
      [1, 1, 0.2082189382028316],
      [-3, 0.001, -0.20115654204559758],
      [7, 0.5, 0.0810114388579],
      [20, 1, 0.028173995667521982],
    ]) {
      expect(complex(x, y).re).toBeNear(values(name, [x], y)[0], 1e-11);
      expect(complex(x, y).im).toBeNear(im, 1e-4);
    }
  },
);
