import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { escapeMarkup } from "../../io/output/escape.js";
import { extent } from "../../support/spacing.js";
import { FONT, FONT_SIZE, INK, powerOfTen, type Stroke, shortened, typeset } from "./style.js";

/** A piece of a figure: the content of an SVG element, and its size. */
export interface Drawing {
  body: string;
  width: number;
  height: number;
}

export interface Axis {
  label: string;
  domain: [number, number];
  log?: boolean;
  /** The ticks within each decade, for a log axis that spans few. */
  steps?: number[];
}

export interface PanelSpec {
  title: string;
  x: Axis;
  y: Axis;
  marks: Plot.Markish[];
  width?: number;
  height?: number;
  grid?: boolean;
}

export const MARGIN = { left: 66, right: 24, top: 30, bottom: 44 };
export const TITLE_SIZE = 13;
export const PANEL_WIDTH = 440;
const MOST_TICKS = 9;

/** The whole decades that hold the values. Values that a log scale cannot show are left out. */
export function decadeDomain(values: Iterable<number>): [number, number] {
  const [least, greatest] = extent([...values].filter((value) => value > 1e-300 && value < 1e300));
  if (least > greatest) return [0.1, 1];
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(greatest))];
  return [Number(`1e${low === high ? low - 1 : low}`), Number(`1e${high}`)];
}

/** An axis for a user's x: logarithmic if they are all positive and span decades. */
export function axisFor(label: string, values: Iterable<number>): Axis {
  const [least, greatest] = extent(values);
  const padding = least === greatest ? Math.abs(least) / 10 || 1 : 0;
  return { label, domain: [least - padding, greatest + padding], log: least > 0 && greatest / least >= 1e3 };
}

function scaleOf({ label, domain, log, steps }: Axis): Plot.ScaleOptions {
  const common = { label, domain, labelAnchor: "center", labelArrow: "none" } as const;
  const [low, high] = [Math.ceil(Math.log10(domain[0]) - 1e-9), Math.floor(Math.log10(domain[1]) + 1e-9)];
  if (steps && high - low <= 3) {
    const ticks = Array.from({ length: high - low }, (_decade, i) =>
      steps.map((step) => step * 10 ** (low + i)),
    ).flat();
    return { ...common, type: "log", ticks: [...ticks, domain[1]], tickFormat: (value: number) => typeset(value) };
  }
  if (log && high > low) {
    const stride = Math.ceil((high - low + 1) / MOST_TICKS);
    const exponents = Array.from({ length: high - low + 1 }, (_tick, i) => low + i).filter((e) => e % stride === 0);
    const tickFormat = (value: number): string => powerOfTen(Math.round(Math.log10(value)));
    return { ...common, type: "log", ticks: exponents.map((exponent) => Number(`1e${exponent}`)), tickFormat };
  }
  const tickFormat = (value: number): string => typeset(value, 10).replace("-", "−");
  if (log) return { ...common, type: "log", ticks: [...domain], tickFormat: (value: number) => typeset(value, 2) };
  // A narrow window far from 0 has long labels.
  const hasLongLabels = Math.abs(domain[1]) > 200 * (domain[1] - domain[0]);
  return { ...common, type: "linear", ticks: hasLongLabels ? 4 : 6, tickFormat };
}

export function text(content: string, x: number, y: number, attributes: string = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeMarkup(content)}</text>`;
}

/** A line that breaks wherever a value is NaN. */
export function curve(points: [number, number][], { colour, dash }: Stroke, width: number = 1.5): Plot.Markish {
  return Plot.line(points, { stroke: colour, strokeDasharray: dash, strokeWidth: width, strokeLinecap: "butt" });
}

export function panel({ title, x, y, marks, width = PANEL_WIDTH, height = 270, grid = true }: PanelSpec): Drawing {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = Plot.plot({
    document,
    width,
    height,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    grid,
    x: { ...scaleOf(x), labelOffset: 38 },
    y: { ...scaleOf(y), labelOffset: 60 },
    marks: [...marks, Plot.frame()],
  });
  svg.querySelector("style")?.remove();
  // A tenth of a pixel is enough, and halves the size of the file.
  for (const path of svg.querySelectorAll("path")) {
    path.setAttribute("d", (path.getAttribute("d") ?? "").replace(/(\.\d)\d+/g, "$1"));
  }
  const heading = text(shortened(title, width - MARGIN.left, TITLE_SIZE), MARGIN.left, 19, `font-size="${TITLE_SIZE}"`);
  return { body: `<g text-anchor="middle">${svg.innerHTML}</g>${heading}`, width, height };
}

/** A whole SVG document, or an element for a page. */
export function toSvg({ body, width, height }: Drawing, label: string): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const font = `font-family="${FONT}" font-size="${FONT_SIZE}" color="${INK}" fill="currentColor"`;
  const background = `<rect width="${width}" height="${height}" fill="#ffffff"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font} role="img" aria-label="${escapeMarkup(label)}">${background}${body}</svg>`;
}
