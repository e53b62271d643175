import { sample } from "../../../../measure/sample.js";
import { RATIOS, type Shape, shapeText, VOIGT_SHAPE } from "../../../../numerics/faddeeva/shape.js";
import { referenceFor } from "../../../../numerics/methods/shaped.js";
import { readExpression } from "../../../../routines/external/expression.js";
import { loadRoutine } from "../../../../routines/external/load.js";
import type { CallOrigin } from "../../../../routines/language.js";
import { partsOf, type Routine, type Row } from "../../../../routines/routine.js";
import { crashText, gotAndRight } from "../../render/values.js";
import type { Context } from "../survey.js";
import { errorIn, worstPoint } from "../worst.js";

const built = new WeakMap<Routine, Map<string, Promise<Routine>>>();

/** The call with other ratios. Each may take a compiler, so both parts of a complex routine share it. */
function withShape(whole: Routine, origin: CallOrigin, shape: Shape): Promise<Routine> {
  const known = built.get(whole) ?? new Map<string, Promise<Routine>>();
  const comparison = { ...whole.comparison, method: referenceFor(shape) };
  const routine =
    known.get(shapeText(shape)) ??
    loadRoutine(whole.name, { ...origin, shape, onFailure: "give up" }, comparison, whole.hasUnitPeak);
  built.set(whole, known.set(shapeText(shape), routine));
  return routine;
}

/** Codes branch where a ratio is 0, and cancel where it is tiny. Each edge has a `text` if it fails. */
export async function ratioEdges(
  { whole, part }: Context,
  rows: Row[],
  limit: number,
): Promise<{ name: string; text?: string }[]> {
  const { origin } = whole;
  if (origin.kind !== "call" || !whole.call) return [];
  const found: { name: string; text?: string }[] = [];
  const { names } = readExpression(origin);
  for (const ratio of RATIOS.filter((name) => names.includes(name))) {
    for (const value of [0, 1e-6]) {
      const shape = { ...VOIGT_SHAPE, ...origin.shape, [ratio]: value };
      if (Math.abs(shape.narrowing_im) > shape.narrowing)
        Object.assign(shape, { narrowing: value, narrowing_im: value });
      const name = `${ratio} = ${value && "1e-6"}`;
      try {
        const other = await withShape(whole, origin, shape);
        const routine = partsOf(other).find((each) => each.comparison.quantity === part) ?? other;
        const [worst, error] = worstPoint(await sample(routine, rows), errorIn);
        const where = `with --shape ${shapeText(shape) || `${ratio}=0`}`;
        found.push({ name, text: worst && error > limit ? `${where}, at ${gotAndRight(routine, worst)}` : undefined });
      } catch (error) {
        found.push({ name, text: `because ${crashText(error)}` });
      }
    }
  }
  return found;
}
