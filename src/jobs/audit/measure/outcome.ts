// What each check measured, as numbers. It knows nothing of findings, and render/ makes the sentences.

import type { Range } from "../../../measure/lattice.js";
import type { Step } from "../../../measure/seams.js";
import type { Point, Sample } from "../../../measure/statistics.js";
import type { Ratio, Shape } from "../../../numerics/faddeeva/shape.js";
import type { Failure, Routine, Row } from "../../../routines/routine.js";
import type { ArgumentModel } from "./convention/argument-model.js";
import type { Measure } from "./shapes.js";

export type Check =
  "accuracy" | "sign" | "symmetry" | "continuity" | "edges" | "normalization" | "convention" | "batch" | "scale";

export type Status = "pass" | "fail" | "skip";

/** A point, with the widths that a profile had there if they were not the usual ones. */
export type CalledPoint = Point & Pick<Row, "unit" | "isLorentzian">;

export type SkipReason =
  | "table"
  | "all underflows"
  | "takes both signs"
  | "asymmetric"
  | "below the axis"
  | "no finite value"
  | "one sign of x"
  | "one point"
  | "no edge"
  | "not K"
  | "no peak or area"
  | "no peak"
  | "out of time"
  | "after a hang";

export interface AccuracyEvidence {
  kind: "accuracy";
  error: number;
  /** A point with few digits that shows that error. */
  example: Point;
  count: number;
  underflow: number;
  largestFinite: number;
  /** If the largest error is a tiny one at a tiny x: the worst other point. */
  beyondTinyX?: Point;
}

export interface SignEvidence {
  kind: "sign";
  total: number;
  wrong: number;
  skipsNegativeY: boolean;
}

export interface SymmetryEvidence {
  kind: "symmetry";
  pairs: number;
  difference: number;
  /** The mirror image of the worst point. */
  opposite: Point;
}

export interface ContinuityEvidence {
  kind: "continuity";
  jump?: Step;
  rise?: { from: Point; to: Point };
  hasNonFinite: boolean;
}

export type Edge =
  | { kind: "x = 0" | "tiny x" | "large x" | "y = 0" | "tiny y" | "large y" | "zero Gaussian width" | "way there" }
  | { kind: "ratio"; ratio: Ratio; shape: Shape };

export type EdgeFailure = { edge: Edge } & ({ point: CalledPoint } | { crash: Failure });

export interface EdgesEvidence {
  kind: "edges";
  tried: Edge[];
  /** The error that was allowed there. */
  limit: number;
  failures: EdgeFailure[];
  rows: Sample[];
}

export interface ShapeResult {
  measure: Measure;
  y: number;
  value: number;
  expected: number;
  error: number;
  isWrong: boolean;
}

export interface NormalizationEvidence {
  kind: "normalization";
  /** The worst y of each measure that the domain shows. */
  results: ShapeResult[];
  ys: number[];
  isAreaPartial: boolean;
}

export interface ConventionEvidence {
  kind: "convention error";
  model: ArgumentModel;
  /** The largest difference from the routine, as a fraction of the peak: as called, and with the model. */
  before: number;
  misfit: number;
  point: CalledPoint;
}

export type Arrangement =
  "descending" | "shuffled" | "y reordered" | "singly" | "center only" | "wings only" | "one y" | "alone";

export type BatchEvidence =
  | { kind: "batch change"; arrangement: Arrangement; before: Point; after: Point; change: number }
  | { kind: "batch crash"; arrangement: Arrangement; crash: Failure }
  | { kind: "array crash"; crash: Failure };

export interface ScaleEvidence {
  kind: "scale change";
  /** The range of Gaussian widths that was tried, and those that fail, ascending. */
  tried: Range;
  failingWidths: Float64Array;
  point: CalledPoint;
  /** What the value at the usual widths scales to. */
  scaledValue: number;
  isHeightOnly: boolean;
  rows: Sample[];
}

/** The routine gave no answer for this one point. */
export interface Hang {
  kind: "hang";
  routine: Routine;
  row: Row;
  seconds: number;
}

export type Evidence =
  | { kind: "skipped"; reason: SkipReason }
  | AccuracyEvidence
  | SignEvidence
  | SymmetryEvidence
  | ContinuityEvidence
  | EdgesEvidence
  | NormalizationEvidence
  | ConventionEvidence
  | BatchEvidence
  | ScaleEvidence
  | Hang
  | { kind: "table not finite" | "table peak" | "convention holds" | "global fault" | "batch holds" }
  | { kind: "nothing fits"; before: number }
  | { kind: "scale holds"; widths: Range; count: number }
  | { kind: "scale crash"; widths: Range; crash: Failure };

export interface Outcome {
  status: Status;
  evidence: Evidence;
  worst?: CalledPoint;
  /** A point that shows the fault, if that lies in no single point. */
  samplePoint?: Point;
  seconds?: number;
}

export type Outcomes = Partial<Record<Check, Outcome>>;

export function skipped(reason: SkipReason): Outcome {
  return { status: "skip", evidence: { kind: "skipped", reason } };
}

export function isOutOfTime({ evidence }: Outcome): boolean {
  return evidence.kind === "skipped" && evidence.reason === "out of time";
}

/** Whether only the order of x within a row was changed. */
export function isReordering(arrangement: Arrangement): boolean {
  return arrangement === "descending" || arrangement === "shuffled";
}

/** Whether `batch` saw a value depend on more than the order of its row. */
export function dependsOnBatch(batch?: Outcome): boolean {
  return batch !== undefined && "arrangement" in batch.evidence && !isReordering(batch.evidence.arrangement);
}

export function failedChecks(outcomes: Outcomes[]): Check[] {
  const checks = Object.keys(outcomes[0]) as Check[];
  return checks.filter((check) => outcomes.some((ofPart) => ofPart[check]?.status === "fail"));
}
