import { type Sample, sizeAt } from "../../../../measure/statistics.js";
import { isSymmetric } from "../../../../numerics/faddeeva/shape.js";
import { changesSign } from "../../../../numerics/methods/quantity.js";
import { type Outcome, skipped } from "../outcome.js";
import { worstPoint } from "../points.js";
import type { Survey } from "../survey.js";

/** Above the axis, the sign of each part for x > 0. */
const SIGNS = { real: 1, imag: 1, dx: -1 };

/** On an asymmetric line, Im w changes its sign beside x = 0. */
function crossesBesideCenter({ part, routine }: Survey): boolean {
  return part === "imag" && !isSymmetric(routine.comparison.method.shape);
}

/** How far a value lies on the wrong side of 0. Where the comparison lies there too, that is no fault. */
export function depthOnWrongSide(survey: Survey, x: number, value: number, expected: number, size: number): number {
  const { part, routine, tolerance } = survey;
  if (changesSign(part) || crossesBesideCenter(survey)) return 0;
  const sign = SIGNS[part] * (part === "real" ? 1 : Math.sign(x));
  const allowance = routine.comparison.measure === "peak" ? tolerance * size : 0;
  return sign * expected < 0 ? 0 : -sign * value - allowance;
}

function countSigns(rows: Sample[], depthAt: (row: Sample, i: number) => number): { total: number; wrong: number } {
  let [total, wrong] = [0, 0];
  for (const row of rows) {
    for (let i = 0; i < row.x.length; i++) {
      if (!Number.isNaN(row.out[i])) total++;
      if (depthAt(row, i) > 0) wrong++;
    }
  }
  return { total, wrong };
}

export function checkSign(survey: Survey): Outcome {
  if (changesSign(survey.part)) return skipped("takes both signs");
  if (crossesBesideCenter(survey)) return skipped("asymmetric");
  const rows = survey.samples.filter(({ y }) => y >= 0);
  if (rows.length === 0) return skipped("below the axis");
  const depthAt = (row: Sample, i: number): number =>
    depthOnWrongSide(survey, row.x[i], row.out[i], row.exact[i], sizeAt(row, i));
  const { total, wrong } = countSigns(rows, depthAt);
  if (total === 0) return skipped("no finite value");
  return {
    status: wrong > 0 ? "fail" : "pass",
    evidence: { kind: "sign", total, wrong, skipsNegativeY: rows.length < survey.samples.length },
    worst: wrong > 0 ? worstPoint(rows, depthAt)[0] : undefined,
  };
}
