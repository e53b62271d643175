import { erfcx } from "../faddeeva/faddeeva.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, type WidthName } from "../faddeeva/widths.js";
import { type Caller, conventionOf, type Routine, RoutineError } from "../routine/routine.js";
import { listed, plain } from "../support/numerals.js";
import { thinned } from "../support/spacing.js";
import { errorAt } from "./accuracy.js";
import {
  type Context,
  gotAndRight,
  NEEDS_CALLS,
  type Outcome,
  type Point,
  pointsOf,
  probe,
  within,
  worstOf,
} from "./context.js";

interface Edge {
  name: string;
  cause: string;
  places: { x: number; y: number }[];
}

interface Fault extends Pick<Edge, "name" | "cause"> {
  text: string;
  worst?: Point;
}

const CENTER = "x = 0";
const ZERO_WIDTH = "zero Gaussian width";
const OVERFLOW = "an overflow, as in exp(y²)·erfc(y) or in high powers of z; use the asymptotic form there";
const DIVISION = "a division by x, or cancellation close to it; use a series near 0";

/** An edge has to be worse than the domain's inside, or it would only repeat the accuracy check. */
function errorLimit({ sweep, tolerance }: Context): number {
  const [, largest] = worstOf(pointsOf(sweep), (point) => (Number.isFinite(point.value) ? errorAt(point) : NaN));
  return Math.max(tolerance, 2 * largest);
}

function isFaulty(point: Point, limit: number): boolean {
  const { y, value, expected } = point;
  if (!Number.isFinite(value) || value < 0) return true;
  // Below the domain, the wing sinks without bound; only the peak's scale is asked for.
  if (y < 1e-8) return Math.abs(value - expected) > limit * erfcx(y);
  return (value === 0 && expected > 1e-290) || errorAt(point) > limit;
}

function edgesOf({ xs, ys, isXNarrowed, isYNarrowed }: Context): Edge[] {
  const allowedX = (values: number[]): number[] => values.filter((x) => !isXNarrowed || within(xs, x));
  const allowedY = (values: number[]): number[] => values.filter((y) => !isYNarrowed || within(ys, y));
  const orElse = (values: number[], axis: Float64Array): number[] => (values.length > 0 ? values : thinned(axis, 3));
  const plainXs = orElse(allowedX([0, 0.5, 1, 2, 3, 5, 10, 20, 30]), xs);
  const plainYs = orElse(allowedY([1e-3, 0.1, 1, 10]), ys);
  const edge = (name: string, cause: string, edgeXs: number[], edgeYs: number[]): Edge[] => {
    const places = edgeYs.flatMap((y) => edgeXs.map((x) => ({ x, y })));
    return places.length > 0 ? [{ name, cause, places }] : [];
  };
  const awayFromCenter = plainXs.filter((x) => x > 0);
  return [
    ...edge(CENTER, DIVISION, allowedX([0]), plainYs),
    ...edge("tiny x", DIVISION, allowedX([1e-3, 1e-5, 1e-8, 1e-12, 1e-30, 1e-160, 1e-300]), plainYs),
    ...edge("large y", OVERFLOW, plainXs, allowedY([30, 100, 1e3, 1e4, 1e6, 1e8])),
    ...edge("large x", OVERFLOW, allowedX([30, 100, 1e3, 1e5, 1e8, 1e12]), plainYs),
    ...edge("y = 0", "a division by y, or no Gaussian term; return exp(−x²) there", plainXs, allowedY([0])),
    ...edge("tiny y", "a division by y, or no Gaussian term", awayFromCenter, allowedY([1e-12, 1e-30, 1e-300])),
  ];
}

/** The routine ran on the rest of the domain, so a crash at an edge is a finding. */
function crashText(error: unknown): string {
  if (!(error instanceof RoutineError)) throw error;
  return [`because ${error.message.replace(/^--\w+: |; try it.*/g, "")}`, ...error.excerpt.slice(-1)].join(": ");
}

/** One call for all edges, and one for each only if that crashes. */
async function faultsAt(routine: Routine, edges: Edge[], limit: number): Promise<Fault[]> {
  try {
    const places = edges.flatMap((edge) => edge.places);
    const points = await probe(routine, places);
    const faulty = edges.map(({ places }) => points.splice(0, places.length).filter((point) => isFaulty(point, limit)));
    // A fault at x = 0 shows at every other edge too.
    const failsAtCenter = edges[0]?.name === CENTER && faulty[0].length > 0;
    return edges.flatMap((edge, i) => {
      const worst = faulty[i].find(({ x }) => i === 0 || x !== 0 || !failsAtCenter);
      return worst ? [{ ...edge, text: `at ${gotAndRight(routine, worst)}`, worst }] : [];
    });
  } catch (error) {
    const text = crashText(error);
    if (edges.length === 1) return [{ ...edges[0], text }];
    const faults: Fault[] = [];
    for (const edge of edges) faults.push(...(await faultsAt(routine, [edge], limit)));
    return faults;
  }
}

/** K cannot express this edge, so the routine is called with its own arguments. */
async function faultsAtZeroWidth(call: Caller, widths: WidthName, limit: number): Promise<Fault[]> {
  const edge = { name: ZERO_WIDTH, cause: "a division by the Gaussian width; return the Lorentzian there" };
  const offsets = Float64Array.of(0.5, 0, -2);
  const halfWidth = HALF_WIDTH_PER_LORENTZIAN_WIDTH[widths];
  const expected = offsets.map((offset) => halfWidth / Math.PI / (offset * offset + halfWidth * halfWidth));
  try {
    const values = await call([offsets, offsets.map(() => 0), offsets.map(() => 1)]);
    const i = values.findIndex((value, k) => !(value > 0 && Math.abs(value / expected[k] - 1) <= limit));
    if (i < 0) return [];
    return [
      {
        ...edge,
        text: `at arguments ${offsets[i]}, 0, 1: got ${plain(values[i], 9)}, right is ${plain(expected[i], 9)}`,
      },
    ];
  } catch (error) {
    return [{ ...edge, text: crashText(error) }];
  }
}

function checkTableEdges({ routine, sweep }: Context): Outcome {
  const [worst] = worstOf(pointsOf(sweep), ({ value }) => (Number.isFinite(value) ? NaN : 1));
  if (!worst) return NEEDS_CALLS;
  const cause = Math.abs(worst.x) < 1e-3 && worst.y < 20 ? DIVISION : OVERFLOW;
  return { status: "fail", summary: `Not finite at ${gotAndRight(routine, worst)}.`, cause, worst };
}

export async function checkEdges(context: Context): Promise<Outcome> {
  const { routine } = context;
  if (routine.grid) return checkTableEdges(context);
  const edges = edgesOf(context);
  if (edges.length === 0) return { status: "skip", summary: "The domain holds no edge; widen --x or --y." };
  const limit = errorLimit(context);
  const names = edges.map(({ name }) => name);
  const faults = await faultsAt(routine, edges, limit);
  const convention = conventionOf(routine);
  if (convention !== "k" && routine.call && !context.isYNarrowed) {
    names.push(ZERO_WIDTH);
    faults.push(...(await faultsAtZeroWidth(routine.call, convention, limit)));
  }
  if (faults.length === 0) return { status: "pass", summary: `Sound at ${listed(names)}.` };
  const summary = faults.map(({ name, text }) => `The edge "${name}" fails ${text}.`).join(" ");
  return { status: "fail", summary, cause: faults[0].cause, worst: faults[0].worst };
}
