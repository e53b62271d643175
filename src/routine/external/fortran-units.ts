/** A module, program or external procedure, by its first and last line. */
export interface Unit {
  kind: string;
  name: string;
  first: number;
  last: number;
}

const TYPE = String.raw`(?:real|complex|integer|logical|character|double\s*(?:precision|complex)|type|class)`;
const PREFIX = String.raw`(?:(?:${TYPE}\s*(?:\*\s*\d+|\((?:[^()]|\([^()]*\))*\))?|pure|impure|elemental|recursive|module)\s*)*`;
const PROCEDURE = new RegExp(String.raw`^${PREFIX}(function(?=\s+\w+\s*\()|subroutine)\s+(\w+)`);
const CONTAINER = /^(module|program|block\s*data|submodule\s*\(.*\))(?:\s+(\w+))?$/;
const END = /^(?:\d+\s+)?end\s*(?:(?:function|subroutine|module|submodule|program|block\s*data)\b.*)?$/;

/** Whole statements in lower case and without comments, each with its first and last line. */
function statementsOf(lines: string[], isFixed: boolean): { text: string; first: number; last: number }[] {
  const statements: { text: string; first: number; last: number }[] = [];
  let isOpen = false;
  for (const [i, raw] of lines.entries()) {
    if (raw.startsWith("#") || (isFixed && /^[cd*!]/i.test(raw))) continue;
    const continues: boolean = isFixed ? /^ {5}[^\s0]|^\t[1-9]/.test(raw) : isOpen;
    // Cards carry a sequence number after column 72.
    const line: string = isFixed ? raw.slice(0, 72).replace(continues ? /^ {5}.|^\t./ : /^$/, "") : raw;
    const code: string = line
      .replace(/"[^"]*"|'[^']*'/g, "''")
      .replace(/!.*/, "")
      .trim()
      .toLowerCase();
    if (code === "") continue;
    isOpen = code.endsWith("&");
    const text = code.replace(/^&|&$/g, "");
    const previous = statements.at(-1);
    if (continues && previous) Object.assign(previous, { text: `${previous.text} ${text}`, last: i });
    else statements.push({ text, first: i, last: i });
  }
  return statements.flatMap((statement) =>
    statement.text.split(";").map((text) => ({ ...statement, text: text.trim() })),
  );
}

/** The outermost units of a file, and the modules that it uses. */
export function unitsOf(lines: string[], isFixed: boolean): { units: Unit[]; used: string[] } {
  const units: Unit[] = [];
  const used: string[] = [];
  let depth = 0;
  for (const { text, first, last } of statementsOf(lines, isFixed)) {
    const start = PROCEDURE.exec(text) ?? CONTAINER.exec(text);
    if (depth === 0 && text !== "") {
      // A main program need not say that it is one.
      if (!start && text.startsWith("include")) continue;
      units.push({ kind: start?.[1] ?? "program", name: start?.[2] ?? "", first, last: lines.length - 1 });
      depth = 1;
    } else if (start) depth++;
    if (END.test(text) && --depth === 0) units[units.length - 1].last = last;
    const module = /^use\b\s*(?:,\s*\w+\s*)?(?:::)?\s*(\w+)/.exec(text);
    if (module) used.push(module[1]);
  }
  return { units, used };
}
