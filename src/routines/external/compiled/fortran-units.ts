import { FORTRAN_SYNTAX, withoutCommentsAndStrings } from "../../source-text.js";
import type { FortranText } from "./fortran-text.js";

/** In lower case and without comments or strings, with its first and last line. */
export interface Statement {
  text: string;
  first: number;
  last: number;
}

/** A module, program or external procedure. */
export interface Unit {
  kind: string;
  name: string;
  statements: Statement[];
  /** Those of the statements that lie in none of its procedures, types and interfaces. */
  own: Statement[];
  /** The procedures that can be called through it: an external one and its entries, or those of a module. */
  offers: string[];
  /** The modules that must be compiled before it. */
  needs: string[];
  /** All its statements without blanks, which fixed form ignores. */
  letters: string;
}

const TYPE = String.raw`(?:real|complex|integer|logical|character|double\s*(?:precision|complex)|type|class)`;
const PREFIX = String.raw`(?:(?:${TYPE}\s*(?:\*\s*\d+|\*?\s*\((?:[^()]|\([^()]*\))*\))?|pure|impure|elemental|(?:non_)?recursive|module)\s*)*`;
const PROCEDURE = new RegExp(
  String.raw`^${PREFIX}(function(?=\s+[\w$]+\s*(?:\*\s*\d+\s*)?\()|subroutine(?=\s+[\w$]+\s*(?:\(|$|bind)))\s+([\w$]+)`,
);
const CONTAINER = /^(module(?=\s+\w+$)|program(?=\s+\w)|block\s*data|submodule(?=\s*\())\s*(?:\((.*)\))?\s*(\w*)/;
const BLOCK =
  /^(?:(?:abstract\s+)?interface\b\s*(\w*)(?:\s*\(.*\))?|type(?!\s*\(|\s+is\b)(?:\s*,.*::|\s*::|\s)\s*\w+(?:\(.*\))?)$/;
/** An assignment to a variable such as `endtype` is none. */
const END =
  /^(?:\d+\s+)?(?![\w%]+\s*(?:\(.*\))?\s*=)end\s*(?:(?:function|subroutine|module|submodule|program|procedure|interface|type|block\s*data).*)?$/;
export const DECLARATION = new RegExp(
  String.raw`^\s*(${TYPE}|parameter|dimension|external|common|save|interface)\b(?!\s*=)`,
  "i",
);

function statementsOf({ lines, isFixed, isOnCards }: FortranText): Statement[] {
  const statements: Statement[] = [];
  let isOpen = false;
  for (const [i, raw] of lines.entries()) {
    if (raw.startsWith("#") || (isFixed && /^[cd*!]/i.test(raw))) continue;
    const continues: boolean = isFixed ? /^ {5}[^\s0]|^\t[1-9]/.test(raw) : isOpen;
    const line: string = isFixed
      ? raw.slice(0, isOnCards ? 72 : undefined).replace(continues ? /^ {5}.|^\t./ : /^ {5}0/, "")
      : raw;
    const code: string = withoutCommentsAndStrings(line, FORTRAN_SYNTAX).trim().toLowerCase();
    if (code === "") continue;
    isOpen = code.endsWith("&");
    const text = code.replace(/^&|&$/g, "");
    const previous = statements.at(-1);
    if (continues && previous) Object.assign(previous, { text: `${previous.text} ${text}`, last: i });
    else statements.push({ text, first: i, last: i });
  }
  return statements
    .flatMap((statement) => statement.text.split(";").map((text) => ({ ...statement, text: text.trim() })))
    .filter(({ text }) => text !== "");
}

/** The outermost units of a file. */
export function unitsOf(source: FortranText): Unit[] {
  const units: Unit[] = [];
  const open: string[] = [];
  for (const statement of statementsOf(source)) {
    const { text } = statement;
    const [procedure, container, block] = [PROCEDURE.exec(text), CONTAINER.exec(text), BLOCK.exec(text)];
    if (open.length === 0) {
      // A main program need not say that it is one.
      const [kind, name] = procedure?.slice(1) ?? [container?.[1] ?? "program", container?.[3] ?? ""];
      const [needs, offers] = [
        container?.[2]?.split(":").map((parent) => parent.trim()) ?? [],
        procedure ? [name] : [],
      ];
      units.push({ kind, name, statements: [], own: [], offers, needs, letters: "" });
      open.push(kind);
    } else if (procedure || block || (/^module\s+procedure\b/.test(text) && open.at(-1) !== "interface")) {
      const name = procedure?.[2] ?? block?.[1];
      if (name && open[0] === "module" && !open.includes("procedure")) units[units.length - 1].offers.push(name);
      open.push(block ? (text.startsWith("type") ? "type" : "interface") : "procedure");
    }
    const unit = units[units.length - 1];
    unit.statements.push(statement);
    unit.letters += `${text.replace(/\s/g, "")};`;
    if (open.length === 1) unit.own.push(statement);
    unit.offers.push(...(/^entry\s+(\w+)/.exec(text)?.slice(1) ?? []));
    unit.needs.push(...(/^use\b\s*(?:,\s*\w+\s*)?(?:::)?\s*(\w+)/.exec(text)?.slice(1) ?? []));
    if (END.test(text)) open.pop();
  }
  return units;
}

/** The file with only these units, each on the lines where it stood. */
export function keeping(lines: string[], units: Unit[]): string {
  const kept = lines.map((line) => (line.startsWith("#") ? line : ""));
  for (const { statements } of units) {
    for (let i = statements[0].first; i <= statements[statements.length - 1].last; i++) kept[i] = lines[i];
  }
  return `${kept.join("\n")}\n`;
}

/** Makes a module's procedures public, in a copy of its file's lines. */
export function expose(lines: string[], { own, offers, statements }: Unit, called: string[]): void {
  const listedIn = ({ text }: Statement, access: string): string[] =>
    new RegExp(`^${access}\\b\\s*(?:::)?([^=].*)`)
      .exec(text)?.[1]
      .split(",")
      .map((name) => name.trim()) ?? [];
  const hidden = offers.filter(
    (name) => called.includes(name) && !own.some((line) => listedIn(line, "public").includes(name)),
  );
  const isHiding = (line: Statement): boolean =>
    line.text === "private" || listedIn(line, "private").some((name) => hidden.includes(name));
  const hiding = own.filter(isHiding);
  if (hidden.length === 0) return;
  for (const line of hiding) {
    const others = listedIn(line, "private")
      .filter((name) => !hidden.includes(name))
      .map((name) => `private :: ${name}`);
    const access = [
      ...(line.text === "private" ? ["private"] : others),
      ...(line === hiding[0] ? [...new Set(hidden)].map((name) => `public :: ${name}`) : []),
    ];
    const sameLine = statements.filter(({ first }) => first === line.first);
    lines.fill("", line.first, line.last + 1);
    lines[line.first] = sameLine
      .flatMap((other) => (other === line ? access : other.text))
      .map((text) => `      ${text}`)
      .join("\n");
  }
}

function isUsedIn(letters: string, name: string): boolean {
  return new RegExp(`(?:(?<![a-z_])|call|external)${name.replaceAll("$", "\\$")}(?!\\w)`).test(letters);
}

/** The units that the names lead to, by what each unit mentions. */
export function reachedFrom(names: string[], units: Unit[]): Unit[] {
  const isNamed = (unit: Unit): boolean =>
    unit.kind.startsWith("block") ||
    names.some(
      (name) =>
        unit.offers.includes(name) ||
        (unit.kind === "module" && new RegExp(`\\b${name}\\b`).test(unit.own.map(({ text }) => text).join(";"))),
    );
  const reached = new Set(units.filter(isNamed));
  for (const { letters, name, needs } of reached) {
    for (const unit of units) {
      const isModule = unit.kind.endsWith("module");
      const isNeeded = isModule
        ? needs.includes(unit.name) || (unit.kind === "submodule" && unit.needs[0] === name)
        : unit.offers.some((offered) => letters.includes(offered) && isUsedIn(letters, offered));
      if (isNeeded) reached.add(unit);
    }
  }
  return units.filter((unit) => reached.has(unit));
}
