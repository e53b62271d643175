// What a POSIX shell does to a command line, and cmd.exe does not.

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname } from "node:path";

const OPENS = /^(--[\w-]+=)?'/;

/** cmd.exe keeps single quotes, and splits at the blanks between them. Words that a shell has quoted stay as they are. */
function withoutQuotes(args: string[]): string[] {
  const words: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const rest = [args[i].replace(OPENS, ""), ...args.slice(i + 1)];
    const end = OPENS.test(args[i]) ? rest.findIndex((word) => /['\s]/.test(word)) : -1;
    const isQuoted = /^[^'\s]*'$/.test(rest[end] ?? "") && !existsSync(args[i]);
    words.push(
      isQuoted
        ? args
            .slice(i, i + end + 1)
            .join(" ")
            .replaceAll("'", "")
        : args[i],
    );
    if (isQuoted) i += end;
  }
  return words;
}

/** The files that `*` and `?` in a file's name stand for; or the word itself, if there are none. */
function matching(word: string): string[] {
  const name = basename(word);
  if (!/[*?]/.test(name) || existsSync(word) || !existsSync(dirname(word))) return [word];
  const pattern = name
    .replace(/[^\w*?]/g, "\\$&")
    .replaceAll("*", ".*")
    .replaceAll("?", ".");
  const found = readdirSync(dirname(word)).filter((entry) => new RegExp(`^(?!\\.)${pattern}$`).test(entry));
  return found.length > 0 ? found.sort().map((entry) => word.slice(0, -name.length) + entry) : [word];
}

export function asShellWould(args: string[]): string[] {
  let takesFiles = args[0] === "xsec";
  return withoutQuotes(args).flatMap((word) => {
    if (word.startsWith("-")) takesFiles = word === "--source";
    return takesFiles ? matching(word) : word;
  });
}
