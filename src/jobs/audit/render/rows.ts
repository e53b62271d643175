// The audit as one row for each check: the table on the screen, CSV, JSON and JUnit.

import { axisText } from "../../../measure/box.js";
import { rangeAround } from "../../../measure/search.js";
import { errorOf } from "../../../measure/statistics.js";
import { describeFailure } from "../../../routines/routine.js";
import { limitText } from "../../../support/numerals.js";
import type { Audit } from "../audit.js";
import type { Diagnosis } from "../findings/finding.js";
import type { Check, Status } from "../measure/outcome.js";
import { flagsFor } from "../regions/region.js";
import { isWing } from "../regions/regions.js";
import type { CheckResult } from "../verdict.js";
import { outcomeInWords } from "./evidence.js";
import { findingInWords } from "./findings.js";
import { lastRoutine } from "./summary.js";
import { flagsText, PART_NAMES } from "./values.js";

export interface CheckRow {
  check: Check;
  status: Status;
  /** What was measured. `detail` adds the findings. */
  measured: string;
  detail: string;
  /** The worst point, in terms of K, if the check has one. */
  x?: number;
  y?: number;
  value?: number;
  expected?: number;
  cause?: string;
  diagnosis?: Diagnosis;
  correction?: string;
  /** From here on, only on the row `accuracy`. */
  good_x?: string;
  good_y?: string;
  good_tolerance?: number;
  remaining_error?: number;
  good_wing_x?: number;
  max_error?: number;
  unexplained_error?: number;
  seconds: number;
}

export const COLUMNS: (keyof CheckRow)[] = [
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
  "max_error",
  "unexplained_error",
];

function goodColumns({ accuracy, settings, routine }: Audit, status: Status): Partial<CheckRow> {
  const { box, yRanges, ys, tolerance } = settings;
  const [best] = accuracy.regions;
  if (!best && (status !== "pass" || routine.grid)) return {};
  const listedYs = Array.from(
    ys.filter((y) => !rangeAround(settings, y)),
    limitText,
  );
  const domain = { x: axisText(box.x), y: [...yRanges.map((range) => axisText(range)), ...listedYs].join(",") };
  const { x, y } = { ...domain, ...(best && flagsFor(settings, best)) };
  const wing = accuracy.regions.find(
    (region) => region.tolerance === best.tolerance && isWing(accuracy.measurement.surveys[0], region),
  );
  return {
    good_x: x,
    good_y: y,
    good_tolerance: best?.tolerance ?? tolerance,
    good_wing_x: wing && Math.min(...wing.x.map(Math.abs)),
  };
}

function accuracyColumns(audit: Audit, status: Status): Partial<CheckRow> {
  const { accuracy, correction, unexplained } = audit;
  return {
    ...goodColumns(audit, status),
    remaining_error: correction?.accuracy.worst?.error,
    max_error: accuracy.worst?.error,
    unexplained_error: unexplained && errorOf(unexplained.point),
  };
}

function measuredInWords({ accuracy, crash }: Audit, { check, outcomes, leading }: CheckResult): string {
  const { surveys } = accuracy.measurement;
  // What holds for the whole routine is said once.
  const isOfWhole = outcomes.length === 1 || ["hang", "global fault"].includes(leading.evidence.kind);
  const ofParts = outcomes.flatMap((outcome, part) =>
    leading.status !== "fail" || outcome.status === "fail"
      ? `${PART_NAMES[part]}: ${outcomeInWords(surveys[part], outcome)}`
      : [],
  );
  const measured = isOfWhole ? outcomeInWords(surveys[0], leading) : ofParts.join(" ");
  if (check !== "edges" || !crash) return measured;
  const crashed = `Within the domain, ${describeFailure(crash.failure)}. The audit went on with ${flagsText(crash.flags)}.`;
  return leading.status === "fail" ? `${crashed} ${measured}` : crashed;
}

function findingColumns(
  audit: Audit,
  { check, fixedFindings, findings }: CheckResult,
): Partial<CheckRow> & { sentences: string[] } {
  const fixed = fixedFindings.map((finding) => findingInWords(audit.routine, finding)).join("; and ");
  const local = findings.map((finding) => findingInWords(lastRoutine(audit), finding)).join("; and ");
  return {
    cause: fixed || local || undefined,
    diagnosis: [...fixedFindings, ...findings][0]?.diagnosis,
    correction: check === "accuracy" || fixed ? audit.correction?.call : undefined,
    sentences: [
      ...(fixed ? [`Finding: ${fixed}.`] : []),
      ...(local ? [`${audit.correction ? "After the correction" : "Finding"}: ${local}.`] : []),
    ],
  };
}

export function checkRows(audit: Audit): CheckRow[] {
  return audit.checks.map((result) => {
    const { check, status, outcomes, leading } = result;
    const { x, y, value, expected } = leading.worst ?? {};
    const measured = measuredInWords(audit, result);
    const { sentences, ...columns } = findingColumns(audit, result);
    return {
      check,
      status,
      measured,
      detail: [measured, ...sentences].join(" "),
      x,
      y,
      value,
      expected,
      ...columns,
      ...(check === "accuracy" && accuracyColumns(audit, status)),
      seconds: outcomes.reduce((sum, { seconds = 0 }) => sum + seconds, 0),
    };
  });
}
