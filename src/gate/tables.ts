import { type Block, type Result, table } from "../output/document.js";
import type { TestCase } from "../output/junit.js";
import { counted, listed, plain } from "../support/numerals.js";
import type { Comparison } from "./compare.js";

/** All comparisons of one method on one back end. */
export interface Suite {
  comparisons: Comparison[];
  seconds: number;
}

export interface GateRun {
  suites: Suite[];
  /** What was covered, in sentences. */
  coverage: string[];
  /** The baseline's entries that were not run. */
  notRun: string[];
}

const FIELDS: (keyof Comparison)[] = [
  "method",
  "backend",
  "y",
  "region",
  "x",
  "measure",
  "was",
  "now",
  "limit",
  "status",
  "points",
  "passed_over",
];
const FAILURES_SHOWN = 8;

/** The worst first. */
export function failuresIn(comparisons: Comparison[]): Comparison[] {
  return comparisons.filter(({ status }) => status === "fail").sort((a, b) => b.now / b.limit - a.now / a.limit || 0);
}

export function describeComparison({ y, region, x, measure, was, now, limit, remark }: Comparison): string {
  const where = `y = ${plain(y)}${x === null ? "" : `, x = ${plain(x)}`}${region === "grid" ? "" : ` (${region})`}`;
  const digits = plain(now, 3) === plain(was ?? limit, 3) ? 8 : 3;
  const before = was === null ? `limit ${plain(limit, digits)}` : `was ${plain(was, digits)}`;
  return `${measure} at ${where}: ${before}, now ${plain(now, digits)}${remark ? `; ${remark}` : ""}`;
}

function detailsOf(comparisons: Comparison[]): string[] {
  const failures = failuresIn(comparisons);
  if (failures.length === 0) {
    const fixed = comparisons.filter(({ was }) => was === null);
    const stored = comparisons.length - fixed.length;
    return [
      ...fixed.map(describeComparison),
      ...(stored ? [`${counted(stored, "figure")}, none worse than before`] : []),
    ];
  }
  const rest = failures.length - FAILURES_SHOWN;
  return [
    ...failures.slice(0, FAILURES_SHOWN).map(describeComparison),
    ...(rest > 0 ? [`and ${rest} more; --format csv lists all`] : []),
  ];
}

function blocksOf({ suites, coverage, notRun }: GateRun): Block[] {
  const all = suites.flatMap(({ comparisons }) => comparisons);
  const rows = suites.flatMap(({ comparisons }) => {
    const status = failuresIn(comparisons).length > 0 ? "fail" : "pass";
    return detailsOf(comparisons).map((detail) => ({ ...comparisons[0], status, detail }));
  });
  const body = [
    ...(coverage.length > 0 ? [coverage.join(" ")] : []),
    table(rows, [
      ["method", "text", (row) => row.method],
      ["back end", "text", (row) => row.backend],
      ["status", "status", (row) => row.status],
      ["detail", "prose", (row) => row.detail],
    ]),
  ];
  const failures = failuresIn(all);
  const total = counted(all.length, "comparison");
  const rest = notRun.length > 0 ? ` Not run: ${listed(notRun)}.` : "";
  if (failures.length === 0) return [`Passed: ${total}.${rest}`, ...body];
  const remedy = failures.some(({ was }) => was !== null) ? " If the change is meant, record it with --update." : "";
  return [...body, `Failed: ${failures.length} of ${total}.${rest}${remedy}`];
}

/** JUnit gets one test case for each method and back end. */
export function gateResult(run: GateRun): Result {
  const cases = run.suites.map(({ comparisons, seconds }): TestCase => {
    const lines = failuresIn(comparisons).map(describeComparison);
    return {
      name: `${comparisons[0].method} (${comparisons[0].backend})`,
      seconds,
      outcome: lines.length > 0 ? "failure" : "pass",
      lines,
    };
  });
  const skipped = run.notRun.map(
    (name): TestCase => ({ name, seconds: 0, outcome: "skipped", lines: ["in the baseline, but not run"] }),
  );
  return {
    fields: FIELDS,
    records: run.suites.map(({ comparisons }) => comparisons),
    blocks: blocksOf(run),
    suite: { name: "check", cases: [...cases, ...skipped], notes: run.coverage },
  };
}
