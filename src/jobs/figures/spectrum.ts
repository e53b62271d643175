import * as Plot from "@observablehq/plot";
import { relativeError } from "../../measure/statistics.js";
import { extent, subsample } from "../../support/spacing.js";
import type { Level } from "../spectrum/atmosphere.js";
import type { Spectrum } from "../spectrum/cross-section.js";
import { envelope } from "./envelope.js";
import { lineEntry } from "./legend.js";
import { axisFor, curve, type Drawing, decadeDomain, panel } from "./panel.js";
import type { Figure } from "./render.js";
import { type Stroke, sequentialColour, typeset } from "./style.js";

type Trace = [number, number][];

const BUCKETS = 1000;
const MOST_DECADES = { values: 14, errors: 7 };
const MOST_LEGEND_ENTRIES = 8;

/** One curve for each level, and below it the error. Each stretch is subsample as it arrives, so memory does not follow the grid. */
export async function spectrumFigure({ standard, stretches, job, source, hasErrors }: Spectrum): Promise<Figure> {
  const { wavenumbers, levels } = job;
  const traces = new Map(
    levels.map((level): [Level, { values: Trace; errors: Trace }] => [level, { values: [], errors: [] }]),
  );
  let largest = -1;
  for await (const { level, first, values, exact } of stretches) {
    const thin = (shown: Float64Array): Trace =>
      envelope(
        Array.from(shown, (value, i): [number, number] => [wavenumbers[first + i], value < Infinity ? value : NaN]),
        Math.ceil((BUCKETS * values.length) / wavenumbers.length),
      );
    traces.get(level)?.values.push(...thin(values.map((value) => (value > 0 ? value : NaN))));
    const errors = exact && values.map((value, i) => relativeError(value, exact[i]));
    if (errors) traces.get(level)?.errors.push(...thin(errors));
    largest = Math.max(largest, extent(errors ?? [])[1]);
  }
  const strokeAt = (i: number): Stroke => ({
    colour: sequentialColour(levels.length > 1 ? (0.9 * i) / (levels.length - 1) : 0.25),
  });
  const draw = (kind: "values" | "errors", title: string, label: string): Drawing => {
    const all = [...traces.values()].map((both) => both[kind]);
    const [least, greatest] = extent(all.flat().map(([, value]) => value));
    const domain = decadeDomain([Math.max(least, greatest / 10 ** MOST_DECADES[kind]), greatest || 1e-16]);
    const marks = all.map((trace, i) => {
      const points = trace
        .sort((a, b) => a[0] - b[0])
        .map(([at, value]): [number, number] => [at, Math.max(domain[0], value)]);
      return points.length > 1
        ? curve(points, strokeAt(i), levels.length > 1 ? 0.7 : 1.2)
        : Plot.dot(points, { fill: strokeAt(i).colour });
    });
    // The first level lies on top: at high pressure it is the smoothest, and would be buried.
    return panel({
      title,
      x: axisFor("wavenumber (cm⁻¹)", wavenumbers),
      y: { label, domain, log: true },
      marks: marks.reverse(),
      width: 820,
      height: hasErrors ? 330 : 460,
    });
  };
  const panels = [draw("values", `Cross section of ${source}`, "cross section (cm²/molecule)")];
  if (hasErrors)
    panels.push(
      draw("errors", `Against ${standard}: maximum ${largest < 0 ? "undefined" : typeset(largest)}`, "relative error"),
    );
  const entries = levels.map(({ pressure_hpa, temperature_k }, i) =>
    lineEntry(`${typeset(pressure_hpa, 6)} hPa, ${typeset(temperature_k, 5)} K`, strokeAt(i)),
  );
  return {
    caption: `Cross section of ${source}.`,
    panels,
    legend: subsample(entries, MOST_LEGEND_ENTRIES),
    columns: 1,
  };
}
