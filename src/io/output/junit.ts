import { escapeMarkup } from "./escape.js";

export interface TestCase {
  name: string;
  seconds: number;
  outcome: "pass" | "failure" | "error" | "skipped";
  /** The first one is the message. */
  lines: string[];
}

export interface TestSuite {
  /** The command. */
  name: string;
  cases: TestCase[];
  /** What the verdict covered. */
  notes: string[];
}

export function renderJunit({ name, cases, notes }: TestSuite): string {
  const time = (seconds: number): string => `time="${seconds.toFixed(3)}"`;
  const count = (wanted: TestCase["outcome"]): number => cases.filter(({ outcome }) => outcome === wanted).length;
  const total = time(cases.reduce((sum, { seconds }) => sum + seconds, 0));
  const counts = `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}" ${total}`;
  const elements = cases.map(({ name: caseName, seconds, outcome, lines }) => {
    const opening = `    <testcase classname="pvoigt.${name}" name="${escapeMarkup(caseName)}" ${time(seconds)}`;
    if (outcome === "pass") return `${opening}/>\n`;
    const text = lines.map(escapeMarkup);
    return `${opening}>\n      <${outcome} message="${text[0]}">${text.join("\n")}</${outcome}>\n    </testcase>\n`;
  });
  if (notes.length > 0) elements.push(`    <system-out>${notes.map(escapeMarkup).join("\n")}</system-out>\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="pvoigt ${name}" ${counts}>
${elements.join("")}  </testsuite>
</testsuites>
`;
}
