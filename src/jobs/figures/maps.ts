import * as Plot from "@observablehq/plot";
import { type ContourMultiPolygon, contours } from "d3-contour";
import type { Sample } from "../../measure/statistics.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { extent, interpolated, subsample } from "../../support/spacing.js";
import { drawable, errorsIn, type Field, fieldOf } from "./field.js";
import { type LegendEntry, lineEntry, patchEntry } from "./legend.js";
import { axisFor, type Drawing, MARGIN, PANEL_WIDTH, panel, TITLE_SIZE } from "./panel.js";
import type { Figure } from "./render.js";
import { powerOfTen, sequentialColour, shortened, textWidth, typeset } from "./style.js";

/** One method's rows: y positive and ascending, and x ascending in each. */
export interface ErrorMap {
  method: string;
  rows: Sample[];
}

interface Measured extends ErrorMap {
  errors: Float64Array;
}

const CRITERION = Math.log10(PAPER_CRITERION);
const CRITERION_COLOUR = "#FF5522";
const NOT_FINITE_COLOUR = "#EE99CC";
const UNDEFINED_COLOUR = "#CCCCCC";
const MOST_BANDS = 10;
const VERTICES_A_PANEL = 50_000;
const MOST_DOTS = 4000;

/** The exponents at which the colour changes, the same for every panel. They always hold the criterion. */
function thresholdsOf(maps: Measured[]): number[] {
  const bounds = maps.flatMap(({ errors }) => {
    const finite = errors.filter((error) => error < Infinity).sort();
    return finite.length > 0 ? [finite[Math.floor(finite.length / 10)], finite[finite.length - 1]] : [];
  });
  const [least, greatest] = extent(bounds.map(Math.log10));
  const top = Math.min(0, Math.max(CRITERION, Math.floor(greatest)));
  const bottom = Math.max(top - MOST_BANDS + 2, Math.min(CRITERION - 1, Math.ceil(least)));
  return Array.from({ length: top - bottom + 1 }, (_threshold, i) => bottom + i);
}

function filledContours({ xs, ys, errors, signs }: Field, thresholds: number[], colours: string[]): Plot.Markish[] {
  const logYs = ys.map(Math.log);
  // d3 puts sample i at i + ½.
  const along = (values: ArrayLike<number>, coordinate: number): number =>
    interpolated(values, Math.min(values.length - 1, Math.max(0, coordinate - 0.5)));
  const above = (level: (error: number, i: number) => number, threshold: number): ContourMultiPolygon => {
    const shape = contours().size([xs.length, ys.length]).contour(Array.from(errors, level), threshold);
    const moved = (ring: number[][]): number[][] => ring.map(([i, k]) => [along(xs, i), Math.exp(along(logYs, k))]);
    return { ...shape, coordinates: shape.coordinates.map((polygon) => polygon.map(moved)) };
  };
  // Too high and too low are traced apart. The valley where the error changes sign then stays one line, not beads.
  const beyond = (exponent: number): ContourMultiPolygon[] =>
    [1, -1].map((sign) =>
      above((error, i) => sign * signs[i] * Math.asinh(Math.min(1e20, error || 0) / 10 ** exponent), Math.asinh(1)),
    );
  const patch = (test: (error: number) => boolean, colour: string): Plot.Markish =>
    errors.some(test)
      ? Plot.geo([above((error) => Number(test(error)), 0.5)], { fill: colour, stroke: colour, strokeWidth: 3 })
      : null;
  return [
    Plot.frame({ fill: colours[0] }),
    ...thresholds.map((threshold, i) => Plot.geo(beyond(threshold), { fill: colours[i + 1] })),
    Plot.geo(beyond(CRITERION), { stroke: CRITERION_COLOUR, strokeWidth: 0.8 }),
    patch(Number.isNaN, UNDEFINED_COLOUR),
    patch((error) => error === Infinity, NOT_FINITE_COLOUR),
  ];
}

/** Scattered points leave nothing to draw contours through. Those above the criterion get a ring. */
function dots({ rows, errors }: Measured, thresholds: number[], colours: string[]): Plot.Markish[] {
  const colourOf = (error: number): string => {
    if (!(error < Infinity)) return error === Infinity ? NOT_FINITE_COLOUR : UNDEFINED_COLOUR;
    return colours[thresholds.filter((threshold) => Math.log10(error) >= threshold).length];
  };
  const points = rows
    .flatMap(({ x, y }) => Array.from(x, (at) => ({ x: at, y })))
    .map((point, i) => ({ ...point, error: errors[i] }))
    .sort((a, b) => (a.error || 0) - (b.error || 0) || 0);
  const stroke = ({ error }: { error: number }): string => (error > PAPER_CRITERION ? CRITERION_COLOUR : "none");
  return [
    Plot.dot(subsample(points, MOST_DOTS), {
      x: "x",
      y: "y",
      r: 3.5,
      fill: ({ error }) => colourOf(error),
      stroke,
      strokeWidth: 0.7,
    }),
  ];
}

function mapPanel(map: Measured, marks: Plot.Markish[]): Drawing {
  const [, largest] = extent(map.errors);
  const [lowest, highest] = extent(map.rows.map(({ y }) => y));
  const maximum = `: maximum ${largest < 0 ? "undefined" : typeset(largest)}`;
  const room = PANEL_WIDTH - MARGIN.left - textWidth(maximum, TITLE_SIZE);
  return panel({
    title: shortened(map.method, room, TITLE_SIZE) + maximum,
    x: axisFor(
      "x",
      map.rows.flatMap(({ x }) => extent(x)),
    ),
    y: { label: "y", domain: lowest < highest ? [lowest, highest] : [lowest / 10, highest * 10], log: true },
    marks,
    grid: false,
  });
}

/** The paper's Fig. 3. `mostVertices` bounds the detail of all panels together, and with it the file's size. */
export function mapsFigure(
  given: ErrorMap[],
  mostVertices: number = VERTICES_A_PANEL * given.length,
  comparison: string = "",
): Figure {
  const maps = given.map((map) => ({ ...map, errors: errorsIn(map.rows) }));
  const thresholds = thresholdsOf(maps);
  const fields = maps.map(({ rows, errors }) => fieldOf(rows, errors));
  const shown = fields.map(
    (field) => field && drawable(field, thresholds, Math.min(VERTICES_A_PANEL, mostVertices / maps.length)),
  );
  const colours = [0, ...thresholds].map((_band, i) => sequentialColour(i / thresholds.length));
  const isSmoothed = shown.some((field, i) => field !== fields[i]);
  const ifAny = (test: (error: number) => boolean, entry: LegendEntry): LegendEntry[] =>
    maps.some(({ errors }) => errors.some(test)) ? [entry] : [];
  return {
    caption: `Relative error${comparison} over x and y. Each title gives the maximum on the map's grid.${isSmoothed ? " A map too rough to draw shows the largest error around each point." : ""}`,
    panels: shown.map((field, i) =>
      mapPanel(maps[i], field ? filledContours(field, thresholds, colours) : dots(maps[i], thresholds, colours)),
    ),
    bar: { title: `relative error${comparison}`, colours, labels: thresholds.map(powerOfTen) },
    legend: [
      lineEntry(fields[0] ? "10⁻⁴ criterion" : "ring: above the 10⁻⁴ criterion", {
        colour: CRITERION_COLOUR,
      }),
      ...ifAny((error) => error === Infinity, patchEntry("NaN or infinite", NOT_FINITE_COLOUR)),
      ...ifAny(Number.isNaN, patchEntry("K underflows", UNDEFINED_COLOUR)),
    ],
  };
}
