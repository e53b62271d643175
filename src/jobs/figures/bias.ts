import * as Plot from "@observablehq/plot";
import { extent } from "../../support/spacing.js";
import type { Bias } from "../bias/fit.js";
import { type LegendEntry, lineEntry } from "./legend.js";
import { curve, decadeDomain, panel } from "./panel.js";
import type { Figure } from "./render.js";
import { INK, strokeOf } from "./style.js";

const PANELS = [
  ["area_bias", "Area"],
  ["fwhm_bias", "FWHM"],
  ["gaussian_bias", "Gaussian width"],
  ["lorentzian_bias", "Lorentzian width"],
] as const;
const FAINTEST = 1e-9;
const RADIUS = 2.2;

/** The size of each bias against y, which is positive. `fitting` says in words what was fitted. */
export function biasFigure(rows: Bias[], fitting: string): Figure {
  const names = [...new Set(rows.map(({ method }) => method))];
  const sizes = rows.flatMap((row) =>
    PANELS.flatMap(([key]) => (row[key] === null ? [] : Math.max(FAINTEST, Math.abs(row[key])))),
  );
  const domain = decadeDomain(sizes);
  const [lowest, highest] = extent(rows.map(({ y }) => y));
  const panels = PANELS.map(([key, title]) => {
    const marks = names.flatMap((name) => {
      const own = rows.filter(({ method }) => method === name);
      const at = (row: Bias): [number, number] => [row.y, Math.max(domain[0], Math.abs(row[key] ?? NaN))];
      const { colour } = strokeOf(name);
      const dots = (isHigh: boolean): Plot.Markish =>
        Plot.dot(own.filter((row) => row[key] !== null && row[key] > 0 === isHigh).map(at), {
          r: RADIUS,
          stroke: colour,
          strokeWidth: 1,
          fill: isHigh ? colour : "#ffffff",
        });
      return [curve(own.map(at), strokeOf(name), 1.2), dots(true), dots(false)];
    });
    const x = {
      label: "y",
      domain: extent(lowest < highest ? [lowest, highest] : [lowest / 10, highest * 10]),
      log: true,
    };
    return panel({
      title,
      x,
      y: {
        label: sizes.includes(FAINTEST) ? "size of the bias (floor: 10⁻⁹)" : "size of the bias",
        domain,
        log: true,
      },
      marks,
    });
  });
  const dot = (label: string, fill: string): LegendEntry => ({
    label,
    symbol: `<circle cx="13" r="3" fill="${fill}" stroke="${INK}"/>`,
  });
  return {
    caption: `How far each fitted value lies from the truth, as a fraction of it, for ${fitting}. A gap is a fit that gives no such value.`,
    panels,
    legend: [...names.map((name) => lineEntry(name)), dot("too large", INK), dot("too small", "none")],
  };
}
