import { fillExact } from "../../../measure/comparison.js";
import { sortedUnion } from "../../../measure/lattice.js";
import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import { UNIT } from "../../../routines/convention.js";
import { type Routine, type Row, userToStandard } from "../../../routines/routine.js";
import { SMALLEST_NORMAL } from "../../../support/constants.js";
import { countBelow, extent, linear } from "../../../support/spacing.js";
import type { WholeHypothesis } from "../finding.js";
import { type Context, typicalYs } from "../measure/survey.js";

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

/** What a routine may divide its values by. The rules for an area differ only in its two ends. */
const DIVISORS: [words: string, of: (values: Float64Array, step: number) => number, play: number][] = [
  ["its area", (values, step) => sum(values) * step, 0.01],
  ["its largest value", (values) => extent(values)[1], 1e-4],
  ["the sum of its values", sum, 1e-4],
];

/** Even rows over the line, or over its flank, each of another length. */
function rowsFor(context: Context, shift: number): Row[] {
  const [least, greatest] = context.box.x;
  return typicalYs(context, [0.5, 2]).flatMap((y) =>
    [
      [-3, 2.5, 401],
      [0.4, 6, 613],
    ].map(([from, to, count]) => {
      const ends = [from, to].map((end) => Math.min(greatest, Math.max(least, (end + shift) * (1 + y))));
      return { x: ends[0] < ends[1] ? linear(ends[0], ends[1], count) : linear(least, greatest, count), y };
    }),
  );
}

/** The divisor that all rows show. */
async function divisorOf({ routine }: Context, rows: Row[]): Promise<string | undefined> {
  const samples = await sample(routine, rows);
  const found = DIVISORS.find(([, of, play]) =>
    samples.every(({ x, y, out }) => {
      const own = out.map((value) => value / userToStandard(routine, y));
      return Math.abs(of(own, (x[1] - x[0]) * (routine.scales ? UNIT : 1)) - 1) < play;
    }),
  );
  return found?.[0];
}

/** Whether a row is the true line times some constant. */
function hasTrueShape({ out, exact }: Sample, tolerance: number): boolean {
  const ratios = out.map((value, i) => value / exact[i]).filter((_ratio, i) => exact[i] > SMALLEST_NORMAL);
  return ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) <= tolerance);
}

/** The routine, with each row given its true height at one more point, the nearest to the center. */
function anchored(routine: Routine, anchor: number): Routine {
  const fill: Routine["fill"] = async (rows) => {
    const longer = rows.map(({ x, y, unit }): Sample => {
      const all = sortedUnion(x, [anchor]);
      return { x: all, y, unit, out: new Float64Array(all.length), exact: new Float64Array(all.length) };
    });
    await routine.fill(longer);
    fillExact(longer, routine.comparison);
    for (const [k, { x, out, exact }] of longer.entries()) {
      const center = x.indexOf(anchor);
      rows[k].out.set(rows[k].x.map((at) => (out[countBelow(x, at)] * exact[center]) / out[center]));
    }
  };
  return { ...routine, fill };
}

/** The routine scales each call's values by something that it takes from those very values. */
export const gridNorm: WholeHypothesis = async ({ parts: [context], outcomes: [{ batch }] }) => {
  const { whole, box, tolerance } = context;
  if (batch?.seen !== "company" || whole.comparison.quantity !== "real" || box.x[0] === box.x[1]) return undefined;
  const words = await divisorOf(context, rowsFor(context, 0));
  if (!words) return undefined;
  const { family, shape } = whole.comparison.method;
  const isTrue = family === "reference" && !shape && context.fullRows.every((row) => hasTrueShape(row, tolerance));
  return {
    diagnosis: "order",
    text: `it is ${isTrue ? "a true Voigt profile, " : ""}divided by ${words} on the ${whole.scales ? "offsets" : "x"} given`,
    trial: async () => (await divisorOf(context, rowsFor(context, 0.37))) === words,
    undo: { around: (routine) => anchored(routine, Math.min(box.x[1], Math.max(box.x[0], 0))) },
  };
};
