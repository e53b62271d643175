import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import { gives, isSlope, QUANTITY_NAMES } from "../../../numerics/methods/quantity.js";
import { reference } from "../../../numerics/methods/reference.js";
import { bareCode, readExpression } from "../../../routines/external/expression.js";
import { maxBy } from "../../../support/spacing.js";
import type { Undo, WholeHypothesis } from "../finding.js";
import { pointwise } from "../local-faults/slices.js";
import type { Context } from "../measure/survey.js";
import { factorInWords, snapped } from "./factor.js";
import type { Model } from "./multiple.js";
import { multiplesOf, shapeFits, trueLine } from "./multiple.js";
import { changedRows, spellingOf, withInput } from "./rewriting.js";

const OTHER_PART: Record<string, string> = {
  imag: "real",
  aimag: "real",
  cimag: "creal",
  im: "re",
  real: "imag",
  creal: "cimag",
  re: "im",
  "[1]": "[0]",
  "[0]": "[1]",
};

/** Exchanges the words for the two parts; but not where `real` only converts an argument. */
const otherPart: Undo = {
  call: ({ text }) =>
    text.replace(/\b(?:[ac]?imag|c?real|re|im)(?=\b|_)(?!\(\w+\)\s*[,)])|\[[01]\]$/g, (word) => OTHER_PART[word]),
};
/** A call that picks a part can pick the other. Any other routine is meant to give the part that it gives. */
function judgedAs({ whole: { origin } }: Context, quantity: "real" | "imag"): Undo {
  if (origin.kind === "call" && otherPart.call?.(origin) !== origin.text) return otherPart;
  return {
    call: bareCode,
    around: (routine) => ({ ...routine, comparison: { ...routine.comparison, quantity } }),
    flags: { quantity },
  };
}

const conjugate: Undo = {
  call: (origin) =>
    readExpression(origin).form === "parts"
      ? `${bareCode(origin)}; im = -im`
      : `${spellingOf(origin).conjugate ?? ""}(${bareCode(origin)})`,
  around: (routine) => changedRows(routine, routine, (row) => [row, (re, im) => [re, -im]]),
};
const mirrored: Undo = {
  call: (origin) =>
    withInput(
      origin,
      (name) => name,
      (name) => `(-${name})`,
    ),
  around: (routine) => changedRows(routine, routine, (row) => [{ ...row, y: -row.y }, (re, im) => [re, im]]),
};

function rivalsOf(context: Context): [name: string, model: Model, undo?: Undo][] {
  const { quantity, method } = context.whole.comparison;
  if (!gives(method, "complex") || isSlope(quantity)) return [];
  const [w, due] = [trueLine(context, "complex"), trueLine(context)];
  const of =
    (pick: (value: Complex) => number): Model =>
    (x, y) => ({ re: pick(w(x, y)), im: 0 });
  const modulus: Undo = { call: (origin) => origin.text.replace(/[\w.:]*abs\(/, `${spellingOf(origin).real ?? ""}(`) };
  const below: ReturnType<typeof rivalsOf> =
    method === reference ? [[`${QUANTITY_NAMES[quantity]} at −y`, (x, y) => due(x, -y), mirrored]] : [];
  if (quantity === "imag") return [["K, the real part of w", of(({ re }) => re), judgedAs(context, "real")], ...below];
  if (quantity === "real")
    return [
      ["Im w", of(({ im }) => im), judgedAs(context, "imag")],
      ["|w|", of(({ re, im }) => Math.hypot(re, im)), modulus],
      ...below,
    ];
  return [
    ["the conjugate of w: Im w has the opposite sign", (x, y) => ({ re: w(x, y).re, im: -w(x, y).im }), conjugate],
    ["w with its two parts exchanged", (x, y) => ({ re: w(x, y).im, im: w(x, y).re }), otherPart],
    ...below,
  ];
}

/** The routine is another part of w, which fits at more y than the part that is due. */
export const part: WholeHypothesis = ({ parts }) => {
  const due = shapeFits(parts, trueLine(parts[0])).length;
  const found = rivalsOf(parts[0]).flatMap(([name, model, undo]) =>
    multiplesOf(parts, model)
      .slice(0, 1)
      .map((fit) => ({ name, undo, fit, model })),
  );
  const [best] = maxBy(found, ({ fit }) => (fit.count > due ? fit.count - Math.abs(fit.factor.im) / 1e3 : NaN));
  if (!best) return undefined;
  const { re, im } = snapped(best.fit);
  const times = factorInWords({ re, im });
  const model = pointwise((x, y) => re * best.model(x, y).re - im * best.model(x, y).im);
  return {
    diagnosis: "part",
    text: `this is ${times === "1" ? "" : `${times} times `}${best.name}`,
    undo: best.undo,
    covers: times === "1" ? undefined : "factor",
    model,
  };
};
