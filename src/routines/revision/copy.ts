// Writes a repository into a temporary folder as it is at a revision, with what that needs from the work tree.

import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../../support/input-error.js";
import { note } from "../../support/progress.js";
import { git } from "./git.js";
import { movedIfInCopy, realPath, type Trees, withPathsMoved } from "./paths.js";

/** A file or submodule of the revision that could not be written, and why. */
export interface Missing {
  path: string;
  why: string;
}

interface Item {
  mode: string;
  id: string;
  size: number;
  path: string;
}

/** Larger files are data rather than code, and a repository may hold many. */
const LARGEST_FILE = 1 << 25;
const MODES = { link: "120000", submodule: "160000" };
const LFS_POINTER = { size: [100, 300], text: /^version https:\/\/git-lfs\S+\noid sha256:(\w{64})\n/ };

function itemsIn(repository: string, tree: string, failed: string): Item[] {
  const listing = git(repository, ["ls-tree", "-r", "-l", "-z", tree], failed);
  return [...listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g)].map(([, mode, id, size, path]) => ({
    mode,
    id,
    size: Number(size),
    path,
  }));
}

/** Puts the content in place of an LFS pointer, from git's own store or from an unchanged file. */
function fillPointer(repository: string, target: string, path: string): string | undefined {
  const id = LFS_POINTER.text.exec(readFileSync(join(target, path), "latin1"))?.[1];
  if (!id) return undefined;
  const store = resolve(
    repository,
    git(repository, ["rev-parse", "--git-common-dir"], "git cannot find its folder").trim(),
  );
  const hasContent = (file: string): boolean =>
    existsSync(file) && createHash("sha256").update(readFileSync(file)).digest("hex") === id;
  const source = [join(store, "lfs/objects", id.slice(0, 2), id.slice(2, 4), id), join(repository, path)].find(
    hasContent,
  );
  rmSync(join(target, path));
  if (source) copyFileSync(source, join(target, path));
  return source ? undefined : "is stored with Git LFS, and its content is not here; get it with `git lfs fetch`";
}

function copyLargeFile(repository: string, target: string, { path, id }: Item): string | undefined {
  const isSame =
    existsSync(join(repository, path)) &&
    git(repository, ["hash-object", "--", path], `git cannot read ${path}`).trim() === id;
  if (!isSame) return "has over 32 MB and has changed since, so it is not copied";
  mkdirSync(dirname(join(target, path)), { recursive: true });
  copyFileSync(join(repository, path), join(target, path));
  return undefined;
}

function writeSubmodule(repository: string, target: string, { path, id }: Item, index: string): Missing[] {
  const absent = [
    {
      path,
      why: "is a submodule whose commit of then is not here; get it with `git submodule update --init`, and fetch in it",
    },
  ];
  if (!existsSync(join(repository, path, ".git"))) return absent;
  try {
    const inner = writeTree(join(repository, path), id, join(target, path), index);
    return inner.missing.map((missing) => ({ ...missing, path: `${path}/${missing.path}` }));
  } catch (error) {
    if (error instanceof InputError) return absent;
    throw error;
  }
}

function writeTree(
  repository: string,
  tree: string,
  target: string,
  index: string,
): { items: Item[]; missing: Missing[] } {
  const failed = `git cannot read ${tree}; see its message`;
  const items = itemsIn(repository, tree, failed);
  const small = items.filter(({ size }) => size <= LARGEST_FILE);
  mkdirSync(target, { recursive: true });
  git(repository, ["read-tree", tree], failed, { index });
  const input = small.map(({ path }) => `${path}\0`).join("");
  git(repository, ["checkout-index", "-z", "--stdin", `--prefix=${target.replaceAll("\\", "/")}/`], failed, {
    index,
    input,
  });
  const missing = items.flatMap((item): Missing[] => {
    const { mode, size, path } = item;
    if (mode === MODES.submodule) return writeSubmodule(repository, target, item, index);
    const mayBePointer = mode !== MODES.link && size >= LFS_POINTER.size[0] && size <= LFS_POINTER.size[1];
    const why =
      size > LARGEST_FILE
        ? copyLargeFile(repository, target, item)
        : mayBePointer && fillPointer(repository, target, path);
    return why ? [{ path, why }] : [];
  });
  return { items, missing };
}

/** A committed link may lead to the work tree by an absolute path. */
function moveLink(trees: Trees, path: string): void {
  const link = join(trees.copy, path);
  const target = lstatSync(link).isSymbolicLink() ? readlinkSync(link) : "";
  if (!isAbsolute(target)) return;
  rmSync(link);
  symlinkSync(movedIfInCopy(trees, target), link);
}

/** Lends the copy the installed packages. Those that are links into the work tree, as workspaces are, lead into the copy. */
function lendPackages(trees: Trees, folder: string): void {
  const [installed, lent] = [join(trees.root, folder), join(trees.copy, folder)];
  if (!existsSync(installed) || existsSync(lent)) return;
  mkdirSync(lent, { recursive: true });
  for (const entry of readdirSync(installed, { withFileTypes: true })) {
    const path = join(installed, entry.name);
    if (entry.name.startsWith("@")) lendPackages(trees, join(folder, entry.name));
    else if (!entry.isFile() && existsSync(path))
      symlinkSync(movedIfInCopy(trees, realPath(path)), join(lent, entry.name), "junction");
  }
}

/** Julia finds its packages through a manifest, which is seldom committed. */
function lendManifest(trees: Trees, folder: string): void {
  const isManifest = (name: string): boolean => /^(Julia)?Manifest(-v[\d.]+)?\.toml$/.test(name);
  if (!existsSync(join(trees.root, folder)) || readdirSync(join(trees.copy, folder)).some(isManifest)) return;
  for (const name of readdirSync(join(trees.root, folder)).filter(isManifest)) {
    writeFileSync(
      join(trees.copy, folder, name),
      withPathsMoved(trees, readFileSync(join(trees.root, folder, name), "utf8")),
    );
    note(`${trees.revision} has no ${join(folder, name)}, so today's is used`);
  }
}

/** Writes the revision, and gives the paths that it has and those that could not be written. */
export function writeCopy(trees: Trees, tree: string, index: string): { paths: string[]; missing: Missing[] } {
  const { items, missing } = writeTree(trees.root, tree, trees.copy, index);
  // The search for missing sources ends at this mark.
  mkdirSync(join(trees.copy, ".git"), { recursive: true });
  const foldersWith = (name: RegExp): string[] =>
    items.flatMap(({ path }) => (name.test(basename(path)) ? dirname(path) : []));
  for (const { mode, path } of items) if (mode === MODES.link) moveLink(trees, path);
  for (const folder of new Set([".", ...foldersWith(/^package\.json$/)]))
    lendPackages(trees, join(folder, "node_modules"));
  for (const folder of foldersWith(/^(Julia)?Project\.toml$/)) lendManifest(trees, folder);
  return { paths: items.map(({ path }) => path), missing };
}
