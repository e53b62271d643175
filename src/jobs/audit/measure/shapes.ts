import type { Range } from "../../../measure/lattice.js";
import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import type { Routine } from "../../../routines/routine.js";
import { linear } from "../../../support/spacing.js";

export const MEASURES = ["area", "peak", "half width"] as const;
export type Measure = (typeof MEASURES)[number];
/** Undefined where the domain does not hold what the measure needs. */
export type Measured = Record<Measure, number | undefined>;

const QUADRATURE_POINTS = 2001;
/** In half widths. The area beyond is 6e-10 of the whole. */
const FAR_END = 1e9;

const ZOOM_POINTS = 513;

function crossing({ x, out }: Sample, level: number): [from: number, to: number, at: number] | undefined {
  const i = out.findIndex((value) => value <= level);
  if (i < 1) return undefined;
  return [x[i - 1], x[i], x[i - 1] + ((x[i] - x[i - 1]) * (out[i - 1] - level)) / (out[i - 1] - out[i])];
}

/** Area, peak and half width for each y, over a range of x. The half width is the mean of the sides that show it. */
export async function measureShapes(
  routine: Routine,
  ys: number[],
  [least, greatest]: Range = [-Infinity, Infinity],
): Promise<Measured[]> {
  const sides = [
    { sign: 1, from: Math.max(0, least), to: greatest },
    { sign: -1, from: Math.max(0, -greatest), to: -least },
  ].filter(({ from, to }) => from <= to);
  // With x = h sinh t the integrand is smooth and decays exponentially, which suits the trapezoidal rule.
  const halves = ys.flatMap((y) =>
    sides.map(({ sign, from, to }) => {
      const nodes = linear(Math.asinh(from / (1 + y)), Math.asinh(Math.min(FAR_END, to / (1 + y))), QUADRATURE_POINTS);
      return { y, nodes, x: nodes.map((t) => sign * (1 + y) * Math.sinh(t) + 0) };
    }),
  );
  const rows = await sample(routine, halves);
  const hasCenter = least <= 0 && greatest >= 0;
  let crossings = rows.map((row) => (hasCenter ? crossing(row, row.out[0] / 2) : undefined));
  if (hasCenter) {
    const closer = await sample(
      routine,
      rows.map(({ y }, k) => ({ x: linear(crossings[k]?.[0] ?? 0, crossings[k]?.[1] ?? 0, ZOOM_POINTS), y })),
    );
    crossings = crossings.map((known, k) => known && (crossing(closer[k], rows[k].out[0] / 2) ?? known));
  }
  const areas = halves.map(({ y, nodes }, k) => {
    const weight = (i: number): number => (i === 0 || i === nodes.length - 1 ? 0.5 : 1) * Math.cosh(nodes[i]);
    return (1 + y) * (nodes[1] - nodes[0]) * rows[k].out.reduce((sum, value, i) => sum + weight(i) * value, 0);
  });
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  return ys.map((_y, row) => {
    const own = <T>(values: T[]): T[] => values.slice(row * sides.length, (row + 1) * sides.length);
    const widths = own(crossings).flatMap((found) => (found ? Math.abs(found[2]) : []));
    return {
      area: least < greatest ? total(own(areas)) : undefined,
      peak: hasCenter ? own(rows)[0].out[0] : undefined,
      "half width": widths.length > 0 ? total(widths) / widths.length : undefined,
    };
  });
}
