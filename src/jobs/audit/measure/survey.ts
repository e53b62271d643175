import type { Step } from "../../../measure/seams.js";
import type { Domain } from "../../../measure/search.js";
import { rangeAround } from "../../../measure/search.js";
import type { ErrorStatistics, Point, Sample } from "../../../measure/statistics.js";
import type { Part } from "../../../numerics/methods/quantity.js";
import type { Routine } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import type { Settings } from "../settings.js";

/** What the search of the domain saw. Every check starts from it. */
export interface Context extends Settings {
  /** One real-valued part of the `whole`, which always gets ascending x; `unsorted` is the same without that help. */
  routine: Routine;
  whole: Routine;
  unsorted: Routine;
  part: Part;
  samples: Sample[];
  /** Those of the samples that run along all x, or a table's own rows. */
  fullRows: Sample[];
  seams: Step[];
  tally: ErrorStatistics;
}

/** What a check measured. It knows nothing of causes. */
export interface Outcome {
  status: "pass" | "fail" | "skip";
  summary: string;
  worst?: Point;
  /** A point that shows the fault, if that lies in no single point. */
  witness?: Point;
  /** The √2 σ with which a profile was called there, if not the usual one. */
  unit?: number;
  /** The kind of failure, where that is more than a wrong value; and the edges at which it was seen. */
  seen?: "company" | "unsorted" | "arrays" | "zero width" | "ratio edge" | "crash" | "not finite";
  edges?: string[];
  /** Points beyond the domain that bear on it. */
  evidence?: Sample[];
  /** The jump, if that is the fault. */
  seam?: Step;
  seconds?: number;
}

export type Outcomes = Record<string, Outcome>;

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
    : subsample(
        domain.ys.filter((y) => y >= 0),
        preferred.length,
      );
}
