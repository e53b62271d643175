import type { Step } from "../../accuracy/seams.js";
import { jumpOf, signedError } from "../../accuracy/seams.js";
import { errorOf } from "../../accuracy/tally.js";
import { errorInWords, place } from "../../support/numerals.js";
import { extent } from "../../support/spacing.js";
import type { Hypothesis } from "../context.js";
import { worstOf } from "../worst.js";

/** How far from a seam, as a factor on x or y, an error still counts as beside it. */
const BESIDE = 1.3;

/** The point lies beside a jump that accounts for most of its error, and on whose other side the routine does better. */
export const seam: Hypothesis = ({ seams }, { point, seam: known }) => {
  const isBeside = (step: Step): boolean => {
    const [better, worse] = extent([errorOf(step.from), errorOf(step.to)]);
    const distance = Math.abs(Math.log(Math.abs(step.to[step.axis] / point[step.axis])));
    const isLarge = worse >= 0.9 * errorOf(point) && jumpOf(step) >= Math.abs(signedError(point)) / 2;
    return worse < Infinity && better < 0.5 && isLarge && !(distance > Math.log(BESIDE));
  };
  const [found] = known
    ? [known]
    : worstOf(seams.filter(isBeside), (step) => jumpOf(step) * (step.to.x >= 0 ? 1.001 : 1));
  if (!found) return undefined;
  const jump = `the value jumps by ${errorInWords(jumpOf(found))} along ${found.axis} near ${place(found.to.x, found.to.y, 6)}`;
  return { diagnosis: "seam", text: `${jump}, as at a seam, where one formula hands over to another` };
};
