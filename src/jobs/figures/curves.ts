import * as Plot from "@observablehq/plot";
import type { PointError } from "../../measure/errors.js";
import { shapeText } from "../../numerics/faddeeva/shape.js";
import { QUANTITY_NAMES } from "../../numerics/methods/quantity.js";
import { referenceFor } from "../../numerics/methods/shaped.js";
import { type Comparison, describeComparison, firstPart, otherStandard } from "../../routines/routine.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { extent, subsample } from "../../support/spacing.js";
import { CRITERION_ENTRY, criterionRule } from "./criterion.js";
import { envelope } from "./envelope.js";
import { type LegendEntry, lineEntry, NOT_FINITE_ENTRY } from "./legend.js";
import { axisFor, curve, type Drawing, decadeDomain, panel } from "./panel.js";
import type { Figure } from "./render.js";
import { INK, strokeOf, typeset } from "./style.js";

/** The points of one y: one list for each method, ascending in x. */
export type CurveRow = PointError[][];

const MOST_MARKERS = 24;
const DECADES_OF_VALUES = 20;
const NEGATIVE: LegendEntry = {
  label: "zero or negative value",
  symbol: `<circle cx="13" r="3" fill="none" stroke="${INK}" stroke-width="1.5"/>`,
};

/** Marks, along an edge of the panel, the points that a log scale cannot show. */
function markers(points: PointError[], level: number, symbol: Plot.SymbolType): Plot.Markish {
  if (points.length === 0) return null;
  return Plot.dot(subsample(points, MOST_MARKERS), {
    x: "x",
    y: () => level,
    symbol,
    r: 3,
    stroke: strokeOf(points[0].method).colour,
  });
}

function isNotPositive({ value, reference, rel_error }: PointError): boolean {
  return value <= 0 && reference > 0 && value > -Infinity && rel_error !== null;
}

function isNotFinite({ value }: PointError): boolean {
  return !Number.isFinite(value);
}

/** A log scale shows only sizes. Of a complex function it shows the real part. */
function sizesOf(row: CurveRow): CurveRow {
  return row.map((points) =>
    points.map((point) => ({
      ...point,
      value: point.value * Math.sign(point.reference),
      reference: Math.abs(point.reference),
    })),
  );
}

function valuePanel(given: CurveRow, { quantity, method }: Comparison): Drawing {
  const isSigned = given[0].some(({ reference }) => reference < 0);
  const row = isSigned ? sizesOf(given) : given;
  const name = `${QUANTITY_NAMES[firstPart(quantity)]}(x, y)`;
  const [first] = row;
  const [faintest, peak] = extent(
    first.map(({ reference }) => (reference < Infinity && (reference > 0 || first[0].y === 0) ? reference : NaN)),
  );
  const [, highest] = extent(row.flat().map(({ value }) => (value < 100 * peak ? value : peak)));
  const top = Math.max(peak, highest);
  const log = faintest < peak / 100 || top < 1e-3;
  const domain: [number, number] = log
    ? decadeDomain([Math.max(faintest, top / 10 ** DECADES_OF_VALUES), top])
    : [0, 1.05 * top];
  const shown = (value: number): number => (value > 0 && value >= domain[0] && value <= domain[1] ? value : NaN);
  const trace = (points: PointError[], key: "value" | "reference"): [number, number][] =>
    envelope(points.map((point) => [point.x, shown(point[key])]));
  return panel({
    title: `y = ${typeset(first[0].y)}: the function`,
    x: axisFor(
      "x",
      first.map(({ x }) => x),
    ),
    y: { label: isSigned ? `|${name}|` : name, domain, log },
    marks: [
      curve(trace(first, "reference"), strokeOf(method.name), 2.5),
      ...row.map((points) => curve(trace(points, "value"), strokeOf(points[0].method), 1.2)),
      ...row.map((points) => markers(points.filter(isNotPositive), domain[0], "circle")),
    ],
  });
}

/** Wide enough for the bulk of each curve; the dips where an error changes sign run into the floor. */
function errorDomain(rows: CurveRow[]): [number, number] {
  const bounds = rows.flat().flatMap((points) => {
    const errors = Float64Array.from(points, ({ rel_error }) => rel_error ?? 0)
      .filter((e) => e > 0 && e < Infinity)
      .sort();
    return errors.length > 0 ? [errors[Math.floor(errors.length / 20)], errors[errors.length - 1]] : [];
  });
  return decadeDomain([
    ...bounds.map((error) => Math.min(1e6, Math.max(1e-17, error))),
    PAPER_CRITERION / 2,
    2 * PAPER_CRITERION,
  ]);
}

function errorPanel(row: CurveRow, domain: [number, number], comparison: Comparison): Drawing {
  const shown = ({ rel_error: error }: PointError): number =>
    error === null || error === Infinity ? NaN : Math.min(domain[1], Math.max(domain[0], error));
  const drawn = (points: PointError[]): Plot.Markish => {
    const trace = envelope(points.map((point) => [point.x, shown(point)]));
    const stroke = strokeOf(points[0].method);
    return points.length > 1 ? curve(trace, stroke) : Plot.dot(trace, { fill: stroke.colour });
  };
  return panel({
    title: `y = ${typeset(row[0][0].y)}: relative error${describeComparison(comparison.method.shape ? { ...comparison, method: referenceFor() } : comparison)}`,
    x: axisFor(
      "x",
      row[0].map(({ x }) => x),
    ),
    y: { label: "relative error", domain, log: true },
    marks: [
      criterionRule(),
      ...row.map(drawn),
      ...row.map((points) => markers(points.filter(isNotFinite), domain[1], "times")),
    ],
  });
}

/** The paper's Fig. 2, or without the function, its Fig. 4. */
export function curvesFigure(rows: CurveRow[], withFunction: boolean, comparison: Comparison): Figure {
  const domain = errorDomain(rows);
  const all = rows.flat(2);
  const names = [
    ...new Set([
      ...(withFunction ? [otherStandard(comparison) ?? comparison.method.name] : []),
      ...rows[0].map((points) => points[0].method),
    ]),
  ];
  return {
    caption: `${withFunction ? "The function and its" : "The"} relative error, against x. Errors beyond the axis, zero among them, lie on its edge.`,
    panels: rows.flatMap((row) => [
      ...(withFunction ? [valuePanel(row, comparison)] : []),
      errorPanel(row, domain, comparison),
    ]),
    legend: [
      ...names.map((name) => lineEntry(name)),
      // A panel's title has no room for four ratios.
      ...(comparison.method.shape ? [{ label: `true line: ${shapeText(comparison.method.shape)}`, symbol: "" }] : []),
      CRITERION_ENTRY,
      ...(withFunction && all.some(isNotPositive) ? [NEGATIVE] : []),
      ...(all.some(isNotFinite) ? [NOT_FINITE_ENTRY] : []),
    ],
  };
}
