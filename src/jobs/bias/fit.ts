import { erfcx } from "../../numerics/faddeeva/faddeeva.js";
import { voigtHalfWidth } from "../../numerics/faddeeva/half-width.js";
import { UNIT } from "../../routines/convention.js";
import type { Routine } from "../../routines/routine.js";
import { SQRT_LN2 } from "../../support/constants.js";
import { dot, leastSquares, type Residuals } from "../../support/least-squares.js";
import { extent, linear } from "../../support/spacing.js";

export interface FitOptions {
  /** The line reaches this many of its half widths to each side. */
  window: number;
  weights: "uniform" | "poisson";
  /** Whether a constant is fitted too. */
  background: boolean;
  /** The constant on which the data stand, as a fraction of the peak. */
  backgroundLevel: number;
}

/** How far a fit lies from the truth, as signed fractions. Null stands for a figure that the fit does not give. */
export interface Bias {
  method: string;
  y: number;
  area_bias: number | null;
  gaussian_bias: number | null;
  lorentzian_bias: number | null;
  fwhm_bias: number | null;
  /** As a fraction of the peak. */
  max_residual: number | null;
  status: string;
  /** y in a crystallographer's terms: the Lorentzian FWHM over the Gaussian one. */
  fwhm_ratio: number;
}

const POINTS = 401;
const MOST_ROUNDS = 200;
/** Below this share of the data, rounding alone would move a parameter by more than 1e-9. */
const FAINTEST = 1e-7;
/** A width that shrank to this share of the truth before it ceased to matter was on its way to 0. */
const VANISHED = 0.1;

/** Fits a routine to an exact line whose √2 σ is 1. The parameters are the area, the logarithms of both widths, the center and the background. */
export async function fitLine(
  routine: Routine,
  y: number,
  { window, weights, background, backgroundLevel }: FitOptions,
): Promise<Bias> {
  const halfWidth = voigtHalfWidth(1, y);
  const { method: truth } = routine.comparison;
  const peak = truth.shape && truth.complex ? truth.complex(0, y).re : erfcx(y);
  const x = linear(-window * halfWidth, window * halfWidth, POINTS);
  const data = new Float64Array(POINTS);
  truth.kernel(x, y, data);
  const failed = (status: string): Bias => {
    return {
      method: routine.name,
      y,
      area_bias: null,
      gaussian_bias: null,
      lorentzian_bias: null,
      fwhm_bias: null,
      max_residual: null,
      status,
      fwhm_ratio: y / SQRT_LN2,
    };
  };
  // The data's own constant is in the model too, so it drops out of the residuals, and shows only in the weights.
  const scales = data.map((value) =>
    weights === "poisson" ? Math.sqrt((value + backgroundLevel * peak) * peak) : peak,
  );
  if (!scales.every((scale) => scale > 0))
    return failed("the line underflows in this window, which Poisson weights cannot take");
  const weighted = data.map((value, i) => value / scales[i]);

  const residualsOf: Residuals = async (sets) => {
    const rows = sets.map(([, gaussian, lorentzian, center]) => {
      const unit = Math.exp(gaussian);
      const at = x.map((offset) => (offset - center * halfWidth) / unit);
      return { x: at, y: (y * Math.exp(lorentzian)) / unit, unit: UNIT * unit, out: new Float64Array(POINTS) };
    });
    await routine.fill(rows);
    return sets.map(([area, gaussian, , , level = 0], k) =>
      rows[k].out.map((value, i) => (((1 + area) * value) / Math.exp(gaussian) + level * peak - data[i]) / scales[i]),
    );
  };
  const start = Array(background || backgroundLevel > 0 ? 5 : 4).fill(0);
  const fit = await leastSquares(residualsOf, start, FAINTEST * Math.sqrt(dot(weighted, weighted)), MOST_ROUNDS);
  if (!fit.residuals.every(Number.isFinite)) return failed("no fit: the routine is not finite on this line");
  if (!fit.converged) return failed("the fit did not converge");
  const [area, ...logarithms] = fit.parameters;
  const [hasArea, ...hasWidth] = fit.determined;
  if (!hasArea || (!hasWidth[0] && !hasWidth[1])) return failed("the data cannot determine the area or the widths");

  const remarks = ["Gaussian", "Lorentzian"].map((name, i) => {
    if (!hasWidth[i] && Math.exp(logarithms[i]) < VANISHED) return `the ${name} width falls to 0`;
    return hasWidth[i] ? "" : `the data cannot determine the ${name} width`;
  });
  const [gaussian, lorentzian] = logarithms.map(Math.exp);
  return {
    method: routine.name,
    y,
    area_bias: area,
    gaussian_bias: remarks[0] ? null : Math.expm1(logarithms[0]),
    lorentzian_bias: remarks[1] ? null : Math.expm1(logarithms[1]),
    fwhm_bias: voigtHalfWidth(gaussian, y * lorentzian) / halfWidth - 1,
    max_residual: extent(fit.residuals.map((residual, i) => (Math.abs(residual) * scales[i]) / peak))[1],
    status: remarks.filter(Boolean).join("; ") || "ok",
    fwhm_ratio: y / SQRT_LN2,
  };
}
