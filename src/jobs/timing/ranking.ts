import { TIMED } from "../../numerics/methods/paper.js";
import { listed, plain } from "../../support/numerals.js";
import type { BenchRecord } from "./bench.js";
import { TIE_RATIO } from "./statistics.js";

/** The paper's order, fastest first. It does not separate Kielkopf from Matveev. */
const TIERS = [["hum1wei24"], ["kielkopf", "matveev"], ["zpf16h"], ["weideman24"]];

export const PAPER_ORDER = TIERS.map((tier) => tier.join(" and ")).join(", then ");

export interface Judgement {
  verdict: "holds" | "holds in part" | "does not hold";
  /** The measurement behind the verdict, in sentences. */
  detail: string;
  /** The measurement alone. */
  orders: string;
}

/** Undefined unless all five of the paper's methods were timed. Of two back ends, the first counts. */
export function judgeRanking(records: BenchRecord[]): Judgement | undefined {
  if (!TIMED.every((name) => records.some((record) => record.method === name))) return undefined;
  const tierOf = ({ method }: BenchRecord): number => TIERS.findIndex((tier) => tier.includes(method));
  const rows = [...new Set(records.map((record) => record.y))].map((y) => {
    const cells = TIMED.flatMap((name) => records.find((record) => record.y === y && record.method === name) ?? []);
    cells.sort((a, b) => a.median_us - b.median_us);
    const holds = cells.every((a) =>
      cells.every((b) => tierOf(a) >= tierOf(b) || a.median_us <= TIE_RATIO * b.median_us),
    );
    const sign = (i: number): string => (cells[i].median_us <= TIE_RATIO * cells[i - 1].median_us ? " ≈ " : " < ");
    return { y, holds, order: cells.map((cell, i) => (i > 0 ? sign(i) : "") + cell.method).join("") };
  });
  const held = rows.filter((row) => row.holds);
  const sentences = (isJudged: boolean): string =>
    [...new Set(rows.map((row) => row.order))]
      .map((order) => {
        const same = rows.filter((row) => row.order === order);
        const judged = isJudged ? ` it ${same[0].holds ? "holds" : "does not hold"}` : "";
        return `At y = ${listed(same.map((row) => plain(row.y)))}${judged}: ${order}.`;
      })
      .join(" ");
  const verdict = held.length === rows.length ? "holds" : held.length > 0 ? "holds in part" : "does not hold";
  return { verdict, detail: sentences(true), orders: sentences(false) };
}
