// Near the real axis, w(z) is exp(−z²) plus a part that the formulas for the wing give. They leave the former out.

import { reference } from "../../../numerics/methods/reference.js";
import type { Model } from "../findings/finding.js";
import { accountsFor } from "../findings/support.js";
import type { LocalDetector } from "./detector.js";
import { slopesOnAxis } from "./limit.js";

/** Below this y the difference would cancel, and the first term of its series is good to ten digits. */
const TINY_Y = 1e-6;

const WITHOUT_GAUSSIAN: Model = ({ x, y, exact }) => {
  const slopes = y >= 0 && y < TINY_Y ? slopesOnAxis(x) : undefined;
  return exact.map((expected, i) => {
    const gaussian = Math.exp(y * y - x[i] * x[i]) * Math.cos(2 * x[i] * y);
    return slopes && gaussian > expected / 2 ? y * slopes[i] : expected - gaussian;
  });
};

export const lacksGaussian: LocalDetector = async ({ survey: { part, routine, tolerance }, point, slices }) => {
  const { method, rival } = routine.comparison;
  const test = { model: WITHOUT_GAUSSIAN, tolerance };
  if (part !== "real" || method !== reference || rival || !accountsFor(test, point)) return [];
  // On the axis the rest is 0, which says no more than a cutoff does. So it must show above the axis too.
  const showsAbove =
    point.y > 0 || (await slices())[1].points.some((other) => other.value !== 0 && accountsFor(test, other));
  return showsAbove ? [{ statement: { kind: "lacks Gaussian" }, diagnosis: "gaussian", model: WITHOUT_GAUSSIAN }] : [];
};
