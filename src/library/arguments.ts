export function toArray(values: number | ArrayLike<number>): Float64Array {
  if (values instanceof Float64Array) return values;
  if (typeof values === "number") return Float64Array.of(values);
  if (typeof values !== "object" || typeof values?.length !== "number") {
    throw new TypeError(`expected a number or an array of numbers, not ${String(values)}`);
  }
  // Left to itself, JavaScript would read null and "" as 0.
  return Float64Array.from(values, (value) => (typeof value === "number" ? value : NaN));
}

const SCALAR_BUFFERS: [Float64Array, Float64Array] = [new Float64Array(1), new Float64Array(1)];

/** The input as an array, and one for the result. A single number allocates neither, since fits call this in loops. */
export function buffersFor(input: number | ArrayLike<number>): [Float64Array, Float64Array] {
  if (typeof input !== "number") return [toArray(input), new Float64Array(input?.length)];
  SCALAR_BUFFERS[0][0] = input;
  return SCALAR_BUFFERS;
}

export function checkY(y: number): void {
  if (typeof y !== "number") throw new TypeError("y must be one number");
  if (y < 0) throw new RangeError(`y is ${y}; it must not be negative (faddeeva takes any y)`);
}
