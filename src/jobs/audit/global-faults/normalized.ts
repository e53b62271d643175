// The routine scales each call's values by something that it takes from those very values.

import { fillExact } from "../../../measure/comparison.js";
import { sortedUnion } from "../../../measure/lattice.js";
import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import { UNIT } from "../../../routines/convention.js";
import { type Routine, type Row, userToStandard } from "../../../routines/routine.js";
import { SMALLEST_NORMAL } from "../../../support/constants.js";
import { countBelow, extent, linear } from "../../../support/spacing.js";
import type { Divisor } from "../findings/statement.js";
import { dependsOnBatch } from "../measure/outcome.js";
import type { Survey } from "../measure/survey.js";
import { typicalYs } from "../settings.js";
import type { GlobalDetector } from "./detector.js";

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

/** The rules for an area differ in its two ends, and so need the wider tolerance. */
const DIVISORS: { divisor: Divisor; of(values: Float64Array, step: number): number; tolerance: number }[] = [
  { divisor: "area", of: (values, step) => sum(values) * step, tolerance: 0.01 },
  { divisor: "largest value", of: (values) => extent(values)[1], tolerance: 1e-4 },
  { divisor: "sum", of: sum, tolerance: 1e-4 },
];
/** In half widths: over the line and over its flank, each with another count of points. */
const WINDOWS = [
  { from: -3, to: 2.5, count: 401 },
  { from: 0.4, to: 6, count: 613 },
];
const FRESH_SHIFT = 0.37;

function evenRows(survey: Survey, shift: number): Row[] {
  const [least, greatest] = survey.box.x;
  return typicalYs(survey, [0.5, 2]).flatMap((y) =>
    WINDOWS.map(({ from, to, count }) => {
      const [first, last] = [from, to].map((end) => Math.min(greatest, Math.max(least, (end + shift) * (1 + y))));
      return { x: first < last ? linear(first, last, count) : linear(least, greatest, count), y, staysWhole: true };
    }),
  );
}

/** The divisor that all the rows show. */
async function divisorOf({ routine }: Survey, rows: Row[]): Promise<Divisor | undefined> {
  const samples = await sample(routine, rows);
  const found = DIVISORS.find(({ of, tolerance }) =>
    samples.every(({ x, y, out }) => {
      const values = out.map((value) => value / userToStandard(routine, y));
      return Math.abs(of(values, (x[1] - x[0]) * (routine.scales ? UNIT : 1)) - 1) < tolerance;
    }),
  );
  return samples.length > 0 ? found?.divisor : undefined;
}

/** Whether a row is the true line times some constant. */
function isMultiple({ out, exact }: Sample, tolerance: number): boolean {
  const ratios = out.map((value, i) => value / exact[i]).filter((_ratio, i) => exact[i] > SMALLEST_NORMAL);
  return ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) <= tolerance);
}

/** The routine, with each row given its true height at one more point. */
function anchoredAt(anchor: number, routine: Routine): Routine {
  const fill: Routine["fill"] = async (rows) => {
    const longer = rows.map(({ x, y, unit }): Sample => {
      const all = sortedUnion(x, [anchor]);
      return { x: all, y, unit, out: new Float64Array(all.length), exact: new Float64Array(all.length) };
    });
    await routine.fill(longer);
    await fillExact(longer, routine.comparison);
    for (const [k, { x, out, exact }] of longer.entries()) {
      const center = x.indexOf(anchor);
      rows[k].out.set(rows[k].x.map((at) => (out[countBelow(x, at)] * exact[center]) / out[center]));
    }
  };
  return { ...routine, fill };
}

export const normalizedOnItsPoints: GlobalDetector = {
  needs: ["batch"],
  async detect({ surveys: [survey], outcomes: [{ batch }] }) {
    const { whole, box, tolerance, fullRows } = survey;
    if (!dependsOnBatch(batch) || whole.comparison.quantity !== "real" || box.x[0] === box.x[1]) return undefined;
    const divisor = await divisorOf(survey, evenRows(survey, 0));
    if (!divisor) return undefined;
    const { family, shape } = whole.comparison.method;
    const hasTrueShape = family === "reference" && !shape && fullRows.every((row) => isMultiple(row, tolerance));
    const nearestToCenter = Math.min(box.x[1], Math.max(box.x[0], 0));
    return {
      statement: { kind: "normalized", divisor, hasTrueShape },
      diagnosis: "order",
      retest: async () => (await divisorOf(survey, evenRows(survey, FRESH_SHIFT))) === divisor,
      fix: { around: (routine) => anchoredAt(nearestToCenter, routine) },
    };
  },
};
