import type { Step } from "../accuracy/seams.js";
import type { Domain } from "../accuracy/search.js";
import { type Point, pointAt, type Sample, type Tally } from "../accuracy/tally.js";
import type { Part } from "../methods/quantity.js";
import { callFor, toStandard } from "../routine/convention.js";
import { describeInput, readExpression } from "../routine/external/expression.js";
import { type Routine, RoutineError } from "../routine/routine.js";
import { place, plain } from "../support/numerals.js";
import { thinned } from "../support/spacing.js";

export interface AuditDomain extends Domain {
  /** Whether the user narrowed an axis. If not, the edges beyond it are tried too. */
  isXNarrowed: boolean;
  isYNarrowed: boolean;
}

/** What the search of the domain saw. Every check starts from it. */
export interface Context extends AuditDomain {
  routine: Routine;
  part: Part;
  tolerance: number;
  samples: Sample[];
  /** Those of the samples that run along all x, or a table's own rows. */
  fullRows: Sample[];
  seams: Step[];
  tally: Tally;
}

export type Diagnosis =
  "formula" | "factor" | "width" | "shift" | "swap" | "cutoff" | "seam" | "overflow" | "precision";

export interface Cause {
  text: string;
  diagnosis?: Diagnosis;
  /** The user's expression, mended. */
  correction?: string;
}

export interface Outcome {
  status: "pass" | "fail" | "skip";
  /** What was seen. */
  summary: string;
  worst?: Point;
  /** The √2 σ with which a profile was called there, if not the usual one. */
  unit?: number;
  /** If the check measured one itself. Otherwise one is sought at the worst point. */
  cause?: Cause;
  /** Points beyond the domain that bear on the cause. */
  evidence?: Sample[];
  /** The jump, if that is the fault. */
  seam?: Step;
}

export const NEEDS_CALLS: Outcome = {
  status: "skip",
  summary: "It needs points that a table does not hold; give the routine itself.",
};

/** Scores this close are the same fault, mirrored. */
const TIE = 1 - 1e-6;

/** The item with the highest score, and that score. Items that score NaN are passed over. */
export function worstOf<T>(items: Iterable<T>, score: (item: T) => number): [T, number] | [undefined, number] {
  let worst: [T, number] | [undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const value = score(item);
    if (value > worst[1]) worst = [item, value];
  }
  return worst;
}

/** The highest score among the samples, and a point that has it: at x = 0 if there is one, or else to the right. */
export function worstPoint(samples: Sample[], score: (row: Sample, i: number) => number): [Point | undefined, number] {
  const best = [0, 1, 2].map(() => ({ score: -Infinity, row: samples[0], place: -1 }));
  for (const row of samples) {
    for (let i = 0; i < row.x.length; i++) {
      const value = score(row, i);
      const side = best[row.x[i] === 0 ? 0 : row.x[i] > 0 ? 1 : 2];
      if (!(value > side.score)) continue;
      side.score = value;
      side.row = row;
      side.place = i;
    }
  }
  const highest = Math.max(...best.map((side) => side.score));
  const chosen = best.find((side) => side.place >= 0 && (side.score === highest || side.score >= TIE * highest));
  return [chosen && pointAt(chosen.row, chosen.place), highest];
}

export function within(sorted: Float64Array, value: number): boolean {
  return value >= sorted[0] && value <= sorted[sorted.length - 1];
}

export function holdsY({ ys, yRanges }: Domain, y: number): boolean {
  return ys.includes(y) || yRanges.some(([least, greatest]) => y >= least && y <= greatest);
}

/** The preferred y that the domain holds; if those are too few, some of its own on or above the axis. */
export function typicalYs(domain: Domain, preferred: number[], fewest: number = 1): number[] {
  const held = preferred.filter((y) => holdsY(domain, y));
  return held.length >= fewest
    ? held
    : thinned(
        domain.ys.filter((y) => y >= 0),
        preferred.length,
      );
}

/** The routine ran on the rest of the domain, so a crash elsewhere is a finding. */
export function crashText(error: unknown): string {
  if (!(error instanceof RoutineError)) throw error;
  const last = error.excerpt.filter((line) => line.startsWith("stderr: ")).slice(-1);
  return [error.message.replace(/^--\w+: |; try it.*/g, ""), ...last.map((line) => line.slice(8))].join(": ");
}

/** A value in the routine's own terms. A table's rows each have their own widths, so it stays K. */
export function ownValue({ scales, yardstick, grid }: Routine, value: number, unit?: number): string {
  return plain(grid ? value : value / toStandard(scales, yardstick.quantity, unit), 9);
}

/** The routine's own arguments, with every digit unless fewer are asked for. */
export function ownArguments({ origin }: Routine, at: number, fixed: number[], digits: number = 17): string {
  if ("text" in origin) return describeInput(readExpression(origin), at, fixed, digits);
  return `arguments ${[at, ...fixed].map((value) => plain(value, digits)).join(", ")}`;
}

/** The input, so that the user can try it. */
export function ownInput(routine: Routine, { x, y }: { x: number; y: number }, digits: number = 6): string {
  if (!routine.scales || routine.grid) return place(x, y, digits);
  const { at, fixed } = callFor({ x: Float64Array.of(x), y }, routine.scales);
  return `${place(x, y, digits)} (${ownArguments(routine, at[0], fixed)})`;
}

export function gotAndRight(routine: Routine, point: Point): string {
  const [got, right] = [ownValue(routine, point.value), ownValue(routine, point.expected)];
  return `${ownInput(routine, point)}: got ${got}, right is ${right}`;
}
