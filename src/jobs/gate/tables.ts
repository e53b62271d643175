import { type Block, type Result, table } from "../../io/output/document.js";
import type { TestCase } from "../../io/output/junit.js";
import { boxInWords } from "../../measure/box.js";
import { QUANTITY_NAMES } from "../../numerics/methods/quantity.js";
import { counted, limitText, listed, plain } from "../../support/numerals.js";
import { extent, maxBy } from "../../support/spacing.js";
import type { Coverage } from "./engine.js";
import { excessOf, failuresIn, type LimitCheck } from "./limit-check.js";

/** All checks of one method on one back end. */
export interface Suite {
  checks: LimitCheck[];
  seconds: number;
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
  "quantity",
];
const FAILURES_SHOWN = 3;
/** A failure that needs more slack than this is no matter of digits. */
const LARGEST_SLACK_OFFERED = 1e-4;

/** A routine counts as much better where its largest error fell by this factor, from one that was more than rounding. */
const MUCH_BETTER = { factor: 10, from: 1e-11 };

function placeOf({ x, y, region, box, input }: LimitCheck): string {
  if (input) return `at ${input}`;
  if (box && x === null) return `for ${boxInWords(box)}`;
  const along = x === null ? "" : `, x = ${plain(x)}`;
  return `at y = ${plain(y)}${along}${region === "grid" || box ? "" : ` (${region})`}`;
}

export function describeCheck(check: LimitCheck): string {
  const { measure, kind, was, now, limit, remark } = check;
  const digits = plain(now, 3) === plain(was ?? limit, 3) ? 8 : 3;
  const recorded = was === Number.MAX_VALUE ? "finite" : `${kind === "point" ? "at most " : ""}${plain(was, digits)}`;
  const before = was === null ? `limit ${plain(limit, digits)}` : `was ${recorded}`;
  return `${measure} ${placeOf(check)}: ${before}, now ${plain(now, digits)}${remark ? `; ${remark}` : ""}`;
}

function improvementIn({ checks }: Suite): string[] {
  const better = checks.filter(
    ({ kind, was, now }) => kind === "max" && was !== null && was > MUCH_BETTER.from && now < was / MUCH_BETTER.factor,
  );
  const [most] = maxBy(better, ({ was }) => was ?? 0);
  if (!most) return [];
  const where = most.box ? `for ${boxInWords(most.box)}` : `in the ${most.region} at y = ${plain(most.y)}`;
  return [
    `${most.method} became much better: ${where}, its largest error fell from ${plain(most.was, 3)} to ${plain(most.now, 3)}.`,
  ];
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
function failureSummary(failures: LimitCheck[], run: GateRun): string[] {
  const [worst] = failures;
  const grown = failures.filter(({ was }) => was !== null);
  const own = grown.filter(({ method }) => method === worst.method);
  const needed = run.slack + extent(failures.map(excessOf))[1];
  const enough = Number(`1e${Math.ceil(Math.log10(needed * 1.001))}`);
  const isSmall = grown.length === failures.length && enough <= LARGEST_SLACK_OFFERED;
  return [
    `Failed: ${titleIn(run, [worst])}, ${describeCheck(worst)}.`,
    own.some(({ remark }) => !remark) ? `It got worse ${worseWhere(own)}.` : "",
    isSmall ? `No error grew by more than ${limitText(enough)}, so --slack ${limitText(enough)} passes it.` : "",
    grown.length > 0 ? "If the change is meant, record it with --update." : "",
  ].filter(Boolean);
}

function summaryOf(run: GateRun): string[] {
  const { suites, coverage, notRun } = run;
  const all = suites.flatMap(({ checks }) => checks);
  const failures = failuresIn(all);
  const left = [...coverage.gaps, ...(notRun.length > 0 ? [`Not run: ${listed(notRun)}.`] : [])];
  if (failures.length === 0) {
    const better = [...new Set(suites.flatMap(improvementIn))];
    const keep = better.length > 0 ? [...better, "To hold it to that, record it again with --update."] : [];
    return [[`Passed for ${coverage.where}.`, ...left].join(" "), keep.join(" "), coverage.notes.join(" ")];
  }
  const count = `${failures.length} of ${counted(all.length, "comparison")} failed, for ${coverage.where}.`;
  return [failureSummary(failures, run).join(" "), [count, ...left, ...coverage.notes].join(" ")];
}

/** With the quantity, if the run has several. */
function titleIn({ suites }: GateRun, [{ method, quantity }]: LimitCheck[]): string {
  const quantities = new Set(suites.flatMap(({ checks }) => checks[0].quantity ?? []));
  return quantity && quantities.size > 1 ? `${method}, ${QUANTITY_NAMES[quantity]}` : method;
}

function blocksOf(run: GateRun): Block[] {
  const rows = run.suites.flatMap(({ checks }) => {
    const status = failuresIn(checks).length > 0 ? "fail" : "pass";
    return detailsOf(checks).map((detail) => ({ ...checks[0], method: titleIn(run, checks), status, detail }));
  });
  const details = table(rows, [
    ["method", "text", (row) => row.method],
    ["back end", "text", (row) => row.backend],
    ["status", "status", (row) => row.status],
    ["detail", "prose", (row) => row.detail],
  ]);
  return [...summaryOf(run).filter(Boolean), details];
}

/** JUnit gets one test case for each method and back end. */
export function gateResult(run: GateRun): Result {
  const cases = run.suites.map(({ checks, seconds }): TestCase => {
    const lines = failuresIn(checks).map(describeCheck);
    return {
      name: `${titleIn(run, checks)} (${checks[0].backend})`,
      seconds,
      outcome: lines.length > 0 ? "failure" : "pass",
      lines,
    };
  });
  const skipped = run.notRun.map((name): TestCase => ({ name, seconds: 0, outcome: "skipped", lines: ["not run"] }));
  return {
    fields: FIELDS,
    records: run.suites.map(({ checks }) => checks.map((check) => ({ quantity: null, ...check }))),
    blocks: blocksOf(run),
    suite: { name: "check", cases: [...cases, ...skipped], notes: summaryOf(run).filter(Boolean) },
  };
}
