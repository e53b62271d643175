import { pointsOf, rowsThrough, sample } from "../../../../measure/sample.js";
import { errorOf, NEGLIGIBLE, type Point, pointAt } from "../../../../measure/statistics.js";
import { crashOf, type Routine } from "../../../../routines/routine.js";
import { maxBy, subsample } from "../../../../support/spacing.js";
import { type Arrangement, dependsOnBatch, type Outcome, skipped } from "../outcome.js";
import { ROW_LENGTH, type Survey } from "../survey.js";

const ROWS = 7;
/** An eighth of a row. */
const PART_LENGTH = 51;
const SINGLE_POINTS = 287;
/** A prime, so that stepping by it visits every point. */
const SHUFFLE_STRIDE = 7919;

function shuffled<T>(items: T[]): T[] {
  return items.map((_item, i) => items[items.length - 1 - ((i * SHUFFLE_STRIDE) % items.length)]);
}

/** The points of a row that lie nearest to the center, or farthest from it, in their own order. */
function partOf(row: Point[], which: "nearest" | "farthest"): Point[] {
  const byDistance = row.toSorted((a, b) => Math.abs(a.x) - Math.abs(b.x));
  const chosen = new Set(which === "nearest" ? byDistance.slice(0, PART_LENGTH) : byDistance.slice(-PART_LENGTH));
  return row.filter((point) => chosen.has(point));
}

/** The same points in other batches. Each is one request. */
function arrangementsOf(rows: Point[][]): [Arrangement, Point[]][] {
  const all = rows.flat();
  const lowRows = rows.slice(0, Math.ceil(rows.length / 2));
  const nearCenter = lowRows.flatMap((row) => partOf(row, "nearest"));
  const singles = shuffled(subsample(all, SINGLE_POINTS)).filter(({ y }, i, mixed) => y !== mixed[i - 1]?.y);
  const loners = [all[all.length >> 1], all[all.length - 1], nearCenter[nearCenter.length >> 2]];
  return [
    ["descending", rows.flatMap((row) => row.toReversed())],
    ["shuffled", rows.flatMap(shuffled)],
    ["y reordered", rows.toReversed().flat()],
    ["singly", singles],
    ["center only", nearCenter],
    ["wings only", rows.flatMap((row) => partOf(row, "farthest"))],
    ["one y", rows[0]],
    ...loners.map((point): [Arrangement, Point[]] => ["alone", [point]]),
  ];
}

export function changeBetween(before: Point, after: Point): number {
  if (Object.is(before.value, after.value)) return 0;
  const size = Math.max(Math.abs(before.value), Math.abs(after.value), before.size, NEGLIGIBLE);
  return Number.isFinite(size) ? Math.abs(before.value - after.value) / size : Infinity;
}

/** Each run of equal y is a call of its own, with exactly these points. */
export async function askAgain(routine: Routine, points: Point[]): Promise<Point[]> {
  const rows = rowsThrough(points).map((row) => ({ ...row, staysWhole: true }));
  return pointsOf(await sample(routine, rows));
}

async function failureIn(
  { unsorted, tolerance }: Survey,
  arrangement: Arrangement,
  points: Point[],
): Promise<Outcome[]> {
  let again: Point[];
  try {
    again = await askAgain(unsorted, points);
  } catch (error) {
    return [{ status: "fail", evidence: { kind: "batch crash", arrangement, crash: crashOf(error) } }];
  }
  const [i = 0, change] = maxBy(points.keys(), (k) => changeBetween(points[k], again[k]));
  if (change <= tolerance) return [];
  const [before, after] = [points[i], again[i]];
  const worst = errorOf(before) > errorOf(after) ? before : after;
  return [{ status: "fail", evidence: { kind: "batch change", arrangement, before, after, change }, worst }];
}

export async function checkBatch(survey: Survey): Promise<Outcome> {
  const { routine, fullRows, tolerance, record } = survey;
  if (routine.grid) return skipped("table");
  const crash = routine.calling?.fault;
  if (crash) return { status: "fail", evidence: { kind: "array crash", crash } };
  const rows = subsample(fullRows, ROWS).map((row) =>
    subsample([...row.x.keys()], ROW_LENGTH).map((i) => pointAt(row, i)),
  );
  const arrangements = arrangementsOf(rows);
  // The fault may be one that only the search's own batches bring out.
  const worst = record.worst();
  if (worst && record.largest > tolerance) arrangements.push(["alone", [worst]]);
  const failures: Outcome[] = [];
  for (const [arrangement, points] of arrangements) failures.push(...(await failureIn(survey, arrangement, points)));
  // A routine that merely needs ascending x has the lesser fault.
  const graver = failures.filter(dependsOnBatch);
  const [failure] = maxBy(graver.length > 0 ? graver : failures, ({ evidence }) =>
    evidence.kind === "batch change" ? evidence.change : Infinity,
  );
  return failure ?? { status: "pass", evidence: { kind: "batch holds" } };
}
