import type { Box } from "../../measure/box.js";
import type { Range } from "../../measure/lattice.js";
import { DENSE_POINTS } from "../../measure/refine.js";
import { type Domain, domainOf, rangeAround } from "../../measure/search.js";
import { chosenAxes, type GridOptions } from "../../routines/axes.js";
import type { Routine } from "../../routines/routine.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { InputError } from "../../support/input-error.js";
import { extent, subsample } from "../../support/spacing.js";

export interface AuditOptions extends GridOptions {
  tolerance?: number;
  scale?: Range;
  against?: string;
}

export interface Settings extends Domain {
  /** The flags that gave these. An axis that they leave alone is followed out to its edges. */
  options: AuditOptions;
  box: Box;
  tolerance: number;
}

export const AUDIT_DOMAIN = {
  x: "log:-1e5:-25:100,lin:-25:25:1001,log:25:1e5:100",
  y: "1e-8:1e4",
  xCount: 501,
  yCount: 49,
};
/** The audit keeps every point of its search, and adds up to DENSE_POINTS to each row. */
const MOST_SWEEP_POINTS = 1e7;

export async function settingsFor(routine: Routine, options: AuditOptions): Promise<Settings> {
  const domain = domainOf(await chosenAxes(options, AUDIT_DOMAIN, [routine]));
  const { xs, ys, yRanges } = domain;
  if ((xs.length + DENSE_POINTS) * ys.length > MOST_SWEEP_POINTS)
    throw new InputError("--x and --y make more than the 1e7 points that an audit takes; give ranges such as 0:25");
  const box = { x: extent(xs), y: extent(ys), ys: yRanges.length > 0 ? undefined : [...ys] };
  return { ...domain, options, box, tolerance: options.tolerance ?? PAPER_CRITERION };
}

export function holdsY(domain: Domain, y: number): boolean {
  return rangeAround(domain, y) !== undefined || domain.ys.includes(y);
}

/** The preferred y that the domain holds; if those are too few, some of its own on or above the axis. */
export function typicalYs(domain: Domain, preferred: number[], fewest: number = 1): number[] {
  const held = preferred.filter((y) => holdsY(domain, y));
  if (held.length >= fewest) return held;
  const aboveAxis = domain.ys.filter((y) => y >= 0);
  return subsample(aboveAxis, preferred.length);
}
