// Points that had no part in making a statement, and so can test it.

import { type Box, holds, isWithin } from "../../../measure/box.js";
import { type Range, sortedUnion } from "../../../measure/lattice.js";
import type { Row } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import { holdsY, type Settings } from "../settings.js";

export interface FreshOptions {
  /** Each round gives other points. */
  round?: number;
  /** Keeps each row within so many half widths of the center. */
  halfWidths?: number;
  /** A border that was drawn close to a counterexample has the next ones along it. */
  hasDenseEdges?: boolean;
}

const GOLDEN_SHARE = 0.6180339887;
const INSIDE = { rows: 40, points: 60 };
const ON_EDGES = { rows: 600, points: 2000 };

/** Both ends of a range, and points between them that are even in the logarithm above `scale`. `shift` moves them. */
function spread(range: Range, count: number, scale: number, shift: number): number[] {
  const [from, to] = range.map((end) => Math.asinh(end / scale));
  const offset = (GOLDEN_SHARE * (shift + 1)) % 1;
  const inner = Array.from(
    { length: count },
    (_point, i) => scale * Math.sinh(from + ((to - from) * (i + offset)) / count),
  );
  return [...range, ...inner.filter((at) => isWithin(range, at))];
}

function spreadAlongX({ x }: Box, reach: number, count: number, shift: number): number[] {
  const core: Range = [Math.max(x[0], -reach), Math.min(x[1], reach)];
  const scale = reach < Infinity ? reach : Math.min(0.1, Math.max(...x.map(Math.abs))) || 1;
  return spread(core[0] <= core[1] ? core : x, count, scale, shift);
}

/** Rows over a box, with its edges and corners, that no search and no earlier round has asked for. */
export function freshRows(domain: Settings, box: Box, options: FreshOptions = {}): Row[] {
  const { round = 0, halfWidths = Infinity, hasDenseEdges } = options;
  const smallestY = Math.max(1e-12, Math.min(...box.y.map(Math.abs)) || 1e-8);
  const insideYs = new Set([...spread(box.y, INSIDE.rows, smallestY, round), ...subsample(domain.ys, INSIDE.rows)]);
  const edgeYs = hasDenseEdges ? spread(box.y, ON_EDGES.rows, smallestY, round) : [];
  const ys = sortedUnion([...insideYs], edgeYs).filter((y) => holdsY(domain, y) && holds(box, { x: box.x[0], y }));
  const pointsAt = (y: number): number => {
    if (hasDenseEdges && box.y.includes(y)) return ON_EDGES.points;
    return insideYs.has(y) ? INSIDE.points : 0;
  };
  return Array.from(ys, (y, k) => {
    const xs = spreadAlongX(box, halfWidths * (1 + Math.abs(y)), pointsAt(y), INSIDE.rows * round + k);
    const bothSides = box.isMirrored ? [...xs, ...xs.map((x) => 0 - x)] : xs;
    return { x: sortedUnion(bothSides.filter((x) => isWithin(domain.box.x, x))), y };
  });
}
