import { TIMED, TIMING_GRID, TIMING_STANDARD, TIMING_YS } from "../../numerics/methods/paper.js";
import { findMethod } from "../../numerics/methods/registry.js";
import { builtIn, type Routine } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { counted } from "../../support/numerals.js";
import type { Progress } from "../../support/progress.js";
import { linear, subsample } from "../../support/spacing.js";
import { US_STANDARD } from "../spectrum/atmosphere.js";
import { LineCollector, type LineList, lineAt } from "../spectrum/lines.js";
import type { SpectrumJob } from "../spectrum/pool.js";
import { shapesOf } from "../spectrum/shapes.js";
import { SYNTHETIC_LABEL, syntheticLines } from "../spectrum/synthetic.js";
import { type BenchRecord, bench, speedsOf } from "../timing/bench.js";
import { processorName } from "../timing/machine.js";
import { numpyMethods, numpyRoutine } from "../timing/numpy.js";
import { type Judgement, judgeRanking, PAPER_ORDER } from "../timing/ranking.js";
import { benchSpectrum, judgeFactorOfTwo } from "../timing/spectrum-bench.js";
import type { Claim } from "./measure.js";

export interface SpeedFindings {
  claims: Claim[];
  /** The paper's table with our own kernels, and in NumPy if that is installed. */
  table: BenchRecord[];
  numpyTable: BenchRecord[];
}

const LEVELS = 5;
/** Every twenty-fifth line is summed, since each costs the same as its neighbours. */
const SUMMED_LINES = 96;
const SUMMED = [TIMING_STANDARD, "kielkopf", "matveev"];
export const SPEED_STEPS: number = (2 * TIMED.length + 1) * TIMING_YS.length + 2 * SUMMED.length + 1;

function someLines(): LineList {
  const [all, some] = [syntheticLines(), new LineCollector()];
  for (const index of subsample([...Array(all.count).keys()], SUMMED_LINES)) some.add(lineAt(all, index));
  return some.finish();
}

/** Center, scale, y and height of the lines at each level, as a Python module. */
function linesModule({ lines, levels }: SpectrumJob): string {
  const rows = levels.flatMap((level) => {
    const partitionRatios = Object.fromEntries(lines.species.map((index) => [index, 1]));
    const { center, scale, y, height } = shapesOf(
      lines,
      { level, partitionRatios, lines: [0, lines.count] },
      0,
      Infinity,
    );
    return [...center.keys()].map((i) => [center[i], scale[i], y[i], height[i]]);
  });
  return `LINES = ${JSON.stringify(rows)}\n`;
}

async function numpyFactor(
  job: SpectrumJob,
  milliseconds: number,
  progress?: Progress,
): Promise<ReturnType<typeof judgeFactorOfTwo>> {
  const others = { lines: linesModule(job) };
  const routines = await Promise.all(
    SUMMED.map((name) => numpyRoutine(name, `paper.cross_section(paper.${name}, x, lines.LINES)`, others)),
  );
  const speeds = await speedsOf(routines, { x: job.wavenumbers, ys: [0], milliseconds }, progress);
  return judgeFactorOfTwo(speeds.map(({ method, median_us }) => ({ method, ratio: median_us / speeds[0].median_us })));
}

/** The paper's two statements on speed are about NumPy, so only NumPy can judge them. */
export async function speedClaims(milliseconds: number, progress?: Progress): Promise<SpeedFindings> {
  const ours = (names: string[]): Routine[] => names.map((name) => builtIn(findMethod(name)));
  const workload = { x: linear(0, 100, TIMING_GRID.xCount), ys: TIMING_YS, milliseconds };
  const job: SpectrumJob = {
    lines: someLines(),
    wavenumbers: linear(16, 17, 10001),
    levels: subsample(US_STANDARD, LEVELS),
    cutoff: Infinity,
    sum: "direct",
    threads: 1,
  };
  const table = await bench(ours([...TIMED, "reference"]), workload, progress);
  const ourFactor = judgeFactorOfTwo(await benchSpectrum(ours(SUMMED), job, milliseconds, progress));
  const inNumpy = await numpyMethods().catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  const numpyTable = inNumpy ? await bench(inNumpy, workload, progress) : [];
  const judged = (
    found: Omit<Judgement, "orders"> | undefined,
    own?: string,
  ): Pick<Claim, "measured" | "verdict" | "isTimed"> => ({
    isTimed: true,
    measured: `${found?.detail ?? "NumPy was not found; install it, or set PYTHON."} Our own kernels, which do not count: ${own}`,
    verdict: found?.verdict ?? "not tested",
  });
  const claims = [
    {
      id: "timing-ranking",
      statement: "The order of speed, in NumPy",
      claimed: PAPER_ORDER,
      basis: `plain NumPy on ${processorName()}, on x = ${TIMING_GRID.x}; within 5 % is a tie`,
      ...judged(judgeRanking(numpyTable), judgeRanking(table)?.orders),
    },
    {
      id: "xsec-factor",
      statement: "Cross sections with Kielkopf or Matveev, in NumPy",
      claimed: `over twice as slow as with ${TIMING_STANDARD}`,
      basis: `the same code and processor, on ${SUMMED_LINES} of ${SYNTHETIC_LABEL}, at ${counted(LEVELS, "level")}`,
      ...judged(inNumpy && (await numpyFactor(job, milliseconds, progress)), ourFactor?.detail),
    },
  ];
  return { claims, table, numpyTable };
}
