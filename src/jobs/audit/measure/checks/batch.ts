import { probe } from "../../../../measure/sample.js";
import type { Point } from "../../../../measure/statistics.js";
import { errorOf, NEGLIGIBLE, pointAt } from "../../../../measure/statistics.js";
import { maxBy, subsample } from "../../../../support/spacing.js";
import { crashText, ownInput, ownValue } from "../../render/values.js";
import type { Context, Outcome } from "../survey.js";
import { NEEDS_CALLS } from "../survey.js";

const ROWS = 7;
/** Odd, so that vector code is left with a remainder. */
const POINTS_A_ROW = 401;
/** A prime, so that stepping by it visits every point. */
const SHUFFLE_STRIDE = 7919;

interface Arrangement {
  how: string;
  points: Point[];
  /** Whether only the order within each row is changed. */
  isUnsorted?: boolean;
}

function shuffled<T>(items: T[]): T[] {
  return items.map((_item, i) => items[items.length - 1 - ((i * SHUFFLE_STRIDE) % items.length)]);
}

/** The same points in other company. Each arrangement is one call. */
function arrangements(rows: Point[][]): Arrangement[] {
  const all = rows.flat();
  const distance = ({ x, y }: Point): number => Math.hypot(x, y);
  const byDistance = all.toSorted((a, b) => distance(a) - distance(b));
  const eighth = Math.ceil(all.length / 8);
  const singles = subsample(all, 287);
  return [
    { how: "in descending order", points: rows.flatMap((row) => row.toReversed()), isUnsorted: true },
    { how: "in shuffled order", points: rows.flatMap(shuffled), isUnsorted: true },
    { how: "with the y in another order", points: rows.toReversed().flat() },
    { how: "one at a time", points: shuffled(singles).filter(({ y }, i, mixed) => y !== mixed[i - 1]?.y) },
    {
      how: "among points near the center only",
      points: all.filter((point) => distance(point) <= distance(byDistance[eighth - 1])),
    },
    {
      how: "among distant points only",
      points: all.filter((point) => distance(point) >= distance(byDistance[all.length - eighth])),
    },
    { how: "among points of the same y only", points: rows[0] },
    ...[all[all.length >> 1], all[all.length - 1], byDistance[eighth >> 1]].map((point) => ({
      how: "alone",
      points: [point],
    })),
  ];
}

function difference(before: Point, after: Point): number {
  if (Object.is(before.value, after.value)) return 0;
  const size = Math.max(Math.abs(before.value), Math.abs(after.value), before.size, NEGLIGIBLE);
  return Number.isFinite(size) ? Math.abs(before.value - after.value) / size : Infinity;
}

export async function checkBatch({ unsorted: routine, fullRows, tolerance, tally }: Context): Promise<Outcome> {
  if (routine.grid) return NEEDS_CALLS;
  const fault = routine.calling?.fault;
  if (fault) return { status: "fail", summary: `T${crashText(fault).slice(1)}.`, seen: "arrays" };
  const rows = subsample(fullRows, ROWS).map((row) =>
    subsample([...row.x.keys()], POINTS_A_ROW).map((i) => pointAt(row, i)),
  );
  // The fault may be one that only the search's own company brings out.
  const own: Arrangement[] = tally.worst && tally.largest > tolerance ? [{ how: "alone", points: [tally.worst] }] : [];
  const failures: (Outcome & { size: number })[] = [];
  for (const { how, points, isUnsorted } of [...arrangements(rows), ...own]) {
    const seen = isUnsorted ? "unsorted" : "company";
    const again = await probe(routine, points).catch(crashText);
    if (typeof again === "string") {
      failures.push({ status: "fail", summary: `With its points ${how}, ${again}.`, seen, size: Infinity });
      continue;
    }
    const [i = 0, size] = maxBy(points.keys(), (k) => difference(points[k], again[k]));
    if (size <= tolerance) continue;
    const [before, after] = [points[i], again[i]];
    const [inSweep, apart, right] = [before.value, after.value, before.expected].map((k) =>
      ownValue(routine, k, before),
    );
    const summary = `At ${ownInput(routine, before)}: got ${inSweep} in the whole grid but ${apart} ${how}; right is ${right}.`;
    failures.push({ status: "fail", summary, seen, size, worst: errorOf(before) > errorOf(after) ? before : after });
  }
  const general = failures.filter(({ seen }) => seen === "company");
  const [worst] = maxBy(general.length > 0 ? general : failures, ({ size }) => size);
  return worst ?? { status: "pass", summary: "Values stay the same reversed, shuffled, in parts and alone." };
}
