import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../support/input-error.js";
import { packagePath } from "../../support/package-files.js";
import { warn } from "../../support/progress.js";
import { nonEmptyLines } from "../external/process.js";
import { temporaryFolder } from "../external/workspace.js";
import type { Revision } from "../language.js";
import { writeCopy } from "./copy.js";
import { git } from "./git.js";
import { workTreeGuard } from "./guard.js";
import { pathInTree, realPath, type Trees, withPathsMoved } from "./paths.js";

export interface Checkout extends Revision {
  /** Where a path of the work tree lies in the copy. Undefined for a path outside the repository. */
  inCopy(path: string): string | undefined;
  withPathsMoved(text: string): string;
}

const MOST_MISSING_NAMED = 3;
const HOOKS = "src/routines/drivers/revision";
/** These say where a program runs or writes, and not what it loads. */
const NOT_SEARCH_PATHS = /^(PWD|OLDPWD|HOME|TMPDIR|TEMP|TMP|_|GITHUB_\w+|GIT_\w+)$/;

/** The environment's paths lead into the copy, and Python and Node report what they load. */
function variablesFor(trees: Trees, log: string): NodeJS.ProcessEnv {
  const moved = Object.entries(process.env).flatMap(([name, value = ""]) => {
    const changed = NOT_SEARCH_PATHS.test(name) ? value : withPathsMoved(trees, value);
    return changed === value ? [] : [[name, changed]];
  });
  const variables = { ...process.env, ...Object.fromEntries(moved) };
  return {
    ...Object.fromEntries(moved),
    PVOIGT_WORK_TREE: trees.root,
    PVOIGT_COPY: trees.copy,
    PVOIGT_LOADED: log,
    PYTHONPATH: [packagePath(HOOKS), variables.PYTHONPATH].filter(Boolean).join(delimiter),
    NODE_OPTIONS: `${variables.NODE_OPTIONS ?? ""} --import=${pathToFileURL(packagePath(`${HOOKS}/report.mjs`))}`,
  };
}

/** Writes the repository that holds a file into a temporary folder, as it is at a revision. `flag` is for messages. */
export function checkOut(file: string, revision: string, flag: string): Checkout {
  const folder = realPath(temporaryFolder());
  let cwd = dirname(file);
  while (!existsSync(cwd)) cwd = dirname(cwd);
  const outside = `${flag}: ${relative("", file)} lies in no git repository; leave out @${revision}`;
  const root = realPath(git(cwd, ["rev-parse", "--show-toplevel"], outside).trim());
  const unknown = `${flag}: git knows no revision ${revision} here; check its name, and in CI fetch it first`;
  const tree = git(
    root,
    ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{tree}`],
    unknown,
  ).trim();
  const trees = { root, copy: join(folder, "tree"), revision };
  const { paths, missing } = writeCopy(trees, tree, join(folder, "index"));
  for (const { path, why } of missing.slice(0, MOST_MISSING_NAMED)) warn(`at ${revision}, ${path} ${why}`);
  const log = join(folder, "loaded.txt");
  writeFileSync(log, "");
  const guard = workTreeGuard(trees, paths);
  return {
    variables: variablesFor(trees, log),
    refuseTodaysCode: (files) => guard([...files, ...new Set(nonEmptyLines(readFileSync(log, "utf8")))]),
    withPathsMoved: (text) => withPathsMoved(trees, text),
    inCopy(path) {
      const inner = pathInTree(root, path);
      const lack = missing.find((item) => `${inner?.replaceAll("\\", "/")}/`.startsWith(`${item.path}/`));
      if (lack) throw new InputError(`${flag}: at ${revision}, ${lack.path} ${lack.why}`);
      return inner === undefined ? undefined : join(trees.copy, inner);
    },
  };
}
