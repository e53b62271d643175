import type { Range } from "../../accuracy/lattice.js";
import type { Point, Sample } from "../../accuracy/tally.js";
import { counted, listed } from "../../support/numerals.js";
import type { Cause, Hypothesis } from "../context.js";
import { bounds, roughly } from "../words.js";
import { errorIn } from "../worst.js";

/** Where exp(y²) leaves the range of a double, and of a single. */
const OVERFLOWS: [y: number, type: string][] = [
  [Math.sqrt(Math.log(Number.MAX_VALUE)), "a double"],
  [Math.sqrt(128 * Math.LN2), "a single"],
];

/** Where the values that are not finite lie. */
function notFiniteAmong(samples: Sample[]): Cause & { holdsAt(point: Point): boolean } {
  const empty = (): Range => [Infinity, -Infinity];
  const [xs, sizes, ys, allSizes, allYs] = Array.from({ length: 5 }, empty);
  const widen = (range: Range, value: number): void => {
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  };
  const kinds = new Set<string>();
  let [count, total, toTheLeft] = [0, 0, 0];
  for (const row of samples) {
    widen(allYs, row.y);
    for (let i = 0; i < row.x.length; i++, total++) {
      widen(allSizes, Math.abs(row.x[i]));
      if (row.x[i] < 0) toTheLeft++;
      if (Number.isFinite(row.out[i]) || errorIn(row, i) !== Infinity) continue;
      count++;
      kinds.add(Number.isNaN(row.out[i]) ? "NaN" : "infinite");
      widen(xs, row.x[i]);
      widen(sizes, Math.abs(row.x[i]));
      widen(ys, row.y);
    }
  }
  // A region that reaches the end of the samples is taken to go on.
  const reaches = (range: Range, all: Range, value: number): boolean =>
    (value >= range[0] || range[0] === all[0]) && (value <= range[1] || range[1] === all[1]);
  const holdsAt = ({ x, y }: Point): boolean => reaches(sizes, allSizes, Math.abs(x)) && reaches(ys, allYs, y);
  const kind = [...kinds].sort().join(" or ");
  if (count === total)
    return {
      holdsAt,
      text: `every value is ${kind}; check the count, order and type of the arguments, and --convention`,
    };
  if (count === toTheLeft && xs[1] < 0) return { holdsAt, text: `the value is ${kind} for every x < 0` };
  const where = [
    ...bounds("y", roughly(ys, allYs), allYs),
    ...bounds("|x|", roughly(sizes, allSizes), allSizes),
    ...(xs[1] < 0 && toTheLeft < total ? ["x < 0"] : []),
  ];
  const text = `the value is ${kind} at ${counted(count, "point")}${where.length > 0 ? `, all with ${listed(where)}` : ""}`;
  // Exactly on an axis nothing grows large, so that is no overflow.
  if (sizes[1] === 0 || (ys[0] === 0 && ys[1] === 0)) return { holdsAt, text };
  const start = OVERFLOWS.find(([y]) => Math.abs(ys[0] / y - 1) < 0.01);
  return {
    holdsAt,
    diagnosis: "overflow",
    text: start ? `${text}; that is where exp(y²) overflows ${start[1]}` : text,
  };
}

export const notFinite: Hypothesis = ({ samples, tally }, { point, evidence = [] }) => {
  if (Number.isFinite(point.value)) return undefined;
  const inside = tally.nonFinite > 0 ? notFiniteAmong(samples) : undefined;
  // An edge beyond a region without values is the same fault.
  return inside?.holdsAt(point) || evidence.length === 0 ? inside : notFiniteAmong(evidence);
};
