import { isSlope } from "../../numerics/methods/quantity.js";
import { lookUpMethod } from "../../numerics/methods/registry.js";
import type { Comparison, Routine } from "../../routines/routine.js";
import { otherStandard } from "../../routines/routine.js";
import { listed, plain } from "../../support/numerals.js";
import { exportCommand, FAST_ERROR, TARGETS, type Target, targetFor } from "./targets.js";

function targetsWith(method: string): Target[] {
  return TARGETS.filter(({ functions }) => functions.some((exported) => exported.method === method));
}

/** Whether a user can have this routine in a program: it is their own, or an exported file has it. */
export function isObtainable(name: string): boolean {
  return !lookUpMethod(name) || targetsWith(name).length > 0;
}

/** How to take a built-in method into one's own code. */
export function methodAdvice(method: string, { quantity, method: truth }: Comparison): string[] {
  const targets = targetsWith(method);
  if (truth.shape || targets.length === 0) return [];
  const languages = listed(
    targets.map(({ name }) => name),
    "or",
  );
  const command = `To use "${method}" in your own code, run \`pvoigt export --lang LANGUAGE\`, with ${languages}.`;
  const call = method === "fast" ? "fast_w" : "faddeeva";
  const forW = `There ${call} (in C and Fortran, pvoigt_${call}) gives w.`;
  const differentiable = TARGETS.filter(({ hasGradients }) => hasGradients).map(({ name }) => name);
  const forSlope = `Those files give no derivatives; the ones for ${listed(differentiable)} do.`;
  if (quantity === "real") return [command];
  return [`${command} ${isSlope(quantity) ? forSlope : forW}`];
}

/** JavaScript has the library itself, and of a command or a table we do not know the language. */
function adviceWithoutTarget({ origin, comparison }: Routine, tolerance: number): string | undefined {
  if (tolerance < FAST_ERROR) return undefined;
  const bound = `within ${plain(FAST_ERROR)} for every x and y ≥ 0`;
  if (origin.kind === "exec" || origin.kind === "values")
    return `\`pvoigt export\` writes a routine that is ${bound}, in the language of your choice.`;
  return `${comparison.quantity === "real" ? "voigt" : "faddeeva"}(x, y) from pvoigt's JavaScript library is ${bound}.`;
}

/** The exported function that can replace a user's routine within the tolerance, in a sentence. */
export function replacementAdvice(routine: Routine, tolerance: number): string | undefined {
  const { quantity, method } = routine.comparison;
  const target = targetFor(routine);
  if (method.shape || otherStandard(routine.comparison)) return undefined;
  if (!target) return isSlope(quantity) ? undefined : adviceWithoutTarget(routine, tolerance);
  const command = `\`${exportCommand(target)}\` writes`;
  if (isSlope(quantity))
    return target.hasGradients
      ? `${command} a Voigt function for ${target.title} whose gradients hold in float32 too.`
      : undefined;
  const exported = target.functions.find(({ error }) => error <= tolerance);
  if (!exported) return undefined;
  const name = (quantity === "real" && exported.real) || exported.complex;
  const bound = target.framework ? `2e-6 in float32 and ${plain(exported.error)} in float64` : plain(exported.error);
  const ofWhat = target.framework && quantity !== "real" ? ", as a fraction of |w|," : "";
  return `${command} a replacement for ${target.title}: its function ${name} is within ${bound}${ofWhat} for every x and y ≥ 0.`;
}
