export const PAGE_STYLE = `
*, *::before { box-sizing: border-box; }
body { margin: 0 auto; padding: 1rem; max-width: 58rem; font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; }
h1, p, figcaption, td, dd { overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.2; }
h2 { margin-top: 2.2rem; font-size: 1.25rem; border-bottom: 1px solid #ccc; break-after: avoid; }
h3 { margin: 1.4rem 0 0; font-size: 1.05rem; break-after: avoid; }
#conclusion { padding: 0.1rem 1rem 0.4rem; background: #f1f5f9; border-left: 4px solid #0072b2; }
#conclusion h2 { margin-top: 0.8rem; border: 0; }
nav ol { columns: 16rem; margin: 0 0 1rem; font-size: 0.9rem; }
nav a { color: #005a8c; }
figure { margin: 1rem 0; }
figcaption { font-size: 0.9rem; color: #555; break-before: avoid; }
.panels { display: grid; grid-template-columns: 1fr 1fr; }
.panels.single { display: block; overflow-x: auto; }
svg { display: block; max-width: 100%; height: auto; break-inside: avoid; }
.legend { break-before: avoid; break-inside: avoid; }
.legend.narrow { display: none; }
.table { overflow-x: auto; margin: 0.8rem 0; }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #e2e2e2; }
th, tr.last td { border-bottom-color: #777; }
tr { break-inside: avoid; }
.number { text-align: right; white-space: nowrap; }
.text { min-width: 7.5rem; max-width: 16rem; }
.status { white-space: nowrap; }
td.good { color: #0b6b3a; font-weight: 600; }
td.bad { color: #b3261e; font-weight: 600; }
pre { padding: 0.4rem 0.6rem; background: #e8edf2; white-space: pre-wrap; overflow-wrap: anywhere; }
dt { font-weight: 600; }
dd { margin: 0 0 0.5rem; }
@media screen and (max-width: 640px) {
  .panels { grid-template-columns: 1fr; }
  .panels.single svg { min-width: 640px; }
  .panels.single::before, .wide-table::before { content: "Scroll sideways for the rest"; font-size: 0.8rem; color: #666; }
  th, td { padding: 0.25rem 0.35rem; }
  .text { min-width: 0; }
  .wide-table .text { min-width: 7.5rem; }
  .legend.wide { display: none; }
  .legend.narrow { display: block; }
  .stacked thead { display: none; }
  .stacked table, .stacked tbody, .stacked tr, .stacked td { display: block; }
  .stacked tr { padding: 0.5rem 0; border-bottom: 1px solid #ccc; }
  .stacked td { padding: 0.1rem 0; border: 0; max-width: none; }
  .stacked td:first-child { font-weight: 600; }
  .stacked td:not(:first-child)::before { content: attr(data-title) ": "; color: #666; font-weight: 400; }
}
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  table { font-size: 8pt; }
  .panels.single svg { width: auto; max-height: 125mm; }
  p:has(+ .table) { break-after: avoid; }
  th, td { padding: 0.15rem 0.35rem; }
  .table, .panels.single { overflow: visible; }
}
@page { margin: 16mm; }
`;
