import type { SimdPlan } from "../simd/loader.js";

/** Writes K(x[i], y) to out[i]. It does its y-only work once and allocates nothing. `out` may be `x` itself. */
export type Kernel = (x: Float64Array, y: number, out: Float64Array) => void;

export type Backend = "js" | "simd";

export type Family = "reference" | "pseudo-voigt" | "rational" | "series";

export interface Method {
  name: string;
  family: Family;
  source: string;
  /** Where the method may be used and its relative error there, as in "y ≥ 1e-4: 1e-5". */
  domain: string;
  kernel: Kernel;
  simd?: SimdPlan;
  /** The Lorentzian's weight in a pseudo-Voigt mixture. */
  lorentzWeight?: (y: number) => number;
}
