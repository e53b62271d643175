import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";

/** A path as the system spells it, though its end may not exist. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realPath(dirname(path)), relative(dirname(path), path));
}

/** The path from a folder down to something inside it, or undefined. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inner = relative(folder, path);
  return inner.split(/[\\/]/)[0] === ".." || isAbsolute(inner) ? undefined : inner;
}

/** Where a path lies in the work tree. Links are followed only until it is inside, since a revision has its own. */
export function pathInTree(root: string, given: string): string | undefined {
  const path = resolve(given);
  const ancestors = [path];
  while (dirname(ancestors[0]) !== ancestors[0]) ancestors.unshift(dirname(ancestors[0]));
  for (const ancestor of ancestors) {
    const inner = pathWithin(root, realPath(ancestor));
    if (inner !== undefined) return join(inner, relative(ancestor, path));
  }
  return undefined;
}

/** The work tree, and where a revision of it was written. */
export interface Trees {
  root: string;
  copy: string;
  revision: string;
}

/** Its place in the copy. What only the work tree has stays, such as a virtual environment. */
export function movedIfInCopy({ root, copy }: Trees, path: string): string {
  const inner = pathWithin(copy, path) === undefined ? pathInTree(root, path) : undefined;
  return inner !== undefined && (existsSync(join(copy, inner)) || !existsSync(path)) ? join(copy, inner) : path;
}

/** A text such as a command or a search path, with each absolute path into the work tree moved to the copy. */
export function withPathsMoved(trees: Trees, text: string): string {
  // The root comes first, since it may hold a blank.
  const root = trees.root.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const absolute = new RegExp(
    String.raw`(?:${root}|(?<=^|[\s"'=:;,(@]|\s-\w+|^-\w+)(?:[A-Za-z]:\\|/))[^\s"':;,)&|<>]*`,
    "g",
  );
  return text.replace(absolute, (path) => {
    const moved = path.length < 4096 && existsSync(dirname(path)) ? movedIfInCopy(trees, path) : path;
    return moved !== path && /[\\/]$/.test(path) ? moved + path.at(-1) : moved;
  });
}
