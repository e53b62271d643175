import { SQRT_LN2, SQRT_PI } from "../../support/constants.js";
import type { Kernel } from "../faddeeva/kernel.js";
import * as slot from "../simd/generated/matveev.js";
import * as shared from "../simd/generated/mixture.js";
import type { Method } from "./method.js";
import { areaMixture, gaussianReach, type Mixer, type Mixture, prepareMixture, pseudoVoigt } from "./mixture.js";
import { whitingHalfWidth } from "./whiting.js";

const BUMP_HEIGHT = 0.066;
const BUMP_DECAY = 0.4;
const DIP = [40, -5.5, 1];
/** The ξ² beyond which the bump is under 1e-17 of the Lorentzian. */
const BUMP_REACH = 110;

export const MATVEEV_TABLES = { BUMP_HEIGHT, BUMP_DECAY, DIP };

function plainMix(y: number): Mixture {
  const whiting = whitingHalfWidth(y);
  const halfWidth = whiting + 0.05 * y * (1 - y / whiting);
  return areaMixture(halfWidth, y / halfWidth);
}

/** The versions differ only in the factor before the correction, and in whether η enters its last factor. */
function correctedMix(factor: (halfWidth: number) => number, weightShare: number = 1): Mixer {
  return (y) => {
    const mixed = plainMix(y);
    const { weight } = mixed;
    const height = ((weight * (1 - weight)) / (SQRT_PI * SQRT_LN2)) * (1.5 / Math.LN2 + 1 + weightShare * weight);
    mixed.correction = factor(mixed.halfWidth) * height;
    return mixed;
  };
}

/**
 * Matveev (1972). The correction is subtracted, inside the prefactor. Worst relative error: 2.7e-2 corrected,
 * 0.25 plain, 0.49 printed, 0.14 unscaled, 3.0e-2 in Titov's version.
 */
function corrected(mix: Mixer): Kernel {
  const [dip0, dip1] = DIP;
  return (x, y, out) => {
    const mixed = mix(y);
    const { gauss, lorentz, correction } = mixed;
    const inverseWidth = 1 / mixed.halfWidth;
    const reach = Math.max(BUMP_REACH, gaussianReach(mixed));
    for (let i = 0; i < x.length; i++) {
      const xi = x[i] * inverseWidth;
      const u = xi * xi;
      let value = lorentz / (1 + u) - correction / (dip0 + u * (dip1 + u));
      if (u < reach) value += gauss * Math.exp(-Math.LN2 * u) + correction * BUMP_HEIGHT * Math.exp(-BUMP_DECAY * u);
      out[i] = value;
    }
  };
}

const subtractedInside = (halfWidth: number): number => -SQRT_LN2 / halfWidth;
const workingMix = correctedMix(subtractedInside);

function prepare(y: number, slots: Float64Array): void {
  const mixed = workingMix(y);
  prepareMixture(mixed, Math.max(BUMP_REACH, gaussianReach(mixed)), slots);
  for (let k = 0; k < 3; k++) {
    slots[shared.CORRECTION_BOTTOM + k] = DIP[k];
    slots[shared.LORENTZ_TOP + k] = mixed.lorentz * DIP[k] - (k < 2 ? mixed.correction : 0);
  }
  slots[slot.GAUSS_HEIGHT] = mixed.gauss;
  slots[slot.BUMP_HEIGHT] = mixed.correction * BUMP_HEIGHT;
  slots[slot.BUMP_DECAY] = BUMP_DECAY * Math.LOG2E;
}

const SOURCE = "Matveev 1972";

function version(name: string, domain: Method["domain"], mix: Mixer, source: string = SOURCE): Method {
  return pseudoVoigt(name, source, domain, mix, corrected(mix));
}

const printedMix = correctedMix(() => 1);
const unscaledMix = correctedMix(() => -1);
const titovMix = correctedMix(subtractedInside, 0);

export const matveevMethods: Method[] = [
  { ...version("matveev", { error: 0.03 }, workingMix), simd: { entry: "matveev", prepare } },
  pseudoVoigt("matveev-plain", SOURCE, { error: 0.25 }, plainMix),
  version("matveev-printed", null, printedMix),
  version("matveev-unscaled", null, unscaledMix),
  version("matveev-titov", { error: 0.03 }, titovMix, "Matveev 1972; Titov 1997"),
];
