import { type Sample, sizeAt } from "../../../../measure/statistics.js";
import { isSymmetric } from "../../../../numerics/faddeeva/shape.js";
import { changesSign, type Part, QUANTITY_NAMES } from "../../../../numerics/methods/quantity.js";
import type { Routine } from "../../../../routines/routine.js";
import { gotAndRight } from "../../render/values.js";
import type { Context, Outcome } from "../survey.js";
import { worstPoint } from "../worst.js";

/** Above the axis: the sign of each part for x > 0, and a wrong one in words. */
const SIGNS = {
  real: { due: 1, wrong: "negative" },
  imag: { due: 1, wrong: "of the opposite sign to x" },
  dx: { due: -1, wrong: "of the same sign as x" },
};

function crossesBesideCenter(part: Part, { comparison }: Routine): boolean {
  return part === "imag" && !isSymmetric(comparison.method.shape);
}

/** How far a value lies on the wrong side of 0. Where the comparison lies there too, that is no fault. */
export function wrongDepth(
  { part, routine, tolerance }: Context,
  x: number,
  value: number,
  expected: number,
  size: number,
): number {
  if (changesSign(part) || crossesBesideCenter(part, routine)) return 0;
  const due = SIGNS[part].due * (part === "real" ? 1 : Math.sign(x));
  const allowance = routine.comparison.measure === "peak" ? tolerance * size : 0;
  return due * expected < 0 ? 0 : -due * value - allowance;
}

export function checkSign(context: Context): Outcome {
  const { routine, part } = context;
  const samples = context.samples.filter(({ y }) => y >= 0);
  if (changesSign(part)) return { status: "skip", summary: `${QUANTITY_NAMES[part]} takes both signs.` };
  if (crossesBesideCenter(part, routine))
    return { status: "skip", summary: "On an asymmetric line it changes sign beside x = 0." };
  if (samples.length === 0) return { status: "skip", summary: "Below the real axis w takes both signs." };
  const depthAt = (row: Sample, i: number): number =>
    wrongDepth(context, row.x[i], row.out[i], row.exact[i], sizeAt(row, i));
  let total = 0;
  let wrong = 0;
  for (const row of samples) {
    for (let i = 0; i < row.x.length; i++) {
      if (!Number.isNaN(row.out[i])) total++;
      if (depthAt(row, i) > 0) wrong++;
    }
  }
  if (total === 0) return { status: "skip", summary: "No value is a number." };
  const { measure, method } = routine.comparison;
  const fault = [
    SIGNS[part].wrong,
    measure === "peak" ? " by more than the tolerance" : "",
    method.family === "reference" ? "" : ` where ${method.name} is not`,
  ].join("");
  const among = `${total}${samples.length < context.samples.length ? " with y ≥ 0" : ""}`;
  const [worst] = wrong > 0 ? worstPoint(samples, depthAt) : [];
  if (!worst) return { status: "pass", summary: `No value is ${fault}, among ${among}.` };
  return {
    status: "fail",
    summary: `The value is ${fault} for ${wrong} points of ${among}, most of all at ${gotAndRight(routine, worst)}.`,
    worst,
  };
}
