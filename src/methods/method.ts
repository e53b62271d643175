import type { Kernel } from "../faddeeva/kernel.js";
import type { SimdPlan } from "../simd/loader.js";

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
