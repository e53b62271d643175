/** Writes K(x[i], y) to out[i]. It does its y-only work once and allocates nothing. `out` may be `x` itself. */
export type Kernel = (x: Float64Array, y: number, out: Float64Array) => void;
