// How the fitted mixtures differ from Thompson's pseudo-Voigt: by a rule that holds at each y, or else by their figures.

import { thompsonParameters } from "../../../numerics/methods/thompson.js";
import { SQRT_LN2 } from "../../../support/constants.js";
import { extent } from "../../../support/spacing.js";
import type { MixtureDeparture, MixtureFigure } from "../findings/statement.js";
import { WIDTH_KINDS } from "../measure/convention/argument-model.js";
import { nearestConstant } from "../measure/convention/constants.js";
import { type Mixture, SHAPES } from "./mixture-fit.js";

type Ratio = (mixture: Mixture) => number;

/** Room for constants that were typed with five digits. */
const SAME = 3e-4;

const thompsonAt = ({ y }: Mixture): ReturnType<typeof thompsonParameters> => thompsonParameters(1, y);
const totalArea: Ratio = ({ areas }) => areas[0] + areas[1];
export const shareOfArea: Ratio = (mixture) => mixture.areas[1] / totalArea(mixture);
const shareOfHeight: Ratio = ({ areas, widths }) =>
  1 / (1 + (areas[0] * SHAPES[0](0, widths[0])) / (areas[1] * SHAPES[1](0, widths[1])));
/** Each part's width over that of the line's own Gaussian or Lorentzian. */
const OVER_OWN_WIDTH: Ratio[] = [({ widths }) => widths[0] / SQRT_LN2, ({ widths, y }) => widths[1] / y];

const FIGURES: Record<MixtureFigure, [value: Ratio, expected: Ratio]> = {
  width: [({ widths }) => widths[0], (mixture) => thompsonAt(mixture).halfWidth],
  "gaussian width": [({ widths }) => widths[0], (mixture) => thompsonAt(mixture).halfWidth],
  "lorentzian width": [({ widths }) => widths[1], (mixture) => thompsonAt(mixture).halfWidth],
  share: [shareOfArea, (mixture) => thompsonAt(mixture).areaShare],
  "gaussian area": [({ areas }) => areas[0], (mixture) => 1 - thompsonAt(mixture).areaShare],
  "lorentzian area": [({ areas }) => areas[1], (mixture) => thompsonAt(mixture).areaShare],
};

function isOne(mixtures: Mixture[], ratio: Ratio): boolean {
  return mixtures.every((mixture) => Math.abs(ratio(mixture) - 1) < SAME);
}

/** The ratio, if it is the same at two y or more. */
function constantOf(mixtures: Mixture[], ratio: Ratio): number | undefined {
  const [least, greatest] = extent(mixtures.map(ratio));
  if (mixtures.length < 2 || !(Math.abs(greatest / least - 1) < SAME)) return undefined;
  const known = nearestConstant(least);
  return Math.abs(known / least - 1) < SAME ? known : Number(ratio(mixtures[0]).toPrecision(4));
}

function departureIn(mixtures: Mixture[], figure: MixtureFigure): MixtureDeparture[] {
  const [figureOf, expectedOf] = FIGURES[figure];
  const ratio: Ratio = (mixture) => figureOf(mixture) / expectedOf(mixture);
  const example = mixtures.find((mixture) => !isOne([mixture], ratio));
  if (!example) return [];
  const factor = constantOf(mixtures, ratio);
  if (factor) return [{ kind: "factor", figure, factor }];
  return [{ kind: "value", figure, y: example.y, value: figureOf(example), expected: expectedOf(example) }];
}

function widthDepartures(mixtures: Mixture[]): MixtureDeparture[] {
  if (OVER_OWN_WIDTH.every((ratio) => isOne(mixtures, ratio))) return [{ kind: "own widths" }];
  const ofPart = (k: number, figure: MixtureFigure): MixtureDeparture[] => {
    const factor = isOne(mixtures, OVER_OWN_WIDTH[k]) ? 1 : constantOf(mixtures, OVER_OWN_WIDTH[k]);
    return factor ? [{ kind: "own width", of: WIDTH_KINDS[k], factor }] : departureIn(mixtures, figure);
  };
  if (isOne(mixtures, ({ widths }) => widths[0] / widths[1])) return ofPart(0, "width");
  return [...ofPart(0, "gaussian width"), ...ofPart(1, "lorentzian width")];
}

function weightDepartures(mixtures: Mixture[], hasUnitPeak?: boolean): MixtureDeparture[] {
  if (!isOne(mixtures, totalArea))
    return [...departureIn(mixtures, "gaussian area"), ...departureIn(mixtures, "lorentzian area")];
  const overFlipped: Ratio = (mixture) =>
    hasUnitPeak
      ? shareOfHeight(mixture) / (1 - thompsonAt(mixture).heightShare)
      : shareOfArea(mixture) / (1 - thompsonAt(mixture).areaShare);
  if (isOne(mixtures, overFlipped)) return [{ kind: "flipped share" }];
  if (isOne(mixtures, (mixture) => shareOfHeight(mixture) / thompsonAt(mixture).areaShare))
    return [{ kind: "share of height" }];
  return departureIn(mixtures, "share");
}

/** Where no rule fits, a figure is given for the first of the mixtures in which it differs. */
export function departuresOf(fitted: Mixture[], hasUnitPeak?: boolean): MixtureDeparture[] {
  // A line of unit height has no area to keep.
  const mixtures = fitted.map((mixture) => ({
    ...mixture,
    areas: mixture.areas.map((area) => area / (hasUnitPeak ? totalArea(mixture) : 1)),
  }));
  const widths = widthDepartures(mixtures);
  const hasOneArea = isOne(mixtures, (mixture) => totalArea(mixture) / totalArea(mixtures[0]));
  // A factor on the whole line is for another detector.
  if (widths.length === 0 && departureIn(mixtures, "share").length === 0 && hasOneArea) return [];
  return [...widths, ...weightDepartures(mixtures, hasUnitPeak)];
}
