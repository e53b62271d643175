// An odd part passes through 0 at x = 0. There a last bit lost in absolute terms is a huge relative error.

import { peakOf } from "../../../measure/comparison.js";
import type { Sample } from "../../../measure/statistics.js";
import { isOdd, type Part } from "../../../numerics/methods/quantity.js";

/** In half widths. An error counts as tiny if it would be within the tolerance this far from the center. */
const TINY_X = 1e-3;

/** For each point of a row, whether it lies at a tiny x and is off by a tiny share of the peak. */
export function tinyErrorsIn(row: Sample, part: Part, tolerance: number): (i: number) => boolean {
  if (!isOdd(part) || row.y < 0) return () => false;
  const reach = TINY_X * (1 + row.y);
  let limit: number | undefined;
  return (i) => {
    if (!(Math.abs(row.x[i]) < reach)) return false;
    limit ??= TINY_X * tolerance * peakOf(part, row.y);
    return Math.abs(row.out[i] - row.exact[i]) <= limit;
  };
}
