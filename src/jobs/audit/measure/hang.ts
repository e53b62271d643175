// When time runs out, the routine either hangs on some point or is merely slow. Only the former is a fault.

import { middleIndex, seekBorder } from "../../../measure/border.js";
import { sample } from "../../../measure/sample.js";
import { loadRoutine } from "../../../routines/external/load.js";
import { pointsIn, type Routine, RoutineError, type Row, TimeoutError } from "../../../routines/routine.js";
import { note } from "../../../support/progress.js";
import type { Hang } from "./outcome.js";

/** While the point is sought, the routine gets this many times what a restart takes, and a second at least. */
const PATIENCE = { restarts: 3, seconds: 1 };
const FIRST_CHUNK = 16;

/** The points from `first` up to `end`, counted through all the rows. */
function pointsBetween(rows: Row[], first: number, end: number): Row[] {
  const taken: Row[] = [];
  let start = 0;
  for (const { x, y, unit, isLorentzian } of rows) {
    const part = x.subarray(Math.max(0, first - start), Math.max(0, end - start));
    if (part.length > 0) taken.push({ x: part, y, unit, isLorentzian });
    start += x.length;
  }
  return taken;
}

/** Infinite if time runs out. A crash is an answer too. */
async function secondsFor(routine: Routine, rows: Row[]): Promise<number> {
  const started = performance.now();
  try {
    await sample(routine, rows);
  } catch (error) {
    if (error instanceof TimeoutError) return Infinity;
    if (!(error instanceof RoutineError)) throw error;
  }
  return (performance.now() - started) / 1000;
}

/** Goes through the points in chunks that grow while they stay quick, and bisects the first that gets no answer. */
async function firstUnanswered(
  routine: Routine,
  rows: Row[],
  patience: number,
  allowed: number,
): Promise<Row | undefined> {
  const total = pointsIn(rows);
  let [first, size, spent] = [0, FIRST_CHUNK, 0];
  for (; first < total && spent < allowed; ) {
    const seconds = await secondsFor(routine, pointsBetween(rows, first, first + size));
    if (seconds === Infinity) break;
    first += size;
    spent += seconds;
    if (seconds < patience / 2) size *= seconds < patience / 8 ? 4 : 2;
  }
  if (first >= total || spent >= allowed) return undefined;
  const { inside } = await seekBorder(
    { inside: first, outside: Math.min(total, first + size) },
    middleIndex,
    async ([end]) => [(await secondsFor(routine, pointsBetween(rows, first, end))) < Infinity],
  );
  return pointsBetween(rows, inside, inside + 1)[0];
}

/**
 * A single point that gets no answer within the user's whole timeout, if the request holds one. The routine must answer
 * at the `ordinary` point, or it is not known to work at all.
 */
export async function locateHang({ request }: TimeoutError, ordinary: Row): Promise<Hang | undefined> {
  if (!request) return undefined;
  const { routine, rows } = request;
  const { name, origin, comparison, hasUnitPeak } = routine;
  if (!("timeoutSeconds" in origin)) return undefined;
  note(`the routine gave no answer in ${origin.timeoutSeconds} s; seeking the point on which it hangs`);
  const restart = await secondsFor(routine, [ordinary]);
  if (restart === Infinity) return undefined;
  const patience = Math.min(origin.timeoutSeconds, Math.max(PATIENCE.seconds, PATIENCE.restarts * restart));
  const impatient = await loadRoutine(name, { ...origin, timeoutSeconds: patience }, comparison, hasUnitPeak);
  const row = await firstUnanswered(impatient, rows, patience, origin.timeoutSeconds);
  impatient.calling?.stop();
  const hangs = row && (await secondsFor(routine, [row])) === Infinity;
  return hangs ? { kind: "hang", routine, row, seconds: origin.timeoutSeconds } : undefined;
}
