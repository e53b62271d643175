/** Writes K(x[i], y) to out[i]. It does its y-only work once and allocates nothing. `out` may be `x` itself. */
export type Kernel = (x: Float64Array, y: number, out: Float64Array) => void;

/** Writes both parts of w(x + iy) for y ≥ 0. Neither output may be `x`. */
export type PairKernel = (x: Float64Array, y: number, real: Float64Array, imag: Float64Array) => void;
