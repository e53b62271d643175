// Beyond Voigt: the routine gives the line of another shape, in which some ratios are 0 or have the opposite sign.

import { type Sample, sizeAt } from "../../../measure/statistics.js";
import { RATIOS, type Ratio, type Shape, VOIGT_SHAPE } from "../../../numerics/faddeeva/shape.js";
import { type Part, partKernel } from "../../../numerics/methods/quantity.js";
import { referenceFor } from "../../../numerics/methods/shaped.js";
import { readExpression, replaceVariables } from "../../../routines/external/expression.js";
import type { Origin } from "../../../routines/routine.js";
import { maxBy, subsample } from "../../../support/spacing.js";
import type { Survey } from "../measure/survey.js";
import { coreIndices } from "./core.js";
import type { Fix, GlobalDetector } from "./detector.js";

const ROWS = 25;
const FEWEST_MATCHING = 20;
/** At this share of the points that tell two shapes apart, the routine must be ten times nearer to the other one. */
const LEAST_SHARE = 0.8;
const SIGNED_RATIOS: Ratio[] = ["delta2", "narrowing_im"];

function valuesOf(shape: Shape, part: Part, { x, y }: Pick<Sample, "x" | "y">): Float64Array {
  const values = new Float64Array(x.length);
  partKernel(referenceFor(shape), part)(x, y, values);
  return values;
}

/** For each point of a row's core that tells the shape from the expected one, whether the routine matches it. */
function matchesIn(row: Sample, shape: Shape, { part, tolerance }: Survey): boolean[] {
  const indices = coreIndices(row);
  const values = valuesOf(shape, part, { x: Float64Array.from(indices, (i) => row.x[i]), y: row.y });
  return indices.flatMap((i, k) => {
    const apart = Math.abs(values[k] - row.exact[i]);
    return apart > tolerance * sizeAt(row, i) ? [Math.abs(row.out[i] - values[k]) < apart / 10] : [];
  });
}

function matchingShare(surveys: Survey[], shape: Shape): number {
  const matches = surveys.flatMap((survey) =>
    subsample(survey.fullRows, ROWS).flatMap((row) => matchesIn(row, shape, survey)),
  );
  const matching = matches.filter(Boolean).length;
  return matching >= FEWEST_MATCHING ? matching / matches.length : 0;
}

/** Every other shape in which each used ratio is kept, 0 or negated. */
function variantsOf(shape: Shape, used: Ratio[]): Shape[] {
  let variants = [VOIGT_SHAPE];
  for (const name of used) {
    const signs = SIGNED_RATIOS.includes(name) ? [1, 0, -1] : [1, 0];
    variants = variants.flatMap((variant) => signs.map((sign) => ({ ...variant, [name]: sign * shape[name] })));
  }
  return variants.slice(1);
}

function negating(origin: Origin, flipped: Ratio[]): Fix | undefined {
  const isFlipped = (name: string): boolean => flipped.some((each) => each === name);
  if (origin.kind !== "call" || !readExpression(origin).names.some(isFlipped)) return undefined;
  return { call: (call) => replaceVariables(call, (name) => (isFlipped(name) ? `(-${name})` : undefined)) };
}

export const otherRatios: GlobalDetector = {
  detect({ surveys }) {
    const [{ whole, part }] = surveys;
    const { shape } = whole.comparison.method;
    if (!shape) return undefined;
    const used = RATIOS.filter((name) => shape[name] !== 0);
    const [best, share] = maxBy(variantsOf(shape, used), (variant) => matchingShare(surveys, variant));
    if (!best || share < LEAST_SHARE) return undefined;
    const lost = used.filter((name) => best[name] === 0);
    const flipped = used.filter((name) => best[name] === -shape[name]);
    return {
      statement: { kind: "other ratios", lost, flipped, isVoigt: lost.length === used.length },
      diagnosis: lost.includes("gamma2") || lost.includes("narrowing") ? "width" : "shift",
      model: (row) => valuesOf(best, part, row),
      fix: lost.length === 0 ? negating(whole.origin, flipped) : undefined,
    };
  },
};
