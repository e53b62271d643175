import * as Plot from "@observablehq/plot";
import { PAPER_CRITERION } from "../../support/constants.js";
import { extent } from "../../support/spacing.js";
import type { Candidate } from "../recommend/recommend.js";
import { CRITERION_ENTRY, criterionRule } from "./criterion.js";
import { LABEL_SIZE, placeLabels, type Spot } from "./labels.js";
import { lineEntry, NOT_FINITE_ENTRY } from "./legend.js";
import { decadeDomain, MARGIN, panel, text } from "./panel.js";
import type { Figure } from "./render.js";
import { INK, type Stroke, shortened, strokeOf } from "./style.js";

const WIDTH = 880;
const HEIGHT = 660;
const TIME_STEPS = [1, 2, 5];
const FRONT: Stroke = { colour: "#999999" };

/** The candidates that no other beats in both time and error, fastest first. */
export function paretoFront<C extends Pick<Candidate, "ns_per_point" | "max_rel_error">>(candidates: C[]): C[] {
  const front: C[] = [];
  for (const candidate of candidates.toSorted((a, b) => a.ns_per_point - b.ns_per_point)) {
    if (candidate.max_rel_error < (front.at(-1)?.max_rel_error ?? Infinity)) front.push(candidate);
  }
  return front;
}

export function tradeoffFigure(candidates: Candidate[], domainLabel: string): Figure {
  const [fastest, slowest] = extent(candidates.map(({ ns_per_point }) => ns_per_point));
  const times = decadeDomain([fastest / 1.2, slowest * 1.5]);
  const errors = decadeDomain(
    [...candidates.map((c) => c.max_rel_error), PAPER_CRITERION].flatMap((e) => [e / 2, 2 * e]),
  );
  const at = (candidate: Candidate): [number, number] => [
    candidate.ns_per_point,
    Math.min(errors[1], candidate.max_rel_error),
  ];
  const frame = { left: MARGIN.left, right: WIDTH - MARGIN.right, top: MARGIN.top, bottom: HEIGHT - MARGIN.bottom };
  const share = (value: number, [low, high]: number[]): number => Math.log(value / low) / Math.log(high / low);
  const pixel = ([time, error]: number[]): Spot => ({
    x: Math.round(frame.left + share(time, times) * (frame.right - frame.left)),
    y: Math.round(frame.bottom - share(error, errors) * (frame.bottom - frame.top)),
  });

  const steps = paretoFront(candidates)
    .map(at)
    .flatMap(([time, error], i, all) => [
      [time, error],
      [all[i + 1]?.[0] ?? times[1], error],
    ]);
  const lines = steps.slice(1).map((step, i): [Spot, Spot] => [pixel(steps[i]), pixel(step)]);
  lines.push([pixel([times[0], PAPER_CRITERION]), pixel([times[1], PAPER_CRITERION])]);
  const spots = candidates.map((candidate) => ({
    ...pixel(at(candidate)),
    label: shortened(candidate.method, 160, LABEL_SIZE),
  }));
  const labels = placeLabels(spots, frame, lines).map(({ x, y, anchor }, i) => {
    const leader = `<path d="M${spots[i].x},${spots[i].y}L${x},${y}" stroke="#888888" stroke-width="0.6"/>`;
    return (
      leader +
      text(
        spots[i].label,
        x + (anchor === "start" ? 1 : -1),
        y + 4,
        `text-anchor="${anchor}" font-size="${LABEL_SIZE}"`,
      )
    );
  });
  const marker = (candidate: Candidate): Plot.Markish => {
    const { colour } = strokeOf(candidate.method);
    if (candidate.max_rel_error === Infinity)
      return Plot.dot([at(candidate)], { symbol: "times", r: 4.5, stroke: colour });
    return Plot.dot([at(candidate)], {
      symbol: candidate.backend === "simd" ? "square" : "circle",
      r: 4.5,
      fill: colour,
    });
  };
  const drawing = panel({
    title: "Time against error: lower left is better",
    x: { label: "time for a point (ns)", domain: times, log: true, steps: TIME_STEPS },
    y: { label: "largest relative error", domain: errors, log: true },
    marks: [criterionRule(), Plot.line(steps, { stroke: FRONT.colour, strokeWidth: 2 }), ...candidates.map(marker)],
    width: WIDTH,
    height: HEIGHT,
  });
  const hasReference = candidates.some(({ method }) => method === "reference");
  return {
    caption: `Measured time against the largest relative error for ${domainLabel}.${hasReference ? " The reference is drawn at its stated error." : ""}`,
    panels: [{ ...drawing, body: labels.join("") + drawing.body }],
    legend: [
      lineEntry("Pareto front", FRONT),
      CRITERION_ENTRY,
      { label: "SIMD", symbol: `<rect x="9" y="-4" width="8" height="8" fill="${INK}"/>` },
      { label: "other back end", symbol: `<circle cx="13" r="4.5" fill="${INK}"/>` },
      ...(candidates.some(({ max_rel_error }) => max_rel_error === Infinity) ? [NOT_FINITE_ENTRY] : []),
    ],
  };
}
