import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { escapeMarkdown } from "../../io/output/escape.js";
import { accuracyClaims } from "./claims.js";

let claims = [];
beforeAll(async () => {
  claims = await accuracyClaims();
});

test("the verdicts on accuracy are pinned", () => {
  const ids = (verdict) =>
    claims
      .filter((claim) => claim.verdict === verdict)
      .map(({ id }) => id)
      .join(" ");
  expect(ids("holds")).toBe(
    "whiting-typical matveev-plain liu-width weights-at-1 center-exact whiting-limits wings-improve kielkopf-wings matveev-small-y titov all-above-1",
  );
  expect(ids("holds for one reading")).toBe(
    "whiting-worst matveev-center matveev-wing matveev-anywhere thompson matveev-hurts liu-nowhere kielkopf-six kielkopf-best",
  );
  expect(ids("holds in part")).toBe("weights-identical center-others");
  expect(ids("does not hold")).toBe("kielkopf-peak liu-area liu-peak");
});

test.each([
  ["whiting-worst", "6.41 %"],
  ["matveev-plain", "24.5 %"],
  ["matveev-center", "matveev 0.599 %"],
  ["matveev-wing", "matveev 0.82"],
  ["matveev-anywhere", "matveev 2.71 %"],
  ["kielkopf-peak", "kielkopf 0.0025"],
  ["kielkopf-six", "kielkopf 6.23 %"],
])("%s measures what NumPy and SciPy do", (id, figure) =>
  expect(claims.find((claim) => claim.id === id).measured).toContain(figure),
);

test("the docs page is up to date; `npm run docs` renews it", () => {
  const page = readFileSync("docs/claims.md", "utf8");
  for (const { measured, basis, verdict } of claims)
    expect(page).toContain([measured, basis, verdict].map(escapeMarkdown).join(" | "));
});
