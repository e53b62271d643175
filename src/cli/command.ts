import type { Command } from "commander";
import type { Terminal } from "./terminal.js";

export const EXIT = { fine: 0, faultFound: 1, couldNotJudge: 2 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** One run of a command, after its flags were parsed. */
export interface Invocation {
  command: Command;
  /** The whole command line, without the program. */
  args: string[];
  terminal: Terminal;
}

/** What each file in `commands/` exports. */
export interface CommandFile {
  /** Each is shown after the command's name. */
  EXAMPLES: string[];
  define(command: Command): void;
  run(invocation: Invocation): Promise<ExitCode>;
}
