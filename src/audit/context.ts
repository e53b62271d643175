import type { Step } from "../accuracy/seams.js";
import type { Domain } from "../accuracy/search.js";
import { rangeAround } from "../accuracy/search.js";
import type { Point, Sample, Tally } from "../accuracy/tally.js";
import type { Part } from "../methods/quantity.js";
import type { CallOrigin } from "../routine/language.js";
import type { Routine } from "../routine/routine.js";
import { thinned } from "../support/spacing.js";

export interface AuditDomain extends Domain {
  /** Whether the user narrowed an axis. If not, the edges beyond it are tried too. */
  isXNarrowed: boolean;
  isYNarrowed: boolean;
}

/** What the search of the domain saw. Every check starts from it. */
export interface Context extends AuditDomain {
  /** One real-valued part of the `whole`, which always gets ascending x; `unsorted` is the same without that help. */
  routine: Routine;
  whole: Routine;
  unsorted: Routine;
  part: Part;
  tolerance: number;
  samples: Sample[];
  /** Those of the samples that run along all x, or a table's own rows. */
  fullRows: Sample[];
  seams: Step[];
  tally: Tally;
}

export type Diagnosis =
  | "formula"
  | "factor"
  | "width"
  | "shift"
  | "swap"
  | "cutoff"
  | "seam"
  | "overflow"
  | "precision"
  | "clamp"
  | "background"
  | "limit"
  | "table"
  | "part"
  | "side"
  | "order";

/** How to take a fault out. Either way may be missing. */
export interface Undo {
  /** The user's call, mended. */
  call?(origin: CallOrigin): string | undefined;
  /** The routine, with its arguments and results mended around it. */
  around?(routine: Routine): Routine;
  /** What to add to the command, if that is the remedy. */
  flag?: string;
}

export interface Cause {
  text: string;
  diagnosis?: Diagnosis;
  undo?: Undo;
  /** Whether it accounts for the error at another point, too. */
  holdsAt?(point: Point, unit?: number): boolean;
}

/** A point that is wrong, with what the check knows about it. */
export interface Fault extends Pick<Outcome, "unit" | "evidence" | "seam"> {
  point: Point;
}

/** Gives a cause if the routine does what it would do with that cause. */
export type Hypothesis = (context: Context, fault: Fault) => Cause | undefined | Promise<Cause | undefined>;
/** The same for a fault of the whole line. It sees both parts of a complex routine. */
export type WholeHypothesis = (parts: Context[]) => Cause | undefined | Promise<Cause | undefined>;

export interface Outcome {
  status: "pass" | "fail" | "skip";
  /** What was seen. */
  summary: string;
  worst?: Point;
  /** Where to look for the cause, if the fault lies in no single point. */
  witness?: Point;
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

export function within(sorted: Float64Array, value: number): boolean {
  return value >= sorted[0] && value <= sorted[sorted.length - 1];
}

export function holdsY(domain: Domain, y: number): boolean {
  return domain.ys.includes(y) || rangeAround(domain, y) !== undefined;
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
