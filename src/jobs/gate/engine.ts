// A baseline's entry holds a routine's errors on a grid, on the whole plane, or at a program's own points. Each of the
// three has an engine, and nothing outside the engines asks which one is in use.

import type { Point } from "../../measure/statistics.js";
import type { Axes } from "../../routines/axes.js";
import type { Grid } from "../../routines/grid.js";
import type { Routine } from "../../routines/routine.js";
import type { Errors } from "./baseline/entry.js";
import type { LimitCheck } from "./limit-check.js";

/** The points at which `--max-error` is checked. With axes, it can search between them. */
export interface Area {
  grid: Grid;
  axes?: Axes;
}

export interface Coverage {
  /** The part of the plane that the verdict is for. */
  where: string;
  /** What a user might think was covered, and was not; and what else there is to know. In sentences. */
  gaps: string[];
  notes: string[];
}

export interface Recording {
  errors: Errors;
  /** As in "on the 9 points of a.csv". */
  where: string;
  /** The largest finite error. */
  worst: Pick<Point, "x" | "y"> & { error: number };
  hasNonFinite: boolean;
}

export interface Engine {
  area(routine: Routine): Promise<Area>;
  /** Measures one routine, on each of its back ends. */
  record(backends: Routine[]): Promise<Recording>;
  /** Holds a routine to the stored errors. With none stored, there is nothing to compare. */
  compare(routine: Routine, slack: number): Promise<LimitCheck[]>;
  coverage(routine: Routine): Promise<Coverage>;
}
