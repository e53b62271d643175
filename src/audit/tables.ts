import { type Block, type Result, table } from "../output/document.js";
import { shellWord } from "../output/escape.js";
import { counted, listed } from "../support/numerals.js";
import type { Finding } from "./audit.js";
import type { Audit } from "./domain.js";

const FIELDS: (keyof Finding)[] = [
  "check",
  "status",
  "detail",
  "x",
  "y",
  "value",
  "expected",
  "cause",
  "diagnosis",
  "correction",
];
/** A failure of an earlier one tends to bring on the later ones. */
const ROOT_FIRST = ["batch", "convention", "accuracy"];
const OUTCOMES = { pass: "pass", fail: "failure", skip: "skipped" } as const;

function checksIn(findings: Finding[], status: Finding["status"]): string[] {
  return findings.filter((finding) => finding.status === status).map((finding) => finding.check);
}

function verdictOf({ routine: { name }, findings }: Audit): string {
  const [passed, failed, skipped] = (["pass", "fail", "skip"] as const).map((status) => checksIn(findings, status));
  const rest = skipped.length > 0 ? ` Not checked: ${listed(skipped)}.` : "";
  if (failed.length > 0)
    return `${name} fails ${failed.length} of ${findings.length} checks: ${listed(failed)}.${rest}`;
  return `${name} passes ${rest ? "" : "all "}${counted(passed.length, "check")}.${rest}`;
}

/** The verdict, then each cause with the checks that it explains, the root one first. */
export function auditLead(audit: Audit): Block[] {
  const rank = ({ check }: Finding): number =>
    ROOT_FIRST.includes(check) ? ROOT_FIRST.indexOf(check) : ROOT_FIRST.length;
  const failed = audit.findings.filter(({ status }) => status === "fail");
  const causes = new Set(failed.toSorted((a, b) => rank(a) - rank(b)).map(({ cause }) => cause));
  const paragraphs = [...causes].flatMap((cause): Block[] => {
    const own = failed.filter((finding) => finding.cause === cause);
    const [{ diagnosis, correction, summary }] = own;
    const checks = listed(own.map(({ check }) => check));
    if (!cause) return [causes.size === 1 ? `${summary} No cause was found.` : `No cause was found for ${checks}.`];
    const sentence = `Cause${diagnosis ? ` (${diagnosis})` : ""}: ${cause}.${causes.size > 1 ? ` This explains ${checks}.` : ""}`;
    return correction
      ? [`${sentence} The corrected call:`, { code: `--${audit.routine.origin.kind} ${shellWord(correction)}` }]
      : [sentence];
  });
  return [verdictOf(audit), ...paragraphs];
}

export function auditTable(findings: Finding[]): Block {
  return table(findings, [
    ["check", "text", (finding) => finding.check],
    ["status", "status", (finding) => finding.status],
    ["detail", "prose", (finding) => finding.summary],
  ]);
}

export function auditResult(audit: Audit): Result {
  const { routine, findings, scope } = audit;
  const covered = `Audit of ${"text" in routine.origin ? routine.origin.text : routine.name}, with ${scope}:`;
  const cases = findings.map(({ check, status, detail, seconds }) => ({
    name: check,
    seconds,
    outcome: OUTCOMES[status],
    lines: [detail],
  }));
  return {
    fields: FIELDS,
    records: [findings],
    blocks: [...auditLead(audit), covered, auditTable(findings)],
    suite: { name: "audit", cases, notes: [covered, verdictOf(audit)] },
  };
}
