// A pseudo-Voigt of fixed height takes η as a share of that height. No factor corrects it: it needs another η.

import { isWithin } from "../../../measure/box.js";
import { probe } from "../../../measure/sample.js";
import { bareCode, readExpression } from "../../../routines/external/expression.js";
import { userToStandard } from "../../../routines/routine.js";
import type { Survey } from "../measure/survey.js";
import { typicalYs } from "../settings.js";
import type { GlobalDetector } from "./detector.js";

/** Room for single precision. */
const SAME = 1e-6;
const YS = [0.1, 1, 10];
const FRESH_YS = [1e-6, 0.003, 0.4, 3, 700];

async function hasOneHeight(survey: Survey, ys: number[]): Promise<boolean> {
  const centers = typicalYs(survey, ys, 2).map((y) => ({ x: 0, y }));
  const heights = (await probe(survey.routine, centers)).map(
    ({ value, y }) => value / userToStandard(survey.routine, y),
  );
  return heights.length > 1 && heights.every((height) => Math.abs(height / heights[0] - 1) < SAME);
}

export const fixedHeight: GlobalDetector = {
  async detect({ surveys: [survey] }) {
    const { origin, hasUnitPeak, comparison } = survey.whole;
    const takesEta = origin.kind === "call" && readExpression(origin).names.includes("eta");
    if (!takesEta || hasUnitPeak || comparison.quantity !== "real" || !isWithin(survey.box.x, 0)) return undefined;
    if (!(await hasOneHeight(survey, YS))) return undefined;
    return {
      statement: { kind: "fixed height" },
      diagnosis: "factor",
      retest: () => hasOneHeight(survey, FRESH_YS),
      fix: { call: bareCode, flags: { unitPeak: true } },
    };
  },
};
