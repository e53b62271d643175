import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";
import { whenInterrupted } from "../../support/clean-up.js";
import { InputError } from "../../support/input-error.js";
import { IS_WINDOWS } from "../../support/platform.js";
import { wordsOf } from "../../support/shell.js";
import type { Tool } from "../language.js";

const BACKTRACE = /^#\d+ +0x|Backtrace|^\tat /;
const RUNTIME_NOTICE = /, line \d+, in |^Program (received|aborted)|^Note: The following floating-point/;
const TEMPORARY_PATH = /^driver: |\S*pvoigt-\w+.(source-\w+.)?/g;
const TEXT_KEPT = 4000;
const LINES_SHOWN = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A program of the user's. Whatever it starts ends with it, and it ends with us. */
export interface Launched {
  child: ChildProcessWithoutNullStreams;
  killAll(): void;
  /** The last lines of its stderr; with a channel, of its stdout too. */
  excerpt(): string[];
  forgetPrinted(): void;
}

interface Settings {
  variables?: NodeJS.ProcessEnv;
  cwd?: string;
  /** Whether it gets descriptor 3 to talk on. */
  hasChannel?: boolean;
}

/** Without `args`, the command is a line for the shell. */
export function launch(command: string, args?: string[], { variables, cwd, hasChannel }: Settings = {}): Launched {
  const stdio = Array<"pipe">(hasChannel ? 4 : 3).fill("pipe");
  // On Windows the names of variables have no case, and ours must take the place of "Path".
  const inherited = Object.entries(process.env).filter(([name]) => !(IS_WINDOWS && variables?.[name.toUpperCase()]));
  const env = { ...Object.fromEntries(inherited), ...variables };
  const options = { shell: !args, detached: !IS_WINDOWS, windowsHide: true, env, cwd, stdio };
  const child = args ? spawn(command, args, options) : spawn(forShell(command), options);
  const killAll = (): void => {
    if (!child.pid) return;
    try {
      if (!IS_WINDOWS) process.kill(-child.pid, "SIGKILL");
      // Once it has ended, its number may be another program's.
      else if (child.exitCode === null && spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]).status !== 0)
        child.kill("SIGKILL");
    } catch {
      // Nothing of it is left.
    }
  };
  const release = whenInterrupted(killAll);
  let printed = "";
  for (const stream of hasChannel ? [child.stdout, child.stderr] : [child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      printed = (printed + text).slice(-TEXT_KEPT);
    });
  }
  // A program that stops reading is reported by its exit status or its answer.
  for (const stream of [child.stdin, child.stdio[3]]) stream?.on("error", () => {});
  child.on("exit", killAll).on("close", release);
  const forgetPrinted = (): void => {
    printed = "";
  };
  const excerpt = (): string[] =>
    nonEmptyLines(printed)
      .filter((line) => !BACKTRACE.test(line))
      .slice(-LINES_SHOWN);
  return { child, killAll, excerpt, forgetPrinted };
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

/** The program that a variable such as CC names, with its own arguments. */
export function toolFrom({ name, variable = "" }: Tool): string[] {
  const given = process.env[variable]?.trim() || name;
  const [program, ...args] = existsSync(given) ? [given] : wordsOf(given);
  // It may run in another folder.
  return [basename(program) !== program ? resolve(program) : program, ...args];
}

export function missingTool(flag: string, tool: Tool): InputError {
  const remedy = `install it, or name another in the variable ${tool.variable}`;
  return new InputError(`--${flag}: cannot run ${toolFrom(tool)[0]}; ${remedy}`);
}

/** The files that a running process has mapped. Only Linux tells. */
export function sharedLibrariesOf(pid?: number): string[] {
  try {
    return [...new Set(readFileSync(`/proc/${pid}/maps`, "utf8").match(/\/.*/g))];
  } catch {
    return [];
  }
}

/** The files that the words of a shell command name: as paths, or as programs along PATH. */
export function filesNamedBy(command: string, cwd: string, searchPath: string = process.env.PATH ?? ""): string[] {
  return wordsOf(command.replace(/[;&|<>()]/g, " ")).flatMap((word) => {
    const folders = basename(word) === word ? [cwd, ...searchPath.split(delimiter)] : [cwd];
    return folders.map((folder) => resolve(cwd, folder, word)).find((path) => existsSync(path)) ?? [];
  });
}

/** The last line that a program printed before it ended, without what its runtime adds and our temporary folder. */
export function lastWords(excerpt: string[]): string | undefined {
  return excerpt
    .findLast((line) => /^\S/.test(line) && !RUNTIME_NOTICE.test(line))
    ?.replace(TEMPORARY_PATH, "")
    .trim();
}
