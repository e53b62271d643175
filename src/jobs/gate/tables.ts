import { type Block, type Result, table } from "../../io/output/document.js";
import type { TestCase } from "../../io/output/junit.js";
import { boxInWords } from "../../measure/box.js";
import { counted, limitText, listed, plain } from "../../support/numerals.js";
import { extent } from "../../support/spacing.js";
import { excessOf, failuresIn, type LimitCheck } from "./limit-check.js";

/** All checks of one method on one back end. */
export interface Suite {
  checks: LimitCheck[];
  seconds: number;
}

export interface Coverage {
  /** The part of the plane that the verdict is for. */
  where: string;
  /** What a user might think was covered, and was not; and what else there is to know. In sentences. */
  gaps: string[];
  notes: string[];
}

export interface GateRun {
  suites: Suite[];
  coverage: Coverage;
  slack: number;
  /** The baseline's entries, and any back end, that were not run. */
  notRun: string[];
}

const FIELDS: (keyof LimitCheck)[] = [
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
const FAILURES_SHOWN = 3;
/** A failure that needs more slack than this is no matter of digits. */
const LARGEST_SLACK_OFFERED = 1e-4;

export function describeCheck({ y, region, x, measure, was, now, limit, remark, box, isBound }: LimitCheck): string {
  const spot = `at y = ${plain(y)}${x === null ? "" : `, x = ${plain(x)}`}${region === "grid" || box ? "" : ` (${region})`}`;
  const digits = plain(now, 3) === plain(was ?? limit, 3) ? 8 : 3;
  const before =
    was === null ? `limit ${plain(limit, digits)}` : `was ${isBound ? "at most " : ""}${plain(was, digits)}`;
  return `${measure} ${box && x === null ? `for ${boxInWords(box)}` : spot}: ${before}, now ${plain(now, digits)}${remark ? `; ${remark}` : ""}`;
}

/** The least part of the plane that holds every cell that got worse. */
export function worseWhere(failures: LimitCheck[]): string {
  const boxes = failures.flatMap(({ box }) => box ?? []);
  if (boxes.length === 0) {
    const ys = [...new Set(failures.map(({ y }) => y))].map((y) => plain(y, 4));
    const heights = ys.length > 6 ? `${ys.length} values of y` : `y = ${listed(ys)}`;
    return `in the ${listed([...new Set(failures.map(({ region }) => region))])} at ${heights}`;
  }
  const xs = boxes.flatMap(({ x }) => x);
  const isMirrored = xs.some((x) => x < 0) && xs.some((x) => x > 0);
  const box = { x: extent(isMirrored ? xs.map(Math.abs) : xs), y: extent(boxes.flatMap(({ y }) => y)), isMirrored };
  return `within ${boxInWords(box)}`;
}

function detailsOf(checks: LimitCheck[]): string[] {
  const failures = failuresIn(checks);
  if (failures.length === 0) {
    const fixed = checks.filter(({ was }) => was === null);
    return [...fixed.map(describeCheck), ...(fixed.length < checks.length ? ["no error is worse than recorded"] : [])];
  }
  const rest = failures.length - FAILURES_SHOWN;
  return [
    ...failures.slice(0, FAILURES_SHOWN).map(describeCheck),
    ...(rest > 0 ? [`and ${rest} more; --format csv lists all`] : []),
  ];
}

/** The worst cell, where else the routine got worse, and what would let it pass. */
function failureLead(failures: LimitCheck[], slack: number): string[] {
  const [worst] = failures;
  const grown = failures.filter(({ was }) => was !== null);
  const own = grown.filter(({ method }) => method === worst.method);
  const needed = slack + extent(failures.map(excessOf))[1];
  const enough = Number(`1e${Math.ceil(Math.log10(needed * 1.001))}`);
  const isSmall = grown.length === failures.length && enough <= LARGEST_SLACK_OFFERED;
  return [
    `Failed: ${worst.method}, ${describeCheck(worst)}.`,
    own.length > 0 ? `It got worse ${worseWhere(own)}.` : "",
    isSmall ? `No error grew by more than ${limitText(enough)}, so --slack ${limitText(enough)} passes it.` : "",
    grown.length > 0 ? "If the change is meant, record it with --update." : "",
  ].filter(Boolean);
}

function leadOf({ suites, coverage, notRun, slack }: GateRun): string[] {
  const all = suites.flatMap(({ checks }) => checks);
  const failures = failuresIn(all);
  const left = [...coverage.gaps, ...(notRun.length > 0 ? [`Not run: ${listed(notRun)}.`] : [])];
  if (failures.length === 0) return [[`Passed for ${coverage.where}.`, ...left].join(" "), coverage.notes.join(" ")];
  const count = `${failures.length} of ${counted(all.length, "comparison")} failed, for ${coverage.where}.`;
  return [failureLead(failures, slack).join(" "), [count, ...left, ...coverage.notes].join(" ")];
}

function blocksOf(run: GateRun): Block[] {
  const rows = run.suites.flatMap(({ checks }) => {
    const status = failuresIn(checks).length > 0 ? "fail" : "pass";
    return detailsOf(checks).map((detail) => ({ ...checks[0], status, detail }));
  });
  const details = table(rows, [
    ["method", "text", (row) => row.method],
    ["back end", "text", (row) => row.backend],
    ["status", "status", (row) => row.status],
    ["detail", "prose", (row) => row.detail],
  ]);
  return [...leadOf(run).filter(Boolean), details];
}

/** JUnit gets one test case for each method and back end. */
export function gateResult(run: GateRun): Result {
  const cases = run.suites.map(({ checks, seconds }): TestCase => {
    const lines = failuresIn(checks).map(describeCheck);
    return {
      name: `${checks[0].method} (${checks[0].backend})`,
      seconds,
      outcome: lines.length > 0 ? "failure" : "pass",
      lines,
    };
  });
  const skipped = run.notRun.map((name): TestCase => ({ name, seconds: 0, outcome: "skipped", lines: ["not run"] }));
  return {
    fields: FIELDS,
    records: run.suites.map(({ checks }) => checks),
    blocks: blocksOf(run),
    suite: { name: "check", cases: [...cases, ...skipped], notes: leadOf(run).filter(Boolean) },
  };
}
