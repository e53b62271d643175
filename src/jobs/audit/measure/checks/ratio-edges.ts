// Code for a line beyond Voigt branches where one of its ratios is 0, and cancels where it is tiny.

import { sample } from "../../../../measure/sample.js";
import { RATIOS, type Ratio, type Shape, VOIGT_SHAPE } from "../../../../numerics/faddeeva/shape.js";
import { referenceFor } from "../../../../numerics/methods/shaped.js";
import { readExpression } from "../../../../routines/external/expression.js";
import { loadRoutine } from "../../../../routines/external/load.js";
import type { CallOrigin } from "../../../../routines/language.js";
import { crashOf, partsOf, type Row } from "../../../../routines/routine.js";
import type { Edge, EdgeFailure } from "../outcome.js";
import { errorIn, worstPoint } from "../points.js";
import type { Survey } from "../survey.js";

type RatioEdge = Extract<Edge, { kind: "ratio" }>;

const EDGE_VALUES = [0, 1e-6];

function edgeAt(origin: CallOrigin, ratio: Ratio, value: number): RatioEdge {
  const shape: Shape = { ...VOIGT_SHAPE, ...origin.shape, [ratio]: value };
  const isUnphysical = Math.abs(shape.narrowing_im) > shape.narrowing;
  return { kind: "ratio", ratio, shape: isUnphysical ? { ...shape, narrowing: value, narrowing_im: value } : shape };
}

async function failureAt(
  { whole, part }: Survey,
  origin: CallOrigin,
  edge: RatioEdge,
  rows: Row[],
  limit: number,
): Promise<EdgeFailure | undefined> {
  const comparison = { ...whole.comparison, method: referenceFor(edge.shape) };
  try {
    const other = await loadRoutine(
      whole.name,
      { ...origin, shape: edge.shape, onFailure: "give up" },
      comparison,
      whole.hasUnitPeak,
    );
    const routine = partsOf(other).find((each) => each.comparison.quantity === part) ?? other;
    const [point, error] = worstPoint(await sample(routine, rows), errorIn);
    other.calling?.stop();
    return point && error > limit ? { edge, point } : undefined;
  } catch (error) {
    return { edge, crash: crashOf(error) };
  }
}

export async function tryRatioEdges(
  survey: Survey,
  rows: Row[],
  limit: number,
): Promise<{ edge: Edge; failure?: EdgeFailure }[]> {
  const { origin, call } = survey.whole;
  if (origin.kind !== "call" || !call) return [];
  const { names } = readExpression(origin);
  const used = RATIOS.filter((name) => names.includes(name));
  const tried: { edge: Edge; failure?: EdgeFailure }[] = [];
  for (const edge of used.flatMap((ratio) => EDGE_VALUES.map((value) => edgeAt(origin, ratio, value))))
    tried.push({ edge, failure: await failureAt(survey, origin, edge, rows, limit) });
  return tried;
}
