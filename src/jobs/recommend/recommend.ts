import { overallStatistics } from "../../measure/errors.js";
import { domainOf, search } from "../../measure/search.js";
import type { ErrorStatistics } from "../../measure/statistics.js";
import { SHAPE_ERROR } from "../../numerics/faddeeva/hartmann-tran.js";
import type { Axes } from "../../routines/axes.js";
import type { Grid } from "../../routines/grid.js";
import type { Routine } from "../../routines/routine.js";
import { REFERENCE_ERROR } from "../../support/constants.js";
import { InputError } from "../../support/input-error.js";
import type { Progress } from "../../support/progress.js";
import { subsample } from "../../support/spacing.js";
import { type Speed, speedsOf } from "../timing/bench.js";
import { pointsOfList } from "../timing/workload.js";

/** Where error and time are measured, and for how long each routine is timed. Progress counts two steps a routine. */
export interface Conditions {
  /** A domain, which is searched between its points too; or a program's own points. */
  axes: Axes | Grid;
  milliseconds: number;
  progress?: Progress;
}

export interface Assessment {
  routine: Routine;
  errors: ErrorStatistics;
}

export interface Candidate extends Speed {
  max_rel_error: number;
}

export interface Recommendation {
  /** Fastest first. */
  qualified: Candidate[];
  /** Nearest first. */
  missed: Assessment[];
}

const TIMED_YS = 9;

/** The largest error of each routine, between the points too. */
export async function assess(routines: Routine[], { axes, progress }: Conditions): Promise<Assessment[]> {
  const assessments: Assessment[] = [];
  for (const routine of routines) {
    const errors =
      "x" in axes
        ? await search(routine, domainOf(axes))
        : (await overallStatistics([routine], axes, { strict: true }))[0];
    if (errors.count === 0) {
      throw new InputError("K underflows at all these points, so no relative error is defined; choose others");
    }
    assessments.push({ routine, errors });
    progress?.(1);
  }
  return assessments;
}

/** Adds the time on the same domain. Fastest first. No error counts as smaller than the reference's own. */
export async function timed(
  assessments: Assessment[],
  { axes, milliseconds, progress }: Conditions,
): Promise<Candidate[]> {
  const routines = assessments.map(({ routine }) => routine);
  const points = "x" in axes ? { x: axes.x.values, ys: subsample(axes.y.values, TIMED_YS) } : pointsOfList(axes);
  const speeds = await speedsOf(routines, { ...points, milliseconds }, progress);
  return speeds
    .map((speed, i) => ({
      ...speed,
      max_rel_error: Math.max(
        routines[i].comparison.method.shape ? SHAPE_ERROR : REFERENCE_ERROR,
        assessments[i].errors.largest,
      ),
    }))
    .sort((a, b) => a.ns_per_point - b.ns_per_point);
}

export async function recommend(routines: Routine[], trial: Conditions, tolerance: number): Promise<Recommendation> {
  const assessments = await assess(routines, trial);
  const qualifies = ({ errors }: Assessment): boolean => errors.largest <= tolerance;
  const missed = assessments.filter((assessment) => !qualifies(assessment));
  trial.progress?.(missed.length);
  return {
    qualified: await timed(assessments.filter(qualifies), trial),
    missed: missed.sort((a, b) => a.errors.largest - b.errors.largest || 0),
  };
}
