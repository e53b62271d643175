import { PRINTED_TIMES, PRINTED_TIMES_MACHINE, TIMED, TIMING_YS, YARDSTICK } from "../methods/paper.js";
import { type Block, type ColumnView, type Result, table } from "../output/document.js";
import { counted, measured, plain, scientific } from "../support/numerals.js";
import { warn } from "../support/progress.js";
import type { BenchRecord, Speed } from "./bench.js";
import { judgeRanking, PAPER_ORDER } from "./ranking.js";
import { isNoisy } from "./statistics.js";

export interface BenchContext {
  xLabel: string;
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

function timeWithSpread({ median_us, spread_us }: BenchRecord): string {
  const median = measured(median_us);
  return `${median} ± ${spread_us.toFixed(median.split(".")[1]?.length ?? 0)}`;
}

function measuredTables(records: BenchRecord[]): Block[] {
  const ys = [...new Set(records.map((record) => record.y))];
  const rows = records.filter((record) => record.y === ys[0]);
  const cellAt = (row: BenchRecord, y: number): BenchRecord =>
    records.find((cell) => cell.method === row.method && cell.backend === row.backend && cell.y === y) ?? row;
  const yardstick = rows.length > 1 ? rows.find((row) => row.method === YARDSTICK) : undefined;
  const names: ColumnView<BenchRecord>[] = [
    ["method", "text", (row) => row.method],
    ["back end", "text", (row) => row.backend],
  ];
  const blocks: Block[] = [];
  for (let first = 0; first < ys.length; first += YS_ACROSS) {
    const across = (title: string, text: (cell: BenchRecord) => string): ColumnView<BenchRecord>[] =>
      ys.slice(first, first + YS_ACROSS).map((y) => [title + plain(y, 4), "number", (row) => text(cellAt(row, y))]);
    const ratios = yardstick
      ? across("ratio, ", (cell) => measured(cell.median_us / cellAt(yardstick, cell.y).median_us))
      : [];
    blocks.push(
      table(rows, [...names, ...across("y = ", timeWithSpread)]),
      `${yardstick ? `Time as a multiple of ${YARDSTICK}'s, and largest` : "Largest"} relative error, for each y:`,
      table(rows, [...names, ...ratios, ...across("error, ", (cell) => scientific(cell.max_rel_error, 2))]),
    );
  }
  return blocks;
}

function printedTable(records: BenchRecord[]): Block[] {
  const names = TIMED.filter((name) => records.some((record) => record.method === name));
  const columns = TIMING_YS.flatMap((y, i) => (records.some((record) => record.y === y) ? [i] : []));
  if (names.length === 0 || columns.length === 0) return [];
  const view = (title: string, text: (times: number[], i: number) => string): ColumnView<string>[] =>
    columns.map(
      (i): ColumnView<string> => [`${title}${TIMING_YS[i]}`, "number", (name) => text(PRINTED_TIMES[name], i)],
    );
  return [
    `The paper's Table 1, in µs, from another machine (${PRINTED_TIMES_MACHINE}):`,
    table(names, [
      ["method", "text", (name) => name],
      ...view("y = ", (times, i) => String(times[i])),
      ...view("ratio, ", (times, i) => measured(times[i] / PRINTED_TIMES[YARDSTICK][i])),
    ]),
  ];
}

export function benchBlocks(
  records: BenchRecord[],
  { xLabel, machine, isPaperGrid }: BenchContext,
  withPrinted: boolean = true,
): Block[] {
  const ranking = judgeRanking(records);
  const where = isPaperGrid ? "here" : "on this grid, which is not the paper's";
  const isNumpy = records.some(({ backend }) => backend === "numpy");
  const verdict = isNumpy
    ? `${ranking?.verdict} ${where}. ${ranking?.detail}`
    : `is for NumPy, and \`pvoigt bench --backend numpy\` tests it. Our kernels have an order of their own. ${ranking?.orders}`;
  return [
    `Time in µs for x = ${xLabel}, as median ± half the interquartile range (${machine}):`,
    ...measuredTables(records),
    ...(isPaperGrid && withPrinted ? printedTable(records) : []),
    ...(ranking ? [`The paper's ranking (${PAPER_ORDER}) ${verdict}`] : []),
  ];
}

export function benchResult(records: BenchRecord[], context: BenchContext): Result {
  return { fields: BENCH_FIELDS, records: [records], blocks: benchBlocks(records, context) };
}

/**
 * A warning if noise could change the conclusion: the order of the times for one y, or with `onlyFastest` which of
 * them wins. A time that stands alone is the conclusion itself.
 */
export function noiseWarning(speeds: (Speed & { y?: number })[], onlyFastest: boolean = false): string | undefined {
  // Other work that took turns raises the mean, and may have raised the median by a share of that.
  const play = ({ spread_us, mean_us, median_us }: Speed): number => Math.max(spread_us, (mean_us - median_us) / 4);
  const doubtful = speeds.filter((speed) => {
    const others = speeds.filter((other) => other !== speed && other.y === speed.y);
    const [fastest] = [speed, ...others].sort((a, b) => a.median_us - b.median_us);
    const rivals = onlyFastest && speed !== fastest ? [fastest] : others;
    const couldSwap = (other: Speed): boolean =>
      Math.abs(other.median_us - speed.median_us) < play(speed) + play(other);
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
