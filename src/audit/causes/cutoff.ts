import { pointsOf } from "../../accuracy/sample.js";
import { NEGLIGIBLE, type Point } from "../../accuracy/tally.js";
import { voigtHalfWidth } from "../../faddeeva/half-width.js";
import { listed, plain } from "../../support/numerals.js";
import type { Cause, Context, Hypothesis } from "../context.js";

/** The value is 0 from some distance outward, though it had not died away. */
function inX({ routine, fullRows, seams }: Context, { value, y }: Point): Cause | undefined {
  if (value !== 0) return undefined;
  const cuts = fullRows.flatMap((row) => {
    const points = pointsOf([row]).sort((a, b) => Math.abs(a.x) - Math.abs(b.x));
    const last = points.findLastIndex((point) => point.value !== 0);
    const [inner, outer] = [points[last], points[last + 1]];
    if (!inner || !outer || !(Math.abs(inner.value) > 1e-6 * inner.size) || !(outer.size > NEGLIGIBLE)) return [];
    const seam = seams.find(
      ({ axis, from }) => axis === "x" && from.y === row.y && Math.abs(Math.abs(from.x / inner.x) - 1) < 0.02,
    );
    return [{ y: row.y, x: Math.abs((seam?.from ?? inner).x), isExact: seam !== undefined }];
  });
  if (cuts.length === 0 || y < cuts[0].y / 2 || y > 2 * cuts[cuts.length - 1].y) return undefined;
  const shown = [cuts[0], ...cuts.filter((cut) => cut.y === 10 || (routine.grid && cut === cuts.at(-1)))];
  const places = [...new Set(shown)].map((cut) => {
    const widths = cut.y >= 0 ? ` (${plain(cut.x / voigtHalfWidth(1, cut.y), 3)} half widths)` : "";
    return `|x| = ${plain(cut.x, cut.isExact ? 6 : 3)} at y = ${plain(cut.y, 3)}${widths}`;
  });
  return { diagnosis: "cutoff", text: `the wing is cut off: the value is 0 beyond ${listed(places)}` };
}

/** The value is 0 for every y beyond a seam, or below one. */
function inY({ samples, seams }: Context, { value, y }: Point): Cause | undefined {
  const seam = seams.find(({ axis, from, to }) => axis === "y" && (from.value === 0) !== (to.value === 0));
  if (value !== 0 || !seam) return undefined;
  const [zero, other] = seam.to.value === 0 ? [seam.to, seam.from] : [seam.from, seam.to];
  const isBeyond = (at: number): boolean => (zero.y > other.y ? at >= zero.y : at <= zero.y);
  if (!isBeyond(y) || samples.some((row) => isBeyond(row.y) && row.out.some((found) => found !== 0))) return undefined;
  return {
    diagnosis: "cutoff",
    text: `the value is 0 for every y ${zero.y > other.y ? "above" : "below"} ${plain(zero.y)}`,
  };
}

export const cutoff: Hypothesis = (context, { point }) => inY(context, point) ?? inX(context, point);
