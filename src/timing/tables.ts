import { PRINTED_TIMES, PRINTED_TIMES_MACHINE, TIMED, TIMING_YS, YARDSTICK } from "../methods/paper.js";
import { type Block, type ColumnView, type Result, table } from "../output/document.js";
import { listed, measured, plain, scientific } from "../support/numerals.js";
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

export function benchBlocks(records: BenchRecord[], { xLabel, machine, isPaperGrid }: BenchContext): Block[] {
  const ranking = judgeRanking(records);
  const where = isPaperGrid ? "here" : "on this grid, which is not the paper's";
  return [
    `Time in µs for x = ${xLabel}, as median ± half the interquartile range (${machine}):`,
    ...measuredTables(records),
    ...(isPaperGrid ? printedTable(records) : []),
    ...(ranking ? [`The paper's ranking (${PAPER_ORDER}) ${ranking.verdict} ${where}. ${ranking.detail}`] : []),
  ];
}

export function benchResult(records: BenchRecord[], context: BenchContext): Result {
  return { fields: BENCH_FIELDS, records: [records], blocks: benchBlocks(records, context) };
}

export function noiseWarning(speeds: Speed[]): string | undefined {
  const noisy = [...new Set(speeds.filter(isNoisy).map((speed) => speed.method))];
  if (noisy.length === 0) return undefined;
  return `the machine is noisy: the times of ${listed(noisy)} scatter widely; close other programs, or raise --time`;
}
