import { isRatio, RATIOS, type Shape, shapeFault, VOIGT_SHAPE } from "../../numerics/faddeeva/shape.js";
import { listed } from "../../support/numerals.js";
import { parseNumber } from "./number.js";

/** The ratios of `--shape`, added to earlier ones; or else what is wrong with them. Those that are left out are 0. */
export function parseShape(text: string, earlier: Shape = VOIGT_SHAPE): Shape | string {
  const found = { ...earlier };
  for (const pair of text.split(/,|(?<=\d)\s+(?=[a-z])/)) {
    const [name, figure = "", more] = pair.split("=").map((word) => word.trim());
    const value = parseNumber(figure);
    if (!isRatio(name) || value === undefined || more !== undefined)
      return `Give NAME=NUMBER for any of ${listed([...RATIOS])}, as in gamma2=0.1,narrowing=0.3.`;
    if (found[name] !== 0) return `Give ${name} once.`;
    found[name] = value;
  }
  const fault = shapeFault(found);
  return fault ? `${fault}.` : found;
}
