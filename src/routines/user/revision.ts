import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";
import { nonEmptyLines } from "../external/process.js";
import { temporaryFolder } from "../external/workspace.js";

/** Larger files are data rather than code, and a repository may hold many. */
const LARGEST_FILE = 1 << 25;

/** A path as the system spells it, though its end may not exist. */
function real(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(real(dirname(path)), relative(dirname(path), path));
}

/**
 * Writes the repository that holds a file into a temporary folder, as it is at a revision. It goes through an index of
 * its own. The function that it gives tells where a path of the work tree lies in that copy.
 */
export function checkOut(file: string, revision: string): (path: string, mayStay?: boolean) => string {
  const folder = temporaryFolder();
  const copy = join(folder, "tree");
  const env = { ...process.env, GIT_INDEX_FILE: join(folder, "index"), GIT_LFS_SKIP_SMUDGE: "1" };
  let cwd = dirname(file);
  while (!existsSync(cwd)) cwd = dirname(cwd);
  const git = (otherwise: string, args: string[], input?: string): string => {
    const settings = ["core.splitIndex", "core.sparseCheckout", "core.fsmonitor"].flatMap((key) => [
      "-c",
      `${key}=false`,
    ]);
    const { status, stdout, stderr, error } = spawnSync("git", [...settings, ...args], {
      cwd,
      env,
      input,
      encoding: "utf8",
      maxBuffer: 1 << 30,
    });
    if (error) throw new InputError(`--routine: cannot run git for the revision ${revision}; install it`);
    if (status !== 0) throw new InputError(`--routine: ${otherwise}`, nonEmptyLines(stderr).slice(0, 3));
    return stdout;
  };
  const root = real(
    git(`${relative("", file)} lies in no git repository; leave out @${revision}`, [
      "rev-parse",
      "--show-toplevel",
    ]).trim(),
  );
  cwd = root;
  const unknown = `git knows no revision ${revision} here; check its name, and in CI fetch it first`;
  const tree = git(unknown, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{tree}`]).trim();
  const failed = `git cannot read the revision ${revision}; see its message`;
  const paths = [...git(failed, ["ls-tree", "-r", "-l", "-z", tree]).matchAll(/blob \w+ +(\d+)\t([^\0]+\0)/g)].flatMap(
    ([, size, path]) => (Number(size) <= LARGEST_FILE ? path : []),
  );
  git(failed, ["read-tree", tree]);
  git(failed, ["checkout-index", "-z", "--stdin", `--prefix=${copy.replaceAll("\\", "/")}/`], paths.join(""));
  // The search for missing sources ends at this mark.
  mkdirSync(join(copy, ".git"), { recursive: true });
  const packages = [root, copy].map((top) => join(top, "node_modules"));
  if (existsSync(packages[0]) && !existsSync(packages[1])) symlinkSync(packages[0], packages[1], "junction");
  return (path, mayStay) => {
    const inner = relative(root, real(path));
    if (inner.split(/[\\/]/)[0] !== ".." && !isAbsolute(inner)) return join(copy, inner);
    if (!mayStay) warn(`${path} lies outside the repository, so it is taken as it is now, and not as at ${revision}`);
    return path;
  };
}
