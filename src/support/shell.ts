import { IS_WINDOWS } from "./platform.js";

/** Splits at blanks outside quotes, and expands nothing. */
export function wordsOf(text: string): string[] {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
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
