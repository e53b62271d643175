import { type Batches, type Block, type ColumnView, type Result, streamedTable } from "../output/document.js";
import { PAPER_CRITERION } from "../support/constants.js";
import { counted, exact, plain, scientific } from "../support/numerals.js";
import type { PointError } from "./errors.js";
import type { ErrorSummary } from "./tally.js";

const SUMMARY_FIELDS: (keyof ErrorSummary)[] = [
  "method",
  "y",
  "max_rel_error",
  "x_at_max",
  "center_rel_error",
  "wing_rel_error",
  "rms_rel_error",
  "max_peak_error",
  "non_finite",
  "underflow",
];

function meetsCriterion({ max_rel_error: error }: ErrorSummary): string {
  if (error === null) return "-";
  return error <= PAPER_CRITERION ? "yes" : "no";
}

const METHOD: ColumnView<ErrorSummary> = ["method", "text", (row) => row.method];
const LARGEST: ColumnView<ErrorSummary>[] = [
  ["≤ 1e-4", "status", meetsCriterion],
  ["max error", "number", (row) => scientific(row.max_rel_error)],
  ["at x", "number", (row) => plain(row.x_at_max, 4)],
];
const OTHERS: ColumnView<ErrorSummary>[] = [
  ["center", "number", (row) => scientific(row.center_rel_error)],
  ["wing", "number", (row) => scientific(row.wing_rel_error)],
  ["rms", "number", (row) => scientific(row.rms_rel_error)],
  ["of peak", "number", (row) => scientific(row.max_peak_error)],
];

export interface SummaryLayout {
  gridLabel: string;
  methodCount: number;
  overall?: boolean;
  refine?: boolean;
}

export async function* summaryBlocks(summaries: Batches<ErrorSummary>, layout: SummaryLayout): AsyncGenerator<Block> {
  const nonFinite = new Map<string, number>();
  const underflow = new Map<string, number>();
  async function* watched(): AsyncGenerator<ErrorSummary[]> {
    for await (const batch of summaries) {
      for (const row of batch) {
        if (row.non_finite) nonFinite.set(row.method, row.non_finite + (nonFinite.get(row.method) ?? 0));
        underflow.set(row.method, row.underflow + (underflow.get(row.method) ?? 0));
      }
      yield batch;
    }
  }
  const y: ColumnView<ErrorSummary> = [layout.overall ? "at y" : "y", "number", (row) => plain(row.y, 4)];
  const views = layout.overall ? [METHOD, ...LARGEST, y, ...OTHERS] : [y, METHOD, ...LARGEST, ...OTHERS];
  yield `Relative error of K(x, y) on ${layout.gridLabel}${layout.refine ? ", with maxima sought between the x" : ""}`;
  yield { ...streamedTable(watched(), views), grouped: !layout.overall && layout.methodCount > 1 };
  yield "≤ 1e-4: the paper's criterion. center: at x = 0. wing: at the largest |x|. of peak: the largest " +
    "difference as a fraction of K(0, y).";
  for (const [method, count] of nonFinite) {
    yield `${method} is NaN or infinite at ${counted(count, "point")}, which makes its maximum infinite.`;
  }
  const undefinedPoints = Math.max(...underflow.values());
  if (undefinedPoints > 0) {
    yield `The reference underflows at ${counted(undefinedPoints, "point")}. Relative error is undefined there, ` +
      'so they count only in "of peak".';
  }
}

export function summaryResult(summaries: Batches<ErrorSummary>, layout: SummaryLayout): Result {
  return { fields: SUMMARY_FIELDS, records: summaries, blocks: summaryBlocks(summaries, layout) };
}

export function pointsResult(points: Batches<PointError>): Result {
  const views: ColumnView<PointError>[] = [
    ["method", "text", (point) => point.method],
    ["x", "number", (point) => plain(point.x, 8)],
    ["y", "number", (point) => plain(point.y)],
    ["value", "number", (point) => exact(point.value)],
    ["reference", "number", (point) => exact(point.reference)],
    ["rel_error", "number", (point) => (point.rel_error === null ? "undefined" : scientific(point.rel_error))],
  ];
  return { fields: views.map(([title]) => title), records: points, blocks: [streamedTable(points, views)] };
}
