import type { Block, TableBlock } from "../../io/output/document.js";
import { escapeMarkup } from "../../io/output/escape.js";
import { drawLegend } from "../figures/legend.js";
import { toSvg } from "../figures/panel.js";
import type { Figure } from "../figures/render.js";
import { PAGE_STYLE } from "./page-style.js";

export interface Section {
  id: string;
  title: string;
  content: (Block | Figure | { heading: string })[];
}

export interface Page {
  title: string;
  sections: Section[];
  /** How the page was made, as terms and their values. */
  provenance: Record<string, string>;
}

const TONES: Record<string, string> = {
  pass: "good",
  yes: "good",
  holds: "good",
  fail: "bad",
  no: "bad",
  "does not hold": "bad",
};
const LEGEND_WIDTHS = { wide: 880, narrow: 380 };

async function renderTable({ columns, rows: batches, grouped }: TableBlock): Promise<string> {
  const rows: string[][] = [];
  for await (const batch of batches) rows.push(...batch);
  const cell = (content: string, i: number): string => {
    const tone = columns[i].kind !== "text" && Object.hasOwn(TONES, content) ? ` ${TONES[content]}` : "";
    return `<td class="${columns[i].kind}${tone}" data-title="${escapeMarkup(columns[i].title)}">${escapeMarkup(content)}</td>`;
  };
  const head = columns.map(({ title, kind }) => `<th class="${kind}" scope="col">${escapeMarkup(title)}</th>`);
  const body = rows.map(
    (row, i) => `<tr${grouped && row[0] !== rows[i + 1]?.[0] ? ' class="last"' : ""}>${row.map(cell).join("")}</tr>`,
  );
  // On a phone, rows of prose become cards and tables of numbers scroll.
  const layout = columns.some(({ kind }) => kind === "prose") ? " stacked" : columns.length > 4 ? " wide-table" : "";
  return `<div class="table${layout}"><table><thead><tr>${head.join("")}</tr></thead><tbody>\n${body.join("\n")}\n</tbody></table></div>`;
}

function renderFigure({ caption, panels, legend, bar }: Figure): string {
  const drawn = panels.map((panel) => toSvg(panel, caption)).join("\n");
  const legends = Object.entries(LEGEND_WIDTHS).map(
    ([name, width]) => `<div class="legend ${name}">${toSvg(drawLegend(legend, bar, width), "Legend")}</div>`,
  );
  const layout = panels.length === 1 && panels[0].width > 560 ? "panels single" : "panels";
  return `<figure><div class="${layout}">${drawn}</div>${legends.join("")}<figcaption>${escapeMarkup(caption)}</figcaption></figure>`;
}

async function renderSection({ id, title, content }: Section): Promise<string> {
  const parts: string[] = [];
  for (const item of content) {
    if (typeof item === "string")
      parts.push(`<p>${escapeMarkup(item).replace(/`(pvoigt [\w .-]+)`/g, "<code>$1</code>")}</p>`);
    else if ("heading" in item) parts.push(`<h3>${escapeMarkup(item.heading)}</h3>`);
    else if ("code" in item) parts.push(`<pre>${escapeMarkup(item.code)}</pre>`);
    else if ("items" in item)
      parts.push(`<ul>${item.items.map((text) => `<li>${escapeMarkup(text)}</li>`).join("")}</ul>`);
    else parts.push("panels" in item ? renderFigure(item) : await renderTable(item));
  }
  return `<section id="${id}">\n<h2>${escapeMarkup(title)}</h2>\n${parts.join("\n")}\n</section>`;
}

/** One file that needs nothing else. Its security policy forbids every script and request. */
export async function renderPage({ title, sections, provenance }: Page): Promise<string> {
  const terms = Object.entries(provenance).map(([term, value]) => `<dt>${term}</dt><dd>${escapeMarkup(value)}</dd>`);
  const contents = [...sections, { id: "provenance", title: "How this page was made" }].map(
    ({ id, title }) => `<li><a href="#${id}">${escapeMarkup(title)}</a></li>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<h1>${escapeMarkup(title)}</h1>
<nav aria-label="Contents"><ol>${contents.join("")}</ol></nav>
${(await Promise.all(sections.map(renderSection))).join("\n")}
<section id="provenance">
<h2>How this page was made</h2>
<dl>${terms.join("")}</dl>
</section>
</body>
</html>
`;
}
