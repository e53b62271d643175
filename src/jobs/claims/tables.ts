import { type Block, type Result, table } from "../../io/output/document.js";
import { listed } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { describeMachine } from "../timing/machine.js";
import { warnOfNoise } from "../timing/tables.js";
import { accuracyClaims } from "./claims.js";
import { type Claim, STANDARD_DOMAIN, type Verdict } from "./measure.js";
import { placeInPaper } from "./places.js";
import { SPEED_STEPS, speedClaims } from "./speed.js";

const PLURALS: Record<Verdict, string> = {
  holds: "hold",
  "holds for one reading": "hold for one reading only",
  "holds in part": "hold in part",
  "does not hold": "do not hold",
  "not tested": "not tested",
};

function countsOf(claims: Claim[]): string {
  const counts = Object.entries(PLURALS).flatMap(([verdict, plural]) => {
    const count = claims.filter((claim) => claim.verdict === verdict).length;
    return count > 0 ? [`${count} ${count === 1 ? verdict : plural}`] : [];
  });
  return listed(counts);
}

/** The statements on speed are counted apart, since their verdicts differ between machines, and between runs. */
export function claimsTotals(claims: Claim[], machine: string): string {
  const [timed, others] = [claims.filter(({ isTimed }) => isTimed), claims.filter(({ isTimed }) => !isTimed)];
  return (
    `Of ${others.length} statements on accuracy that Schreier (2019) makes or quotes, ${countsOf(others)}. ` +
    `Its ${timed.length} statements on speed depend on the machine; on this one (${machine}), ${countsOf(timed)}.`
  );
}

export function claimsBlocks(claims: Claim[], machine: string): Block[] {
  return [
    claimsTotals(claims, machine),
    `The standard domain is ${STANDARD_DOMAIN}. Errors are relative to the value unless stated, and "about" allows ` +
      "a factor of 1.2. A method's bare name is the form that works; -printed is the formula as the paper prints " +
      "it; matveev-unscaled behaves as the paper describes, so the paper probably used it. The authors' own papers " +
      "were not consulted: they may have meant a narrower domain or another measure. " +
      "The paper's times are from an older NumPy on another processor, so a different order here is no fault of the paper.",
    table(claims, [
      ["statement", "prose", (claim) => `${claim.statement} (${placeInPaper(claim.id)})`],
      ["claimed", "prose", (claim) => claim.claimed],
      ["measured", "prose", (claim) => claim.measured],
      ["domain and measure", "prose", (claim) => claim.basis],
      ["verdict", "prose", (claim) => claim.verdict],
    ]),
  ];
}

export async function claimsResult(milliseconds: number): Promise<Result> {
  const speed = await speedClaims(milliseconds, startProgress("timing", SPEED_STEPS));
  warnOfNoise(speed.numpyTable);
  const claims = [...(await accuracyClaims()), ...speed.claims];
  return {
    fields: ["id", "statement", "claimed", "measured", "basis", "verdict", "place", "timed"],
    records: [claims.map((claim) => ({ ...claim, place: placeInPaper(claim.id), timed: claim.isTimed === true }))],
    blocks: claimsBlocks(claims, describeMachine()),
  };
}
