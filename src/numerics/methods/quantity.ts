import { slopeFromValue, stretchFrom } from "../faddeeva/derivatives.js";
import type { Complex } from "../faddeeva/faddeeva.js";
import type { Kernel, PairKernel } from "../faddeeva/kernel.js";
import type { Backend, Method } from "./method.js";
import { imaginaryKernel, reference } from "./reference.js";
import { fastestBackend, kernelOf } from "./registry.js";

/** One real-valued side of w: K, Im w, ∂K/∂x, ∂K/∂y, or −Re(w + z w′), which is σ² √(2π) ∂V/∂σ for the profile V. */
export type Part = "real" | "imag" | "dx" | "dy" | "dsigma";
export type Quantity = Part | "complex";

export const QUANTITIES = ["real", "imag", "complex", "dx", "dy", "dsigma"] as const;
export const QUANTITY_NAMES: Record<Quantity, string> = {
  real: "K",
  imag: "Im w",
  complex: "w",
  dx: "∂K/∂x",
  dy: "∂K/∂y",
  dsigma: "∂V/∂σ",
};

export function isOdd(part: Quantity): boolean {
  return part === "imag" || part === "dx";
}

export function isSlope(part: Quantity): boolean {
  return part === "dx" || part === "dy" || part === "dsigma";
}

/** Whether it passes through 0 above the axis, away from x = 0. Its error is then held against a modulus. */
export function changesSign(part: Quantity): part is "dy" | "dsigma" {
  return part === "dy" || part === "dsigma";
}

/** The complex number of which a method's `part` is a part: w, w′ or w + z w′. */
export function wholeOf(method: Method, part: Part): (x: number, y: number) => Complex {
  const { name, complex, slope, stretch } = method;
  if (!complex) throw new RangeError(`${name} gives only K, for y ≥ 0`);
  if (!isSlope(part)) return complex;
  const slopeAt = slope ?? ((x: number, y: number): Complex => slopeFromValue(x, y, complex(x, y)));
  if (part !== "dsigma") return slopeAt;
  return stretch ?? ((x, y) => stretchFrom(x, y, complex(x, y), slopeAt(x, y)));
}

export function gives(method: Method, quantity: Quantity): boolean {
  return quantity === "real" || method.complex !== undefined;
}

/** The back end that runs: beyond K, only the Im w of `reference` and `fast` has SIMD kernels. */
export function backendFor(method: Method, quantity: Quantity, wanted: Backend = fastestBackend(method)): Backend {
  return !method.shape && (quantity === "real" || (method.pair && !isSlope(quantity))) ? wanted : "js";
}

function pointwise(method: Method, part: Part): Kernel {
  const wholeAt = wholeOf(method, part);
  const side = part === "imag" || part === "dy" ? "im" : "re";
  const sign = changesSign(part) ? -1 : 1;
  return (x, y, out) => {
    for (let i = 0; i < x.length; i++) out[i] = sign * wholeAt(x[i], y)[side];
  };
}

/** A kernel for any part that the method gives. The reference's takes negative y too. */
export function partKernel(method: Method, part: Part, backend: Backend = fastestBackend(method)): Kernel {
  const pair = part === "imag" && method !== reference && method.pair?.(backend);
  if (pair) return (x, y, out) => pair(x, y, new Float64Array(x.length), out);
  if (method !== reference) return part === "real" ? kernelOf(method, backend) : pointwise(method, part);
  const anywhere = pointwise(method, part);
  if (isSlope(part)) return anywhere;
  const above = part === "real" ? kernelOf(method, backend) : imaginaryKernel(backend);
  return (x, y, out) => (y < 0 ? anywhere : above)(x, y, out);
}

/** Both parts along a row: in one pass where the method has one for every y that it takes, or else one after the other. */
export function pairKernel(method: Method, backend: Backend): PairKernel {
  if (method.pair && method !== reference) return method.pair(backend);
  const [even, odd] = [partKernel(method, "real", backend), partKernel(method, "imag", backend)];
  return (x, y, real, imag) => {
    even(x, y, real);
    odd(x, y, imag);
  };
}

/** The work that a user of this quantity would do for a row. Under `complex` that is one pass, for both parts. */
export function kernelToTime(method: Method, quantity: Quantity, backend: Backend): Kernel {
  const { complex } = method;
  if (quantity === "real" || isSlope(quantity) || !complex)
    return partKernel(method, quantity === "complex" ? "real" : quantity, backend);
  const pair = method.pair?.(backend);
  let imag = new Float64Array(0);
  return (x, y, out) => {
    if (imag.length !== x.length) imag = new Float64Array(x.length);
    if (pair) return pair(x, y, out, imag);
    for (let i = 0; i < x.length; i++) ({ re: out[i], im: imag[i] } = complex(x[i], y));
  };
}
