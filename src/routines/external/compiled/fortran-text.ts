import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { readSource, writeInto } from "../workspace.js";
import { compileFlags } from "./flags.js";
import { type Job, run } from "./toolchain.js";

/** A source as the compiler sees it: after the preprocessor, and with its included files in place. */
export interface FortranText {
  path: string;
  lines: string[];
  isFixed: boolean;
  /** Whether columns 73 to 80 hold the numbers of punched cards, rather than code. */
  isOnCards: boolean;
  included: string[];
}

const INCLUDE = /^\s*include\s*(["'])(.+?)\1\s*(?:!.*|\s\w+\s*)?$/i;
const DEEPEST_INCLUDE = 20;

const linesOf = (text: string): string[] => text.replaceAll("\x1a", "").split(/\r*\n|\r/);

/** Tells the compiler where the next line came from, for its messages. */
const marker = (line: number, path: string): string =>
  `# ${line} "${Buffer.from(path).toString("latin1").replace(/["\\]/g, "/")}"`;

/** Code from systems that ignore case spells its files' names in any. */
function foundIn(folder: string, name: string): string[] {
  const path = resolve(folder, name);
  if (existsSync(path)) return [path];
  const entries = existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  return entries
    .filter((entry) => entry.toLowerCase() === basename(name).toLowerCase())
    .map((entry) => join(dirname(path), entry));
}

/** The name decides, unless the text shows that it is wrong. */
function isFixedForm(path: string, lines: string[], flags: string): boolean {
  const given = /(?:^|\s)-f(free|fixed)-form\b/.exec(flags)?.[1];
  if (given) return given === "fixed";
  const startsEarly = lines.some(
    (line) => /^(?![cd*!#\t]) {0,4}[a-z]|^double\s*p/i.test(line) || /^[^c*!][^!]{0,69}&\s*$/i.test(line),
  );
  const hasOldComments = lines.some((line) => /^(\*|c(\s+[^\s=(%]|-|\s*$))/i.test(line));
  return /\.(f|for|ftn|f77|fpp)$/i.test(path) ? hasOldComments || !startsEarly : hasOldComments && !startsEarly;
}

function hasCardNumbers(lines: string[]): boolean {
  const long = lines
    .filter((line) => !/^[c*!#]/i.test(line))
    .map((line) => line.replace(/!.*/, "").trimEnd())
    .filter((line) => line.length > 72);
  const numbered = long.filter(
    (line) => /^.{70} {2}[\w .-]{0,7}[\w&]$|^.{72}&$/.test(line) && !/(then|go ?to +\d+)$/i.test(line),
  );
  return numbered.length > long.length / 2;
}

export async function fortranText(job: Job, path: string): Promise<FortranText> {
  const { sources, flags } = job.origin;
  const given = compileFlags(flags, "FC");
  const folders = [
    dirname(resolve(path)),
    ...given.flatMap((flag) => /^-I(.+)/.exec(flag)?.[1] ?? []),
    ...job.origin.folders,
  ];
  let lines = [marker(1, path), ...linesOf(readSource(path))];
  const isFixed = isFixedForm(path, lines, flags);
  if (/\.(F\w*|fpp)$/.test(path) || given.includes("-cpp") || lines.some((line) => /^#\s*(if|inc|def)/.test(line))) {
    const copy = writeInto(job.folder, isFixed ? "whole.F" : "whole.F90", `${lines.join("\n")}\n`, "latin1");
    const searched = [...sources.map((source) => dirname(resolve(source))), ...folders].map((folder) => `-I${folder}`);
    lines = linesOf(await run(job, "FC", [...searched, ...given, "-cpp", "-E", copy], job.folder));
    lines = lines.map((line) => line.replace(/^(# \d+ ".*")[\d ]*$/, "$1"));
  }
  const included: string[] = [];
  const expanded = (own: string[], file: string, depth: number): string[] =>
    own.flatMap((line, i) => {
      const name = INCLUDE.exec(line)?.[2];
      if (!name || depth > DEEPEST_INCLUDE) return line;
      const [found] = [
        ...sources.filter((source) => basename(source) === basename(name)),
        ...[dirname(file), ...folders].flatMap((folder) => foundIn(folder, name)),
      ];
      if (!found) return line;
      included.push(resolve(found));
      return [...expanded([marker(1, found), ...linesOf(readSource(found))], found, depth + 1), marker(i + 1, file)];
    });
  lines = expanded(lines, path, 0);
  return { path, lines, isFixed, isOnCards: isFixed && hasCardNumbers(lines), included };
}
