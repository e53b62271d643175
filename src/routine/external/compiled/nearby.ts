import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";

const MOST_FILES = 20_000;
const MOST_LEVELS_UP = 3;
const LARGEST_FILE = 1 << 23;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files of the project that holds a source, the nearest first, by their paths from the working folder. */
export function* filesNear(source: string): Generator<string> {
  const seen = new Set<string>();
  let count = 0;
  for (let level = 0, top = dirname(resolve(source)); level <= MOST_LEVELS_UP; level++, top = dirname(top)) {
    const folders = [top];
    for (const folder of folders) {
      seen.add(folder);
      for (const entry of entriesOf(folder)) {
        const path = join(folder, entry.name);
        if (++count > MOST_FILES) return;
        if (entry.name.startsWith(".") || entry.name === "node_modules" || seen.has(path)) continue;
        if (entry.isDirectory()) folders.push(path);
        else if (entry.isFile() && statSync(path).size < LARGEST_FILE) yield relative("", path);
      }
    }
    // Beyond these lie other projects, whose code is not the user's routine.
    if (top === process.cwd() || existsSync(join(top, ".git")) || [homedir(), "/tmp", "/"].includes(dirname(top)))
      return;
  }
}

/** Where a system keeps a header that is not on the compiler's path. */
export function installedHeaders(name: string): string[] {
  return ["/usr/include", "/usr/local/include", "/opt/homebrew/include"]
    .flatMap((folder) =>
      ["", ...entriesOf(folder).map((entry) => entry.name)].map((inner) => join(folder, inner, name)),
    )
    .filter((path) => existsSync(path));
}
