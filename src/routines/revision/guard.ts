// Paths into the work tree are moved to the revision's copy, but no list of paths is ever whole. So what a routine
// really loaded is looked at too, and today's code among it is refused.

import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { InputError } from "../../support/input-error.js";
import { packagePath } from "../../support/package-files.js";
import { gitPaths } from "./git.js";
import { pathWithin, realPath, type Trees } from "./paths.js";

const PACKAGE_FOLDER = /(^|[\\/])(node_modules|site-packages|dist-packages)[\\/]/;
const ENVIRONMENT_MARKS = ["pyvenv.cfg", "conda-meta"];
const BYTES_SNIFFED = 512;

/** Whether a file of the work tree belongs to packages that were installed there. */
function isInstalled(root: string, inner: string): boolean {
  if (PACKAGE_FOLDER.test(inner)) return true;
  for (let folder = dirname(inner); folder !== "."; folder = dirname(folder)) {
    if (ENVIRONMENT_MARKS.some((mark) => existsSync(join(root, folder, mark)))) return true;
  }
  return false;
}

function isCompiled(path: string): boolean {
  return /\.(a|s?mod)$/.test(path) || readFileSync(path).subarray(0, BYTES_SNIFFED).includes(0);
}

function haveSameContent(path: string, other: string): boolean {
  return existsSync(other) && statSync(other).isFile() && readFileSync(path).equals(readFileSync(other));
}

/** Gives a function that throws if any of some files is today's code. */
export function workTreeGuard({ root, copy, revision }: Trees, pathsThen: string[]): (files: string[]) => void {
  const failed = `git cannot list the files of ${root}`;
  const tracked = new Set([...pathsThen, ...gitPaths(root, ["ls-files", "-z", "--recurse-submodules"], failed)]);
  const untracked = new Set(gitPaths(root, ["ls-files", "-z", "--others", "--exclude-standard"], failed));
  const trackedByName = new Map<string, string[]>();
  for (const path of tracked) trackedByName.set(basename(path), [...(trackedByName.get(basename(path)) ?? []), path]);
  const ours = realPath(packagePath("src/routines/drivers"));

  /** As after `pip install .`: it has today's text of a tracked file, which the revision does not have. */
  const copiedFrom = (path: string): string | undefined =>
    trackedByName
      .get(basename(path))
      ?.find(
        (inner) =>
          existsSync(join(copy, inner)) &&
          haveSameContent(path, join(root, inner)) &&
          !haveSameContent(path, join(copy, inner)),
      );

  function faultOf(path: string): string | undefined {
    const inner = pathWithin(root, path)?.replaceAll("\\", "/");
    if (inner !== undefined && (tracked.has(inner) || (untracked.has(inner) && !isInstalled(root, inner))))
      return `loaded today's ${relative("", path)} from the work tree; have the routine reach it by a path within the repository`;
    if (inner !== undefined && !isInstalled(root, inner) && isCompiled(path))
      return `loaded ${relative("", path)}, which was built in the work tree; give its sources instead, or build it in the routine's command`;
    const original = statSync(path).size > 0 ? copiedFrom(path) : undefined;
    return (
      original &&
      `loaded ${path}, an installed copy of today's ${original}; give that file with --source, or install the package as editable`
    );
  }

  const seen = new Set<string>();
  return (files) => {
    for (const file of files.filter((each) => !seen.has(each) && existsSync(each))) {
      const path = realPath(file);
      const isFine = !statSync(path).isFile() || [copy, ours].some((folder) => pathWithin(folder, path) !== undefined);
      const fault = isFine ? undefined : faultOf(path);
      if (fault) throw new InputError(`the routine at ${revision} ${fault}`);
      seen.add(file);
    }
  };
}
