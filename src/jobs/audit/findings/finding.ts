// A detector proposes candidates. One that holds on fresh points becomes a finding.

import type { Box } from "../../../measure/box.js";
import type { Step } from "../../../measure/seams.js";
import type { Sample } from "../../../measure/statistics.js";
import type { CalledPoint } from "../measure/outcome.js";
import { rowOf } from "../measure/points.js";
import type { Statement } from "./statement.js";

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
  | "gaussian"
  | "table"
  | "part"
  | "side"
  | "order"
  | "hole"
  | "piece"
  | "mixture";

/** What the routine would give along a row, if a statement were true. NaN stands for any value that is not finite. */
export type Model = (row: Sample) => ArrayLike<number>;

/** For each point of a row, whether a finding accounts for its error. */
export type Coverage = (row: Sample) => (i: number) => boolean;

export interface Candidate {
  statement: Statement;
  diagnosis?: Diagnosis;
  /** With a model, the place where it holds is sought, and it covers the points whose values it gives. */
  model?: Model;
  /** Whether the model must be met to the last bit. Nothing does that by chance, so a narrow place will do. */
  isExact?: boolean;
  /** Without a model: tests the statement at points that had no part in making it. */
  retest?(): Promise<boolean>;
  covers?: Coverage;
}

export interface Finding {
  statement: Statement;
  diagnosis?: Diagnosis;
  covers: Coverage;
  /** Where its model was tested. */
  place?: Box;
  /** The domain, whose own bounds need no mention; missing for a place beyond it. */
  domain?: Box;
  /** A bound on the relative difference between the routine and the model there. */
  agreement?: number;
  /** Whether the model gives wrong values of the routine outside that place too. */
  holdsElsewhere?: boolean;
  /** The jump that it is about. */
  jump?: Step;
  /** Of a complex routine: the index of its part, unless it holds for both. */
  part?: number;
}

export const COVERS_NOTHING: Coverage = () => () => false;

export function pointwise(valueAt: (x: number, y: number, expected: number, value: number) => number): Model {
  return ({ x, y, exact, out }) => x.map((at, i) => valueAt(at, y, exact[i], out[i]));
}

export function coversPoint({ covers }: Finding, point: CalledPoint): boolean {
  return covers(rowOf(point))(0);
}

export function coveredByNone(findings: Finding[]): Coverage {
  return (row) => {
    const tests = findings.map(({ covers }) => covers(row));
    return (i) => !tests.some((isCovered) => isCovered(i));
  };
}

/** These say that the routine and the call disagree about what its arguments or its result mean. */
export function isConventionError({ diagnosis }: Finding): boolean {
  return diagnosis !== undefined && ["factor", "width", "shift", "swap", "part"].includes(diagnosis);
}

/** A second finding of the same kind is no news. */
export function kindOf({ statement }: Finding): Statement["kind"] {
  return statement.kind === "growing scatter" ? "scatter" : statement.kind;
}
