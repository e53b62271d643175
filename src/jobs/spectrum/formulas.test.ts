import { expect, test } from "vitest";
import { warnings } from "../../testing/routines.js";
import { casePath, save } from "../../testing/run.js";
import { parsePressure } from "./files/conditions.js";
import { spectrumInput } from "./job.js";
import { lorentzHalfWidth } from "./line-shape.js";
import { windowEnd, windowStart } from "./shapes.js";

test("the gas's own width has its own exponent", () => {
  const line = { airWidth: 0.03, widthExponent: 1, selfWidth: 0.05, selfExponent: 0.5 };
  expect(lorentzHalfWidth(line, { pressure_hpa: 2026.5, temperature_k: 74 })).toBeNear(2 * (0.12 + 0.1), 1e-14);
});

test("a line counts up to its cut-off, on both sides", () => {
  const places = Float64Array.of(7.9, 8, 10, 12, 12.1);
  expect([windowStart(places, 10, 2), windowEnd(places, 10, 2)]).toEqual([1, 4]);
});

test.each(["1atm", "760Torr", "101325Pa", "101.325kPa", "1.01325bar", "1013.25mbar"])("%s is one atmosphere", (text) =>
  expect(parsePressure(text)).toBeNear(1013.25, 1e-14),
);

// In TIPS, Q(296)/Q(200) of CO is 107.4205/72.6718.
test.each([
  [1.09, 0],
  [1.11, 1],
])("partition sums %d times ours get %d warnings", async (times, count) => {
  const partition = save("q.csv", `T,Q\n200,72.6718\n296,${107.4205 * times}`);
  await spectrumInput({ lines: [casePath("one.par")], nu: "2100", temperature: "200", partition });
  expect(warnings).toHaveLength(count);
});
