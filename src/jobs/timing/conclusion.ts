// What a timing comes to, in sentences.

import { PRINTED_TIMES, PRINTED_TIMES_MACHINE, TIMED, TIMING_STANDARD } from "../../numerics/methods/paper.js";
import { errorInWords, listed, measured, plain } from "../../support/numerals.js";
import { extent, maxBy } from "../../support/spacing.js";
import type { BenchRecord, Speed } from "./bench.js";
import { judgeRanking, PAPER_ORDER } from "./ranking.js";
import { isTie } from "./statistics.js";

/** One routine on one back end, over all y. Its times are sums. */
export interface Total extends Speed {
  label: string;
  cells: BenchRecord[];
  max_rel_error: number | null;
}

/** In the order of the records. */
export function totalsOf(records: BenchRecord[]): Total[] {
  const firsts = records.filter(({ y }) => y === records[0].y);
  return firsts.map((first) => {
    const cells = records.filter(({ method, backend }) => method === first.method && backend === first.backend);
    const sum = (key: "median_us" | "mean_us" | "spread_us"): number => cells.reduce((all, cell) => all + cell[key], 0);
    const errors = cells.flatMap(({ max_rel_error }) => max_rel_error ?? []);
    const hasOtherBackend = firsts.some((other) => other !== first && other.method === first.method);
    return {
      ...first,
      label: hasOtherBackend ? `${first.method} (${first.backend})` : first.method,
      cells,
      median_us: sum("median_us"),
      mean_us: sum("mean_us"),
      spread_us: sum("spread_us"),
      max_rel_error: errors.length > 0 ? Math.max(...errors) : null,
    };
  });
}

export function fastestInWords(totals: Total[]): string {
  const [best, ...others] = totals.toSorted((a, b) => a.median_us - b.median_us);
  const error = best.max_rel_error === null ? "" : `, at an error of up to ${errorInWords(best.max_rel_error)}`;
  if (others.length === 0)
    return `${best.label} takes ${measured((1000 * best.median_us) / best.points / best.cells.length)} ns a point${error}.`;
  const tied = others.filter((other) => isTie(best, other));
  const slower = others.filter((other) => !tied.includes(other));
  const leads = [...new Set([...slower.slice(0, 1), ...slower.slice(-1)])].map(
    ({ label, median_us }) => `${measured(median_us / best.median_us)} times as fast as ${label}`,
  );
  if (tied.length === 0) return `${best.label} is fastest${error}: ${listed(leads)}.`;
  const tie = `${listed([best, ...tied].map(({ label }) => label))} tie: their times differ by less than the noise.`;
  return slower.length === 0 ? tie : `${tie} ${best.label} is ${listed(leads)}.`;
}

export function paperInWords(records: BenchRecord[], isPaperGrid: boolean): string[] {
  const ranking = judgeRanking(records);
  if (!ranking || records[0].y === null) return [];
  const ratios = TIMED.filter((name) => name !== TIMING_STANDARD).map((name) => {
    const range = extent(PRINTED_TIMES[name].map((time, i) => time / PRINTED_TIMES[TIMING_STANDARD][i]));
    return `${name} ${range.map((ratio) => ratio.toFixed(1)).join(" to ")}`;
  });
  const printed = `In the paper's Table 1 (${PRINTED_TIMES_MACHINE}), ${TIMING_STANDARD} takes ${extent(PRINTED_TIMES[TIMING_STANDARD]).join(" to ")} µs, and ${listed(ratios)} times that.`;
  const where = isPaperGrid ? "here" : "on this grid, which is not the paper's";
  const verdict = records.some(({ backend }) => backend === "numpy")
    ? `The paper's ranking (${PAPER_ORDER}) ${ranking.verdict} ${where}. ${ranking.detail}`
    : "The paper's ranking is for NumPy; `pvoigt bench --backend numpy` tests it.";
  return [`${isPaperGrid ? `${printed} ` : ""}${verdict}`];
}

/** The verdict of `--max-ratio`, on the records of a race. */
export function ratioVerdict(
  records: BenchRecord[],
  limit: number,
  label: string,
): { isFailed: boolean; text: string } {
  const [first, ...others] = totalsOf(records);
  const cells = others.flatMap(({ label, cells }) =>
    cells.map((cell) => ({ label, y: cell.y, ratio: 0, least: 0, most: 0, ...cell.race })),
  );
  const isFailed = cells.some(({ least }) => least > limit);
  const [worst = cells[0]] = maxBy(cells, ({ ratio, least }) => (isFailed && least <= limit ? NaN : ratio));
  const where = worst.y === null ? label : `${label} at y = ${listed(first.cells.map(({ y }) => plain(y, 4)))}`;
  const figure = `${worst.label} takes ${isFailed ? "" : "up to "}${measured(worst.ratio)} times as long as ${first.label}`;
  const range = `${worst.y === null ? "" : `at y = ${plain(worst.y, 4)}; `}${measured(worst.least)} to ${measured(worst.most)} within the noise`;
  const isOpen = !isFailed && cells.some(({ most }) => most > limit);
  const doubt = isOpen ? " The noise leaves it open whether the limit is kept; raise --time for a sure answer." : "";
  return {
    isFailed,
    text: `${isFailed ? "Failed" : "Passed"} for ${where}: ${figure} (${range}), and the limit is ${limit}.${doubt}`,
  };
}
