import { limitText, roundedToward } from "../support/numerals.js";
import type { Range } from "./lattice.js";

/** A part of the plane. If it is mirrored, `x` holds the sizes of x, and both signs belong to it. */
export interface Box {
  x: Range;
  y: Range;
  isMirrored?: boolean;
  /** If only some listed y belong to it. */
  ys?: number[];
}

/** Where the audit looks, and what a new baseline covers. */
export const WHOLE_PLANE: Box = { x: [0, 1e5], y: [1e-8, 1e4], isMirrored: true };

export function isWithin([least, greatest]: Range, value: number): boolean {
  return value >= least && value <= greatest;
}

export function isSameRange(range: Range, other: Range): boolean {
  return range[0] === other[0] && range[1] === other[1];
}

export function holds({ x, y, isMirrored, ys }: Box, point: { x: number; y: number }): boolean {
  return isWithin(x, isMirrored ? Math.abs(point.x) : point.x) && (ys ? ys.includes(point.y) : isWithin(y, point.y));
}

/** With short ends that lie inside it. An end that the wider box has too stays, as does a range too narrow for that. */
export function roundedInward(box: Box, wider: Box): Box {
  const inward = (axis: "x" | "y"): Range => {
    const [least, greatest] = box[axis].map((end, i) =>
      end === wider[axis][i] ? end : roundedToward(end, box[axis][1 - i], 4),
    );
    return least < greatest ? [least, greatest] : box[axis];
  };
  return { ...box, x: inward("x"), y: inward("y") };
}

/** As `--x` and `--y` take them. */
export function axisText([least, greatest]: Range, listed?: ArrayLike<number>): string {
  if (listed) return Array.from(listed, limitText).join(",");
  return least === greatest ? limitText(least) : `${limitText(least)}:${limitText(greatest)}`;
}

/** The bounds of a range, but for those that a wider one has too. Empty if that leaves none. */
export function bounds(name: string, [least, greatest]: Range, [first, last]: Range = [-Infinity, Infinity]): string {
  if (least === greatest) return first === last ? "" : `${name} = ${limitText(least)}`;
  const below = least > first ? limitText(least) : "";
  const above = greatest < last ? limitText(greatest) : "";
  if (below && above) return `${below} ≤ ${name} ≤ ${above}`;
  return below ? `${name} ≥ ${below}` : above && `${name} ≤ ${above}`;
}

/** As in "|x| ≥ 12.7" and "1e-8 ≤ y ≤ 1". Inside a wider box, each is empty if it adds nothing. */
export function boundsOf({ x, y, isMirrored, ys }: Box, wider?: Box): [x: string, y: string] {
  const isCentered = !isMirrored && x[0] === -x[1] && x[1] > 0;
  const widest = wider && Math.max(-wider.x[0], wider.x[1]);
  const alongX =
    isMirrored || isCentered
      ? bounds(x[1] === 0 ? "x" : "|x|", isCentered ? [0, x[1]] : x, [0, widest ?? Infinity])
      : bounds("x", x, wider?.isMirrored ? [-wider.x[1], wider.x[1]] : wider?.x);
  const isEveryListed = ys !== undefined && ys.length === wider?.ys?.length;
  return [alongX, isEveryListed ? "" : ys ? `y = ${ys.map(limitText).join(", ")}` : bounds("y", y, wider?.y)];
}

export function boxInWords(box: Box, wider?: Box): string {
  return boundsOf(box, wider).filter(Boolean).join(" and ");
}
