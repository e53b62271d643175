import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";

const MOST_FILES = 20_000;
const MOST_LEVELS_UP = 4;
const LARGEST_FILE = 1 << 23;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** A source's folder and those above it, up to its repository's, or else to the working folder. */
function foldersAbove(source: string): string[] {
  const all = [dirname(resolve(source))];
  // Beyond these lie other projects, whose code is not the user's routine.
  const isShared = (folder: string): boolean => [homedir(), tmpdir(), "/tmp", dirname(folder)].includes(folder);
  while (all.length <= MOST_LEVELS_UP && !isShared(dirname(all[all.length - 1])))
    all.push(dirname(all[all.length - 1]));
  const root = all.findIndex((folder) => existsSync(join(folder, ".git")));
  return all.slice(0, 1 + (root >= 0 ? root : all.indexOf(process.cwd())) || undefined);
}

/** The nearest files of a source's project that fit, by their paths from the working folder. Copies count once. */
export function filesNear(source: string, fits: (path: string) => boolean): string[] {
  const seen = new Set<string>();
  const found = new Map<string, string>();
  let count = 0;
  for (const top of foldersAbove(source)) {
    const folders = [top];
    for (const folder of folders) {
      seen.add(folder);
      for (const entry of count < MOST_FILES ? entriesOf(folder) : []) {
        const path = join(folder, entry.name);
        count++;
        if (entry.name.startsWith(".") || entry.name === "node_modules" || seen.has(path)) continue;
        if (entry.isDirectory()) folders.push(path);
        else if (entry.isFile() && statSync(path).size < LARGEST_FILE && fits(relative("", path))) {
          const text = readFileSync(path, "latin1");
          if (!found.has(text)) found.set(text, relative("", path));
        }
      }
    }
    if (found.size > 0) break;
  }
  return [...found.values()];
}

/** Where a system keeps a header that is not on the compiler's path. */
export function installedHeaders(name: string): string[] {
  return ["/usr/include", "/usr/local/include", "/opt/homebrew/include"]
    .flatMap((folder) =>
      ["", ...entriesOf(folder).map((entry) => entry.name)].map((inner) => join(folder, inner, name)),
    )
    .filter((path) => existsSync(path));
}
