import { errorInWords, plain } from "../../support/numerals.js";
import type { Complex } from "../faddeeva/faddeeva.js";
import type { Kernel, PairKernel } from "../faddeeva/kernel.js";
import type { Shape } from "../faddeeva/shape.js";
import type { SimdPlan } from "../simd/loader.js";

export type Backend = "js" | "simd";

export type Family = "reference" | "pseudo-voigt" | "rational" | "series";

/** Where a method may be used, as ranges of |x| and y, and its largest relative error there. A test measures it. */
export interface StatedDomain {
  error: number;
  x?: [number, number];
  y?: [number, number];
}

export interface Method {
  name: string;
  family: Family;
  source: string;
  /** Null for a form that is kept for comparison only. */
  domain: StatedDomain | null;
  kernel: Kernel;
  simd?: SimdPlan;
  /** w(x + iy), for a method that is complex by origin. */
  complex?: (x: number, y: number) => Complex;
  /** Both parts along a row, for a method whose back ends all give them. */
  pair?(backend: Backend): PairKernel;
  /** The error of its derivatives on the audit's domain, where that was measured. */
  slopeError?: number;
  /** w′, where the method has something better than −2zw + 2i/√π. */
  slope?: (x: number, y: number) => Complex;
  /** w + z w′, likewise. */
  stretch?: (x: number, y: number) => Complex;
  /** Only the reference has one, where it computes a line beyond Voigt. */
  shape?: Shape;
  /** The Lorentzian's weight in a pseudo-Voigt mixture. */
  lorentzWeight?: (y: number) => number;
}

function rangeInWords(name: string, [least, greatest]: [number, number]): string {
  if (greatest === Infinity) return `${name} ≥ ${plain(least)}`;
  return `${least > 0 ? `${plain(least)} ≤ ` : ""}${name} ≤ ${plain(greatest)}`;
}

/** As in "y ≥ 1e-4: 1e-5". */
/** Empty if it holds everywhere. */
export function rangesInWords({ x, y }: NonNullable<Method["domain"]>): string {
  return [x && rangeInWords("|x|", x), y && rangeInWords("y", y)].filter(Boolean).join(", ");
}

export function describeDomain({ domain }: Pick<Method, "domain">): string {
  if (!domain) return "for comparison only";
  return `${rangesInWords(domain) || "everywhere"}: ${errorInWords(domain.error)}`;
}
