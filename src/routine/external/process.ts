import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { whenInterrupted } from "../../support/clean-up.js";
import { InputError } from "../../support/input-error.js";

export const IS_WINDOWS = process.platform === "win32";

const TEXT_KEPT = 4000;
const LINES_SHOWN = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A program of the user's. Whatever it starts ends with it, and it ends with us. */
export interface Launched {
  child: ChildProcessWithoutNullStreams;
  killAll(): void;
  /** The last lines of its stderr. */
  excerpt(): string[];
  forgetStderr(): void;
}

/** Without `args`, the command is a line for the shell. */
export function launch(command: string, args?: string[], variables: NodeJS.ProcessEnv = {}): Launched {
  const options = { shell: !args, detached: !IS_WINDOWS, windowsHide: true, env: { ...process.env, ...variables } };
  const child = args ? spawn(command, args, options) : spawn(forShell(command), options);
  const killAll = (): void => {
    if (!child.pid) return;
    try {
      if (!IS_WINDOWS) process.kill(-child.pid, "SIGKILL");
      // Once it has ended, its number may be another program's.
      else if (child.exitCode === null) spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
    } catch {
      // Nothing of it is left.
    }
  };
  const release = whenInterrupted(killAll);
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    stderr = (stderr + text).slice(-TEXT_KEPT);
  });
  // A program that stops reading is reported by its exit status or its answer.
  child.stdin.on("error", () => {});
  child.on("exit", killAll).on("close", release);
  const forgetStderr = (): void => {
    stderr = "";
  };
  return { child, killAll, excerpt: () => nonEmptyLines(stderr).slice(-LINES_SHOWN), forgetStderr };
}

/** cmd.exe would read the slash of `./voigt` as the start of a flag. */
export function forShell(command: string, isWindows: boolean = IS_WINDOWS): string {
  return isWindows ? command.replace(/^\s*[^\s"]+/, (program) => program.replaceAll("/", "\\")) : command;
}

export function nonEmptyLines(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim());
}

export function describeEnding(status: number | null, signal: string | null): string {
  return signal ? `was ended by ${signal}` : `exited with status ${status}`;
}

export function afterSeconds(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(LONGEST_TIMER_MS, 1000 * seconds));
}

/** Splits at blanks outside quotes, and expands nothing. */
export function wordsOf(text: string): string[] {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** The program that a variable such as CC names, with its own arguments. */
export function toolFrom(variable: string, fallback: string): string[] {
  const given = process.env[variable]?.trim() || fallback;
  return existsSync(given) ? [given] : wordsOf(given);
}

export function missingTool(flag: string, program: string, variable: string): InputError {
  return new InputError(`${flag}: cannot run ${program}; install it, or name another in the variable ${variable}`);
}
