import { type Block, type Result, table } from "../../../io/output/document.js";
import { productGrid } from "../../../routines/grid.js";
import { limitText, plain } from "../../../support/numerals.js";
import { subsample } from "../../../support/spacing.js";
import { Strips } from "../../errors/strips.js";
import type { Audit } from "../audit.js";
import { type Finding, findingsOf } from "../verdict.js";
import { auditLead, verdictOf } from "./summary.js";

const FIELDS: (keyof Finding)[] = [
  "check",
  "status",
  "detail",
  "x",
  "y",
  "value",
  "expected",
  "cause",
  "diagnosis",
  "correction",
  "good_x",
  "good_y",
  "good_tolerance",
  "remaining_error",
  "good_wing_x",
];
const MAP_BANDS = 12;
const OUTCOMES = { pass: "pass", fail: "failure", skip: "skipped" } as const;

/** The largest error in each band of y, along x, with the greatest y on top. */
function errorMap({ standing: { parts, worst } }: Audit, screenWidth: number): Block[] {
  const [{ xs, ys, fullRows, routine }] = parts;
  const strips = new Strips(routine.grid ?? productGrid(xs, ys), Math.max(10, Math.min(60, screenWidth - 26)));
  const edges = subsample(
    fullRows.map(({ y }) => y),
    MAP_BANDS + 1,
  );
  const isListed = edges.length === fullRows.length && parts[0].yRanges.length === 0;
  const bands = isListed ? edges.map((y) => [y, y]) : edges.slice(1).map((y, i) => [edges[i], y]);
  const rows = parts.flatMap(({ samples, fullRows }) => (worst ? samples : fullRows));
  for (const [from, to] of bands) for (const row of rows) if (row.y >= from && row.y <= to) strips.add(String(to), row);
  const picture = table(bands.reverse(), [
    [
      "y",
      "number",
      ([from, to]) => [...new Set([from, to])].map((y) => limitText(Number(y.toPrecision(2)))).join(" to "),
    ],
    ["along x", "text", ([, to]) => strips.draw(String(to))],
  ]);
  return [picture, strips.legend];
}

export function auditTable(findings: Finding[]): Block {
  return table(findings, [
    ["check", "text", (finding) => finding.check],
    ["status", "status", (finding) => finding.status],
    ["detail", "prose", (finding) => finding.summary],
  ]);
}

export function auditResult(audit: Audit, screenWidth?: number): Result {
  const { routine, standing } = audit;
  const findings = findingsOf(audit);
  const subject = routine.origin.kind === "call" ? routine.origin.text : routine.name;
  const covered = `Each check of ${subject}, with a tolerance of ${plain(standing.parts[0].tolerance)}:`;
  const cases = findings.map(({ check, status, detail, seconds }) => ({
    name: check,
    seconds,
    outcome: OUTCOMES[status],
    lines: [detail],
  }));
  return {
    fields: FIELDS,
    records: [findings],
    blocks: [
      ...auditLead(audit, findings),
      ...(screenWidth ? errorMap(audit, screenWidth) : []),
      covered,
      auditTable(findings),
    ],
    suite: { name: "audit", cases, notes: [verdictOf(audit, findings), covered] },
  };
}
