// The audit as one record for each check.

import { axisText } from "../../measure/box.js";
import { rangeAround } from "../../measure/search.js";
import { limitText } from "../../support/numerals.js";
import type { Audit } from "./audit.js";
import type { Diagnosis, Verified } from "./finding.js";
import type { Outcome } from "./measure/survey.js";
import { flagsFor } from "./regions/next-command.js";
import { crashText, flagsText, sightingInWords } from "./render/values.js";

export interface Finding {
  check: string;
  status: Outcome["status"];
  /** What was seen. `detail` adds the cause. */
  summary: string;
  detail: string;
  /** The worst point, in terms of K, if the check has one. */
  x?: number;
  y?: number;
  value?: number;
  expected?: number;
  cause?: string;
  diagnosis?: Diagnosis;
  correction?: string;
  /** On the row `accuracy`. */
  good_x?: string;
  good_y?: string;
  good_tolerance?: number;
  remaining_error?: number;
  good_wing_x?: number;
  seconds: number;
}

const SEVERITY = { skip: 0, pass: 1, fail: 2 };
export const PART_NAMES = ["Re w", "Im w"];

/** A check's verified causes among the parts, once all is corrected. Each names its part, unless it holds for both. */
export function remainingCauses({ causes }: Audit, check: string): Verified[] {
  const own = causes.map((part) => part[check]);
  if (own.length === 1 || own[0]?.text === own[1]?.text) return own[0] ? [own[0]] : [];
  return own.flatMap((cause, i) => (cause ? { ...cause, text: `in ${PART_NAMES[i]}, ${cause.text}` } : []));
}

/** The corrections, if they mend what the check saw, with the causes of what is left then; or else those alone. */
function causesOf(audit: Audit, check: string): [causes: Verified[], left?: Verified[]] {
  const { corrected, mixUp } = audit;
  const remaining = remainingCauses(audit, check);
  if (!corrected) return [check === "convention" && mixUp ? [mixUp] : remaining];
  const stillFails = corrected.measurement.outcomes.some((outcomes) => outcomes[check].status === "fail");
  return !stillFails || corrected.mended.includes(check) ? [corrected.undone, remaining] : [remaining];
}

function goodColumns({ standing, corrected, measurement, routine }: Audit): Partial<Finding> {
  const [context] = measurement.parts;
  const { box, yRanges, ys, tolerance } = context;
  const best = standing.regions[0]?.region;
  const listed = Array.from(
    ys.filter((y) => !rangeAround(context, y)),
    limitText,
  );
  const all = { x: axisText(box.x), y: [...yRanges.map((range) => axisText(range)), ...listed].join(",") };
  const good = { ...all, ...(best && flagsFor(context, best)) };
  const isKnown = best || (!standing.worst && standing.error >= 0 && !routine.grid);
  return {
    ...(isKnown && { good_x: good.x, good_y: good.y, good_tolerance: best?.tolerance ?? tolerance }),
    remaining_error: corrected?.standing.error,
    good_wing_x: standing.wing && Math.min(...standing.wing.x.map(Math.abs)),
  };
}

export function findingsOf(audit: Audit): Finding[] {
  const { measurement, corrected, crash, mixUp, sighting } = audit;
  const isInaccurate = measurement.outcomes.some(({ accuracy }) => accuracy.status === "fail");
  return Object.keys(measurement.outcomes[0]).map((check): Finding => {
    const all = measurement.outcomes.map((outcomes, i, parts) => ({
      ...outcomes[check],
      label: parts.length > 1 ? `${PART_NAMES[i]}: ` : "",
    }));
    let [{ status, worst }] = all.toSorted((a, b) => SEVERITY[b.status] - SEVERITY[a.status]);
    let summary = all
      .flatMap((outcome) => (status !== "fail" || outcome.status === "fail" ? outcome.label + outcome.summary : []))
      .join(" ");
    // The fit of `convention` needs a formula that is good throughout; a factor or a part can be found without one.
    if (check === "convention" && status !== "fail" && mixUp && isInaccurate)
      [status, summary] = ["fail", "Another factor, width, center or part of w fits far better."];
    const [causes, left = []] = status === "fail" ? causesOf(audit, check) : [[]];
    if (check === "edges" && crash) {
      const went = `Within the domain, ${crashText(crash.error)}. The audit went on with ${flagsText(crash.flags)}.`;
      [status, summary] = ["fail", status === "fail" ? `${went} ${summary}` : went];
    }
    const cause = causes.map(({ text }) => text).join("; and ") || undefined;
    const seen = check === "accuracy" && sighting && !corrected ? sightingInWords(sighting) : "";
    const ending = cause ? ` Cause: ${cause}.` : status === "fail" ? `${seen && ` ${seen}`} No cause was found.` : "";
    return {
      check,
      status,
      summary,
      detail: summary + ending + left.map(({ text }) => ` Once that is corrected: ${text}.`).join(""),
      ...(worst && { x: worst.x, y: worst.y, value: worst.value, expected: worst.expected }),
      cause,
      diagnosis: causes[0]?.diagnosis,
      correction:
        check === "accuracy" || (causes[0] && corrected?.undone.includes(causes[0])) ? corrected?.call : undefined,
      ...(check === "accuracy" && goodColumns(audit)),
      seconds: all.reduce((sum, { seconds = 0 }) => sum + seconds, 0),
    };
  });
}
