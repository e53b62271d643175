import { axisText } from "../accuracy/box.js";
import { isSlope } from "../methods/quantity.js";
import { reference } from "../methods/reference.js";
import type { Block } from "../output/document.js";
import { flagOf, titleOf } from "../routine/routine.js";
import { counted, errorInWords, listed, place, plain } from "../support/numerals.js";
import { shellWord } from "../support/shell.js";
import { extent } from "../support/spacing.js";
import type { Audit, Finding, Standing } from "./audit.js";
import { usualError } from "./checks/accuracy.js";
import type { Context } from "./context.js";
import type { Region } from "./region.js";
import { bounds, limitText, sizeOfError } from "./words.js";

/** A failure of an earlier one tends to bring on the later ones. */
const ROOT_FIRST = ["batch", "convention", "accuracy"];

export function verdictOf({ routine, findings }: Audit): string {
  const [passed, failed, skipped] = ["pass", "fail", "skip"].map((status) =>
    findings.filter((finding) => finding.status === status).map(({ check }) => check),
  );
  const rest = skipped.length > 0 ? ` Not checked: ${listed(skipped)}.` : "";
  if (failed.length > 0)
    return `${titleOf(routine)} fails ${failed.length} of ${findings.length} checks: ${listed(failed)}.${rest}`;
  return `${titleOf(routine)} passes ${rest ? "" : "all "}${counted(passed.length, "check")}.${rest}`;
}

function regionInWords({ xs, ys }: Context, { x, y, ys: listedYs }: Region): string {
  const alongX =
    x[0] === -x[1] && x[1] < Math.max(-xs[0], xs[xs.length - 1])
      ? [`|x| ≤ ${limitText(x[1])}`]
      : bounds("x", x, extent(xs));
  const alongY =
    listedYs && listedYs.length < ys.length
      ? [`y = ${listedYs.map(limitText).join(", ")}`]
      : bounds("y", y, extent(ys));
  return alongX.length + alongY.length > 0
    ? `for ${alongX[0] ?? "every x"} and ${alongY[0] ?? "every y"}`
    : "in the whole domain";
}

/** As in "within 1e-4 for every x and y ≤ 3.2e-3; within 1 % for every x and y ≤ 0.047". */
function goodness({ parts: [context], worst, regions }: Standing): string {
  const within = (tolerance: number): string => `within ${errorInWords(tolerance)}`;
  if (!worst)
    return `${within(context.tolerance)} ${context.routine.grid ? "at every point of the table" : "in the whole domain"}`;
  if (context.routine.grid) return `not ${within(context.tolerance)} at every point of the table`;
  if (regions.length === 0) return `not ${within(Math.max(0.1, context.tolerance))} over any range of x and y`;
  const clauses = regions.map((region, i) => {
    const where = regionInWords(context, region);
    return region.tolerance === regions[i - 1]?.tolerance
      ? `, and ${where.replace("every x and ", "")}`
      : `; ${within(region.tolerance)} ${where}`;
  });
  return `${regions[0].tolerance > context.tolerance ? `not ${within(context.tolerance)} over any range of x and y, but ` : ""}${clauses.join("").slice(2)}`;
}

function largestError({ parts, error, worst }: Standing): string {
  if (!worst) return `The largest error is ${sizeOfError(error)}.${usualError(parts)}`;
  const { x, y, value, expected } = worst;
  const direction = value > expected ? "too high " : value < 0 ? "negative " : "too low ";
  const how = !Number.isFinite(value) ? `it gives ${plain(value)} ` : expected > 0 ? direction : "";
  return `The largest error is ${sizeOfError(error)} (${how}at ${place(x, y, 17)}).${usualError(parts)}`;
}

function correctionBlocks({ routine: { origin }, corrected }: Audit, isAll: boolean): Block[] {
  if (!corrected) return [];
  const { undone, call, cause } = corrected;
  const flags = [
    ...(call ? [`--${flagOf(origin)} ${shellWord(call)}`] : []),
    ...undone.flatMap(({ undo }) => undo?.flag ?? []),
  ];
  const causes = undone
    .map(({ diagnosis, text }, i) => `${i > 0 ? "Then" : "Cause"} (${diagnosis}): ${text}.`)
    .join(" ");
  const rest = cause
    ? ` What remains${cause.diagnosis ? ` (${cause.diagnosis})` : ""}: ${cause.text}.`
    : corrected.worst
      ? " No cause was found for that."
      : isAll
        ? " Nothing else remains."
        : "";
  return [
    flags.length > 0 ? `${causes} ${call ? "The corrected call" : "If that is meant, add"}:` : causes,
    ...(flags.length > 0 ? [{ code: flags.join(" ") }] : []),
    `Once that is corrected, it is ${goodness(corrected)}. ${largestError(corrected)}${rest}`,
  ];
}

/** Each cause that was not undone, with the checks that it explains, the root one first. */
function causeBlocks({ findings, corrected }: Audit): string[] {
  const rank = ({ check }: Finding): number =>
    ROOT_FIRST.includes(check) ? ROOT_FIRST.indexOf(check) : ROOT_FIRST.length;
  const isTold = ({ cause }: Finding): boolean =>
    [...(corrected?.undone ?? []), corrected?.cause].some((told) => told && cause?.includes(told.text));
  const failed = findings.filter(({ status }) => status === "fail").toSorted((a, b) => rank(a) - rank(b));
  // Where the values are wrong, the other checks that fail for no cause of their own only show that again.
  const isInaccurate = (corrected ?? { worst: findings[0].status === "fail" }).worst;
  const news = failed.filter(
    (finding) => !isTold(finding) && (finding.cause || !isInaccurate || finding === findings[0]),
  );
  return [...new Set(news.map(({ cause }) => cause))].map((cause) => {
    const own = news.filter((finding) => finding.cause === cause);
    const [{ diagnosis, summary }, checks] = [own[0], listed(own.map(({ check }) => check))];
    if (!cause)
      return isInaccurate
        ? `No cause was found for that error.${/ It is near .*/.exec(summary)?.[0] ?? ""}`
        : `${summary} No cause was found.`;
    return `Cause${diagnosis ? ` (${diagnosis})` : ""}: ${cause}.${own.length < failed.length ? ` This explains ${checks}.` : ""}`;
  });
}

function nextStep({ standing, corrected }: Audit): Block[] {
  const {
    parts: [{ xs, ys, tolerance, whole }],
    regions: [best],
    worst,
  } = corrected ?? standing;
  if (!worst) return [];
  const replacement =
    whole.yardstick.method === reference && !isSlope(whole.yardstick.quantity) && ys[0] >= 0 && tolerance >= 1e-6
      ? `\`pvoigt export\` writes a routine${whole.yardstick.quantity === "real" ? "" : " for w, fast_w,"} that is within 1e-6 everywhere`
      : "";
  if (!best) return replacement ? [`${replacement}.`] : [];
  const flags = [
    String(best.x) === String(extent(xs)) ? "" : `--x=${axisText(best.x)}`,
    String(best.y) === String(extent(ys)) ? "" : `--y=${axisText(best.y, best.ys)}`,
    best.tolerance === tolerance ? "" : `--tolerance ${plain(best.tolerance)}`,
  ];
  const added = flags
    .filter(Boolean)
    .join(" ")
    .replace(/=(?!-)/g, " ");
  const condition =
    best.tolerance === tolerance ? "your lines lie in the good region" : "that is good enough for your lines";
  return [
    `If ${condition}, audit ${corrected ? "the corrected call" : "it"} there: add ${added}.${replacement && ` If not, ${replacement}.`}`,
  ];
}

/** The verdict, where the routine is good, why it is not elsewhere, and what to do. */
export function auditLead(audit: Audit): Block[] {
  const { standing, corrected } = audit;
  const good =
    standing.error < 0 ? [] : [`It is ${goodness(standing)}.${corrected ? "" : ` ${largestError(standing)}`}`];
  const causes = causeBlocks(audit);
  return [verdictOf(audit), ...good, ...correctionBlocks(audit, causes.length === 0), ...causes, ...nextStep(audit)];
}
