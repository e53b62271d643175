// Each call of a command is a launch, so the two parts of a complex one ask together.

import { type OutputRow, pointsIn, type Routine } from "../../../routines/routine.js";

/** Larger requests go apart, lest they run out of time together. */
const MOST_MERGED = 1 << 19;

function isSame(rows: OutputRow[], others: OutputRow[]): boolean {
  const isAlike = ({ x, y, unit }: OutputRow, other: OutputRow): boolean =>
    y === other.y &&
    unit === other.unit &&
    x.length === other.x.length &&
    x.every((at, i) => Object.is(at, other.x[i]));
  return rows.length === others.length && rows.every((row, k) => isAlike(row, others[k]));
}

/** Two requests that come at once share a call: if they are the same, or for as long as `mayMerge` allows. */
export function gathered(routine: Routine, mayMerge: () => boolean): Routine {
  let waiting: { rows: OutputRow[]; answer(filled: Promise<void>): void }[] = [];
  let last: Promise<unknown> = Promise.resolve();
  // One launch at a time, since the command may use files of its own.
  const inTurn = (rows: OutputRow[]): Promise<void> => {
    const filled = last.then(() => routine.fill(rows));
    last = filled.catch(() => {});
    return filled;
  };
  const shared = (first: OutputRow[], second: OutputRow[]): Promise<void> | undefined => {
    if (!isSame(first, second))
      return mayMerge() && pointsIn(first) + pointsIn(second) < MOST_MERGED ? inTurn([...first, ...second]) : undefined;
    return inTurn(first).then(() => {
      for (const [k, { out, imag }] of first.entries()) {
        second[k].out.set(out);
        second[k].imag?.out.set(imag?.out ?? []);
      }
    });
  };
  const flush = (): void => {
    const requests = waiting;
    waiting = [];
    const filled = requests.length === 2 ? shared(requests[0].rows, requests[1].rows) : undefined;
    const answers = requests.map(({ rows }) => filled ?? inTurn(rows));
    // Both go on at the same moment, and so keep in step.
    for (const [i, { answer }] of requests.entries()) answer(Promise.allSettled(answers).then(() => answers[i]));
  };
  const fill: Routine["fill"] = (rows) =>
    new Promise((answer) => {
      const whole = rows.map((row) => ({ ...row, imag: row.imag ?? { out: new Float64Array(row.x.length) } }));
      if (waiting.push({ rows: whole, answer }) === 1) setImmediate(flush);
    });
  return { ...routine, fill };
}
