import { peakOf } from "../../../../measure/comparison.js";
import { lattice, sortedUnion, staggered } from "../../../../measure/lattice.js";
import { sample } from "../../../../measure/sample.js";
import {
  isStray,
  NEGLIGIBLE,
  type Point,
  pointAt,
  relativeError,
  type Sample,
} from "../../../../measure/statistics.js";
import { unitAreaProfile } from "../../../../numerics/faddeeva/profile.js";
import { isOdd } from "../../../../numerics/methods/quantity.js";
import { type Caller, pointsIn, type Row } from "../../../../routines/routine.js";
import { errorInWords, listed, plain } from "../../../../support/numerals.js";
import { extent, subsample } from "../../../../support/spacing.js";
import { crashText, gotAndRight, ownArguments } from "../../render/values.js";
import { type Context, holdsY, NEEDS_CALLS, type Outcome, within } from "../survey.js";
import { errorIn, worstPoint } from "../worst.js";
import { largestFinite } from "./accuracy.js";
import { ratioEdges } from "./ratio-edges.js";
import { wrongDepth } from "./sign.js";

interface Edge {
  name: string;
  rows: Row[];
  /** The stretch between the domain and an edge is asked only for finite values. */
  isBetween?: boolean;
}

interface Failure {
  name: string;
  text: string;
  worst?: Point;
  /** Whether it crashed, or gave no number. */
  isLost?: boolean;
}

const CENTER = "x = 0";
const ZERO_WIDTH = "zero Gaussian width";
const [LARGEST_X, LARGEST_Y, SMALL_Y] = [1e12, 1e8, 1e-8];
/** In a profile with this y the Gaussian no longer shows. */
const LORENTZIAN_Y = 2 ** 40;

function isFaulty(context: Context, { x, y, value, expected, size }: Point, limit: number): boolean {
  if (relativeError(value, expected, size) === Infinity || isStray(value, size)) return true;
  if (y >= 0 && wrongDepth(context, x, value, expected, size) > 0) return true;
  // Below the domain, the wing sinks without bound; only the peak's scale is asked for.
  if (y >= 0 && y < SMALL_Y) return Math.abs(value - expected) > limit * peakOf(context.part, y);
  const isLost = value === 0 && Math.abs(expected) > Math.max(NEGLIGIBLE, context.tolerance * size);
  return isLost || relativeError(value, expected, size) > limit;
}

/** From the domain out to the edges, under 1 % apart along the axis that leaves it. */
function rowsBetween({ xs, ys, options, fullRows }: Context): Row[] {
  const [xRange, [lowest, highest]] = [extent(xs), extent(ys)];
  const inner = sortedUnion(lattice(xRange, [1e-3, Infinity]), xRange, within(xs, 0) ? [0] : []);
  const outer = options.x ? new Float64Array(0) : lattice([-LARGEST_X, LARGEST_X], [xRange[1], Infinity]);
  const nearCenter = inner.filter((x) => Math.abs(x) < 100);
  const common = nearCenter.length > 0 ? nearCenter : inner;
  const [below, above] = options.y ? [[], []] : [lattice([0, lowest]), lattice([highest, LARGEST_Y])];
  const all = sortedUnion(inner, outer);
  const heights = sortedUnion(
    fullRows.map(({ y }) => y),
    subsample(above, 16),
  );
  return [
    ...staggered(outer, heights, 8),
    ...staggered(all, above, all.length / 32),
    ...staggered(common, below, common.length / 3),
  ];
}

/** The edges, and ordinary rows for those edges that lie in another argument. */
function edgesOf(context: Context): [Edge[], ordinary: Row[]] {
  const { xs, ys, options, part } = context;
  const allowedX = (sizes: number[]): number[] =>
    [...sizes, ...sizes.filter(Boolean).map((x) => -x)].filter((x) => !options.x || within(xs, x));
  const allowedY = (values: number[]): number[] => values.filter((y) => !options.y || holdsY(context, y));
  const orElse = (values: number[], axis: Float64Array): number[] => (values.length > 0 ? values : subsample(axis, 3));
  const plainXs = orElse(allowedX([0, 0.5, 1, 2, 3, 5, 10, 20, 30]), xs);
  const plainYs = orElse(allowedY([1e-3, 0.1, 1, 10]), ys);
  const edge = (name: string, edgeXs: number[], edgeYs: number[]): Edge => ({
    name,
    rows: edgeXs.length > 0 ? edgeYs.map((y) => ({ x: Float64Array.from(edgeXs), y })) : [],
  });
  const edges = [
    edge(CENTER, allowedX([0]), plainYs),
    edge("tiny x", allowedX([1e-3, 1e-5, 1e-8, 1e-12, 1e-30, ...(isOdd(part) ? [] : [1e-160, 1e-300])]), plainYs),
    edge("large y", plainXs, allowedY([30, 100, 1e3, 1e4, 1e6, LARGEST_Y])),
    edge("large x", allowedX([30, 100, 1e3, 1e5, 1e8, LARGEST_X]), plainYs),
    edge("y = 0", [...plainXs, ...allowedX([28, 40, 100, 1e4, LARGEST_X])], allowedY([0])),
    edge("tiny y", plainXs.filter(Boolean), allowedY([1e-12, 1e-30, 1e-300])),
  ];
  const onAxis = allowedY([0]).map((y) => ({
    x: lattice(options.x ? extent(xs) : [-LARGEST_X, LARGEST_X], [1e-3, Infinity]),
    y,
  }));
  const between = { name: "the way out to them", rows: [...rowsBetween(context), ...onAxis], isBetween: true };
  return [[...edges, between].filter(({ rows }) => pointsIn(rows) > 0), edge("", plainXs, plainYs).rows];
}

/** One call for all edges, and one for each only if that crashes. */
async function faultsAt(context: Context, edges: Edge[], limit: number, evidence: Sample[]): Promise<Failure[]> {
  try {
    const samples = await sample(
      context.routine,
      edges.flatMap(({ rows }) => rows),
    );
    for (const row of samples) evidence.push(row);
    let failsAtCenter = false;
    return edges.flatMap(({ name, rows, isBetween }) => {
      // A fault at x = 0 shows at every other edge too.
      const [worst] = worstPoint(samples.splice(0, rows.length), (row, i) => {
        if (failsAtCenter && row.x[i] === 0) return NaN;
        return (isBetween ? errorIn(row, i) === Infinity : isFaulty(context, pointAt(row, i), limit)) ? 1 : NaN;
      });
      failsAtCenter ||= name === CENTER && worst !== undefined;
      return worst ? [{ name, text: `at ${gotAndRight(context.routine, worst)}`, worst }] : [];
    });
  } catch (error) {
    const text = `because ${crashText(error)}`;
    if (edges.length === 1) return [{ name: edges[0].name, text, isLost: true }];
    const faults: Failure[] = [];
    for (const edge of edges) faults.push(...(await faultsAt(context, [edge], limit, evidence)));
    return faults;
  }
}

/** K cannot express this edge, so the routine is called with its own arguments. */
async function faultsAtZeroWidth(
  { routine, xs }: Context,
  call: Caller,
  halfWidth: number,
  limit: number,
): Promise<Failure[]> {
  const all = Float64Array.of(0, 0.5, -2);
  const lorentzian = new Float64Array(all.length);
  unitAreaProfile(routine.comparison.method.kernel, all, halfWidth / LORENTZIAN_Y, halfWidth, lorentzian);
  const isHeld = (_value: number, i: number): boolean => xs.some((x) => Math.sign(x) === Math.sign(all[i]));
  const height = routine.hasUnitPeak ? lorentzian[0] : 1;
  const [at, expected] = [all.filter(isHeld), lorentzian.filter(isHeld).map((value) => value / height)];
  const sizeOf = (i: number): number => (routine.comparison.measure === "peak" ? lorentzian[0] / height : expected[i]);
  try {
    const { values } = await call([{ at, fixed: [0, 1] }]);
    const i = values.findIndex((value, k) => value === 0 || relativeError(value, expected[k], sizeOf(k)) > limit);
    if (i < 0) return [];
    return [
      {
        name: ZERO_WIDTH,
        text: `at ${ownArguments(routine, at[i], [0, 1])}: got ${plain(values[i], 9)}, right is ${plain(expected[i], 9)}`,
        isLost: !Number.isFinite(values[i]),
      },
    ];
  } catch (error) {
    return [{ name: ZERO_WIDTH, text: `because ${crashText(error)}`, isLost: true }];
  }
}

function checkTableEdges({ routine, samples }: Context): Outcome {
  const [worst] = worstPoint(samples, (row, i) =>
    errorIn(row, i) === Infinity && !Number.isFinite(row.out[i]) ? 1 : NaN,
  );
  return worst ? { status: "fail", summary: `Not finite at ${gotAndRight(routine, worst)}.`, worst } : NEEDS_CALLS;
}

export async function checkEdges(context: Context): Promise<Outcome> {
  const { routine, tolerance, part, options } = context;
  if (routine.grid) return checkTableEdges(context);
  const [edges, ordinary] = edgesOf(context);
  // An edge has to be worse than the domain's inside, or it would only repeat the accuracy check.
  const limit = Math.max(tolerance, 2 * largestFinite(context));
  const evidence: Sample[] = [];
  const found = await faultsAt(context, edges, limit, evidence);
  // A fault at an edge shows on the way to it too.
  const between = edges.find(({ isBetween }) => isBetween)?.name;
  const faults = found.filter(({ name }) => name !== between || found.length === 1);
  const names = edges.flatMap(({ name, isBetween }) => (isBetween ? [] : name));
  if (routine.scales && routine.call && part === "real" && !options.y) {
    names.push(ZERO_WIDTH);
    faults.push(...(await faultsAtZeroWidth(context, routine.call, routine.scales.lorentzian, limit)));
  }
  const ofRatios = await ratioEdges(context, ordinary, limit);
  const atRatios = ofRatios.flatMap(({ name, text }) => (text ? { name, text } : []));
  names.push(...ofRatios.map(({ name }) => name));
  faults.push(...atRatios);
  if (names.length === 0 && !between) return { status: "skip", summary: "The domain holds no edge; widen --x or --y." };
  if (faults.length === 0) {
    const onTheWay = between ? " Every value on the way there is finite." : "";
    const errors =
      limit > tolerance
        ? "It is wrong inside the domain, but not much more so there."
        : `No error there is above ${errorInWords(limit)}.`;
    return { status: "pass", summary: `No crash or wrong sign at ${listed(names)}. ${errors}${onTheWay}` };
  }
  const sentences = faults.map(({ name, text }) =>
    name === between ? `Between the domain and its edges it fails ${text}.` : `The edge "${name}" fails ${text}.`,
  );
  const failure: Outcome = { status: "fail", summary: sentences.join(" "), worst: faults[0].worst, evidence };
  if (atRatios.length > 0) return { ...failure, seen: "ratio edge", edges: atRatios.map(({ name }) => name) };
  if (faults[0].name === ZERO_WIDTH) return { ...failure, seen: faults[0].isLost ? "zero width" : undefined };
  const crashes = faults.flatMap(({ name, isLost }) =>
    isLost && name !== ZERO_WIDTH ? (name === between ? "points beyond the domain" : name) : [],
  );
  return faults[0].isLost ? { ...failure, seen: "crash", edges: crashes } : failure;
}
