import { sizeAt } from "../../../measure/statistics.js";
import { RATIOS, type Ratio, type Shape, VOIGT_SHAPE } from "../../../numerics/faddeeva/shape.js";
import { partKernel } from "../../../numerics/methods/quantity.js";
import { referenceFor } from "../../../numerics/methods/shaped.js";
import { readExpression, replaceVariables } from "../../../routines/external/expression.js";
import { listed } from "../../../support/numerals.js";
import { maxBy, subsample } from "../../../support/spacing.js";
import type { Cause, Model, WholeHypothesis } from "../finding.js";
import type { Context } from "../measure/survey.js";

const FEWEST_WITNESSES = 20;
/** At this share of the points that tell two shapes apart, the routine must be far nearer to the other one. */
const MOST = 0.8;

/** The share of the telling points at which the routine gives the line of another shape. */
function support(parts: Context[], shape: Shape): number {
  let [telling, matching] = [0, 0];
  for (const { fullRows, part, tolerance } of parts) {
    const kernel = partKernel(referenceFor(shape), part);
    for (const row of subsample(fullRows, 25)) {
      const places = subsample(
        [...row.x.keys()].filter((i) => Math.abs(row.x[i]) < 6 * (1 + row.y)),
        40,
      );
      const model = new Float64Array(places.length);
      kernel(
        Float64Array.from(places, (i) => row.x[i]),
        row.y,
        model,
      );
      for (const [k, i] of places.entries()) {
        const apart = Math.abs(model[k] - row.exact[i]);
        if (!(apart > tolerance * sizeAt(row, i))) continue;
        telling++;
        if (Math.abs(row.out[i] - model[k]) < 0.1 * apart) matching++;
      }
    }
  }
  return matching >= FEWEST_WITNESSES ? matching / telling : 0;
}

function causeOf({ whole: { origin } }: Context, lost: Ratio[], flipped: Ratio[], isVoigt: boolean): Cause {
  const text = [
    lost.length > 0 &&
      `${listed(lost)} ${lost.length > 1 ? "leave" : "leaves"} no trace${isVoigt ? ": this is a Voigt profile" : ""}`,
    flipped.length > 0 && `${listed(flipped)} ${flipped.length > 1 ? "have" : "has"} the opposite sign`,
  ];
  const canFlip = "text" in origin && flipped.some((name) => readExpression(origin).names.includes(name));
  return {
    diagnosis: lost.includes("gamma2") || lost.includes("narrowing") ? "width" : "shift",
    text: text.filter(Boolean).join(", and "),
    undo:
      canFlip && lost.length === 0
        ? {
            call: (own) =>
              replaceVariables(own, (name) => (flipped.some((each) => each === name) ? `(-${name})` : undefined)),
          }
        : undefined,
  };
}

/** The routine gives the line of another shape: some ratios are 0 in it, or have the opposite sign. */
export const ratio: WholeHypothesis = ({ parts }) => {
  const { shape } = parts[0].whole.comparison.method;
  if (!shape) return undefined;
  const used = RATIOS.filter((name) => shape[name] !== 0);
  const others = used.reduce(
    (shapes, name) =>
      shapes.flatMap((other) =>
        [1, 0, ...(name === "delta2" || name === "narrowing_im" ? [-1] : [])].map((sign) => ({
          ...other,
          [name]: sign * shape[name],
        })),
      ),
    [VOIGT_SHAPE],
  );
  const [best, share] = maxBy(others.slice(1), (other) => support(parts, other));
  if (!best || share < MOST) return undefined;
  const lost = used.filter((name) => best[name] === 0);
  const flipped = used.filter((name) => best[name] === -shape[name]);
  const kernel = partKernel(referenceFor(best), parts[0].part);
  const model: Model = ({ x, y }) => {
    const values = new Float64Array(x.length);
    kernel(x, y, values);
    return values;
  };
  return { ...causeOf(parts[0], lost, flipped, lost.length === used.length), model };
};
