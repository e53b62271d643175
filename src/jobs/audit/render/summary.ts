// The audit in words: the verdict, where the routine is good, why it is not elsewhere, and what to do.

import type { Block } from "../../../io/output/document.js";
import { boundsOf, boxInWords } from "../../../measure/box.js";
import { errorOf } from "../../../measure/statistics.js";
import { describeComparison, flagOf, titleOf } from "../../../routines/routine.js";
import { counted, errorBeside, errorInWords, limitText, listed, place, plain } from "../../../support/numerals.js";
import { shellWord } from "../../../support/shell.js";
import { replacementAdvice } from "../../export/advice.js";
import type { Audit } from "../audit.js";
import type { Region, Verified } from "../finding.js";
import type { Measurement } from "../measure/measure.js";
import { type Context, within } from "../measure/survey.js";
import type { Standing } from "../regions/regions.js";
import { type Finding, PART_NAMES, remainingCauses } from "../verdict.js";
import { crashText, flagsText, howWrong, sightingInWords } from "./values.js";

/** A failure of an earlier one tends to bring on the later ones. */
const ROOT_FIRST = ["batch", "convention", "accuracy"];
const MOST_YS_LISTED = 6;

export function domainOf({ box, routine, yRanges, ys }: Context): string {
  if (routine.grid) return `on ${routine.grid.label}`;
  const isOneRange = yRanges.length === 1 && String(yRanges[0]) === String(box.y);
  if (isOneRange || (box.ys && ys.length <= MOST_YS_LISTED)) return `for ${boxInWords(box)}`;
  return `for ${boundsOf(box)[0]} and the given y from ${box.y.map(limitText).join(" to ")}`;
}

export function verdictOf(
  {
    routine,
    measurement: {
      parts: [context],
    },
    standing,
  }: Audit,
  findings: Finding[],
): string {
  const [passed, failed, skipped] = ["pass", "fail", "skip"].map((status) =>
    findings.filter((finding) => finding.status === status).map(({ check }) => check),
  );
  const where = domainOf(context) + describeComparison(routine.comparison).replace(/^ /, ", ");
  const isAccurate = findings[0].status === "pass" && failed.length > 0 && !standing.worst;
  const verdict = isAccurate
    ? `is within ${errorInWords(context.tolerance)} ${where}, but fails ${failed.length} of ${findings.length} checks: ${listed(failed)}`
    : failed.length > 0
      ? `fails ${failed.length} of ${findings.length} checks: ${listed(failed)}, ${where}`
      : `passes ${skipped.length > 0 ? "" : "all "}${counted(passed.length, "check")} ${where}`;
  const { words, added } = routine.calling ?? {};
  return [
    `${titleOf(routine)} ${verdict}.`,
    skipped.length > 0 && `Not checked: ${listed(skipped)}.`,
    words && `It was called ${words}.`,
    added && `It was built with ${added}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** As in "for y ≥ 4.3, at every x". A bound stands next to its own name, so that it cannot be read as the other's. */
function regionInWords({ box }: Context, region: Region): string {
  const bounded = boundsOf(region, box);
  const [x, y] = [box.x, box.y].map(([least, greatest], i) =>
    least === greatest ? `${"xy"[i]} = ${limitText(least)}` : `every ${"xy"[i]}`,
  );
  if (bounded.every(Boolean)) return `for ${bounded.join(" and ")}`;
  return bounded[0] ? `for ${bounded[0]}, at ${y}` : bounded[1] ? `for ${bounded[1]}, at ${x}` : "in the whole domain";
}

function goodness({ parts, worst, regions }: Standing): string {
  const [context] = parts;
  const within = (tolerance: number): string => `within ${errorInWords(tolerance)}`;
  const all = context.routine.grid ? "at every point of the table" : "in the whole domain";
  if (!worst) return `it is ${within(context.tolerance)} ${all}`;
  const right = parts.length > 1 ? parts.findIndex(({ tally }) => tally.largest <= context.tolerance) : -1;
  const subject = right < 0 ? "it" : PART_NAMES[1 - right];
  const lead = right < 0 ? "" : `${PART_NAMES[right]} is ${within(context.tolerance)} ${all}; `;
  if (context.routine.grid) return `${lead}${subject} is not ${within(context.tolerance)} ${all}`;
  const none = (tolerance: number): string => `no region was found in which ${subject} is ${within(tolerance)}`;
  if (regions.length === 0) return lead + none(Math.max(0.1, context.tolerance));
  const clauses = regions.map(({ region }, i) => {
    const where = regionInWords(context, region);
    return region.tolerance === regions[i - 1]?.region.tolerance
      ? `; also ${where}`
      : `${i > 0 ? ". It is" : ""} ${within(region.tolerance)} ${where}`;
  });
  return `${lead}${regions[0].region.tolerance > context.tolerance ? `${none(context.tolerance)}, but ` : ""}${subject} is${clauses.join("")}`;
}

function largestError({ parts: [{ xs, tolerance }], error, worst, usual }: Standing): string {
  const where = `1e-4 ≤ y ≤ 100 and ${within(xs, -25) ? "|x|" : "0 ≤ x"} ≤ 25`;
  const rest = usual
    ? ` For ${where}, where most lines lie, it ${errorOf(usual) < Infinity ? "reaches" : "is"} ${howWrong(usual, tolerance)}.`
    : "";
  if (!worst) return `The largest error is ${errorBeside(error, tolerance)}.${rest}`;
  const { x, y, value, expected } = worst;
  const direction = value > expected ? "too high " : value < 0 ? "negative " : "too low ";
  const how = !Number.isFinite(value) ? `it gives ${plain(value)} ` : expected > 0 ? direction : "";
  return `The largest error is ${howWrong(worst, tolerance)} (${how}at ${place(x, y, 17)}).${rest}`;
}

const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
const labelled = (lead: string, { diagnosis, text }: Verified): string =>
  `${lead}${diagnosis ? ` (${diagnosis})` : ""}: ${text}.`;

function failedIn({ outcomes }: Measurement): string[] {
  return Object.keys(outcomes[0]).filter((check) => outcomes.some((part) => part[check].status === "fail"));
}

function summaryOf({ outcomes }: Measurement, check: string): string {
  return outcomes.find((part) => part[check].status === "fail")?.[check].summary ?? "";
}

function correctionBlocks({ routine: { origin, scales }, corrected, crash }: Audit): Block[] {
  if (!corrected) return [];
  const { undone, call, flags, standing, measurement } = corrected;
  const code = [
    call && `--${flagOf(origin)} ${shellWord(call)}`,
    flags?.unitPeak && "--unit-peak",
    flags?.quantity && `--quantity ${flags.quantity}`,
  ]
    .filter(Boolean)
    .join(" ");
  const causes = undone
    .filter(({ diagnosis }, i) => !diagnosis || undone[i - 1]?.covers !== diagnosis)
    .map((cause, i) => labelled(i > 0 ? "Then" : "Cause", cause))
    .join(" ");
  const isRun = corrected.isWritten && code;
  const lead = isRun
    ? "With that"
    : undone.every(({ diagnosis }) => diagnosis === "hole")
      ? "Everywhere else"
      : "Once that is corrected";
  const isAll = failedIn(measurement).length === 0 && !crash && (corrected.isWritten || !scales);
  return [
    ...(code ? [`${causes} ${call ? "The corrected call" : "If that is meant, add"}:`, { code }] : [causes]),
    `${lead}, ${goodness(standing)}. ${largestError(standing)}${isAll ? " Nothing else remains." : ""}`,
  ];
}

/** Each cause that was not undone, with the checks that it explains, the root one first. */
function causeBlocks(audit: Audit): string[] {
  const { corrected, sighting } = audit;
  const measurement = corrected?.measurement ?? audit.measurement;
  const rank = (check: string): number => (ROOT_FIRST.includes(check) ? ROOT_FIRST.indexOf(check) : ROOT_FIRST.length);
  const failed = failedIn(measurement).sort((a, b) => rank(a) - rank(b));
  const pairs = failed.flatMap((check) => remainingCauses(audit, check).map((cause) => ({ check, cause })));
  // The same kind of fault, met at another place, is no news.
  const key = ({ diagnosis, text, what = text, model }: Verified): string =>
    model || !diagnosis || diagnosis === "order" ? what : diagnosis;
  const told = [...new Set(pairs.map(({ cause }) => key(cause)))].map((kind) => {
    const own = pairs.filter(({ cause }) => key(cause) === kind);
    const checks = [...new Set(own.map(({ check }) => check))];
    const elsewhere = own.some(({ cause }) => cause.model && cause.text !== own[0].cause.text)
      ? " That holds in other places too."
      : "";
    return `${labelled(corrected ? "What remains" : "Cause", own[0].cause)}${elsewhere}${checks.length < failed.length ? ` This explains ${listed(checks)}.` : ""}`;
  });
  if (sighting) return [`${sightingInWords(sighting)} No cause was found for the largest error.`.trim(), ...told];
  // Where the values are wrong, the other checks that fail for no cause of their own only show that again.
  const unexplained = failed.includes("accuracy")
    ? []
    : failed.filter((check) => !pairs.some((pair) => pair.check === check));
  return [
    ...told,
    ...unexplained.map(
      (check) => `It ${corrected ? "still " : ""}fails ${check}. ${summaryOf(measurement, check)} No cause was found.`,
    ),
  ];
}

/** Our own routine, in the language of the call. */
function replacementFor({ routine, measurement }: Audit): string {
  const [
    {
      ys,
      tolerance,
      whole: { comparison },
    },
  ] = measurement.parts;
  return (ys[0] >= 0 && comparison && replacementAdvice(routine, tolerance)?.slice(0, -1)) || "";
}

function nextStep(audit: Audit): string[] {
  const { step, corrected, standing } = audit;
  const replacement = (corrected?.standing ?? standing).worst ? replacementFor(audit) : "";
  if (!step?.measurement) return replacement ? [`${replacement}.`] : [];
  const { flags, measurement } = step;
  const condition = flags.tolerance ? "that is good enough for your lines" : "your lines lie in the good region";
  const subject = !corrected ? "it" : corrected.isWritten ? "the corrected call" : "the corrected routine";
  const failed = failedIn(measurement);
  const outcome =
    failed.length === 0
      ? "It then passes."
      : `It then still fails ${listed(failed)}. ${failed.map((check) => summaryOf(measurement, check)).join(" ")}`;
  return [
    `If ${condition}, audit ${subject} there: add ${flagsText(flags)}. ${outcome}`,
    ...(replacement ? [`If not, ${replacement}.`] : []),
  ];
}

export function auditLead(audit: Audit, findings: Finding[]): Block[] {
  const { standing, corrected, crash } = audit;
  const isTold =
    standing.error < 0 ||
    (corrected &&
      (standing.regions[0]?.region.tolerance !== standing.parts[0].tolerance ||
        corrected.undone[0].diagnosis === "hole"));
  const isPlainPass = !standing.worst && !corrected;
  const good = isTold ? [] : [`${sentence(goodness(standing))}${corrected ? "" : ` ${largestError(standing)}`}`];
  const causes = causeBlocks(audit);
  const crashed = crash
    ? [`${sentence(crashText(crash.error))} So the audit went on with ${flagsText(crash.flags)}.`]
    : [];
  return [
    verdictOf(audit, findings),
    ...crashed,
    ...(isPlainPass ? [...causes, ...good] : [...good, ...correctionBlocks(audit), ...causes]),
    ...nextStep(audit),
  ];
}
