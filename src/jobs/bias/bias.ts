import { type Block, type Result, table } from "../../io/output/document.js";
import { shapeText } from "../../numerics/faddeeva/shape.js";
import { PSEUDO_VOIGT } from "../../numerics/methods/paper.js";
import { lookUpMethod } from "../../numerics/methods/registry.js";
import type { OutputRow, Routine } from "../../routines/routine.js";
import { pause } from "../../support/clean-up.js";
import { InputError } from "../../support/input-error.js";
import { errorInWords, percent, plain, scientific } from "../../support/numerals.js";
import { type Progress, startProgress } from "../../support/progress.js";
import { type Bias, type FitOptions, fitLine } from "./fit.js";

export const BIAS_METHODS: string[] = [...PSEUDO_VOIGT, "ida", "hum1wei24", "fast"];
export const BIAS_YS = "10,1,0.1,0.01";
const DEFAULT_FIT: FitOptions = { window: 10, weights: "uniform", background: false, backgroundLevel: 0 };
/** A measured line: counts on a background. */
export const REALISTIC_FIT: Partial<FitOptions> = { weights: "poisson", backgroundLevel: 0.01 };

const FIELDS: (keyof Bias)[] = [
  "method",
  "y",
  "area_bias",
  "gaussian_bias",
  "lorentzian_bias",
  "fwhm_bias",
  "max_residual",
  "status",
  "fwhm_ratio",
];
const FITS_AT_ONCE = 64;
const MOST_FITS = 1e4;

/** Fits that run side by side share each call, so that a command is launched once for a step of all of them. */
function sharingCalls(routine: Routine): Routine {
  let gathering: { rows: OutputRow[]; done: Promise<void> } | undefined;
  const fill: Routine["fill"] = (rows) => {
    if (!gathering) {
      const all: OutputRow[] = [];
      const done = pause().then(() => {
        gathering = undefined;
        return routine.fill(all);
      });
      gathering = { rows: all, done };
    }
    gathering.rows.push(...rows);
    return gathering.done;
  };
  return { ...routine, fill };
}

/** One fit for each y and routine, in that order. */
export async function measureBias(
  routines: Routine[],
  ys: number[],
  given: Partial<FitOptions>,
  progress?: Progress,
): Promise<Bias[]> {
  if (routines.some(({ grid }) => grid))
    throw new InputError("--values: a table cannot be fitted; give the routine itself");
  if (ys.length * routines.length > MOST_FITS)
    throw new InputError(`--y makes more than the ${MOST_FITS} fits that a run takes; use fewer`);
  const options = { ...DEFAULT_FIT, ...given };
  const found: Bias[][] = [];
  for (const routine of routines.map(sharingCalls)) {
    const own: Bias[] = [];
    for (let first = 0; first < ys.length; first += FITS_AT_ONCE) {
      own.push(...(await Promise.all(ys.slice(first, first + FITS_AT_ONCE).map((y) => fitLine(routine, y, options)))));
    }
    found.push(own);
    progress?.(1);
  }
  return ys.flatMap((_y, i) => found.map((own) => own[i]));
}

export function describeFitting(given: Partial<FitOptions>, [{ comparison }]: Routine[]): string {
  const { shape } = comparison.method;
  const { window, weights, background, backgroundLevel } = { ...DEFAULT_FIT, ...given };
  const line = `an exact line${shape ? ` (${shapeText(shape)})` : ""} of 401 points over ±${plain(window)} half widths`;
  const ground = backgroundLevel > 0 ? `a background of ${percent(backgroundLevel)} of its peak` : "no background";
  const fitted = background || backgroundLevel > 0 ? " and a fitted constant" : "";
  return `${line} on ${ground}, with ${weights === "poisson" ? "Poisson" : weights} weights${fitted}`;
}

function signed(bias: number | null): string {
  return bias !== null && bias > 0 ? `+${scientific(bias)}` : scientific(bias);
}

/** Each method's largest bias of the area or a width, over all y. A fit that lost a width counts as the worst. */
function leastBiased(rows: Bias[]): string[] {
  const names = [...new Set(rows.map(({ method }) => method))];
  const sizeIn = (row: Bias): number =>
    Math.max(...[row.area_bias, row.gaussian_bias, row.lorentzian_bias].map((bias) => Math.abs(bias ?? Infinity)));
  const ranked = names
    .map((name) => ({ name, bias: Math.max(...rows.filter(({ method }) => method === name).map(sizeIn)) }))
    .filter(({ bias }) => bias < Infinity)
    .sort((a, b) => a.bias - b.bias);
  const [best] = ranked;
  if (names.length < 2 || !best) return [];
  const mixture = ranked.find(({ name }) => lookUpMethod(name)?.family === "pseudo-voigt");
  const overall = `${best.name} is the least biased: its area and widths are off by at most ${errorInWords(best.bias)}.`;
  return [
    mixture && mixture !== best
      ? `${overall} Of the pseudo-Voigt formulas it is ${mixture.name}, at ${errorInWords(mixture.bias)}.`
      : overall,
  ];
}

export function biasBlocks(rows: Bias[], fitting: string): Block[] {
  const remarks = [...new Set(rows.map(({ status }) => status))].filter((status) => status !== "ok");
  const where = (status: string): string => {
    const own = rows.filter((row) => row.status === status);
    const ysOf = (name: string): string =>
      own.flatMap(({ method, y }) => (method === name ? plain(y, 4) : [])).join(", ");
    return [...new Set(own.map(({ method }) => method))].map((name) => `${name} at y = ${ysOf(name)}`).join("; ");
  };
  const figures = table(rows, [
    ["y", "number", (row) => plain(row.y, 4)],
    ["L/G", "number", (row) => plain(row.fwhm_ratio, 3)],
    ["method", "text", (row) => row.method],
    ["area", "number", (row) => signed(row.area_bias)],
    ["Gaussian", "number", (row) => signed(row.gaussian_bias)],
    ["Lorentzian", "number", (row) => signed(row.lorentzian_bias)],
    ["FWHM", "number", (row) => signed(row.fwhm_bias)],
    ["residual", "number", (row) => scientific(row.max_residual, 2)],
  ]);
  return [
    `Relative bias, (fitted − true) / true, for ${fitting}`,
    { ...figures, grouped: rows[0].y === rows[1]?.y },
    "L/G: the true Lorentzian FWHM over the Gaussian one. FWHM: of a true Voigt profile with the fitted widths. residual: the largest, as a fraction of the peak.",
    ...remarks.map((status) => `${where(status)}: ${status}.`),
    ...leastBiased(rows),
  ];
}

export async function biasResult(routines: Routine[], ys: number[], options: Partial<FitOptions>): Promise<Result> {
  const rows = await measureBias(routines, ys, options, startProgress("fitting", routines.length));
  return { fields: FIELDS, records: [rows], blocks: biasBlocks(rows, describeFitting(options, routines)) };
}
