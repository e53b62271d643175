import { spawnSync } from "node:child_process";
import { InputError } from "../../support/input-error.js";
import { nonEmptyLines } from "../external/process.js";

/** In a hook, git sets these for its own repository and index. They would mislead a git that runs in another folder. */
const OF_CALLING_GIT = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;

/** Files are written as they are stored: whole, with their own line ends, and with no download. */
const SETTINGS = [
  "core.splitIndex=false",
  "core.sparseCheckout=false",
  "core.fsmonitor=false",
  "core.autocrlf=false",
  "core.eol=lf",
  "filter.lfs.smudge=",
  "filter.lfs.process=",
  "filter.lfs.required=false",
].flatMap((setting) => ["-c", setting]);

interface Options {
  input?: string;
  /** An index of our own, so that the user's is left alone. */
  index?: string;
}

function withoutCallingGit(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_CALLING_GIT.test(name)));
}

/** What git prints. If it fails, `otherwise` is the message. */
export function git(cwd: string, args: string[], otherwise: string, { input, index }: Options = {}): string {
  const env = { ...withoutCallingGit(), GIT_INDEX_FILE: index, GIT_OPTIONAL_LOCKS: "0" };
  const { status, stdout, stderr, error } = spawnSync("git", [...SETTINGS, ...args], {
    cwd,
    env,
    input,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (error) throw new InputError("cannot run git, which a routine at a revision needs; install it");
  if (status !== 0) throw new InputError(otherwise, nonEmptyLines(stderr).slice(0, 3));
  return stdout;
}

/** The paths that a command prints under `-z`. */
export function gitPaths(cwd: string, args: string[], otherwise: string): string[] {
  return git(cwd, args, otherwise).split("\0").filter(Boolean);
}
