// The last stage: an audit as blocks to read, as records and as a test suite.

import { type Block, type Result, table } from "../../../io/output/document.js";
import { productGrid } from "../../../routines/grid.js";
import { limitText, plain } from "../../../support/numerals.js";
import { subsample } from "../../../support/spacing.js";
import { Strips } from "../../errors/strips.js";
import { replacementAdvice } from "../../export/advice.js";
import type { Audit } from "../audit.js";
import { isAccurate } from "../measure/survey.js";
import { type CheckRow, COLUMNS, checkRows } from "./rows.js";
import { auditSummary, lastAccuracy, verdictOf } from "./summary.js";

const MAP = { bands: 12, narrowest: 10, widest: 60, labelWidth: 26 };
const JUNIT_OUTCOMES = { pass: "pass", fail: "failure", skip: "skipped" } as const;

/** The largest error in each band of y, along x, with the greatest y on top. */
function errorMap({ accuracy: { measurement } }: Audit, screenWidth: number): Block[] {
  const { surveys } = measurement;
  const [{ xs, ys, yRanges, fullRows, routine }] = surveys;
  if (fullRows.length === 0) return [];
  const width = Math.max(MAP.narrowest, Math.min(MAP.widest, screenWidth - MAP.labelWidth));
  const strips = new Strips(routine.grid ?? productGrid(xs, ys), width);
  const edges = subsample(fullRows, MAP.bands + 1).map(({ y }) => y);
  const isListed = edges.length === fullRows.length && yRanges.length === 0;
  const bands = isListed ? edges.map((y) => [y, y]) : edges.slice(1).map((y, i) => [edges[i], y]);
  const rows = surveys.flatMap((survey) => [...survey.fullRows, ...survey.record.rows]);
  for (const [from, to] of bands)
    for (const row of rows.filter(({ y }) => y >= from && y <= to)) strips.add(String(to), row);
  const picture = table(bands.reverse(), [
    ["y", "number", (band) => [...new Set(band)].map((y) => limitText(Number(y.toPrecision(2)))).join(" to ")],
    ["along x", "text", ([, to]) => strips.draw(String(to))],
  ]);
  return [picture, strips.legend];
}

export function checksTable(rows: CheckRow[]): Block {
  return table(rows, [
    ["check", "text", ({ check }) => check],
    ["status", "status", ({ status }) => status],
    ["detail", "prose", ({ measured }) => measured],
  ]);
}

/** What could take the place of a routine that is not accurate enough. */
export function replacementBlocks(audit: Audit): Block[] {
  const { routine, settings } = audit;
  const isNeeded = !isAccurate(lastAccuracy(audit).measurement.surveys) && settings.box.y[0] >= 0;
  const advice = isNeeded ? replacementAdvice(routine, settings.tolerance) : undefined;
  return advice ? [advice] : [];
}

export function auditResult(audit: Audit, screenWidth?: number): Result {
  const { routine, settings } = audit;
  const rows = checkRows(audit);
  const subject = routine.origin.kind === "call" ? routine.origin.text : routine.name;
  const heading = `Each check of ${subject}, with a tolerance of ${plain(settings.tolerance)}:`;
  const cases = rows.map(({ check, status, detail, seconds }) => ({
    name: check,
    seconds,
    outcome: JUNIT_OUTCOMES[status],
    lines: [detail],
  }));
  return {
    fields: COLUMNS,
    records: [rows],
    blocks: [
      ...auditSummary(audit),
      ...(screenWidth ? errorMap(audit, screenWidth) : []),
      heading,
      checksTable(rows),
      ...replacementBlocks(audit),
    ],
    suite: { name: "audit", cases, notes: [verdictOf(audit), heading] },
  };
}
