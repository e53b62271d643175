import { SQRT_LN2 } from "../../support/constants.js";
import type { Kernel } from "../faddeeva/kernel.js";
import * as slot from "../simd/generated/kielkopf.js";
import * as shared from "../simd/generated/mixture.js";
import type { Method } from "./method.js";
import { exactPeakMixture, gaussianReach, type Mixture, prepareMixture, pseudoVoigt } from "./mixture.js";

const WIDTH_TERM = 0.099 * Math.LN2;
const TOP = [0.8029, -0.4207, 0];
const BOTTOM = [1, 0.203, 0.07335];

export const KIELKOPF_TABLES = { WIDTH_TERM, KIELKOPF_TOP: TOP.slice(0, 2), KIELKOPF_BOTTOM: BOTTOM };

function mix(y: number): Mixture {
  const halfWidth = (y / 2) * (1 + WIDTH_TERM) + Math.hypot((y / 2) * (1 - WIDTH_TERM), SQRT_LN2);
  const mixed = exactPeakMixture(y, halfWidth, 1 / (1 + 1 / (y * halfWidth)));
  mixed.correction = mixed.lorentz * (1 - mixed.weight);
  return mixed;
}

/**
 * Kielkopf (1973). The correction's rational factor takes ξ = x/h and belongs inside the factor K(0, y); the
 * printed form does neither. Worst relative error: 6.2e-2 corrected, 0.23 plain, 0.11 printed.
 */
function corrected(asPrinted: boolean): Kernel {
  const [top0, top1] = TOP;
  const [, bottom1, bottom2] = BOTTOM;
  return (x, y, out) => {
    const mixed = mix(y);
    const { gauss, lorentz, weight } = mixed;
    const correction = asPrinted ? weight * (1 - weight) : mixed.correction;
    const inverseWidth = 1 / mixed.halfWidth;
    const reach = gaussianReach(mixed);
    for (let i = 0; i < x.length; i++) {
      const xi = x[i] * inverseWidth;
      const u = xi * xi;
      const v = asPrinted ? x[i] * x[i] : u;
      const shift = v < 1e100 ? (correction * (top0 + top1 * v)) / (1 + v * (bottom1 + bottom2 * v)) : 0;
      out[i] = (lorentz - shift) / (1 + u) + (u < reach ? (gauss + shift) * Math.exp(-Math.LN2 * u) : 0);
    }
  };
}

function prepare(y: number, slots: Float64Array): void {
  const mixed = mix(y);
  prepareMixture(mixed, gaussianReach(mixed), slots);
  for (let k = 0; k < 3; k++) {
    slots[shared.CORRECTION_BOTTOM + k] = BOTTOM[k];
    slots[shared.LORENTZ_TOP + k] = mixed.lorentz * BOTTOM[k] - mixed.correction * TOP[k];
    slots[slot.GAUSS_TOP + k] = mixed.gauss * BOTTOM[k] + mixed.correction * TOP[k];
  }
}

const SOURCE = "Kielkopf 1973";

export const kielkopfMethods: Method[] = [
  {
    ...pseudoVoigt("kielkopf", SOURCE, { error: 0.063 }, mix, corrected(false)),
    simd: { entry: "kielkopf", prepare },
  },
  pseudoVoigt("kielkopf-plain", SOURCE, { error: 0.24 }, mix),
  pseudoVoigt("kielkopf-printed", SOURCE, null, mix, corrected(true)),
];
