import { type Drawing, text } from "./panel.js";
import { INK, type Stroke, shortened, strokeOf, textWidth } from "./style.js";

/** `symbol` is SVG within 26 × 12 pixels, centered on the line y = 0. */
export interface LegendEntry {
  label: string;
  symbol: string;
}

/** Bands of colour, with a label between each two. */
export interface ColourBar {
  title: string;
  colours: string[];
  labels: string[];
}

const INDENT = 14;
const ROW_HEIGHT = 20;
const SYMBOL_WIDTH = 32;

export const NOT_FINITE_ENTRY: LegendEntry = {
  label: "NaN or infinite",
  symbol: `<path d="M9,-4L17,4M9,4L17,-4" stroke="${INK}" stroke-width="1.5"/>`,
};

export function lineEntry(label: string, { colour, dash }: Stroke = strokeOf(label)): LegendEntry {
  return {
    label,
    symbol: `<path d="M0,0H26" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash ?? "none"}"/>`,
  };
}

export function patchEntry(label: string, colour: string): LegendEntry {
  return { label, symbol: `<rect y="-6" width="26" height="12" fill="${colour}"/>` };
}

function drawBar({ title, colours, labels }: ColourBar, width: number): string {
  const band = Math.min(48, (width - 2 * INDENT) / colours.length);
  const bands = colours.map(
    (fill, i) => `<rect x="${INDENT + i * band}" y="24" width="${band + 0.3}" height="12" fill="${fill}"/>`,
  );
  const ticks = labels.map((label, i) => text(label, INDENT + (i + 1) * band, 51, 'text-anchor="middle"'));
  return text(title, INDENT, 17) + bands.join("") + ticks.join("");
}

/** Entries flow in rows under the colour bar, if there is one. */
export function drawLegend(entries: LegendEntry[], bar: ColourBar | undefined, width: number): Drawing {
  let [x, y] = [INDENT, bar ? 72 : 14];
  const drawn = entries.map((entry) => {
    const label = shortened(entry.label, width - 2 * INDENT - SYMBOL_WIDTH);
    const needed = SYMBOL_WIDTH + textWidth(label);
    if (x > INDENT && x + needed > width - INDENT) [x, y] = [INDENT, y + ROW_HEIGHT];
    const group = `<g transform="translate(${Math.round(x)},${y})">${entry.symbol}${text(label, SYMBOL_WIDTH, 4)}</g>`;
    x += needed + 16;
    return group;
  });
  return { body: (bar ? drawBar(bar, width) : "") + drawn.join(""), width, height: y + 14 };
}
