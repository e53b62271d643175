import { reference } from "../numerics/methods/reference.js";
import { buffersFor, checkY } from "./arguments.js";
import { kernelFor, type MethodOptions } from "./methods.js";

/** The Voigt function K(x, y) = Re w(x + iy), for y ≥ 0. Its area is √π. */
export function voigt(x: number, y: number, options?: string | MethodOptions): number;
export function voigt(x: ArrayLike<number>, y: number, options?: string | MethodOptions): Float64Array;
export function voigt(
  x: number | ArrayLike<number>,
  y: number,
  options: string | MethodOptions = {},
): number | Float64Array {
  checkY(y);
  const [points, values] = buffersFor(x);
  const kernel = kernelFor(options);
  (Number.isFinite(y) ? kernel : reference.kernel)(points, y, values);
  return typeof x === "number" ? values[0] : values;
}
