import { lattice, type Range } from "../../../../measure/lattice.js";
import { sample } from "../../../../measure/sample.js";
import { pointAt, relativeError, type Sample, sizeAt, strictError } from "../../../../measure/statistics.js";
import { callFor } from "../../../../routines/convention.js";
import { counted, plain } from "../../../../support/numerals.js";
import { extent, maxBy, subsample } from "../../../../support/spacing.js";
import { crashText, ownArguments, ownValue } from "../../render/values.js";
import { type Context, NEEDS_CALLS, type Outcome, typicalYs, within } from "../survey.js";

/** In half widths. They avoid the round numbers at which methods put their seams. */
const OFFSETS = [0, 0.53, -1.37, 3.11, -23.7];
/** The first makes σ equal to the Lorentzian half width. */
const YS = [Math.SQRT1_2, 0.0137, 7.3];

const SIZES: Range = [1e-12, 1e12];

/** A profile whose offset and widths are all c times as large is the same profile, divided by c. */
export async function checkScale(context: Context): Promise<Outcome> {
  const [least, greatest] = context.options.scale ?? SIZES;
  const { routine, tolerance, xs } = context;
  const { scales } = routine;
  if (routine.grid || !scales) return NEEDS_CALLS;
  const ys = typicalYs(context, YS);
  if (ys.length === 0) return { status: "skip", summary: "The domain has no y on or above the axis." };
  const shapes = ys.map((y) => {
    const held = OFFSETS.map((offset) => offset * (1 + y)).filter((x) => within(xs, x));
    return { x: Float64Array.from(held.length > 0 ? held : subsample(xs, 5)), y };
  });
  const factors = lattice([least, greatest]);
  const rows = shapes.flatMap((shape) =>
    Array.from(factors, (factor) => ({ ...shape, unit: factor * scales.gaussian })),
  );
  const range = `for Gaussian widths from ${plain(least)} to ${plain(greatest)}`;
  let samples: Sample[];
  try {
    samples = await sample(routine, [...shapes, ...rows]);
  } catch (error) {
    return { status: "fail", summary: `It does not run ${range}: ${crashText(error)}.` };
  }
  const usual = samples.splice(0, shapes.length);
  const cases = samples.flatMap((row, k) =>
    Array.from(row.x, (_x, i) => {
      const before = usual[Math.floor(k / factors.length)].out[i];
      const size = Math.max(Math.abs(before), Number.isFinite(row.out[i]) ? Math.abs(row.out[i]) : 0, sizeAt(row, i));
      return { row, i, before, change: Number.isFinite(before) ? strictError(row.out[i], before, size) : NaN };
    }),
  );
  // Rounded, so that the center and the first widths win among equals.
  const [worst, change] = maxBy(cases, (item) =>
    item.change > tolerance ? Number(item.change.toPrecision(2)) + tolerance : item.change,
  );
  if (!worst) return { status: "skip", summary: "No value is finite." };
  if (change <= tolerance)
    return { status: "pass", summary: `The shape stays the same ${range}, at ${counted(cases.length, "point")}.` };
  const { row, i, before } = worst;
  const { at, fixed } = callFor(row, scales);
  const failing = extent(
    cases.flatMap((item) => (item.change > tolerance ? (item.row.unit ?? NaN) / scales.gaussian : [])),
  );
  const [got, scaled, right] = [row.out[i], before, row.exact[i]].map((value) => ownValue(routine, value, row));
  const usualRow = usual[Math.floor(samples.indexOf(row) / factors.length)];
  const [low, high] = extent(row.out.map((value, k) => value / usualRow.out[k]));
  const fault =
    row.x.length > 1 && high - low < tolerance * Math.abs(high)
      ? "Its height does not follow the widths as it should"
      : "The shape changes with the units";
  const own = relativeError(before, row.exact[i]) > 1e-8 ? `, and its own value at usual widths gives ${scaled}` : "";
  return {
    status: "fail",
    summary:
      `${fault}, for Gaussian widths between ${plain(failing[0], 3)} and ${plain(failing[1], 3)}. ` +
      `At ${ownArguments(routine, at[i], fixed, 12)}: got ${got}, right is ${right}${own}.`,
    worst: pointAt(row, i),
    unit: row.unit,
    seen: Number.isFinite(row.out[i]) ? undefined : "not finite",
    evidence: [...new Set(cases.flatMap((item) => (item.change > tolerance ? item.row : [])))],
  };
}
