export const SQRT_PI: number = 1.772453850905516;
export const INVERSE_SQRT_PI: number = 0.5641895835477563;

/** The half width at half maximum of exp(−x²). */
export const SQRT_LN2: number = 0.8325546111576977;

/** Below this a double has lost digits, so an error relative to it means nothing. */
export const SMALLEST_NORMAL: number = 2.2250738585072014e-308;

/** The relative error that Schreier (2019) asks of a routine. */
export const PAPER_CRITERION: number = 1e-4;

/** The bound on the reference's own relative error in K. */
export const REFERENCE_ERROR: number = 2e-15;
