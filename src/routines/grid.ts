/** Points in rows of equal y. The rows of a user's table may each have their own x. */
export interface Grid {
  ys: Float64Array;
  xAt(row: number): Float64Array;
  points: number;
  label: string;
}

export function productGrid(xs: Float64Array, ys: Float64Array, label: string = ""): Grid {
  return { ys, xAt: () => xs, points: xs.length * ys.length, label };
}
