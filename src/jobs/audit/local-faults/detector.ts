import type { Point } from "../../../measure/statistics.js";
import type { Candidate, Finding } from "../findings/finding.js";
import type { Outcomes } from "../measure/outcome.js";
import type { Survey } from "../measure/survey.js";
import { type Slice, slicesThrough } from "./slices.js";

/** A failing point, with all that a detector may look at. */
export interface Site {
  survey: Survey;
  outcomes: Outcomes;
  point: Point;
  known: Finding[];
  /** They are sampled once, when the first detector asks. */
  slices(): Promise<[alongX: Slice, alongY: Slice]>;
}

/** Proposes statements that would account for the failing point. */
export type LocalDetector = (site: Site) => Candidate[] | Promise<Candidate[]>;

export function siteAt(point: Point, survey: Survey, outcomes: Outcomes = {}, known: Finding[] = []): Site {
  let slices: ReturnType<Site["slices"]> | undefined;
  return {
    survey,
    outcomes,
    point,
    known,
    slices() {
      slices ??= slicesThrough(survey, point);
      return slices;
    },
  };
}
