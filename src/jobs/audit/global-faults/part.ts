// The routine gives another part of w, which fits at more y than the part that is expected.

import type { Complex } from "../../../numerics/faddeeva/faddeeva.js";
import { gives, isSlope, type Quantity } from "../../../numerics/methods/quantity.js";
import { reference } from "../../../numerics/methods/reference.js";
import { bareCode, readExpression } from "../../../routines/external/expression.js";
import type { CallOrigin } from "../../../routines/language.js";
import { maxBy } from "../../../support/spacing.js";
import { pointwise } from "../findings/finding.js";
import type { OtherPart } from "../findings/statement.js";
import type { Survey } from "../measure/survey.js";
import type { Fix, GlobalDetector } from "./detector.js";
import { spellingOf, withChangedRows, withInput } from "./fix.js";
import { complexProduct, expectedLine, type Line, multiplesOf, roundedFactor, shapeFits } from "./multiple.js";

interface Rival {
  part: OtherPart;
  line: Line;
  fix: Fix;
}

const OTHER_WORD: Record<string, string> = {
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
/** A word for a part of a result; but not `real(x)` as an argument, which only converts it. */
const PART_WORD = /\b(?:[ac]?imag|c?real|re|im)(?=\b|_)(?!\(\w+\)\s*[,)])|\[[01]\]$/g;
/** Among rivals that fit alike, one with a real factor wins. */
const COST_OF_IMAGINARY = 1e-3;

function withPartsExchanged({ text }: CallOrigin): string {
  return text.replace(PART_WORD, (word) => OTHER_WORD[word]);
}

/** A call that picks a part can pick the other. Any other routine is meant to give the part that it gives. */
function fixForOnePart({ whole: { origin } }: Survey, quantity: "real" | "imag"): Fix {
  if (origin.kind === "call" && withPartsExchanged(origin) !== origin.text) return { call: withPartsExchanged };
  return {
    call: bareCode,
    around: (routine) => ({ ...routine, comparison: { ...routine.comparison, quantity } }),
    flags: { quantity },
  };
}

const CONJUGATING: Fix = {
  call: (origin) =>
    readExpression(origin).form === "parts"
      ? `${bareCode(origin)}; im = -im`
      : `${spellingOf(origin).conjugate ?? ""}(${bareCode(origin)})`,
  around: (routine) => withChangedRows(routine, () => ({ result: (re, im) => [re, -im] })),
};
const NEGATING_Y: Fix = {
  call: (origin) => withInput(origin, { y: (name) => `(-${name})` }),
  around: (routine) => withChangedRows(routine, (row) => ({ asked: { ...row, y: -row.y } })),
};
const REAL_FOR_ABS: Fix = {
  call: (origin) => origin.text.replace(/[\w.:]*abs\(/, `${spellingOf(origin).real ?? ""}(`),
};

function rivalsOf(survey: Survey): Rival[] {
  const { quantity, method } = survey.whole.comparison;
  if (!gives(method, "complex") || isSlope(quantity)) return [];
  const [w, expected] = [expectedLine(survey, "complex"), expectedLine(survey)];
  const rival = (part: OtherPart, pick: (value: Complex) => Complex, fix: Fix): Rival => ({
    part,
    line: (x, y) => pick(w(x, y)),
    fix,
  });
  const byQuantity: Partial<Record<Quantity, Rival[]>> = {
    real: [
      rival("imag", ({ im }) => ({ re: im, im: 0 }), fixForOnePart(survey, "imag")),
      rival("modulus", ({ re, im }) => ({ re: Math.hypot(re, im), im: 0 }), REAL_FOR_ABS),
    ],
    imag: [rival("real", ({ re }) => ({ re, im: 0 }), fixForOnePart(survey, "real"))],
    complex: [
      rival("conjugate", ({ re, im }) => ({ re, im: -im }), CONJUGATING),
      rival("exchanged", ({ re, im }) => ({ re: im, im: re }), { call: withPartsExchanged }),
    ],
  };
  const belowAxis: Rival = { part: "below the axis", line: (x, y) => expected(x, -y), fix: NEGATING_Y };
  return [...(byQuantity[quantity] ?? []), ...(method === reference ? [belowAxis] : [])];
}

export const otherPart: GlobalDetector = {
  detect({ surveys }) {
    const rowsAsExpected = shapeFits(surveys, expectedLine(surveys[0])).length;
    const fitting = rivalsOf(surveys[0]).flatMap((rival) => {
      const [fit] = multiplesOf(surveys, rival.line);
      return fit && fit.count > rowsAsExpected ? [{ ...rival, fit }] : [];
    });
    const [best] = maxBy(fitting, ({ fit }) => fit.count - COST_OF_IMAGINARY * Math.abs(fit.factor.im));
    if (!best) return undefined;
    const { part, line, fix } = best;
    const factor = roundedFactor(best.fit);
    const model = pointwise((x, y) => complexProduct(factor, line(x, y)).re);
    return { statement: { kind: "other part", part, factor }, diagnosis: "part", model, fix };
  },
};
