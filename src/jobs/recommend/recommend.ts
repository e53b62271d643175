import { domainOf, search } from "../../measure/search.js";
import type { ErrorStatistics } from "../../measure/statistics.js";
import { SHAPE_ERROR } from "../../numerics/faddeeva/hartmann-tran.js";
import type { Axes } from "../../routines/axes.js";
import type { Routine } from "../../routines/routine.js";
import { REFERENCE_ERROR } from "../../support/constants.js";
import { InputError } from "../../support/input-error.js";
import type { Progress } from "../../support/progress.js";
import { subsample } from "../../support/spacing.js";
import { type Speed, speedsOf } from "../timing/bench.js";

/** Where error and time are measured, and for how long each routine is timed. Progress counts two steps a routine. */
export interface Trial {
  axes: Axes;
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
export async function assess(routines: Routine[], { axes, progress }: Trial): Promise<Assessment[]> {
  const assessments: Assessment[] = [];
  for (const routine of routines) {
    const errors = await search(routine, domainOf(axes));
    if (errors.count === 0) {
      throw new InputError("--x and --y: K underflows on the whole domain, so no relative error is defined; widen it");
    }
    assessments.push({ routine, errors });
    progress?.(1);
  }
  return assessments;
}

/** Adds the time on the same domain. Fastest first. No error counts as smaller than the reference's own. */
export async function timed(assessments: Assessment[], { axes, milliseconds, progress }: Trial): Promise<Candidate[]> {
  const routines = assessments.map(({ routine }) => routine);
  const speeds = await speedsOf(
    routines,
    { x: axes.x.values, ys: subsample(axes.y.values, TIMED_YS), milliseconds },
    progress,
  );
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

export async function recommend(routines: Routine[], trial: Trial, tolerance: number): Promise<Recommendation> {
  const assessments = await assess(routines, trial);
  const qualifies = ({ errors }: Assessment): boolean => errors.largest <= tolerance;
  const missed = assessments.filter((assessment) => !qualifies(assessment));
  trial.progress?.(missed.length);
  return {
    qualified: await timed(assessments.filter(qualifies), trial),
    missed: missed.sort((a, b) => a.errors.largest - b.errors.largest || 0),
  };
}
