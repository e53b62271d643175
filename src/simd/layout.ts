// Where things lie in the kernels' memory, counted in doubles. TypeScript writes them and AssemblyScript reads them.

// Every kernel. By |x| + SEAM_SHIFT, a point lies in the core, the middle, the wing or the Lorentzian limit.
export const Y = 0;
export const SEAM_SHIFT = 1;
export const MIDDLE_START = 2;
export const WING_START = 3;
export const LIMIT_START = 4;
export const LIMIT_SCALE = 5;

// Pseudo-Voigt mixtures. Polynomials are in ξ², ascending.
export const INVERSE_WIDTH = 6;
export const CORRECTION_BOTTOM = 7;
export const LORENTZ_TOP = 10;
export const GAUSS_TOP = 13;
export const GAUSS_HEIGHT = 16;
export const BUMP_HEIGHT = 17;
export const BUMP_DECAY = 18;

// Rational methods. Polynomials are in x², ascending; a leading 1 is left out.
export const HEIGHT = 19;
export const HEIGHT_SQUARED = 20;
export const WING_TOP = 21;
export const WING_BOTTOM = 23;
export const MIDDLE_PAIRS = 25;
export const CORE_PAIR_COUNT = 33;
export const CORE_PAIRS = 34;

// The line being added to a spectrum.
export const LINE_CENTER = 58;
export const LINE_SCALE = 59;
export const LINE_HEIGHT = 60;
export const PARAMETER_COUNT = 64;

// Constants, written once: a load is cheaper than the way V8 builds a vector literal.
export const ONE = 64;
export const INVERSE_SQRT_PI = 65;
export const LOG2_E = 66;
export const EXP_FLOOR = 67;
export const EXP_ROUNDER = 68;
export const EXP_UNSCALE = 69;
export const EXP_SERIES = 70;
export const WEIDEMAN_DIAMETER = 83;
export const WEIDEMAN_SERIES = 84;
export const ZPF_EVEN = 108;
export const ZPF_ODD = 116;
export const ZPF_DENOMINATOR = 124;
export const SLOPE_TOP = 133;
export const SLOPE_BOTTOM = 142;

// Buffers. The gap keeps a point and its sum from sharing the low address bits, which stalls loads.
export const CAPACITY = 16384;
export const POINTS = 256;
export const SUMS = 16896;
