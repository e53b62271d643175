/** Where in Schreier (2019) each statement stands. */
const IDS_BY_PLACE = {
  "Section 2.2": ["whiting-worst", "whiting-typical", "whiting-limits"],
  "Sections 2.2 and 3": ["center-exact"],
  "Section 2.3": ["matveev-plain", "matveev-center", "matveev-wing", "matveev-anywhere"],
  "Section 2.4": ["kielkopf-peak"],
  "Section 2.5": ["thompson"],
  "Section 2.6": ["liu-width", "liu-area", "liu-peak"],
  "Section 3, Figure 1": ["weights-at-1", "weights-identical"],
  "Section 3, Figure 2": [
    "center-others",
    "wings-improve",
    "kielkopf-wings",
    "all-above-1",
    "matveev-hurts",
    "matveev-small-y",
  ],
  "Section 3, Figure 3": ["liu-nowhere", "kielkopf-six", "kielkopf-best"],
  "Section 3": ["xsec-factor"],
  "Appendix C, Figure 4": ["titov"],
  "Appendix D, Table 1": ["timing-ranking"],
};

export function placeInPaper(id: string): string {
  const place = Object.entries(IDS_BY_PLACE).find(([, ids]) => ids.includes(id));
  if (!place) throw new Error(`the claim ${id} has no place in the paper`);
  return place[0];
}
