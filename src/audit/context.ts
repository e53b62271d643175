import { type Sample, sample } from "../accuracy/sample.js";
import { argumentColumns, K_PER_PROFILE } from "../routine/convention.js";
import { conventionOf, type Routine, type Row } from "../routine/routine.js";
import { exact, place, plain } from "../support/numerals.js";

export interface Domain {
  /** Distances from the center, ascending. */
  xs: Float64Array;
  ys: Float64Array;
  /** Whether the user narrowed an axis. If not, the edges beyond it are tried too. */
  isXNarrowed: boolean;
  isYNarrowed: boolean;
}

export interface Context extends Domain {
  routine: Routine;
  tolerance: number;
  /** The routine on a dense grid over the domain, or a table's own rows. */
  sweep: Sample[];
}

/** A point, with the routine's value and the right one, both as K. */
export interface Point {
  x: number;
  y: number;
  value: number;
  expected: number;
}

export interface Outcome {
  status: "pass" | "fail" | "skip";
  /** What was seen. */
  summary: string;
  cause?: string;
  worst?: Point;
}

export const NEEDS_CALLS: Outcome = {
  status: "skip",
  summary: "It needs points that a table does not hold; use --exec or --module.",
};

export function* pointsOf(samples: Sample[]): Generator<Point> {
  for (const { x, y, out, exact: expected } of samples) {
    for (let i = 0; i < x.length; i++) yield { x: x[i], y, value: out[i], expected: expected[i] };
  }
}

/** Asks for scattered points, in the order given and in one call. */
export async function probe(routine: Routine, places: { x: number; y: number }[]): Promise<Point[]> {
  const xs = Float64Array.from(places, ({ x }) => x);
  const rows: Row[] = [];
  for (let first = 0, end = 1; end <= places.length; end++) {
    if (places[end]?.y === places[first].y) continue;
    rows.push({ x: xs.subarray(first, end), y: places[first].y });
    first = end;
  }
  return [...pointsOf(await sample(routine, rows))];
}

/** The item with the highest score, and that score. Items that score NaN are passed over. */
export function worstOf<T>(items: Iterable<T>, score: (item: T) => number): [T, number] | [undefined, number] {
  let worst: [T, number] | [undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const value = score(item);
    if (value > worst[1]) worst = [item, value];
  }
  return worst;
}

export function within(sorted: Float64Array, value: number): boolean {
  return value >= sorted[0] && value <= sorted[sorted.length - 1];
}

/** A value of K in the routine's own terms. A table's rows each have their own widths, so it stays K. */
export function ownValue(routine: Routine, k: number): string {
  return plain(conventionOf(routine) === "k" || routine.grid ? k : k / K_PER_PROFILE, 9);
}

/** The input, so that the user can try it. */
export function ownInput(routine: Routine, { x, y }: { x: number; y: number }, digits: number = 6): string {
  const convention = conventionOf(routine);
  if (convention === "k" || routine.grid) return place(x, y, digits);
  const given = argumentColumns([{ x: Float64Array.of(x), y }], convention).map(([value]) => exact(value));
  return `${place(x, y, digits)} (arguments ${given.join(", ")})`;
}

export function gotAndRight(routine: Routine, point: Point): string {
  const [got, right] = [ownValue(routine, point.value), ownValue(routine, point.expected)];
  return `${ownInput(routine, point)}: got ${got}, right is ${right}`;
}
