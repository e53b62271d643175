import { split } from "shlex";
import { IS_WINDOWS } from "./platform.js";

/** The words that a POSIX shell would see, with nothing expanded. */
export function wordsOf(text: string): string[] {
  // On Windows a backslash parts folders, and escapes nothing but a quote.
  const guarded = IS_WINDOWS ? text.replace(/\\(?!')/g, "\0") : text;
  try {
    return split(guarded).map((word) => word.replaceAll("\0", "\\"));
  } catch {
    // A quote that is never closed is an apostrophe.
    return text.match(/\S+/g) ?? [];
  }
}

/** One word for a POSIX shell, and for `wordsOf`. */
export function posixWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** One word for cmd.exe and PowerShell alike. */
export function windowsWord(word: string): string {
  if (/^[\w+=:./\\-]+$/.test(word)) return word;
  // PowerShell expands these between double quotes, and pvoigt itself takes off the single ones that cmd.exe leaves.
  return /[$`]/.test(word) && !word.includes("'")
    ? `'${word}'`
    : `"${word.replaceAll('"', '""').replace(/\\$/, "\\\\")}"`;
}

/** For the shell at hand. Git Bash and its like set SHELL. */
export const shellWord: (word: string) => string = IS_WINDOWS && !process.env.SHELL ? windowsWord : posixWord;
