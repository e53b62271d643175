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

function copyValues(from: OutputRow[], to: OutputRow[]): void {
  for (const [k, { out, imag }] of from.entries()) {
    to[k].out.set(out);
    to[k].imag?.out.set(imag?.out ?? []);
  }
}

/** Two requests that come at once share a call: if they are the same, or until merging is stopped. */
class SharedLaunches {
  private waiting: { rows: OutputRow[]; answer(filled: Promise<void>): void }[] = [];
  private last: Promise<unknown> = Promise.resolve();
  mayMerge = true;

  constructor(private readonly routine: Routine) {}

  fill(rows: OutputRow[]): Promise<void> {
    return new Promise((answer) => {
      const withBothParts = rows.map((row) => ({ ...row, imag: row.imag ?? { out: new Float64Array(row.x.length) } }));
      if (this.waiting.push({ rows: withBothParts, answer }) === 1) setImmediate(() => this.flush());
    });
  }

  /** One launch at a time, since the command may use files of its own. */
  private launch(rows: OutputRow[]): Promise<void> {
    const filled = this.last.then(() => this.routine.fill(rows));
    this.last = filled.catch(() => {});
    return filled;
  }

  private launchTogether(first: OutputRow[], second: OutputRow[]): Promise<void> | undefined {
    if (isSame(first, second)) return this.launch(first).then(() => copyValues(first, second));
    const isSmall = pointsIn(first) + pointsIn(second) < MOST_MERGED;
    return this.mayMerge && isSmall ? this.launch([...first, ...second]) : undefined;
  }

  private flush(): void {
    const requests = this.waiting;
    this.waiting = [];
    const together = requests.length === 2 ? this.launchTogether(requests[0].rows, requests[1].rows) : undefined;
    const answers = requests.map(({ rows }) => together ?? this.launch(rows));
    // Both go on at the same moment, and so keep in step.
    for (const [i, { answer }] of requests.entries()) answer(Promise.allSettled(answers).then(() => answers[i]));
  }
}

/** Any routine but a complex command comes back as it is. */
export function withSharedLaunches(routine: Routine): { routine: Routine; stopMerging(): void } {
  if (routine.origin.kind !== "exec" || routine.comparison.quantity !== "complex") return { routine, stopMerging() {} };
  const launches = new SharedLaunches(routine);
  return {
    routine: { ...routine, fill: (rows) => launches.fill(rows) },
    stopMerging() {
      launches.mayMerge = false;
    },
  };
}

/** One part after the other; but those of a command side by side, so that they can share its launches. */
export async function forEachPart<Part extends { whole: Routine }, Result>(
  parts: Part[],
  job: (part: Part) => Promise<Result>,
): Promise<Result[]> {
  const started = parts[0].whole.origin.kind === "exec" ? parts.map(job) : [];
  await Promise.allSettled(started);
  const results: Result[] = [];
  for (const [i, part] of parts.entries()) results.push(await (started[i] ?? job(part)));
  return results;
}
