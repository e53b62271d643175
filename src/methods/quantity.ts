import { slopeFromValue } from "../faddeeva/derivatives.js";
import type { Complex } from "../faddeeva/faddeeva.js";
import type { Kernel } from "../faddeeva/kernel.js";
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

/** The back end that runs: beyond K, only the reference's Im w has a SIMD kernel. */
export function backendFor(method: Method, quantity: Quantity, wanted: Backend = fastestBackend(method)): Backend {
  return !method.shape && (quantity === "real" || (method === reference && !isSlope(quantity))) ? wanted : "js";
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
  if (method !== reference) return part === "real" ? kernelOf(method, backend) : pointwise(method, part);
  const anywhere = pointwise(method, part);
  if (isSlope(part)) return anywhere;
  const above = part === "real" ? kernelOf(method, backend) : imaginaryKernel(backend);
  return (x, y, out) => (y < 0 ? anywhere : above)(x, y, out);
}
