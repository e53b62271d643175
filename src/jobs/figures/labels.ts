import { textWidth } from "./style.js";

export interface Spot {
  x: number;
  y: number;
}

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Where a label's near end stands, and on which side of it the text lies. */
export interface Placement extends Spot {
  anchor: "start" | "end";
}

export const LABEL_SIZE = 11;
const MARKER_RADIUS = 6;

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function around({ x, y }: Spot, radius: number): Box {
  return { left: x - radius, right: x + radius, top: y - radius, bottom: y + radius };
}

/** Small boxes along a line, for keeping other things off it. */
function along(from: Spot, to: Spot): Box[] {
  const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 4);
  return Array.from({ length: steps }, (_step, i) =>
    around({ x: from.x + ((to.x - from.x) * i) / steps, y: from.y + ((to.y - from.y) * i) / steps }, 1),
  );
}

/** Gives each label the nearest free place by its marker, in pixels. Plot has no mark that does this. */
export function placeLabels(spots: (Spot & { label: string })[], frame: Box, lines: [Spot, Spot][]): Placement[] {
  const labels: Box[] = [];
  const obstacles = [...spots.map((spot) => around(spot, MARKER_RADIUS)), ...lines.flatMap((line) => along(...line))];
  const offsets = [9, 24, 45, 70, 100, 140]
    .flatMap((dx) =>
      Array.from({ length: 41 }, (_row, i) => [
        [dx, 7 * (i - 20)],
        [-dx, 7 * (i - 20)],
      ]).flat(),
    )
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  return spots.map((spot) => {
    const width = textWidth(spot.label, LABEL_SIZE);
    const options = offsets.map(([dx, dy]) => {
      const place: Placement = { x: spot.x + dx, y: spot.y + dy, anchor: dx > 0 ? "start" : "end" };
      const left = dx > 0 ? place.x : place.x - width;
      return { place, box: { left: left - 2, right: left + width + 2, top: place.y - 7, bottom: place.y + 7 } };
    });
    const free = options.filter(({ box }) => {
      const isInside =
        box.left > frame.left && box.right < frame.right && box.top > frame.top && box.bottom < frame.bottom;
      return isInside && ![...labels, ...obstacles].some((other) => overlap(box, other));
    });
    const apart = spots.filter((other) => Math.hypot(other.x - spot.x, other.y - spot.y) > MARKER_RADIUS);
    const inTheWay = [...labels, ...apart.map((other) => around(other, MARKER_RADIUS - 2))];
    const hasClearLeader = ({ place }: { place: Placement }): boolean =>
      !along(spot, place)
        .slice(1)
        .some((step) => inTheWay.some((other) => overlap(step, other)));
    const { place, box } = free.find(hasClearLeader) ?? free[0] ?? options[0];
    labels.push(box);
    obstacles.push(...along(spot, place));
    return place;
  });
}
