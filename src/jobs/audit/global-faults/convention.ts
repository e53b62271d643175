// The argument model that the check `convention` has fitted.

import { UNIT } from "../../../routines/convention.js";
import { type Routine, userToStandard } from "../../../routines/routine.js";
import { type Diagnosis, type Finding, pointwise } from "../findings/finding.js";
import {
  type ArgumentModel,
  equals,
  fitPointAt,
  isConstant,
  lawAt,
  ORDERS,
  predictor,
  pureShape,
} from "../measure/convention/argument-model.js";
import { correctedCall } from "./convention-call.js";
import type { Fix, GlobalDetector } from "./detector.js";
import { withChangedRows } from "./fix.js";

/** An offset that stands in a width's place cannot be corrected so, row by row. */
function correctedAround(routine: Routine, model: ArgumentModel): Routine {
  const { order, shift, gaussian, lorentzian, height, fixesPeak } = model;
  const { scales } = routine;
  const { gaussian: gaussianScale = 1, lorentzian: lorentzianScale = 1 } = scales ?? {};
  const hasUnitPeak = routine.hasUnitPeak || fixesPeak;
  const corrected = withChangedRows(routine, ({ x, y, unit = scales ? UNIT : 1 }) => {
    const widths = [unit / gaussianScale / gaussian.factor, (y * unit) / lorentzianScale / lorentzian.factor];
    const args = [0, ...(order[1] === 1 ? widths : widths.reverse())];
    // K has no Gaussian width to change, so x and y are stretched instead.
    const askedUnit = args[1] * gaussianScale;
    const center = shift.factor * (scales ? 1 : askedUnit);
    const askedX = askedUnit === unit && center === 0 ? x : x.map((at) => (at * unit + center) / askedUnit);
    const asked = { x: askedX, y: (args[2] * lorentzianScale) / askedUnit, unit: askedUnit };
    const rescaling =
      userToStandard({ ...routine, hasUnitPeak }, y, unit) / userToStandard(routine, asked.y, askedUnit);
    const factor = rescaling / lawAt(height, args);
    return { asked, result: (re, im) => [re * factor, im * factor] };
  });
  return { ...corrected, hasUnitPeak };
}

/** A correction that divides by a width has no value where that is 0. */
function divisionsByZero({ height }: ArgumentModel): Finding[] {
  const byGaussian: Finding = {
    statement: { kind: "correction divides by zero", width: "gaussian" },
    covers: (row) => (i) => row.isLorentzian === true && !Number.isFinite(row.out[i]),
  };
  const byLorentzian: Finding = {
    statement: { kind: "correction divides by zero", width: "lorentzian" },
    covers: (row) => (i) => row.y === 0 && !Number.isFinite(row.out[i]),
  };
  return [...(height.g > 0 ? [byGaussian] : []), ...(height.l > 0 ? [byLorentzian] : [])];
}

function fixFor(model: ArgumentModel): Fix | undefined {
  const { order, shift, gaussian, lorentzian, fixesPeak } = model;
  if (pureShape(model) || ![shift, gaussian, lorentzian].every(isConstant)) return undefined;
  return {
    call: (origin) => correctedCall(origin, model),
    around: order[0] === 0 ? (routine) => correctedAround(routine, model) : undefined,
    flags: fixesPeak ? { unitPeak: true } : undefined,
    sideEffects: divisionsByZero(model),
  };
}

function diagnosisOf({ order, gaussian, lorentzian, shift }: ArgumentModel): Diagnosis {
  if (order !== ORDERS[0]) return "swap";
  if (!equals(gaussian, 1) || !equals(lorentzian, 1)) return "width";
  return equals(shift, 0) ? "factor" : "shift";
}

export const conventionError: GlobalDetector = {
  needs: ["convention"],
  detect({ surveys: [{ routine }], outcomes: [{ convention }] }) {
    if (convention?.evidence.kind !== "convention error") return undefined;
    const { model } = convention.evidence;
    const predict = predictor(routine, model);
    return {
      statement: { kind: "argument model", model },
      diagnosis: diagnosisOf(model),
      model: pointwise((x, y, expected, value) => predict(fitPointAt(routine, { x, y, expected, value, size: 1 }))),
      fix: fixFor(model),
    };
  },
};
