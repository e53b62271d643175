import { probe } from "../../accuracy/sample.js";
import { NEGLIGIBLE, type Point, pointAt } from "../../accuracy/tally.js";
import { thinned } from "../../support/spacing.js";
import { type Cause, type Context, NEEDS_CALLS, type Outcome, ownInput, ownValue, worstOf } from "../context.js";

export const BATCH_CAUSE: Cause = {
  text: "a point's value depends on the other points in the call, or on earlier calls",
};

const ROWS = 7;
/** Odd, so that vector code is left with a remainder. */
const POINTS_A_ROW = 41;
/** Shares no factor with the count, so that stepping by it visits every point. */
const SHUFFLE_STRIDE = 101;

/** The same points in other company. Each arrangement is one call. */
function arrangements(rows: Point[][]): [how: string, points: Point[]][] {
  const all = rows.flat();
  const byDistance = all.toSorted((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y));
  const eighth = Math.ceil(all.length / 8);
  const middleRow = rows[rows.length >> 1];
  return [
    ["in shuffled order", all.map((_point, i) => all[all.length - 1 - ((i * SHUFFLE_STRIDE) % all.length)])],
    ["among points near the center only", byDistance.slice(0, eighth)],
    ["among distant points only", byDistance.slice(-eighth)],
    ["among points of the same y only", rows[0]],
    ...[middleRow[middleRow.length - 1], byDistance[eighth >> 1]].map((point): [string, Point[]] => ["alone", [point]]),
  ];
}

function difference(before: Point, after: Point): number {
  if (Object.is(before.value, after.value)) return 0;
  const size = Math.max(Math.abs(before.value), Math.abs(after.value), before.size, NEGLIGIBLE);
  return Number.isFinite(size) ? Math.abs(before.value - after.value) / size : Infinity;
}

export async function checkBatch({ routine, fullRows, tolerance, tally }: Context): Promise<Outcome> {
  if (routine.grid) return NEEDS_CALLS;
  const rows = thinned(fullRows, ROWS).map((row) =>
    thinned([...row.x.keys()], POINTS_A_ROW).map((i) => pointAt(row, i)),
  );
  const pairs: { how: string; before: Point; after: Point }[] = [];
  for (const [how, points] of arrangements(rows)) {
    for (const [i, after] of (await probe(routine, points)).entries()) pairs.push({ how, before: points[i], after });
  }
  // The fault may be one that only the search's own company brings out.
  if (tally.worst && tally.largest > tolerance)
    pairs.push({ how: "alone", before: tally.worst, after: (await probe(routine, [tally.worst]))[0] });
  const [worst, largest] = worstOf(pairs, ({ before, after }) => difference(before, after));
  if (!worst || largest <= tolerance) {
    return { status: "pass", summary: "Values stay the same shuffled, in parts and alone." };
  }
  const { how, before, after } = worst;
  const [inSweep, apart, right] = [before.value, after.value, before.expected].map((k) => ownValue(routine, k));
  return {
    status: "fail",
    summary: `At ${ownInput(routine, before)}: got ${inSweep} in the whole grid but ${apart} ${how}; right is ${right}.`,
    cause: BATCH_CAUSE,
    worst: Math.abs(before.value - before.expected) > Math.abs(after.value - after.expected) ? before : after,
  };
}
