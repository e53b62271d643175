import { hartmannTran, SHAPE_ERROR } from "../faddeeva/hartmann-tran.js";
import { type Shape, shapeText } from "../faddeeva/shape.js";
import type { Method } from "./method.js";
import { reference } from "./reference.js";

/** The reference for a line of this shape. With all ratios 0 it is the registry's own. */
export function referenceFor(shape?: Shape): Method {
  if (!shape || !shapeText(shape)) return reference;
  const [at, real, imag] = [0, 1, 2].map(() => new Float64Array(1));
  return {
    name: reference.name,
    family: "reference",
    source: "Ngo et al. 2013",
    domain: { error: SHAPE_ERROR },
    shape,
    kernel: (x, y, out) => hartmannTran(x, y, shape, out),
    pair: () => (x, y, re, im) => hartmannTran(x, y, shape, re, im),
    complex(x, y) {
      at[0] = x;
      hartmannTran(at, y, shape, real, imag);
      return { re: real[0], im: imag[0] };
    },
  };
}
