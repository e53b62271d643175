import { availableParallelism } from "node:os";
import { TIMED, TIMING_GRID, TIMING_YS, YARDSTICK } from "../methods/paper.js";
import { findMethod } from "../methods/registry.js";
import { builtIn, type Routine } from "../routine/routine.js";
import { US_STANDARD } from "../spectrum/atmosphere.js";
import { SYNTHETIC_LABEL, syntheticLines } from "../spectrum/synthetic.js";
import { counted } from "../support/numerals.js";
import type { Progress } from "../support/progress.js";
import { linear, thinned } from "../support/spacing.js";
import { type BenchRecord, bench } from "../timing/bench.js";
import { judgeRanking, PAPER_ORDER } from "../timing/ranking.js";
import { benchSpectrum, judgeFactorOfTwo } from "../timing/spectrum-bench.js";
import type { Claim } from "./measure.js";

const LEVELS = 5;
const SUMMED = [YARDSTICK, "kielkopf", "matveev"];

export const SPEED_STEPS: number = (TIMED.length + 1) * TIMING_YS.length + SUMMED.length + 1;

function routines(names: string[]): Routine[] {
  return names.map((name) => builtIn(findMethod(name)));
}

/** The paper's two statements on speed, tried on this machine, and the timing table behind the first. */
export async function speedClaims(
  milliseconds: number,
  progress?: Progress,
): Promise<{ claims: Claim[]; table: BenchRecord[] }> {
  const workload = { x: linear(0, 100, TIMING_GRID.xCount), ys: TIMING_YS, milliseconds };
  const table = await bench(routines([...TIMED, "reference"]), workload, progress);
  const job = {
    lines: syntheticLines(),
    wavenumbers: linear(16, 17, 10001),
    levels: thinned(US_STANDARD, LEVELS),
    cutoff: Infinity,
    threads: Math.min(4, availableParallelism()),
  };
  const [ranking, factor] = [
    judgeRanking(table),
    judgeFactorOfTwo(await benchSpectrum(routines(SUMMED), job, milliseconds, progress)),
  ];
  if (!ranking || !factor) throw new Error("the paper's methods were not all timed");
  const backend = table[0].backend === "simd" ? "SIMD" : "JavaScript";
  const claims = [
    {
      id: "timing-ranking",
      statement: "The order of speed, in NumPy",
      claimed: PAPER_ORDER,
      measured: ranking.detail,
      basis: `our ${backend} kernels, which skip exponentials in the wings, on x = ${TIMING_GRID.x}; within 5 % is a tie`,
      verdict: ranking.verdict,
    },
    {
      id: "xsec-factor",
      statement: "Cross sections with Kielkopf or Matveev, in NumPy",
      claimed: `over twice as slow as with ${YARDSTICK}`,
      measured: factor.detail,
      basis: `the same kernels on ${SYNTHETIC_LABEL}, ${counted(LEVELS, "level")} and ${counted(job.threads, "thread")}`,
      verdict: factor.verdict,
    },
  ];
  return { claims, table };
}
