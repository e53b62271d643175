import fc from "fast-check";
import { expect, test } from "vitest";
import { audited, K } from "../../../testing/audits.js";

const power = (least, greatest) => fc.integer({ min: 100 * least, max: 100 * greatest }).map((n) => 10 ** (n / 100));
const ends = (text) => text.split(":").map(Number);

async function expectPassThere(routine, { good_x, good_y, good_tolerance }) {
  expect((await audited(routine, { x: good_x, y: good_y, tolerance: good_tolerance })).accuracy.status).toBe("pass");
}

test("both ends of a good run of y lie within 10 % inside the true limits, and an audit there passes", () =>
  fc.assert(
    fc.asyncProperty(power(-3, -2), power(-1, 0), async (low, high) => {
      const routine = (x, y) => K(x, y) * (1 + 1e-4 * Math.max(low / y, y / high) * Math.exp(-((x - 1) ** 2)));
      const { accuracy } = await audited(routine, { x: "lin:0.5:1.5:5", y: "5e-4:2" });
      const [from, to] = ends(accuracy.good_y);
      for (const share of [low / from, to / high]) expect(share >= 0.9 && share <= 1 + 1e-9, String(share)).toBe(true);
      await expectPassThere(routine, accuracy);
    }),
    { numRuns: 4 },
  ));

test("where no y is good for every x, it is the largest box around x = 0", () =>
  fc.assert(
    fc.asyncProperty(power(0, 1.5), async (reach) => {
      const routine = (x, y) => K(x, y) * (1 + 1e-4 * (x / reach) ** 4);
      const { accuracy } = await audited(routine, { x: "lin:-50:50:21", y: "0.5" });
      const [from, to] = ends(accuracy.good_x);
      expect([from, to / reach >= 0.9 && to <= reach * (1 + 1e-9)]).toEqual([-to, true]);
      await expectPassThere(routine, accuracy);
    }),
    { numRuns: 4 },
  ));

test("where nothing meets the tolerance, the first power of ten that something meets is taken, and said", async () => {
  const routine = (x, y) => K(x, y) * (1.004 + 0.002 * Math.sin(x) + y / 100);
  const { accuracy, lead } = await audited(routine, { x: "lin:0.5:9:11", y: "0.1:1" });
  expect([accuracy.good_tolerance, ends(accuracy.good_y)[1]]).toEqual([0.01, expect.toBeNear(0.39, 0.03)]);
  expect(lead).toMatch("No region was found in which it is within 1e-4, but it is within 1 %");
  await expectPassThere(routine, accuracy);
});

test("a second large region is mentioned, and so is the error where most lines lie", async () => {
  const routine = (x, y) => (y < 5 ? K(x, y) : y / Math.sqrt(Math.PI) / (x * x + y * y));
  const { lead } = await audited(routine, { x: "lin:0:25:11", y: "1e-4:1e4" });
  expect(lead).toMatch(/y ≤ 4\.\d+, at every x; also for y ≥ 7[01]\b.*where most lines lie, it reaches 1\.9\d %/s);
  expect(lead).toMatch("Cause (limit): for y ≥ 5, it is a pure Lorentzian.");
});

test.each([
  [1.2, true],
  [0.8, false],
])("a second region of %d decades is mentioned: %s", async (decades, isMentioned) => {
  const routine = (x, y) => K(x, y) * (y > 0.1 && y < 1 ? 1.5 : 1);
  expect((await audited(routine, { x: "1", y: `1e-3:${10 ** decades}` })).lead.includes("; also for")).toBe(
    isMentioned,
  );
});

test("most lines lie up to |x| = 25", async () => {
  const { lead } = await audited((x, y) => K(x, y) * (1 + x / 1000), { x: "0:30", y: "1e-4:100" });
  expect(lead).toMatch(/where most lines lie, it reaches 2\.(5|49) %/);
});
