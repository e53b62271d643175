import { seededRandom } from "../../support/random.js";
import { IN_AIR_ALONE, LineCollector, type LineList } from "./lines.js";
import { SPECIES } from "./species.js";

const COUNT = 2376;

export const SYNTHETIC_LABEL = `a synthetic list of ${COUNT} HNO3-like lines`;

/** As many lines as the paper sums, over its 6–27 cm⁻¹, with the ranges of strength, width and energy of HNO3's. */
export function syntheticLines(): LineList {
  const random = seededRandom(2019);
  const lines = new LineCollector();
  const species = SPECIES.findIndex(({ name }) => name === "HNO3");
  for (let i = 0; i < COUNT; i++) {
    lines.add({
      species,
      position: 6 + (21 * (i + random())) / COUNT,
      intensity: 6.7e-25 * 700 ** (random() ** 2),
      airWidth: 0.095 + 0.02 * random(),
      lowerEnergy: 750 * (random() + random()),
      widthExponent: 0.7,
      airShift: 0,
      ...IN_AIR_ALONE,
    });
  }
  return lines.finish();
}
