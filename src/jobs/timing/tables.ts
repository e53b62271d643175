import { type Block, type ColumnView, table } from "../../io/output/document.js";
import { PRINTED_TIMES, PRINTED_TIMES_MACHINE, TIMED, TIMING_YS } from "../../numerics/methods/paper.js";
import { counted, measured, plain, scientific } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { extent } from "../../support/spacing.js";
import type { BenchRecord, Speed } from "./bench.js";
import { fastestInWords, paperInWords, totalsOf } from "./conclusion.js";
import { isNoisy } from "./statistics.js";

export interface BenchContext {
  /** The points, as in "x = 0:5". */
  label: string;
  machine: string;
  /** Whether the grid is the paper's, so that its own figures can stand beside ours. */
  isPaperGrid: boolean;
}

export const BENCH_FIELDS: (keyof BenchRecord)[] = [
  "method",
  "backend",
  "y",
  "points",
  "median_us",
  "mean_us",
  "sd_us",
  "ns_per_point",
  "samples",
  "max_rel_error",
  "spread_us",
];

const YS_ACROSS = 3;

export function withSpread(time: number, spread: number): string {
  const median = measured(time);
  return `${median} ± ${spread.toFixed(median.split(".")[1]?.length ?? 0)}`;
}

/** A row for each routine; or, where the y do not fit side by side, for each routine and y. */
function timeTable(records: BenchRecord[]): Block {
  const ys = [...new Set(records.map(({ y }) => y))];
  const isAcross = ys.length <= YS_ACROSS;
  const groups = (isAcross ? [records] : ys.map((y) => records.filter((record) => record.y === y))).map(totalsOf);
  const rows = groups.flatMap((totals) => {
    const [least] = extent(totals.map(({ median_us }) => median_us));
    return totals.map((total) => ({ ...total, relative: total.median_us / least }));
  });
  type View = ColumnView<(typeof rows)[number]>;
  const height: View = ["y", "number", (row) => plain(row.cells[0].y, 4)];
  const relative: View = ["relative", "number", (row) => measured(row.relative)];
  const times = (isAcross ? ys.map((y) => (y === null ? "µs" : `y = ${plain(y, 4)}`)) : ["µs"]).map(
    (title, i): View => [title, "number", (row) => withSpread(row.cells[i].median_us, row.cells[i].spread_us)],
  );
  const views: View[] = [
    ...(isAcross ? [] : [height]),
    ["method", "text", (row) => row.method],
    ["back end", "text", (row) => row.backend],
    ...times,
    ...(groups[0].length > 1 ? [relative] : []),
    ["error", "number", (row) => scientific(row.max_rel_error, 2)],
  ];
  return { ...table(rows, views), grouped: !isAcross && groups[0].length > 1 };
}

export function printedTable(): Block[] {
  const times = TIMING_YS.map(
    (y, i): ColumnView<string> => [`y = ${y}`, "number", (name) => String(PRINTED_TIMES[name][i])],
  );
  return [
    `The paper's Table 1, in µs, from another machine (${PRINTED_TIMES_MACHINE}):`,
    table(TIMED, [["method", "text", (name) => name], ...times]),
  ];
}

function legendOf(records: BenchRecord[]): string[] {
  const hasSeveral = totalsOf(records).length > 1;
  const ofReference = records.some(({ method }) => method === "reference")
    ? "; for the reference, its bound against mpmath"
    : "";
  return [
    ...(records.some(({ backend }) => backend === "simd")
      ? ["simd: WebAssembly, with vector instructions for two points at a time."]
      : []),
    ...(hasSeveral ? ["relative: the time over that of the fastest."] : []),
    `error: the largest relative error on these points${ofReference}.`,
  ];
}

export function benchBlocks(records: BenchRecord[], { label, machine, isPaperGrid }: BenchContext): Block[] {
  return [
    `Time in µs for ${label}, as median ± half the interquartile range (${machine}):`,
    timeTable(records),
    { items: legendOf(records) },
    ...(records[0].race ? [] : [fastestInWords(totalsOf(records))]),
    ...paperInWords(records, isPaperGrid),
  ];
}

/**
 * A warning if noise could change the conclusion: the order of the times for one y, or with `onlyFastest` which of
 * them wins. A time that stands alone is the conclusion itself.
 */
export function noiseWarning(
  speeds: (Speed & { y?: number | null })[],
  onlyFastest: boolean = false,
): string | undefined {
  // Other work that took turns raises the mean, and may have raised the median by a share of that.
  const tolerance = ({ spread_us, mean_us, median_us }: Speed): number =>
    Math.max(spread_us, (mean_us - median_us) / 4);
  const doubtful = speeds.filter((speed) => {
    const others = speeds.filter((other) => other !== speed && other.y === speed.y);
    const [fastest] = [speed, ...others].sort((a, b) => a.median_us - b.median_us);
    const rivals = onlyFastest && speed !== fastest ? [fastest] : others;
    const couldSwap = (other: Speed): boolean =>
      Math.abs(other.median_us - speed.median_us) < tolerance(speed) + tolerance(other);
    return isNoisy(speed) && (others.length === 0 || rivals.some(couldSwap));
  });
  if (doubtful.length === 0) return undefined;
  const count = `${doubtful.length} of ${counted(speeds.length, "time")}`;
  return `the machine is noisy: ${count} scatter${doubtful.length === 1 ? "s" : ""} enough to change the conclusion; close other programs, or raise --time`;
}

export function warnOfNoise(speeds: Speed[], onlyFastest?: boolean): void {
  const warning = noiseWarning(speeds, onlyFastest);
  if (warning) warn(warning);
}
