import { slopeFromValue } from "../faddeeva/derivatives.js";
import type { Complex } from "../faddeeva/faddeeva.js";
import type { Kernel, PairKernel } from "../faddeeva/kernel.js";
import type { Backend, Method } from "./method.js";
import { imaginaryKernel, reference } from "./reference.js";
import { fastestBackend, kernelOf } from "./registry.js";

/** One real-valued side of w: K, Im w, ∂K/∂x or ∂K/∂y. */
export type Part = "real" | "imag" | "dx" | "dy";
export type Quantity = Part | "complex";

export const QUANTITIES = ["real", "imag", "complex", "dx", "dy"] as const;
export const QUANTITY_NAMES: Record<Quantity, string> = {
  real: "K",
  imag: "Im w",
  complex: "w",
  dx: "∂K/∂x",
  dy: "∂K/∂y",
};

export function isOdd(part: Quantity): boolean {
  return part === "imag" || part === "dx";
}

export function isSlope(part: Quantity): boolean {
  return part === "dx" || part === "dy";
}

export function gives(method: Method, quantity: Quantity): boolean {
  return quantity === "real" || method.complex !== undefined;
}

/** The back end that runs: beyond K, only the Im w of `reference` and `fast` has SIMD kernels. */
export function backendFor(method: Method, quantity: Quantity, wanted: Backend = fastestBackend(method)): Backend {
  return !method.shape && (quantity === "real" || (method.pair && !isSlope(quantity))) ? wanted : "js";
}

function pointwise({ name, complex, slope }: Method, part: Part): Kernel {
  const valueAt = (x: number, y: number): Complex => {
    if (!complex) throw new RangeError(`${name} gives only K, for y ≥ 0`);
    return isSlope(part) ? (slope?.(x, y) ?? slopeFromValue(x, y, complex(x, y))) : complex(x, y);
  };
  return (x, y, out) => {
    for (let i = 0; i < x.length; i++) {
      const { re, im } = valueAt(x[i], y);
      out[i] = part === "imag" ? im : part === "dy" ? -im : re;
    }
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
