import { type Box, holds, isWithin } from "../../../measure/box.js";
import { type Range, sortedUnion } from "../../../measure/lattice.js";
import type { Row } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import { type Context, holdsY } from "./survey.js";

const GOLDEN_SHARE = 0.6180339887;
const ROWS = 40;
const POINTS_A_ROW = 60;
/** A border is drawn close to a counterexample, so the next ones lie along it. */
const EDGE = { rows: 600, points: 2000 };

/** Both ends of a range, and points between them that are even in the logarithm above `scale`. `turn` moves them. */
function spread(range: Range, count: number, scale: number, turn: number): number[] {
  const [from, to] = range.map((end) => Math.asinh(end / scale));
  const offset = (GOLDEN_SHARE * (turn + 1)) % 1;
  const inner = Array.from(
    { length: count },
    (_point, i) => scale * Math.sinh(from + ((to - from) * (i + offset)) / count),
  );
  return [...range, ...inner.filter((at) => isWithin(range, at))];
}

/** Rows over a box, with its edges and corners, that no search and no earlier round has asked for. */
export function freshRows(
  context: Context,
  box: Box,
  round: number,
  reach: (y: number) => number = () => Infinity,
  hasDenseEdges: boolean = false,
): Row[] {
  const smallest = Math.max(1e-12, Math.min(...box.y.map(Math.abs)) || 1e-8);
  const full = new Set([...spread(box.y, ROWS, smallest, round), ...subsample(context.ys, ROWS)]);
  const ys = sortedUnion([...full], hasDenseEdges ? spread(box.y, EDGE.rows, smallest, round) : []);
  return Array.from(
    ys.filter((y) => holdsY(context, y) && holds(box, { x: box.x[0], y })),
    (y, k) => {
      const range: Range = [Math.max(box.x[0], -reach(y)), Math.min(box.x[1], reach(y))];
      const scale = reach(y) < Infinity ? reach(y) : Math.min(0.1, Math.max(...box.x.map(Math.abs))) || 1;
      const count = hasDenseEdges && box.y.includes(y) ? EDGE.points : full.has(y) ? POINTS_A_ROW : 0;
      const xs = spread(range[0] <= range[1] ? range : box.x, count, scale, ROWS * round + k);
      const all = box.isMirrored ? [...xs, ...xs.map((x) => 0 - x)] : xs;
      return { x: sortedUnion(all.filter((x) => isWithin(context.box.x, x))), y };
    },
  );
}
