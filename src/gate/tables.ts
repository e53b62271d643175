import { type Block, type Result, table } from "../output/document.js";
import { escapeMarkup } from "../output/escape.js";
import { counted, plain } from "../support/numerals.js";
import type { Comparison } from "./compare.js";

/** All comparisons of one method on one back end. */
interface Suite {
  method: string;
  backend: string;
  comparisons: Comparison[];
  failures: Comparison[];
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
];
const FAILURES_SHOWN = 8;

function suitesOf(comparisons: Comparison[]): Suite[] {
  const suites = new Map<string, Suite>();
  for (const comparison of comparisons) {
    const { method, backend } = comparison;
    const suite = suites.get(`${method} ${backend}`) ?? { method, backend, comparisons: [], failures: [] };
    suites.set(`${method} ${backend}`, suite);
    suite.comparisons.push(comparison);
    if (comparison.status === "fail") suite.failures.push(comparison);
  }
  for (const { failures } of suites.values()) failures.sort((a, b) => b.now / b.limit - a.now / a.limit || 0);
  return [...suites.values()];
}

function describe({ y, region, x, measure, was, now, limit }: Comparison): string {
  const where = `y = ${plain(y)}${x === null ? "" : `, x = ${plain(x)}`}${region === "grid" ? "" : ` (${region})`}`;
  const digits = plain(now, 3) === plain(was ?? limit, 3) ? 8 : 3;
  const before = was === null ? `limit ${plain(limit, digits)}` : `was ${plain(was, digits)}`;
  return `${measure} at ${where}: ${before}, now ${plain(now, digits)}`;
}

function* blocks(comparisons: Comparison[]): Generator<Block> {
  const suites = suitesOf(comparisons);
  const rows = suites.flatMap((suite) => {
    const { failures } = suite;
    if (failures.length === 0) {
      const fixed = suite.comparisons.filter(({ was }) => was === null);
      const stored = suite.comparisons.length - fixed.length;
      const details = [
        ...fixed.map(describe),
        ...(stored ? [`${counted(stored, "figure")}, none worse than before`] : []),
      ];
      return details.map((detail) => ({ ...suite, status: "pass", detail }));
    }
    const details = failures.slice(0, FAILURES_SHOWN).map(describe);
    if (failures.length > FAILURES_SHOWN)
      details.push(`and ${failures.length - FAILURES_SHOWN} more; --format csv lists all`);
    return details.map((detail) => ({ ...suite, status: "fail", detail }));
  });
  yield table(rows, [
    ["method", "text", (row) => row.method],
    ["back end", "text", (row) => row.backend],
    ["status", "status", (row) => row.status],
    ["detail", "prose", (row) => row.detail],
  ]);
  const failures = suites.flatMap((suite) => suite.failures);
  const total = counted(comparisons.length, "comparison");
  if (failures.length === 0) yield `Passed: ${total}.`;
  else {
    const remedy = failures.some(({ was }) => was !== null) ? " If the change is meant, record it with --update." : "";
    yield `Failed: ${failures.length} of ${total}.${remedy}`;
  }
}

export function gateResult(comparisons: Comparison[]): Result {
  return { fields: FIELDS, records: [comparisons], blocks: blocks(comparisons) };
}

/** One test case for each method and back end. */
export function renderJunit(comparisons: Comparison[]): string {
  const suites = suitesOf(comparisons);
  const cases = suites.map(({ method, backend, failures }) => {
    const opening = `    <testcase classname="pvoigt.check" name="${escapeMarkup(`${method} (${backend})`)}"`;
    if (failures.length === 0) return `${opening}/>\n`;
    const lines = failures.map((failure) => escapeMarkup(describe(failure)));
    return `${opening}>\n      <failure message="${lines[0]}">${lines.join("\n")}</failure>\n    </testcase>\n`;
  });
  const counts = `tests="${suites.length}" failures="${suites.filter(({ failures }) => failures.length > 0).length}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="pvoigt check" ${counts} errors="0">
${cases.join("")}  </testsuite>
</testsuites>
`;
}
