import { packagePath } from "../../support/package-files.js";
import { type ColourBar, drawLegend, type LegendEntry } from "./legend.js";
import { type Drawing, toSvg } from "./panel.js";

/** Panels and their legend, kept apart so that a page can lay them out for its own width. */
export interface Figure {
  caption: string;
  panels: Drawing[];
  legend: LegendEntry[];
  bar?: ColourBar;
  /** How many panels stand abreast, if not two. */
  columns?: number;
}

/** Pixels for each unit of the SVG: about 300 dpi across a page. */
const PNG_ZOOM = 2.5;

/** The panels, with the legend below. */
function composed({ panels, legend, bar, columns = Math.min(2, panels.length) }: Figure): Drawing {
  const { width, height } = panels[0];
  const key = drawLegend(legend, bar, columns * width);
  const top = Math.ceil(panels.length / columns) * height;
  const placed = (body: string, x: number, y: number): string => `<g transform="translate(${x},${y})">${body}</g>`;
  const bodies = panels.map(({ body }, i) => placed(body, (i % columns) * width, Math.floor(i / columns) * height));
  return { body: bodies.join("") + placed(key.body, 0, top), width: key.width, height: top + key.height };
}

export async function renderFigure(figure: Figure, format: "svg" | "png"): Promise<string | Uint8Array> {
  const svg = `${toSvg(composed(figure), figure.caption)}\n`;
  if (format === "svg") return svg;
  const { Resvg } = await import("@resvg/resvg-js");
  // A font of our own, so that the labels appear on a machine that has none.
  const fontFiles = [packagePath("dist/DejaVuSans.ttf")];
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: "DejaVu Sans" };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: PNG_ZOOM } }).render().asPng();
}
