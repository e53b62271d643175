import { type Batches, type Block, type ColumnView, type Result, streamedTable } from "../../io/output/document.js";
import { GAP, widthOf } from "../../io/output/terminal.js";
import type { PointError } from "../../measure/errors.js";
import { errorsByY, overallErrors, pointErrors } from "../../measure/errors.js";
import type { Piece } from "../../measure/sample.js";
import type { ErrorSummary } from "../../measure/summary.js";
import { isSlope, QUANTITY_NAMES } from "../../numerics/methods/quantity.js";
import type { Grid } from "../../routines/grid.js";
import { type Comparison, describeComparison, PLAIN_COMPARISON, type Routine } from "../../routines/routine.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { counted, exact, listed, plain, scientific } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { subsample } from "../../support/spacing.js";
import { Strips } from "./strips.js";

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
// Each heading is one word, so that none runs into the next where the columns stand close.
const LARGEST: ColumnView<ErrorSummary>[] = [
  ["ok", "status", meetsCriterion],
  ["largest", "number", (row) => scientific(row.max_rel_error)],
  ["at_x", "number", (row) => plain(row.x_at_max, 4)],
];
const OTHERS: ColumnView<ErrorSummary>[] = [
  ["center", "number", (row) => scientific(row.center_rel_error, 2)],
  ["wing", "number", (row) => scientific(row.wing_rel_error, 2)],
  ["rms", "number", (row) => scientific(row.rms_rel_error, 2)],
  ["of_peak", "number", (row) => scientific(row.max_peak_error, 2)],
];

export interface SummaryLayout {
  gridLabel: string;
  methodCount: number;
  overall?: boolean;
  refine?: boolean;
  comparison?: Comparison;
  /** On a terminal: the strips, and how many of the last four columns fit beside them. */
  screen?: { strips: Strips; columns: number };
}

/** The columns that give way to the strips on a narrow terminal, the most dispensable last. */
const KEPT_LONGEST = ["of_peak", "center", "wing", "rms"];
const OTHER_WIDTH = 9;
const STRIP_WIDTHS = { fewest: 8, usual: 16, most: 24 };

function stripKey(method: string, y: number, overall?: boolean): string {
  return overall ? method : `${y} ${method}`;
}

function screenLayout(routines: Routine[], grid: Grid, width: number, overall?: boolean): SummaryLayout["screen"] {
  const longest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 4);
  const names = longest(["method", ...routines.map(({ name }) => name)]);
  const heights = longest(subsample(grid.ys, 1000).map((y) => plain(y, 4)));
  // The three columns on the largest error take up to 20 characters, and each column a gap.
  const room = width - names - heights - 20 - 5 * GAP.length;
  if (room < STRIP_WIDTHS.fewest || grid.ys.length * routines.length > (overall ? Infinity : 1e4)) return undefined;
  const columns = Math.max(0, Math.min(KEPT_LONGEST.length, Math.floor((room - STRIP_WIDTHS.usual) / OTHER_WIDTH)));
  return { strips: new Strips(grid, Math.min(STRIP_WIDTHS.most, room - columns * OTHER_WIDTH)), columns };
}

function legendOf({ quantity }: Comparison, dropped: string[]): string[] {
  const peak = isSlope(quantity) ? "the derivative's size at x = 0" : "the peak, K(0, y)";
  const meanings = {
    ok: "whether the largest error is within 1e-4, which the paper asks for",
    center: "the error at x = 0",
    wing: "the error at the largest |x|",
    rms: "the root mean square of the errors",
    of_peak: `the largest difference as a fraction of ${peak}`,
  };
  return Object.entries(meanings).flatMap(([title, meaning]) =>
    dropped.includes(title) ? [] : `${title}: ${meaning}.`,
  );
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
  const y: ColumnView<ErrorSummary> = [layout.overall ? "at_y" : "y", "number", (row) => plain(row.y, 4)];
  const { screen, comparison = PLAIN_COMPARISON } = layout;
  const dropped = KEPT_LONGEST.slice(screen?.columns ?? Infinity);
  const others = OTHERS.filter(([title]) => !dropped.includes(title));
  if (screen)
    others.push(["along x", "text", (row) => screen.strips.draw(stripKey(row.method, row.y, layout.overall))]);
  const views = layout.overall ? [METHOD, ...LARGEST, y, ...others] : [y, METHOD, ...LARGEST, ...others];
  const subject = `${QUANTITY_NAMES[comparison.quantity]}(x, y)${describeComparison({ ...comparison, quantity: "real" })}`;
  const where = `${layout.gridLabel}${layout.refine ? ", with maxima sought between the x" : ""}`;
  yield `Relative error of ${subject} on ${where}. It is a fraction: 1e-02 is 1 %.`;
  yield { ...streamedTable(watched(), views), grouped: !layout.overall && layout.methodCount > 1 };
  yield { items: legendOf(comparison, dropped) };
  if (screen)
    yield `${screen.strips.legend}${dropped.length > 0 ? ` A wider terminal or a pipe also shows ${listed(dropped)}.` : ""}`;
  for (const [method, count] of nonFinite) {
    yield `${method} is NaN or infinite at ${counted(count, "point")}, which makes its maximum infinite.`;
  }
  const undefinedPoints = Math.max(...underflow.values());
  if (undefinedPoints > 0) {
    yield `${comparison.rival ? `${comparison.rival.name} is 0 or NaN` : "The reference underflows"} at ${counted(undefinedPoints, "point")}. Relative error is undefined there, ` +
      'so they count only in "of_peak".';
  }
}

/** The errors of each routine on a grid. `screenWidth` is that of the terminal, if they go to one as a table. */
export async function errorsResult(
  routines: Routine[],
  grid: Grid,
  {
    overall = grid.isListed,
    refine,
    points,
    screenWidth,
  }: { overall?: boolean; refine?: boolean; points?: boolean; screenWidth?: number },
): Promise<Result> {
  const progress = startProgress("errors", grid.points * routines.length);
  const [{ comparison }] = routines;
  if (points) return pointsResult(pointErrors(routines, grid, progress), comparison.quantity === "complex");
  const screen = screenWidth === undefined ? undefined : screenLayout(routines, grid, screenWidth, overall);
  const watch = (i: number, piece: Piece): void =>
    screen?.strips.add(stripKey(routines[i].name, piece.y, overall), piece);
  const options = { refine, progress, watch };
  const summaries = overall ? [await overallErrors(routines, grid, options)] : errorsByY(routines, grid, options);
  const layout = { gridLabel: grid.label, methodCount: routines.length, overall, refine, comparison, screen };
  return { fields: SUMMARY_FIELDS, records: summaries, blocks: summaryBlocks(summaries, layout) };
}

function pointsResult(points: Batches<PointError>, isComplex: boolean): Result {
  const views: ColumnView<PointError>[] = [
    ["method", "text", (point) => point.method],
    ["x", "number", (point) => plain(point.x, 8)],
    ["y", "number", (point) => plain(point.y)],
    ["value", "number", (point) => exact(point.value)],
    ["reference", "number", (point) => exact(point.reference)],
    ["rel_error", "number", (point) => (point.rel_error === null ? "undefined" : scientific(point.rel_error))],
  ];
  for (const key of isComplex ? (["imag", "reference_imag"] as const) : [])
    views.push([key, "number", (point) => exact(point[key] ?? null)]);
  return { fields: views.map(([title]) => title), records: points, blocks: [streamedTable(points, views)] };
}
