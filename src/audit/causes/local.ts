// Causes that show at or around one point.

import type { Range } from "../../accuracy/lattice.js";
import { pointsOf } from "../../accuracy/sample.js";
import { jumpOf, lineOf, type Step, signedError, suspectsOnLines } from "../../accuracy/seams.js";
import { near } from "../../accuracy/search.js";
import { errorOf, NEGLIGIBLE, type Point, type Sample } from "../../accuracy/tally.js";
import { voigtHalfWidth } from "../../faddeeva/half-width.js";
import { toStandard } from "../../routine/convention.js";
import { counted, errorInWords, listed, place, plain } from "../../support/numerals.js";
import { extent, thinned } from "../../support/spacing.js";
import { errorIn } from "../checks/accuracy.js";
import type { Cause, Context } from "../context.js";
import { within, worstOf, worstPoint } from "../context.js";

/** Where exp(y²) leaves the range of a double, and of a single. */
const OVERFLOWS: [y: number, type: string][] = [
  [Math.sqrt(Math.log(Number.MAX_VALUE)), "a double"],
  [Math.sqrt(128 * Math.LN2), "a single"],
];
const NOISE_POINTS = 257;
const MANY_STEPS = 6;

function bounds(name: string, [least, greatest]: Range, [first, last]: Range): string[] {
  if (least === greatest) return first === last ? [] : [`${name} = ${plain(least, 4)}`];
  const [below, above] = [least > first ? plain(least, 4) : "", greatest < last ? plain(greatest, 4) : ""];
  if (below && above) return [`${below} ≤ ${name} ≤ ${above}`];
  return below ? [`${name} ≥ ${below}`] : above ? [`${name} ≤ ${above}`] : [];
}

/** Where the values that are not finite lie. */
export function notFiniteCause(samples: Sample[]): Cause & { holdsAt(point: Point): boolean } {
  const empty = (): Range => [Infinity, -Infinity];
  const [xs, sizes, ys, allSizes, allYs] = Array.from({ length: 5 }, empty);
  const widen = (range: Range, value: number): void => {
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  };
  const kinds = new Set<string>();
  let [count, total, toTheLeft] = [0, 0, 0];
  for (const row of samples) {
    widen(allYs, row.y);
    for (let i = 0; i < row.x.length; i++, total++) {
      widen(allSizes, Math.abs(row.x[i]));
      if (row.x[i] < 0) toTheLeft++;
      if (Number.isFinite(row.out[i]) || errorIn(row, i) !== Infinity) continue;
      count++;
      kinds.add(Number.isNaN(row.out[i]) ? "NaN" : "infinite");
      widen(xs, row.x[i]);
      widen(sizes, Math.abs(row.x[i]));
      widen(ys, row.y);
    }
  }
  // A region that reaches the end of the samples is taken to go on.
  const reaches = (range: Range, all: Range, value: number): boolean =>
    (value >= range[0] || range[0] === all[0]) && (value <= range[1] || range[1] === all[1]);
  const holdsAt = ({ x, y }: Point): boolean => reaches(sizes, allSizes, Math.abs(x)) && reaches(ys, allYs, y);
  const kind = [...kinds].sort().join(" or ");
  if (count === total)
    return {
      holdsAt,
      text: `every value is ${kind}; check the count, order and type of the arguments, and --convention`,
    };
  if (count === toTheLeft && xs[1] < 0) return { holdsAt, text: `the value is ${kind} for every x < 0` };
  const where = [
    ...bounds("y", ys, allYs),
    ...bounds("|x|", sizes, allSizes),
    ...(xs[1] < 0 && toTheLeft < total ? ["x < 0"] : []),
  ];
  const text = `the value is ${kind} at ${counted(count, "point")}${where.length > 0 ? `, all with ${listed(where)}` : ""}`;
  // Exactly on an axis nothing grows large, so that is no overflow.
  if (sizes[1] === 0 || (ys[0] === 0 && ys[1] === 0)) return { holdsAt, text };
  const start = OVERFLOWS.find(([y]) => Math.abs(ys[0] / y - 1) < 0.01);
  return {
    holdsAt,
    diagnosis: "overflow",
    text: start ? `${text}; that is where exp(y²) overflows ${start[1]}` : text,
  };
}

/** The value is 0 from some distance outward, though it had not died away. */
export function cutoffCause({ routine, fullRows, seams }: Context, { value, y }: Point): Cause | undefined {
  if (value !== 0) return undefined;
  const cuts = fullRows.flatMap((row) => {
    const points = pointsOf([row]).sort((a, b) => Math.abs(a.x) - Math.abs(b.x));
    const last = points.findLastIndex((point) => point.value !== 0);
    const [inner, outer] = [points[last], points[last + 1]];
    if (!inner || !outer || !(Math.abs(inner.value) > 1e-6 * inner.size) || !(outer.size > NEGLIGIBLE)) return [];
    const seam = seams.find(
      ({ axis, from }) => axis === "x" && from.y === row.y && Math.abs(Math.abs(from.x / inner.x) - 1) < 0.02,
    );
    return [{ y: row.y, x: Math.abs((seam?.from ?? inner).x), isExact: seam !== undefined }];
  });
  if (cuts.length === 0 || y < cuts[0].y / 2 || y > 2 * cuts[cuts.length - 1].y) return undefined;
  const shown = [cuts[0], ...cuts.filter((cut) => cut.y === 10 || (routine.grid && cut === cuts.at(-1)))];
  const places = [...new Set(shown)].map((cut) => {
    const widths = cut.y >= 0 ? ` (${plain(cut.x / voigtHalfWidth(1, cut.y), 3)} half widths)` : "";
    return `|x| = ${plain(cut.x, cut.isExact ? 6 : 3)} at y = ${plain(cut.y, 3)}${widths}`;
  });
  return { diagnosis: "cutoff", text: `the wing is cut off: the value is 0 beyond ${listed(places)}` };
}

/** The value is 0 for every y beyond a seam, or below one. */
export function cutoffInYCause({ samples, seams }: Context, { value, y }: Point): Cause | undefined {
  const seam = seams.find(({ axis, from, to }) => axis === "y" && (from.value === 0) !== (to.value === 0));
  if (value !== 0 || !seam) return undefined;
  const [zero, other] = seam.to.value === 0 ? [seam.to, seam.from] : [seam.from, seam.to];
  const isBeyond = (at: number): boolean => (zero.y > other.y ? at >= zero.y : at <= zero.y);
  if (!isBeyond(y) || samples.some((row) => isBeyond(row.y) && row.out.some((found) => found !== 0))) return undefined;
  return {
    diagnosis: "cutoff",
    text: `the value is 0 for every y ${zero.y > other.y ? "above" : "below"} ${plain(zero.y)}`,
  };
}

/** How the values are rounded, if all of them are, and the step that this leaves at a value. */
function roundingOf(values: number[]): [words: string, step: (value: number) => number] | undefined {
  const isKept = (round: (value: number) => number): boolean =>
    values.every((value) => Math.abs(round(value) - value) <= 4e-16 * Math.abs(value));
  for (let digits = 1; digits <= 13; digits++) {
    if (isKept((value) => Number(value.toFixed(digits))))
      return [`the values have only ${counted(digits, "decimal")}`, () => 10 ** -digits];
    if (isKept((value) => Number(value.toPrecision(digits))))
      return [`the values have only ${counted(digits, "digit")}`, (value) => 10 ** (1 - digits) * value];
    // Some ulps are lost on the way, and a square in an exponent multiplies them.
    if (digits === 6 && isKept(Math.fround))
      return ["the values are in single precision", (value) => Math.max(1e-5 * value, 2 ** -126)];
  }
  // A difference of two numbers near 1 is a multiple of their last bit, however small it is.
  const bits = [21, 22, 23, 24, 25, 50, 51, 52, 53, 54, 55].find((count) =>
    values.every((value) => Number.isInteger(value * 2 ** count)),
  );
  if (bits === undefined || !values.some((value) => value !== 0 && Math.abs(value) < 1e-3)) return undefined;
  return [
    `digits are lost to cancellation: every value is a multiple of ${plain(2 ** -bits, 2)}`,
    () => 8 * 2 ** -bits,
  ];
}

/** The values themselves show a rounding that is as large as the error at the point. */
export function roundingCause({ routine, fullRows }: Context, point: Point): Cause | undefined {
  const scale = toStandard(routine.scales, routine.yardstick.quantity);
  const values = thinned(fullRows, 12)
    .flatMap(({ out }) => thinned(out, 40).map((value) => value / scale))
    .filter(Number.isFinite);
  const rounding = new Set(values).size >= 6 ? roundingOf(values) : undefined;
  const fits =
    rounding && Math.abs(point.value - point.expected) / scale <= rounding[1](Math.abs(point.expected) / scale);
  return fits ? { diagnosis: "precision", text: rounding[0] } : undefined;
}

/** The error jumps again and again around the point, so no single seam is to blame. */
export async function scatterCause(
  { routine, xs, yRanges, tolerance }: Context,
  point: Point,
): Promise<Cause | undefined> {
  // The mirror image of the domain may lie outside it.
  const xRange = within(xs, point.x) ? extent(xs) : extent(xs.map((x) => -x));
  if (routine.grid || !(errorOf(point) > tolerance / 4)) return undefined;
  const yRange = yRanges.find(([least, greatest]) => point.y >= least && point.y <= greatest) ?? [point.y, point.y];
  const scatters = async (factor: number): Promise<boolean> => {
    const lines = [
      lineOf("x", point, ...near(point.x, factor, xRange), NOISE_POINTS),
      lineOf("y", point, ...near(point.y, factor, yRange), NOISE_POINTS),
    ];
    const steps = await suspectsOnLines(routine, lines, MANY_STEPS, () => {});
    const large = steps.filter(({ surprise }) => surprise > Math.abs(signedError(point)) / 8);
    return ["x", "y"].some((name) => large.filter(({ axis }) => axis === name).length === MANY_STEPS);
  };
  // No formula or table has so much detail within a hundred-thousandth of x or y.
  if (await scatters(1 + 1e-5))
    return {
      diagnosis: "precision",
      text: "digits are lost to rounding: the error scatters from one point to the next",
    };
  return (await scatters(1.1))
    ? { text: `the value moves in many small steps around ${place(point.x, point.y)}` }
    : undefined;
}
/** All is well on the other side of the center, or of the real axis. */
export function oneSidedCause({ samples, tolerance }: Context, point: Point): Cause | undefined {
  const axis = (["y", "x"] as const).find((name) => {
    const isOpposite = (row: Sample, i: number): boolean =>
      (name === "x" ? row.x[i] : row.y) * Math.sign(point[name]) < 0;
    const [other, error] = worstPoint(samples, (row, i) => (isOpposite(row, i) ? errorIn(row, i) : NaN));
    return other && error <= tolerance;
  });
  if (!axis) return undefined;
  const [own, opposite] = point[axis] < 0 ? ["<", ">"] : [">", "<"];
  return { text: `only ${axis} ${own} 0 is wrong; for ${axis} ${opposite} 0 the routine is within the tolerance` };
}

/** A jump beside the point, or one as bad as the point, accounts for most of the error there. */
export function seamCause({ seams }: Context, point: Point, known?: Step): Cause | undefined {
  const error = Math.abs(signedError(point));
  const isBeside = (step: Step): boolean => Math.max(errorOf(step.from), errorOf(step.to)) >= 0.9 * errorOf(point);
  const finite = seams.filter(({ from, to }) => Number.isFinite(from.value + to.value));
  const [seam] = known
    ? [known]
    : worstOf(
        finite.filter((step) => isBeside(step) && jumpOf(step) >= error / 2),
        (step) => jumpOf(step) * (step.to.x >= 0 ? 1.001 : 1),
      );
  if (!seam) return undefined;
  const where = place(seam.to.x, seam.to.y, 6);
  return {
    diagnosis: "seam",
    text: `the value jumps by ${errorInWords(jumpOf(seam))} along ${seam.axis} at ${where}, as at a seam between two formulas`,
  };
}
