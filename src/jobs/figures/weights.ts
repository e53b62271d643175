import { extent } from "../../support/spacing.js";
import { lineEntry } from "./legend.js";
import { curve, panel } from "./panel.js";
import type { Figure } from "./render.js";
import { type Stroke, strokeOf } from "./style.js";

/** The paper's Fig. 1. The y are positive and ascending. */
export function weightsFigure(methods: { name: string; weight: (y: number) => number }[], ys: Float64Array): Figure {
  const curves = methods.map(({ weight }) => Array.from(ys, (y): [number, number] => [y, weight(y)]));
  const [, highest] = extent(curves.flat().map(([, weight]) => weight));
  // A curve that would hide an earlier one is dashed.
  const strokes = curves.map((points, i): Stroke => {
    const hides = curves
      .slice(0, i)
      .some((other) => other.every(([, weight], k) => Math.abs(weight - points[k][1]) < 0.02));
    return { ...strokeOf(methods[i].name), ...(hides ? { dash: "6 5" } : {}) };
  });
  const drawing = panel({
    title: "Weight of the Lorentzian",
    x: { label: "y", domain: extent(ys), log: true },
    y: { label: "Lorentz weight η", domain: [0, Math.max(1, highest) + 0.03] },
    marks: curves.map((points, i) => curve(points, strokes[i], 2)),
    width: 600,
    height: 380,
  });
  return {
    caption: "The weight of the Lorentzian in each pseudo-Voigt mixture, against y.",
    panels: [drawing],
    legend: methods.map(({ name }, i) => lineEntry(name, strokes[i])),
  };
}
