import * as Plot from "@observablehq/plot";
import type { Level } from "../spectrum/atmosphere.js";
import type { SpectrumJob, Stretch } from "../spectrum/pool.js";
import { extent, thinned } from "../support/spacing.js";
import { envelope } from "./envelope.js";
import { lineEntry } from "./legend.js";
import { axisFor, curve, decadeDomain, panel } from "./panel.js";
import type { Figure } from "./render.js";
import { type Stroke, sequentialColour, typeset } from "./style.js";

const BUCKETS = 1000;
const MOST_DECADES = 14;
const MOST_LEGEND_ENTRIES = 8;

/** One curve for each level. Each stretch is thinned as it arrives, so memory does not follow the grid. */
export async function spectrumFigure(
  stretches: AsyncIterable<Stretch>,
  { wavenumbers, levels }: Pick<SpectrumJob, "wavenumbers" | "levels">,
  source: string,
): Promise<Figure> {
  const traces = new Map<Level, [number, number][]>(levels.map((level) => [level, []]));
  for await (const { level, first, values } of stretches) {
    const points = Array.from(values, (value, i): [number, number] => [
      wavenumbers[first + i],
      value > 0 && value < Infinity ? value : NaN,
    ]);
    traces.get(level)?.push(...envelope(points, Math.ceil((BUCKETS * values.length) / wavenumbers.length)));
  }
  const [least, greatest] = extent([...traces.values()].flat().map(([, value]) => value));
  const domain = decadeDomain([Math.max(least, greatest / 10 ** MOST_DECADES), greatest]);
  const strokeAt = (i: number): Stroke => ({
    colour: sequentialColour(levels.length > 1 ? (0.9 * i) / (levels.length - 1) : 0.25),
  });
  const marks = [...traces.values()].map((trace, i) => {
    const points = trace
      .sort((a, b) => a[0] - b[0])
      .map(([at, value]): [number, number] => [at, Math.max(domain[0], value)]);
    return points.length > 1
      ? curve(points, strokeAt(i), levels.length > 1 ? 0.7 : 1.2)
      : Plot.dot(points, { fill: strokeAt(i).colour });
  });
  const entries = levels.map(({ pressure_hpa, temperature_k }, i) =>
    lineEntry(`${typeset(pressure_hpa, 6)} hPa, ${typeset(temperature_k, 5)} K`, strokeAt(i)),
  );
  const drawing = panel({
    title: `Cross section of ${source}`,
    x: axisFor("wavenumber (cm⁻¹)", wavenumbers),
    y: { label: "cross section (cm²/molecule)", domain, log: true },
    // The first level lies on top: at high pressure it is the smoothest, and would be buried.
    marks: marks.reverse(),
    width: 820,
    height: 460,
  });
  return { caption: `Cross section of ${source}.`, panels: [drawing], legend: thinned(entries, MOST_LEGEND_ENTRIES) };
}
