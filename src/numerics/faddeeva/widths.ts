import { SQRT_LN2 } from "../../support/constants.js";

/** The unit of x, √2 σ, for a Gaussian whose named width is 1. */
export const UNIT_PER_GAUSSIAN_WIDTH = { sigma: Math.SQRT2, hwhm: 1 / SQRT_LN2, fwhm: 0.5 / SQRT_LN2 } as const;

/** The Lorentzian half width that goes with each name. `sigma` pairs with a half width, as in SciPy. */
export const HALF_WIDTH_PER_LORENTZIAN_WIDTH = { sigma: 1, hwhm: 1, fwhm: 0.5 } as const;

export type WidthName = keyof typeof UNIT_PER_GAUSSIAN_WIDTH;
