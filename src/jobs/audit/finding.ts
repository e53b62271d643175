// What the audit may say beyond what it measured. Nothing here is printed before verify.ts has tried it.

import type { Box } from "../../measure/box.js";
import type { Point, Sample } from "../../measure/statistics.js";
import type { Quantity } from "../../numerics/methods/quantity.js";
import type { GridOptions } from "../../routines/axes.js";
import type { CallOrigin } from "../../routines/language.js";
import type { Routine } from "../../routines/routine.js";
import type { Measurement } from "./measure/measure.js";
import type { Context } from "./measure/survey.js";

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
  | "order"
  | "hole"
  | "piece"
  | "mixture";

/** What the routine would give along a row, if a cause were true. NaN stands for any value that is not finite. */
export type Model = (row: Sample) => ArrayLike<number>;

/** How to take a fault out. Either way may be missing. */
export interface Undo {
  /** The user's call, mended. */
  call?(origin: CallOrigin): string | undefined;
  /** The routine, with its arguments and results mended around it. */
  around?(routine: Routine): Routine;
  /** What to add to the command, if that is the remedy. */
  flags?: { unitPeak?: true; quantity?: Quantity };
}

export interface Cause {
  diagnosis?: Diagnosis;
  /** What is wrong, without the place. */
  text: string | ((place: Box) => string);
  /** The verifier finds the place where a model holds. */
  model?: Model;
  /** Whether nothing could match the model by chance, so that a narrow place will do. */
  isExact?: boolean;
  /** Where no model gives the very values: tries the cause at points that had no part in finding it. */
  trial?(): Promise<boolean>;
  /** For such a cause: whether it accounts for the error at a point. */
  explains?(point: Point): boolean | Promise<boolean>;
  undo?: Undo;
  /** A fault that the text names too, though it is undone apart. */
  covers?: Diagnosis;
}

/** A cause that has come through its trial. */
export interface Verified extends Cause {
  text: string;
  /** The text without the place. */
  what?: string;
  /** Missing if it holds for the whole line, or if its text says where. */
  place?: Box;
}

/** Proposes causes for a wrong point. */
export type Hypothesis = (context: Context, seed: Point) => Cause[] | Promise<Cause[]>;
/** Proposes a fault of the whole line. It sees both parts of a complex routine. */
export type WholeHypothesis = (measurement: Measurement) => Cause | undefined | Promise<Cause | undefined>;

export interface Region extends Box {
  tolerance: number;
}

export interface CauseClaim {
  kind: "cause";
  context: Context;
  seed: Point;
  cause: Cause;
  place?: Box;
}

/** The routine is within a tolerance there. */
export interface RegionClaim {
  kind: "region";
  parts: Context[];
  region: Region;
  /** Another region, in the light of the samples that refuted this one. */
  narrowed(samples: Sample[], round: number): Promise<Region | undefined>;
  /** Once it holds: the search that showed it. */
  search?: Context[];
}

/** Undoing the causes turns one routine into the other, which is far better. */
export interface CorrectionClaim {
  kind: "correction";
  before: Context[];
  after: Context[];
  causes: Cause[];
}

/** An audit with further flags passes, but for the checks that fail in its measurement. */
export interface StepClaim {
  kind: "step";
  flags: GridOptions & { tolerance?: number };
  search: Context[];
  measurement?: Measurement;
}

export type Claim = CauseClaim | RegionClaim | CorrectionClaim | StepClaim;

/** A claim holds, or else it may leave a narrower one. */
export type Trial<Some extends Claim> = { holds: Some } | { narrowed?: Some };
