import * as Plot from "@observablehq/plot";
import { PAPER_CRITERION } from "../../support/constants.js";
import { type LegendEntry, lineEntry } from "./legend.js";
import { INK, type Stroke } from "./style.js";

const STROKE: Stroke = { colour: INK, dash: "2 3" };

export const CRITERION_ENTRY: LegendEntry = lineEntry("10⁻⁴ criterion", STROKE);

/** The paper's criterion, as a level line across an axis of errors. */
export function criterionRule(): Plot.Markish {
  return Plot.ruleY([PAPER_CRITERION], { stroke: STROKE.colour, strokeDasharray: STROKE.dash });
}
