// The user's own command line, with the changes that an audit proposes.

import type { CommandChange } from "../jobs/audit/regions/next-command.js";
import { axisText } from "../measure/box.js";
import { plain } from "../support/numerals.js";

/** They write files, or choose a format, which the next command should not do again. */
const NOT_REPEATED = ["-o", "--output", "--format", "--save"];

/** The place and count of the words in which a flag with a value stands, as `--x 1`, `--x=1` or `-o1`. */
function findFlag(args: string[], flag: string): [first: number, count: number] | undefined {
  const joined = flag.startsWith("--") ? `${flag}=` : flag;
  const first = args.findIndex((word) => word === flag || word.startsWith(joined));
  return first < 0 ? undefined : [first, args[first] === flag ? 2 : 1];
}

function without(args: string[], flag: string): string[] {
  const found = findFlag(args, flag);
  return found ? without(args.toSpliced(...found), flag) : args;
}

function wordsFor(flag: string, value: string): string[] {
  return value.startsWith("-") ? [`${flag}=${value}`] : [flag, value];
}

/** Undefined if the call is to change, but stands in a file. `callFlag` is the flag that gives it, such as `--python`. */
export function changedCommand(args: string[], change: CommandChange, callFlag: string): string[] | undefined {
  const { x, y, tolerance, scale, quantity, call, unitPeak, compilerFlag } = change;
  const values = {
    "--quantity": quantity,
    "--x": x,
    "--y": y,
    "--scale": scale && axisText(scale),
    "--tolerance": tolerance && plain(tolerance),
  };
  let words = NOT_REPEATED.reduce(without, args);
  if (call) {
    const found = findFlag(words, callFlag);
    if (!found) return undefined;
    words = words.toSpliced(...found, ...wordsFor(callFlag, call));
  }
  for (const [flag, value] of Object.entries(values))
    if (value) words = [...without(words, flag), ...wordsFor(flag, value)];
  return [...words, ...(unitPeak ? ["--unit-peak"] : []), ...(compilerFlag ? wordsFor("--flags", compilerFlag) : [])];
}
