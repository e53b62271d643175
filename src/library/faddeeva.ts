import { faddeeva as atPoint, type Complex } from "../numerics/faddeeva/faddeeva.js";
import type { Kernel } from "../numerics/faddeeva/kernel.js";
import { partKernel } from "../numerics/methods/quantity.js";
import { reference } from "../numerics/methods/reference.js";
import { toArray } from "./arguments.js";

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

let kernels: Kernel[] | undefined;

/** The Faddeeva function w(x + iy), over the whole plane. An array of x goes with one y, or with as many. */
export function faddeeva(x: number, y: number): Complex;
export function faddeeva(x: ArrayLike<number>, y: number | ArrayLike<number>): ComplexArray;
export function faddeeva(x: number | ArrayLike<number>, y: number | ArrayLike<number>): Complex | ComplexArray {
  if (typeof x !== "object") {
    if (typeof y === "object") throw new TypeError("an array of y needs an array of x");
    return atPoint(x, y);
  }
  const xs = toArray(x);
  const [re, im] = [new Float64Array(xs.length), new Float64Array(xs.length)];
  if (typeof y === "number" && Number.isFinite(y)) {
    kernels ??= [partKernel(reference, "real"), partKernel(reference, "imag")];
    kernels[0](xs, y, re);
    kernels[1](xs, y, im);
    return { re, im };
  }
  const ys = typeof y === "number" ? xs.map(() => y) : toArray(y);
  if (ys.length !== xs.length) throw new RangeError(`x holds ${xs.length} values but y ${ys.length}`);
  for (let i = 0; i < xs.length; i++) ({ re: re[i], im: im[i] } = atPoint(xs[i], ys[i]));
  return { re, im };
}
