import { type Block, table } from "../output/document.js";
import { counted, listed } from "../support/numerals.js";
import type { Finding } from "./audit.js";

export function auditVerdict(name: string, findings: Finding[]): string {
  const named = (status: Finding["status"]): string[] =>
    findings.filter((finding) => finding.status === status).map((finding) => finding.check);
  const [passed, failed, skipped] = [named("pass"), named("fail"), named("skip")];
  const rest = skipped.length > 0 ? ` Not checked: ${listed(skipped)}.` : "";
  if (failed.length > 0)
    return `${name} fails ${failed.length} of ${findings.length} checks: ${listed(failed)}.${rest}`;
  return `${name} passes ${rest ? "" : "all "}${counted(passed.length, "check")}.${rest}`;
}

export function auditTable(findings: Finding[]): Block {
  return table(findings, [
    ["check", "text", (finding) => finding.check],
    ["status", "status", (finding) => finding.status],
    ["detail", "prose", (finding) => finding.detail],
  ]);
}
