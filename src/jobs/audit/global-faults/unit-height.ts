import { isWithin } from "../../../measure/box.js";
import { probe } from "../../../measure/sample.js";
import { bareCode, readExpression } from "../../../routines/external/expression.js";
import { userToStandard } from "../../../routines/routine.js";
import type { WholeHypothesis } from "../finding.js";
import { type Context, typicalYs } from "../measure/survey.js";

/** Room for single precision. */
const SAME = 1e-6;

async function hasOneHeight(context: Context, ys: number[]): Promise<boolean> {
  const centers = await probe(
    context.routine,
    typicalYs(context, ys, 2).map((y) => ({ x: 0, y })),
  );
  const heights = centers.map(({ value, y }) => value / userToStandard(context.routine, y));
  return heights.length > 1 && heights.every((height) => Math.abs(height / heights[0] - 1) < SAME);
}

/** A pseudo-Voigt of fixed height takes η as a share of that height. No factor mends it: it needs another η. */
export const unitHeight: WholeHypothesis = async ({ parts: [context] }) => {
  const { origin, hasUnitPeak, comparison } = context.whole;
  const takesEta = origin.kind === "call" && readExpression(origin).names.includes("eta");
  if (!takesEta || hasUnitPeak || comparison.quantity !== "real" || !isWithin(context.box.x, 0)) return undefined;
  if (!(await hasOneHeight(context, [0.1, 1, 10]))) return undefined;
  return {
    diagnosis: "factor",
    text: "its height is the same at every width, where its area should be",
    trial: () => hasOneHeight(context, [1e-6, 0.003, 0.4, 3, 700]),
    undo: { call: bareCode, flags: { unitPeak: true } },
  };
};
